//! Why a branch stays open where no tree is written, and what would close it.

use super::explain::{Explainer, Fault};
use super::search::{Cursor, Unclosed, closing_entries};
use crate::base::text::listed;
use crate::base::{Budget, Code, Detail, Edit, Span};
use crate::checkers::problem::{Index, Move};
use crate::checkers::write;

const LITERALS_SHOWN: usize = 12;
const ENTRIES_SHOWN: usize = 3;

/// What there is to say of a hole that has no filling, before it is put into words.
#[derive(Clone)]
pub(crate) enum Gap {
    Unprovable,
    /// The proof from the maps decides on this index this often.
    Bound(Index, usize),
    Open {
        /// The branch's literals, those that matter first.
        literals: Vec<Index>,
        /// The entries that would close it.
        wanted: Vec<Move>,
    },
}

impl Gap {
    pub(super) fn of(cursor: &mut Cursor, why: &Unclosed) -> Gap {
        match *why {
            Unclosed::Unprovable => Gap::Unprovable,
            Unclosed::Bound(index, count) => Gap::Bound(index, count),
            Unclosed::Open(ref branch) => {
                let wanted =
                    closing_entries(cursor, branch, &Budget::brief(cursor.budget.cancel()));
                let mut literals: Vec<Index> =
                    branch.formulas().filter(|&index| cursor.indexes.is_literal(index)).collect();
                let matters = |index: Index| {
                    wanted.iter().take(8).any(|step| step.index == index || step.other == index)
                };
                literals.sort_by_key(|&index| !matters(index));
                Gap::Open { literals, wanted }
            }
        }
    }

    pub(super) fn fault(&self, explainer: Explainer, hole: Span) -> Fault {
        let Explainer { problem, printer, .. } = explainer;
        match *self {
            Gap::Unprovable => {
                Fault::new(Code::UnfillableHole, hole, "no proof closes the branch at this hole")
            }
            Gap::Bound(index, count) => {
                let (bound, at) = problem.bound().unwrap_or((0, hole));
                let subject = printer.quoted(index);
                let detail = Detail::new(format!(
                    "the proof that the maps allow decides on {subject} {count} times on one branch, and the bound is {bound}"
                ))
                .related(hole, "the hole")
                .fix("Raise the bound", [Edit::replace(at, write::bound(count))]);
                Fault::new(Code::BoundExceeded, at, detail)
            }
            Gap::Open { ref literals, ref wanted } => {
                let mut message = if literals.is_empty() {
                    "a branch stays open: it has no literal".to_owned()
                } else {
                    let literals = listed(literals, LITERALS_SHOWN, |&index| printer.quoted(index));
                    format!("a branch stays open, with the literals {literals}")
                };
                if !wanted.is_empty() {
                    let entry =
                        |&step: &Move| format!("`{}`", printer.entry(problem.format(), step));
                    message +=
                        &format!("; {} would close it", listed(wanted, ENTRIES_SHOWN, entry));
                }
                Fault::new(Code::OpenBranch, hole, message)
            }
        }
    }
}
