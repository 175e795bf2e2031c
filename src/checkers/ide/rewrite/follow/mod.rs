//! Repairs evidence after its theorem was edited: each step follows its subformula to where that
//! stands now, and keeps its name.
//!
//! The old theorem is gone, so `skeleton` recovers its outline from the indexes. `matching` finds
//! that outline in the new theorem, `renaming` gives each index its new value, and `replay` makes
//! the written steps again. The prover closes whatever is left open.

mod matching;
mod outline;
mod renaming;
mod replay;
mod skeleton;

use rustc_hash::FxHashSet;

use self::outline::Outline;
use self::renaming::Renaming;
use self::replay::{Replayed, replay};
use self::skeleton::Skeleton;
use super::definitions::Prune;
use super::editor::Editor;
use crate::base::{Budget, Edit, Stop};
use crate::checkers::check::search::{Cursor, Entries};
use crate::checkers::problem::{Entry, Index, IndexNames, Move, NodeKind, Problem, StepId, TreeId};
use crate::checkers::write::{Speller, Writer};

/// Edits that make the whole problem right.
pub(super) struct Followed {
    pub edits: Vec<Edit>,
    /// Whether every written step was kept, and no branch was left to the prover.
    pub is_exact: bool,
    /// How many more of the entries are well-formed than as they were written.
    pub mended_entries: usize,
}

/// `None` if no subformula seems to have moved, or if the theorem is false.
pub(super) fn follow(
    text: &str,
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<Followed>, Stop> {
    let (skeleton, outline) = (Skeleton::of(problem), Outline::new(problem.indexes.theorem()));
    let mut best: Option<FollowAttempt> = None;
    for matching in matching::matchings(&skeleton, &outline) {
        let mut cursor = Cursor::new(problem, budget);
        let renaming = Renaming::new(&skeleton, &outline, matching, &mut cursor.indexes);
        if !renaming.moves_something() {
            // If the likeliest matching moves nothing, the theorem was not what changed.
            match best {
                Some(_) => continue,
                None => return Ok(None),
            }
        }
        let renamed = |(_, entry): (_, &Entry)| {
            renaming.pair(&cursor.indexes, entry.first.index, entry.second.index)
        };
        let entries: Vec<Move> = problem.entries().filter_map(renamed).collect();
        cursor.entries = Entries::none(problem);
        cursor.permit(&entries);
        let Some(replayed) = replay(&mut cursor, &renaming)? else { return Ok(None) };
        if best.as_ref().is_none_or(|best| replayed.losses < best.replayed.losses) {
            best = Some(FollowAttempt { cursor, renaming, replayed });
        }
        if best.as_ref().is_some_and(FollowAttempt::is_exact) {
            break;
        }
    }
    best.map(|attempt| attempt.write(text)).transpose()
}

struct FollowAttempt<'a> {
    cursor: Cursor<'a>,
    renaming: Renaming<'a>,
    replayed: Replayed,
}

