//! Why a branch stays open where no tree is written, and what would close it.

use super::advice::short_budget;

use super::explain::Fault;
use crate::base::text::listed;
use crate::base::{Code, Detail, Edit, Span};
use crate::checkers::write;
use crate::modal::Node;
use crate::search::{Cursor, Unclosed, closing_entries};

pub(super) fn unclosed(cursor: &mut Cursor, span: Span, why: &Unclosed) -> Fault {
    let problem = cursor.problem;
    match *why {
        Unclosed::Unprovable => {
            Fault::new(Code::UnfillableHole, span, "no proof closes the branch at this hole")
        }
        Unclosed::Bound(index, count) => {
            let (bound, at) = problem.bound.unwrap_or((0, span));
            let subject = problem.printer(&cursor.indexes).quoted(index);
            let detail = Detail::new(format!(
                "the proof that the maps allow decides on {subject} {count} times on one branch, and the bound is {bound}"
            ));
            Fault::new(
                Code::BoundExceeded,
                at,
                detail
                    .related(span, "the hole")
                    .fix("Raise the bound", [Edit::replace(at, write::bound(count))]),
            )
        }
        Unclosed::Open(ref branch) => {
            let wanted = closing_entries(cursor, branch, &short_budget(cursor.budget.cancel()));
            let (indexes, printer) = (&cursor.indexes, problem.printer(&cursor.indexes));
            let is_literal = |&index: &_| {
                matches!(indexes.node(index), Some(Node::Positive(_) | Node::Negative(_)))
            };
            let mut literals: Vec<_> = branch.formulas().filter(is_literal).collect();
            // The list is cut short, so the literals that matter go first.
            literals.sort_by_key(|&index| {
                !wanted.iter().take(8).any(|step| step.index == index || step.other == index)
            });
            let message = match literals.is_empty() {
                true => "a branch stays open: it has no literal".to_owned(),
                false => format!(
                    "a branch stays open, with the literals {}",
                    listed(&literals, 12, |&index| printer.quoted(index))
                ),
            };
            let entries =
                listed(&wanted, 3, |&step| format!("`{}`", printer.entry(problem.format, step)));
            Fault::new(
                Code::OpenBranch,
                span,
                Detail::new(message)
                    .and((!wanted.is_empty()).then(|| format!("{entries} would close it"))),
            )
        }
    }
}
