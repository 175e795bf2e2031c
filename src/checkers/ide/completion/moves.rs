//! The moves that fit a slot, as completion items.

use std::time::Duration;

use rustc_hash::FxHashSet;

use super::context::TermSlot;
use super::{Item, ItemKind, MOST_ITEMS};
use crate::base::{Budget, Cancel, Limits};
use crate::checkers::check::search;
use crate::checkers::check::search::{Cursor, moves};
use crate::checkers::draw::proof::Proof;
use crate::checkers::ide::ParsedFile;
use crate::checkers::ide::hints::label;
use crate::checkers::ide::moves::{go_to, new_moves, permit};
use crate::checkers::ide::rewrite::Editor;
use crate::checkers::problem::{Branch, Index, Indexes, Move, Pairing, Problem};
use crate::checkers::write::Writer;
use crate::language::Reading;
use crate::modal::Node;

/// How many moves are matched against what was typed, when there are too many to list.
const MOST_FILTERED: usize = 3_000;
/// How many boxinfos are tried, to find the closures that they would allow.
const MOST_SUPPOSED: usize = 500;

pub(super) fn items(
    file: ParsedFile,
    problem: &Problem,
    slot: TermSlot,
    reading: Reading,
    typed: &str,
) -> Vec<Item> {
    // Typing does not wait longer than this for the entries that a list could have.
    let limits = Limits { timeout: Duration::from_millis(200), ..*file.tree.limits() };
    let budget = Budget::new(limits, Cancel::default());
    let mut proof = Proof::new(problem, None, &budget);
    // For a closure: what the listed entries reach. The rest of the way is added with it.
    let mut reached = None;
    let mut found = match slot {
        TermSlot::Node(fork, _) | TermSlot::FirstIndex(fork) => {
            go_to(&mut proof, fork);
            new_moves(&mut proof.cursor)
        }
        TermSlot::SecondIndex(fork, first) => {
            go_to(&mut proof, fork);
            partners(&mut proof.cursor, first)
        }
        TermSlot::Entry(pairing, _) | TermSlot::EntryIndex(pairing, _) => {
            let Cursor { indexes, entries, .. } = &mut proof.cursor;
            let everything = search::everything(indexes, &entries.listed, &budget);
            let mut found = for_list(&mut proof.cursor, &everything, pairing, slot);
            if pairing == Pairing::Literals {
                let beyond = with_more_boxinfos(&mut proof.cursor, everything.clone());
                found.extend(for_list(&mut proof.cursor, &beyond, pairing, slot));
                reached = Some(everything);
            }
            found
        }
        TermSlot::IndexPart | TermSlot::Formula | TermSlot::Format => return Vec::new(),
    };
    let mut seen = FxHashSet::default();
    found.retain(|step| {
        seen.insert(if matches!(slot, TermSlot::FirstIndex(_) | TermSlot::EntryIndex(_, None)) {
            Move::on(step.index)
        } else {
            *step
        })
    });
    let offer = MoveOffers {
        file,
        problem,
        indexes: proof.indexes(),
        cursor: &proof.cursor,
        reached,
        slot,
        reading,
    };
    let is_word = found.len() > MOST_ITEMS && typed.starts_with(char::is_alphanumeric);
    let matching = found
        .into_iter()
        .take(MOST_FILTERED)
        .filter(|&step| !is_word || offer.filter(step).contains(typed));
    matching.take(MOST_ITEMS + 1).map(|step| offer.item(step)).collect()
}

/// The moves on `first` that the branch allows, new or not.
fn partners(cursor: &mut Cursor, first: Index) -> Vec<Move> {
    let Cursor { indexes, branch, .. } = cursor;
    if Move::arity(indexes, first).is_none()
        || matches!(indexes.node(first), Some(Node::Negative(_)))
    {
        return Vec::new();
    }
    moves::on(indexes, branch, &[first])
}

/// What could be on some branch, if each `dia` were also taken to each world that it sees.
fn with_more_boxinfos(cursor: &mut Cursor, mut everything: Branch) -> Branch {
    let Cursor { indexes, entries, budget, .. } = cursor;
    let mut supposed = entries.listed.clone();
    loop {
        let mut more = moves::of_kind(indexes, &everything, Pairing::World);
        more.retain(|&step| everything.repeats(indexes, step).is_none());
        more.truncate(MOST_SUPPOSED + entries.listed.len() - supposed.len());
        if more.is_empty() || budget.poll().is_err() {
            return everything;
        }
        supposed.extend(more);
        everything = search::everything(indexes, &supposed, budget);
    }
}

/// The entries that could be used with `everything`, and that are not listed yet.
fn for_list(
    cursor: &mut Cursor,
    everything: &Branch,
    pairing: Pairing,
    slot: TermSlot,
) -> Vec<Move> {
    let Cursor { problem, indexes, entries, .. } = cursor;
    let mut found = moves::of_kind(indexes, everything, pairing);
    found.retain(|&step| !entries.is_listed(step) && everything.repeats(indexes, step).is_none());
    if let TermSlot::EntryIndex(_, first) = slot {
        let flipped = found.iter().map(|step| Move { index: step.other, other: step.index });
        let is_symmetric = problem.format().is_unordered(pairing);
        found.extend(flipped.filter(|_| is_symmetric && first.is_some()).collect::<Vec<_>>());
        found.retain(|step| first.is_none_or(|first| indexes.matches(first, step.index)));
    }
    found
}

