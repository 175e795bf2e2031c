//! The moves that fit a slot, as completion items.

use rustc_hash::FxHashSet;

use super::context::{Slot, Way};
use super::{Item, ItemKind, MOST_ITEMS};
use crate::base::{Budget, Cancel};
use crate::checkers::write::Writer;
use crate::checkers::{Format, Problem};
use crate::ide::checkers::File;
use crate::ide::checkers::hints::label;
use crate::modal::Node;
use crate::proof::{Branch, Index, Indexes, Move, Pairing, Reading};
use crate::render::view::proof::{Proof, Step};
use crate::rewrite::Editor;
use crate::search::{self, Entries, moves};

/// How many moves are matched against what was typed, when there are too many to list.
const MOST_FILTERED: usize = 3_000;

pub(super) fn items(
    file: File,
    problem: &Problem,
    slot: Slot,
    reading: Reading,
    typed: &str,
) -> Vec<Item> {
    let entries = Entries::of(problem);
    let (indexes, mut found, decided) = match slot {
        Slot::Node(way, _) | Slot::FirstIndex(way) | Slot::SecondIndex(way, _) => {
            on_branch(problem, way, slot)
        }
        Slot::Entry(pairing, _) | Slot::EntryIndex(pairing, _) => {
            for_list(file, problem, &entries, pairing, slot)
        }
        Slot::IndexPart | Slot::Formula => return Vec::new(),
    };
    let mut seen = FxHashSet::default();
    found.retain(|step| {
        seen.insert(if matches!(slot, Slot::FirstIndex(_) | Slot::EntryIndex(_, None)) {
            Move::on(step.index)
        } else {
            *step
        })
    });
    // Closing moves first, then those that do not split; otherwise the newest first.
    found.sort_by_key(|step| {
        (Move::arity(&indexes, step.index), indexes.rule(step.index).is_some())
    });
    let offer = Offer {
        file,
        problem,
        indexes: &indexes,
        entries: &entries,
        decided: &decided,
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

/// The new moves on the branch at `way`, and the indexes that its ancestors decided on.
fn on_branch(problem: &Problem, way: Way, slot: Slot) -> (Indexes, Vec<Move>, Vec<Index>) {
    let (mut proof, mut branch, mut decided) =
        (Proof::new(problem, None, &[]), Branch::default(), Vec::new());
    for (place, child) in
        way.map(|(parent, _)| problem.way_to(parent)).unwrap_or_default().into_iter().chain(way)
    {
        let made = proof.move_of(Step::Written(place), &branch);
        decided.extend(made.map(|made| made.index));
        proof.adds(made, child).into_iter().for_each(|fact| _ = branch.add(fact));
    }
    let mut indexes = proof.indexes;
    let mut subjects = match slot {
        Slot::SecondIndex(_, first) => vec![first],
        _ => moves::subjects(&mut indexes, &branch),
    };
    subjects.retain(|&index| {
        Move::arity(&indexes, index).is_some()
            && !matches!(indexes.node(index), Some(Node::Negative(_)))
    });
    let mut found = moves::on(&mut indexes, &branch, &subjects);
    found.retain(|&step| {
        matches!(slot, Slot::SecondIndex(..)) || branch.repeats(&mut indexes, step).is_none()
    });
    (indexes, found, decided)
}

/// The entries that some branch could use and that are not listed yet.
fn for_list(
    file: File,
    problem: &Problem,
    entries: &Entries,
    pairing: Pairing,
    slot: Slot,
) -> (Indexes, Vec<Move>, Vec<Index>) {
    let mut indexes = problem.indexes.clone();
    let limits = crate::base::Limits {
        timeout: std::time::Duration::from_millis(200),
        ..*file.tree.limits()
    };
    let everything =
        search::everything(&mut indexes, &entries.listed, &Budget::new(limits, Cancel::default()));
    let mut found = moves::of_kind(&mut indexes, &everything, pairing);
    found.retain(|&step| {
        !entries.is_listed(step) && everything.repeats(&mut indexes, step).is_none()
    });
    if let Slot::EntryIndex(_, first) = slot {
        let flipped = found.iter().map(|step| Move { index: step.other, other: step.index });
        let is_symmetric = (problem.format, pairing) == (Format::Essential, Pairing::Literals);
        found.extend(flipped.filter(|_| is_symmetric && first.is_some()).collect::<Vec<_>>());
        found.retain(|step| first.is_none_or(|first| indexes.matches(first, step.index)));
    }
    (indexes, found, Vec::new())
}

struct Offer<'a> {
    file: File<'a>,
    problem: &'a Problem,
    indexes: &'a Indexes,
    entries: &'a Entries,
    decided: &'a [Index],
    slot: Slot,
    reading: Reading,
}

impl Offer<'_> {
    fn label(&self, step: Move, reading: Reading) -> String {
        let printer = self.problem.printer(self.indexes).with_width(60);
        let label = match self.slot {
            Slot::Node(..) | Slot::Entry(..) => label(printer, step.index, step.other, reading),
            Slot::FirstIndex(_) | Slot::EntryIndex(_, None) => {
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
            Slot::Node(..) => "dectree".to_owned(),
            Slot::Entry(pairing, _) => self.problem.format.entry(pairing).text().to_owned(),
            Slot::FirstIndex(_) | Slot::EntryIndex(_, None) => {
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

    fn item(&self, step: Move) -> Item {
        let Offer { problem, indexes, .. } = *self;
        let writer = Writer::new(
            indexes,
            Some(problem),
            problem.format,
            std::iter::once(step),
            self.file.tree.limits(),
        );
        let mut editor = Editor::new(self.file.tree.text(), problem);
        let arity = Move::arity(indexes, step.index).unwrap_or(0);
        let mut pieces = vec![String::new()];
        match self.slot {
            Slot::Node(_, [before, after]) => {
                pieces[0] = format!("{before}(");
                writer.head(&mut pieces[0], step);
                pieces[0].push_str(if arity == 0 { " [" } else { " [\n  " });
                pieces.extend(
                    (0..arity)
                        .flat_map(|child| ["_", if child + 1 < arity { ",\n  " } else { "" }])
                        .map(str::to_owned),
                );
                pieces.last_mut().into_iter().for_each(|last| last.extend(["])", after]));
                if problem.format.is_labelled() {
                    let needs_entry =
                        step.other != Index::NONE && self.entries.copies(indexes, step) == 0;
                    editor.edit_entries(
                        &writer,
                        &[step][..usize::from(needs_entry)],
                        |_, _| true,
                        |_| false,
                    );
                    editor.allow_decisions(
                        1 + self.decided.iter().filter(|&&index| index == step.index).count(),
                    );
                }
            }
            Slot::Entry(_, [before, after]) => {
                pieces[0].push_str(before);
                writer.entry(&mut pieces[0], step);
                pieces[0].push_str(after);
            }
            Slot::FirstIndex(_) | Slot::EntryIndex(_, None) => {
                pieces[0] = writer.speller.argument(step.index)
            }
            _ => pieces[0] = writer.speller.argument(step.other),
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
