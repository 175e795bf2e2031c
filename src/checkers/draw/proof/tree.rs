//! The shape of a [`Proof`]: the children and the size of each step.

use std::ops::Range;

use smallvec::SmallVec;

use super::{Proof, ProofStep};
use crate::base::Span;
use crate::checkers::check::{Filled, Outcome};
use crate::checkers::problem::{Move, NodeKind, StepId, TreeId};

impl Proof<'_> {
    pub(super) fn number_inferred_steps(&mut self, outcome: &Outcome) {
        let mut filled = outcome.filled.clone();
        if let Some(whole) = outcome.proof().filter(|_| self.problem.tree().is_empty()) {
            filled.push(Filled { node: TreeId::ROOT, child: None, root: whole.root() });
        }
        filled.sort_by_key(|filled| (filled.node, filled.child));
        for id in 0..filled.iter().map(|filled| filled.root.0 + 1).max().unwrap_or(0) {
            let children = outcome.derivation.children(StepId(id));
            let below: usize = children.iter().map(|&child| self.sizes[child]).sum();
            self.sizes.push(super::MOST_COUNTED.min(below + 1));
        }
        let mut number = 0;
        for filled in filled {
            self.filled.push((filled, number));
            number += self.sizes[filled.root];
        }
    }

    pub fn root(&self) -> ProofStep {
        if self.problem.tree().is_empty() {
            self.hole(TreeId::ROOT, None, self.problem.constructor)
        } else {
            self.node(TreeId::ROOT)
        }
    }

    fn node(&self, id: TreeId) -> ProofStep {
        match self.problem.tree()[id].kind {
            NodeKind::Hole => self.hole(id, None, self.problem.tree()[id].span),
            _ => ProofStep::Written(id),
        }
    }

    fn hole(&self, node: TreeId, child: Option<usize>, span: Span) -> ProofStep {
        let key = |(filled, _): &(Filled, usize)| (filled.node, filled.child);
        match self.filled.binary_search_by_key(&(node, child), key).map(|at| self.filled[at]) {
            Ok((filled, number)) => ProofStep::Inferred { id: filled.root, number, hole: span },
            Err(_) => ProofStep::Hole { node, span },
        }
    }

    pub fn children(&self, step: ProofStep) -> SmallVec<[ProofStep; 2]> {
        match (step, self.outcome) {
            (ProofStep::Written(id), _) => {
                let node = &self.problem.tree()[id];
                let index = self.checked_move(step).map_or(node.index.index, |made| made.index);
                let arity = Move::arity(self.indexes(), index);
                let written = self.problem.tree().children(id).take(arity.unwrap_or(2));
                let mut children: SmallVec<_> = written.map(|child| self.node(child)).collect();
                let absent = children.len()..arity.filter(|_| !self.is_leaf(id)).unwrap_or(0);
                let span = node.more_children.unwrap_or(node.list);
                children.extend(absent.map(|child| self.hole(id, Some(child), span)));
                children
            }
            (ProofStep::Inferred { id, number, hole }, Some(outcome)) => {
                let numbered = |next: &mut usize, &id: &StepId| {
                    let number = std::mem::replace(next, *next + self.sizes[id]);
                    Some(ProofStep::Inferred { id, number, hole })
                };
                outcome.derivation.children(id).iter().scan(number + 1, numbered).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// How many steps the subtree has.
    pub fn size(&self, step: ProofStep) -> usize {
        let inferred_before = |id: TreeId| {
            let before = self.filled.partition_point(|(filled, _)| filled.node < id);
            let last = self.filled[..before].last();
            last.map_or(0, |(filled, number)| number + self.sizes[filled.root])
        };
        match step {
            ProofStep::Written(id) => {
                let end = self.problem.tree()[id].end;
                end.number() - id.number() + inferred_before(end) - inferred_before(id)
            }
            ProofStep::Inferred { id, .. } => self.sizes[id],
            ProofStep::Hole { .. } => 1,
        }
    }

    /// How many steps of the derivation may be under a hole.
    pub fn inferred_count(&self) -> usize {
        if self.shows_inferred { self.sizes.len() } else { 0 }
    }

    /// Whether some hole is shown with its filling.
    pub fn has_filled_holes(&self) -> bool {
        !self.filled.is_empty()
    }

    /// Whether the node is written as a leaf on a literal, whatever its first index needs.
    pub(super) fn is_leaf(&self, node: TreeId) -> bool {
        let tree = self.problem.tree();
        tree.is_leaf(node) && self.indexes().is_literal(tree[node].other.index)
    }

    /// The written nodes in the subtree of `step`.
    pub fn nodes_under(&self, step: ProofStep) -> Range<TreeId> {
        match step {
            ProofStep::Written(id) => id..self.problem.tree()[id].end,
            ProofStep::Hole { node, .. } => node..node.next(),
            ProofStep::Inferred { .. } => TreeId::ROOT..TreeId::ROOT,
        }
    }

    /// Those of them that failed.
    pub fn failures_under(&self, step: ProofStep) -> impl Iterator<Item = TreeId> {
        let nodes = self.nodes_under(step);
        let failures = self.outcome.into_iter().flat_map(|outcome| &outcome.failures);
        failures.copied().filter(move |node| nodes.contains(node))
    }
}