struct MoveOffers<'a> {
    file: ParsedFile<'a>,
    problem: &'a Problem,
    indexes: &'a Indexes,
    /// On the branch of the slot.
    cursor: &'a Cursor<'a>,
    reached: Option<Branch>,
    slot: TermSlot,
    reading: Reading,
}

impl MoveOffers<'_> {
    fn label(&self, step: Move, reading: Reading) -> String {
        let printer = self.problem.printer(self.indexes).with_width(60);
        let label = match self.slot {
            TermSlot::Node(..) | TermSlot::Entry(..) => {
                label(printer, step.index, step.other, reading)
            }
            TermSlot::FirstIndex(_) | TermSlot::EntryIndex(_, None) => {
                label(printer, step.index, Index::NONE, reading)
            }
            _ if self.indexes.is_world(step.other) => {
                let creator = printer
                    .prefixed(step.other, reading)
                    .map(|formula| format!(", created by {formula}"));
                Some(format!("world {}{}", printer.prefix(step.other), creator.unwrap_or_default()))
            }
            _ => printer.prefixed(step.other, reading),
        };
        label.unwrap_or_else(|| printer.index(step.other))
    }

    /// The label, the same in the file's words since those can be typed, and the constructor.
    fn filter(&self, step: Move) -> String {
        let constructor = match self.slot {
            TermSlot::Node(..) => "dectree".to_owned(),
            TermSlot::Entry(pairing, _) => self.problem.format().entry(pairing).text().to_owned(),
            TermSlot::FirstIndex(_) | TermSlot::EntryIndex(_, None) => {
                self.problem.printer(self.indexes).index(step.index)
            }
            _ => self.problem.printer(self.indexes).index(step.other),
        };
        format!(
            "{} {constructor} {}",
            self.label(step, self.reading),
            self.label(step, Reading::Source)
        )
    }

    /// Those that are not listed yet, and without which no branch gets the literals of `closure`.
    fn boxinfos_for(&self, closure: Move) -> Vec<Move> {
        let is_whole = !matches!(self.slot, TermSlot::EntryIndex(_, None));
        let Some(reached) = self.reached.as_ref().filter(|_| is_whole) else { return Vec::new() };
        let mut needed = search::needed_by(self.indexes, reached, &[closure]);
        needed.retain(|&step| !self.cursor.entries.is_listed(step));
        needed.reverse();
        needed
    }

    fn item(&self, step: Move) -> Item {
        let MoveOffers { problem, indexes, .. } = *self;
        let boxinfos = self.boxinfos_for(step);
        let writer = Writer::new(
            indexes,
            Some(problem),
            problem.format(),
            boxinfos.iter().copied().chain([step]),
            self.file.tree.limits(),
        );
        let mut editor = Editor::new(self.file.tree.text(), problem);
        let arity = Move::arity(indexes, step.index).unwrap_or(0);
        let mut pieces = vec![String::new()];
        match self.slot {
            TermSlot::Node(_, [before, after]) => {
                pieces[0] = format!("{before}(");
                writer.head(&mut pieces[0], step);
                pieces[0].push_str(if arity == 0 { " [" } else { " [\n  " });
                pieces.extend(
                    (0..arity)
                        .flat_map(|child| ["_", if child + 1 < arity { ",\n  " } else { "" }])
                        .map(str::to_owned),
                );
                if let Some(last) = pieces.last_mut() {
                    last.extend(["])", after]);
                }
                permit(&mut editor, &writer, self.cursor, step);
            }
            TermSlot::Entry(_, [before, after]) => {
                pieces[0].push_str(before);
                writer.entry(&mut pieces[0], step);
                pieces[0].push_str(after);
            }
            TermSlot::FirstIndex(_) | TermSlot::EntryIndex(_, None) => {
                pieces[0] = writer.speller.argument(step.index)
            }
            _ => pieces[0] = writer.speller.argument(step.other),
        }
        if !boxinfos.is_empty() {
            editor.edit_entries(&writer, &boxinfos, |_, _| true, |_| false);
        }
        editor.define_new_names(&writer.speller);
        let detail = match indexes.node(step.index) {
            Some(Node::Positive(_) | Node::Negative(_)) => "closes the branch",
            Some(Node::And(..)) => "splits the branch",
            Some(Node::Or(..)) => "adds both operands",
            Some(Node::Box(_)) => "creates a world",
            Some(Node::Dia(_)) => "enters a world",
            None => "applies an axiom",
        };
        Item {
            kind: if arity == 0 { ItemKind::Closing } else { ItemKind::Move },
            label: self.label(step, self.reading),
            detail: detail.to_owned(),
            filter: self.filter(step),
            pieces,
            more_edits: editor.finish(),
        }
    }
}
