//! The steps and entries that a certified proof does not need.

use index_vec::index_vec;
use rustc_hash::FxHashSet;

use super::definitions::Prune;
use super::editor::Editor;
use crate::base::{Budget, Edit, Span, Stop};
use crate::checkers::check::Outcome;
use crate::checkers::check::search::trim;
use crate::checkers::problem::{Branch, ByNode, Entry, Move, NodeKind, Pairing, Problem, TreeId};
use crate::checkers::write::Writer;

pub(crate) struct Unused<'a> {
    problem: &'a Problem,
    /// Each unused node, with the child that takes its place.
    skipped: Vec<(TreeId, TreeId)>,
    /// The nodes that stay and have surplus children.
    overfull: Vec<TreeId>,
    used: FxHashSet<Move>,
}

/// Removes the definitions that the evidence does not use, whether it is right or not.
pub(crate) fn remove_unused_names(text: &str, problem: &Problem) -> Vec<Edit> {
    Editor::new(text, problem).finish_pruned(Prune::EveryUnused)
}

impl<'a> Unused<'a> {
    /// `None` unless the problem is certified.
    pub fn find(
        problem: &'a Problem,
        outcome: &Outcome,
        budget: &Budget,
    ) -> Result<Option<Unused<'a>>, Stop> {
        let Some(proof) = outcome.proof() else { return Ok(None) };
        let trimmed = trim(&mut outcome.indexes.clone(), &mut Branch::default(), proof, budget)?;
        let mut is_kept = index_vec![false; proof.held()];
        trimmed.derivation.preorder().for_each(|id| is_kept[trimmed.origins[id]] = true);
        // How many of the nodes before each one are needed; a hole is, if what fills it is.
        let mut needed: ByNode<bool> =
            outcome.steps.iter().map(|step| step.is_some_and(|id| is_kept[id])).collect();
        for filled in &outcome.filled {
            needed[filled.node] |= proof.preorder_from(filled.root).any(|id| is_kept[id]);
        }
        let counts = needed.iter().scan(0, |count, &is_needed| {
            Some(std::mem::replace(count, *count + usize::from(is_needed)))
        });
        let before: ByNode<usize> =
            counts.chain([needed.iter().filter(|&&is_needed| is_needed).count()]).collect();

        let used = if problem.entries().next().is_none() {
            FxHashSet::default()
        } else {
            trimmed.derivation.pairs().collect()
        };
        let mut unused = Unused { problem, skipped: Vec::new(), overfull: Vec::new(), used };
        let mut is_stuck = false;
        let mut pending = Vec::from_iter(problem.tree().root());
        while let Some(id) = pending.pop() {
            let node = &problem.tree()[id];
            let is_alone =
                node.kind == NodeKind::Step && problem.tree()[node.parent].kind != NodeKind::Modal;
            let heir = problem
                .tree()
                .children(id)
                .find(|&child| before[problem.tree()[child].end] > before[child]);
            if let Some(heir) = heir.filter(|_| is_alone && !needed[id]) {
                unused.skipped.push((id, heir));
                pending.push(heir);
                continue;
            }
            is_stuck |=
                node.kind != NodeKind::Hole && !outcome.steps[id].is_some_and(|id| is_kept[id]);
            pending.extend(
                problem.tree().children(id).filter(|&child| !problem.tree()[child].is_surplus),
            );
            if problem.tree().children(id).any(|child| problem.tree()[child].is_surplus) {
                unused.overfull.push(id);
            }
        }
        // An unused node that cannot be cut out, as part of a `modal` step or above a hole, still
        // needs the steps and entries that lead to it.
        if is_stuck {
            unused.skipped.clear();
            unused.used.extend(proof.pairs().chain(outcome.moves.iter().flatten().copied()));
        }
        Ok(Some(unused))
    }

    fn is_used(&self, pairing: Pairing, entry: &Entry) -> bool {
        self.problem.is_pattern(entry)
            || self.used.contains(&self.problem.entry_move(pairing, entry))
    }

    /// The heads of unused nodes, and the subtrees that go with them.
    pub fn steps(&self) -> impl Iterator<Item = Span> {
        let (problem, tree) = (self.problem, self.problem.tree());
        let skipped = self.skipped.iter().flat_map(move |&(id, heir)| {
            let others = problem.tree().children(id).filter(move |&child| child != heir);
            std::iter::once(tree[id].head).chain(others.map(|child| tree[child].span))
        });
        let surplus = self
            .overfull
            .iter()
            .flat_map(|&id| problem.tree().children(id))
            .filter(|&child| tree[child].is_surplus);
        skipped.chain(surplus.map(|child| tree[child].span))
    }

    pub fn entries(&self) -> impl Iterator<Item = Span> {
        Pairing::ALL.into_iter().flat_map(move |pairing| {
            let same_text = self.problem.list(pairing).entries.chunk_by(|a, b| a.span == b.span);
            same_text
                .filter(move |parts| !parts.iter().any(|entry| self.is_used(pairing, entry)))
                .map(|parts| parts[0].span)
        })
    }

    pub fn remove(&self, text: &str, budget: &Budget) -> Vec<Edit> {
        let (problem, mut editor) = (self.problem, Editor::new(text, self.problem));
        for &(id, heir) in &self.skipped {
            let (node, heir) = (&problem.tree()[id], problem.tree()[heir].span);
            // The root is an argument, so it keeps its parentheses unless its heir brings some.
            let keeps_parens = id == TreeId::ROOT && !editor.text(heir).starts_with('(');
            let (open, close) = if keeps_parens { ("(", ")") } else { ("", "") };
            editor.replace(Span::new(node.span.start, heir.start), open);
            editor.replace(Span::new(heir.end, node.span.end), close);
        }
        for &id in &self.overfull {
            let children: Vec<_> = problem
                .tree()
                .children(id)
                .map(|child| (problem.tree()[child].span, !problem.tree()[child].is_surplus))
                .collect();
            editor.drop_last_elements(problem.tree()[id].list, &children);
        }
        let writer = Writer::new(
            &problem.indexes,
            Some(problem),
            problem.format(),
            std::iter::empty(),
            &budget.limits,
        );
        editor.edit_entries(&writer, &[], |pairing, entry| self.is_used(pairing, entry), |_| false);
        editor.finish_pruned(Prune::EveryUnused)
    }
}