impl FollowAttempt<'_> {
    fn is_exact(&self) -> bool {
        self.replayed.losses == (0, 0)
    }

    fn write(&self, text: &str) -> Result<Followed, Stop> {
        let Cursor { problem, indexes, budget, .. } = &self.cursor;
        let (derivation, names) = (&self.replayed.derivation, self.names());
        let entries = self.entries();
        let steps =
            derivation.preorder().take(budget.limits.max_steps).map(|id| derivation.step(id));
        let uses = steps.chain(entries.iter().copied()).flat_map(|step| [step.index, step.other]);
        let speller = Speller::with_other_names(indexes, problem, &names, uses);
        let writer = Writer::with_speller(indexes, problem.format(), speller, &budget.limits);

        let mut editor = Editor::new(text, problem);
        if !problem.tree().is_empty() {
            self.write_tree(&mut editor, &writer)?;
        }
        write_entries(&mut editor, problem, &writer, entries);
        editor.allow_decisions(derivation.most_decided().1);
        for (number, definition) in problem.definitions.iter().enumerate() {
            let renamed = self.renaming.index(definition.value.index);
            if let Some(index) = renamed.filter(|index| names.get(index) == Some(&definition.name))
            {
                editor.redefine(number, writer.speller.value(index));
            }
        }
        editor.define_new_names(&writer.speller);
        Ok(Followed {
            edits: editor.finish_pruned(Prune::EveryUnused),
            is_exact: self.is_exact(),
            mended_entries: self
                .cursor
                .entries
                .listed
                .len()
                .saturating_sub(Entries::of(problem).listed.len()),
        })
    }

    /// Each name, on what its index has become.
    fn names(&self) -> IndexNames {
        let mut names = IndexNames::default();
        for definition in &self.cursor.problem.definitions {
            let renamed = self.renaming.index(definition.value.index);
            if let Some(index) = renamed.filter(|&index| self.cursor.indexes.word(index).is_none())
            {
                names.entry(index).or_insert_with(|| definition.name.clone());
            }
        }
        names
    }

    /// The renamed entries in their order, and then those that the prover added.
    fn entries(&self) -> Vec<Move> {
        let Cursor { problem, entries, .. } = &self.cursor;
        if !problem.has_lists() {
            return Vec::new();
        }
        let used: FxHashSet<Move> = self.replayed.derivation.pairs().collect();
        let kept =
            entries.listed.iter().copied().filter(|step| self.is_exact() || used.contains(step));
        let mut seen = FxHashSet::default();
        let added = self
            .replayed
            .derivation
            .pairs()
            .filter(|&step| !entries.is_listed(step) && seen.insert(step));
        kept.chain(added).collect()
    }

    /// Edits each node where it stands, as far down as the tree has kept its shape.
    fn write_tree(&self, editor: &mut Editor, writer: &Writer) -> Result<(), Stop> {
        let (problem, Replayed { derivation, origins, .. }) = (self.cursor.problem, &self.replayed);
        let origin = |step: StepId| origins[step];
        let mut pending = vec![(TreeId::ROOT, derivation.root())];
        while let Some((id, top)) = pending.pop() {
            let node = &problem.tree()[id];
            if node.kind == NodeKind::Hole {
                continue;
            }
            let (mut step, mut inserted) = (top, Vec::new());
            while let (None, &[only]) = (origin(step), derivation.children(step)) {
                inserted.push(derivation.step(step));
                step = only;
            }
            let (written, children) = (problem.tree().children(id), derivation.children(step));
            let count = written.clone().count();
            let has_its_children =
                count == children.len() || (count < children.len() && node.more_children.is_some());
            let keeps_order = !self.renaming.swaps(&self.cursor.indexes, node.index.index);
            if origin(step) != Some(id)
                || node.kind != NodeKind::Step
                || !has_its_children
                || !keeps_order
            {
                editor.replace_subtree(node.span, writer, derivation, top)?;
                continue;
            }
            if !inserted.is_empty() {
                editor.wrap(node.span, writer, &inserted);
            }
            let Move { index, other } = derivation.step(step);
            for (span, index) in [(node.index.span, index), (node.other.span, other)] {
                if span.len() > 0 {
                    editor.respell(span, &writer.speller.argument(index));
                }
            }
            pending.extend(written.zip(children.iter().copied()));
        }
        Ok(())
    }
}

/// Makes the lists hold just `entries`. One that is already spelled right stays where it is.
fn write_entries(editor: &mut Editor, problem: &Problem, writer: &Writer, mut entries: Vec<Move>) {
    let spelling = |step: Move| {
        let mut text = String::new();
        writer.entry(&mut text, step);
        Editor::words(&text)
    };
    let wanted: FxHashSet<String> = entries.iter().map(|&step| spelling(step)).collect();
    let written =
        problem.entries().map(|(_, entry)| (entry.span, Editor::words(editor.text(entry.span))));
    let (kept, present): (FxHashSet<_>, FxHashSet<String>) =
        written.filter(|(_, words)| wanted.contains(words)).unzip();
    entries.retain(|&step| step.other != Index::NONE && !present.contains(&spelling(step)));
    editor.edit_entries(writer, &entries, |_, entry| kept.contains(&entry.span), |_| false);
}
