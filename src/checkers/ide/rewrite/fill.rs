//! Writes out what the check inferred for holes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::Editor;
use crate::base::{Edit, Limits, Span, Stop};
use crate::checkers::check::Outcome;
use crate::checkers::check::search::Entries;
use crate::checkers::problem::{
    Derivation, Index, Move, NodeKind, Pairing, Problem, StepId, TreeId,
};
use crate::checkers::write::Writer;

enum Filling {
    Index(Index),
    Subtree(StepId),
    /// The remaining children of this node.
    Children(TreeId, Vec<StepId>),
    /// An entry with a hole, or a hole for the rest of a list.
    Entries(Pairing, Move),
}

/// The places of the holes that [`fill`] can write out, in order.
pub(crate) fn fillable_holes(problem: &Problem, outcome: &Outcome) -> Vec<Span> {
    fillings(problem, outcome).into_iter().map(|(span, _)| span).collect()
}

fn fillings(problem: &Problem, outcome: &Outcome) -> Vec<(Span, Filling)> {
    let mut found = Vec::new();
    let mut roots: FxHashMap<TreeId, Vec<StepId>> = FxHashMap::default();
    for filled in &outcome.filled {
        roots.entry(filled.node).or_default().push(filled.root);
    }
    found.extend(
        outcome
            .filled
            .iter()
            .filter(|filled| filled.child.is_none())
            .map(|filled| (problem.tree()[filled.node].span, Filling::Subtree(filled.root))),
    );
    for (id, node) in problem.tree().with_ids() {
        let Some(step) = outcome.moves[id].filter(|_| node.kind != NodeKind::Hole) else {
            continue;
        };
        let holes = [(node.index, step.index), (node.other, step.other)]
            .into_iter()
            .filter(|&(written, _)| problem.is_hole(written));
        found.extend(holes.map(|(written, index)| (written.span, Filling::Index(index))));
        if let Some(hole) = node.more_children {
            let roots = roots.remove(&id).unwrap_or_default();
            let is_whole = Move::arity(&outcome.indexes, step.index)
                .is_some_and(|arity| problem.tree().children(id).count() + roots.len() >= arity);
            if is_whole {
                found.push((hole, Filling::Children(id, roots)));
            }
        }
    }
    if outcome.proof().is_some() {
        let open = problem.entries().filter(|(_, entry)| problem.is_pattern(entry));
        found.extend(open.map(|(pairing, entry)| {
            (entry.span, Filling::Entries(pairing, problem.entry_move(pairing, entry)))
        }));
        let any = Move { index: Index::HOLE, other: Index::HOLE };
        found.extend(Pairing::ALL.into_iter().filter_map(|pairing| {
            Some((problem.list(pairing).more?, Filling::Entries(pairing, any)))
        }));
    }
    found.sort_by_key(|&(span, _)| span);
    found
}

/// Fills the holes that lie within `within`.
pub(crate) fn fill(
    text: &str,
    problem: &Problem,
    outcome: &Outcome,
    within: Span,
    limits: &Limits,
) -> Result<Vec<Edit>, Stop> {
    let (indexes, derivation): (_, &Derivation) = (&outcome.indexes, &outcome.derivation);
    let mut fillings = fillings(problem, outcome);
    fillings.retain(|&(span, _)| within.covers(span));

    let (listed, mut seen) = (Entries::of(problem), FxHashSet::default());
    let is_wanted = |step: Move| {
        let flipped = |pattern: Move| Move { index: pattern.other, other: pattern.index };
        fillings.iter().any(|(_, filling)| {
            matches!(*filling, Filling::Entries(pairing, pattern)
                if [pattern, flipped(pattern)].into_iter().any(|pattern| Entries::matches(indexes, pairing, pattern, step)))
        })
    };
    let pairs = outcome
        .proof()
        .into_iter()
        .flat_map(Derivation::pairs)
        .chain(outcome.moves.iter().flatten().copied());
    let mut new_entries: Vec<Move> = Vec::new();
    if !listed.patterns.is_empty() {
        new_entries.extend(
            pairs.filter(|&step| !listed.is_listed(step) && seen.insert(step) && is_wanted(step)),
        );
    }

    let mut moves = new_entries.clone();
    for (_, filling) in &fillings {
        let roots = match filling {
            Filling::Subtree(root) => std::slice::from_ref(root),
            Filling::Children(_, roots) => roots,
            Filling::Index(index) => {
                moves.push(Move::on(*index));
                continue;
            }
            Filling::Entries(..) => continue,
        };
        moves.extend(
            roots
                .iter()
                .flat_map(|&root| derivation.preorder_from(root))
                .take(limits.max_steps)
                .map(|id| derivation.step(id)),
        );
    }
    let writer = Writer::new(indexes, Some(problem), problem.format(), moves.into_iter(), limits);
    let mut editor = Editor::new(text, problem);
    for (span, filling) in &fillings {
        match filling {
            Filling::Index(index) => editor.replace(*span, &writer.speller.argument(*index)),
            Filling::Subtree(root) => editor.replace_subtree(*span, &writer, derivation, *root)?,
            Filling::Children(id, roots) => editor.add_children(*id, &writer, derivation, roots)?,
            Filling::Entries(..) => {}
        }
    }
    let is_filled = |span: Span| outcome.proof().is_some() && within.covers(span);
    editor.edit_entries(
        &writer,
        &new_entries,
        |_, entry| !(problem.is_pattern(entry) && is_filled(entry.span)),
        is_filled,
    );
    editor.define_new_names(&writer.speller);
    Ok(editor.finish())
}
