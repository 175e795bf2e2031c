//! The shape of a [`Proof`]: the children and the size of each step.

use std::ops::Range;

use smallvec::SmallVec;

use super::{Proof, Step};
use crate::base::Span;
use crate::check::{Filled, Outcome};
use crate::checkers::NodeKind;
use crate::proof::{Move, StepId};

/// Keeps the numbers of steps exact in JSON, however much a derivation shares.
const LARGEST_SIZE: usize = u32::MAX as usize;

impl Proof<'_> {
    pub(super) fn number_inferred_steps(&mut self, outcome: &Outcome) {
        let mut filled = outcome.filled.clone();
        if let Some(whole) = outcome.proof().filter(|_| self.problem.tree.is_empty()) {
            filled.push(Filled { node: 0, child: None, root: whole.root() });
        }
        filled.sort_by_key(|filled| (filled.node, filled.child));
        for id in 0..filled.iter().map(|filled| filled.root.0 + 1).max().unwrap_or(0) {
            let children = outcome.derivation.children(StepId(id));
            let below: usize = children.iter().map(|child| self.sizes[child.0 as usize]).sum();
            self.sizes.push(LARGEST_SIZE.min(below + 1));
        }
        let mut number = 0;
        for filled in filled {
            self.filled.push((filled, number));
            number += self.sizes[filled.root.0 as usize];
        }
    }

    pub fn root(&self) -> Step {
        if self.problem.tree.is_empty() {
            self.hole(0, None, self.problem.constructor)
        } else {
            self.node(0)
        }
    }

    fn node(&self, place: usize) -> Step {
        match self.problem.tree[place].kind {
            NodeKind::Hole => self.hole(place, None, self.problem.tree[place].span),
            _ => Step::Written(place),
        }
    }

    fn hole(&self, node: usize, child: Option<usize>, span: Span) -> Step {
        let key = |(filled, _): &(Filled, usize)| (filled.node, filled.child);
        match self.filled.binary_search_by_key(&(node, child), key).map(|at| self.filled[at]) {
            Ok((filled, number)) => Step::Inferred { id: filled.root, number, hole: span },
            Err(_) => Step::Hole { node, span },
        }
    }

    pub fn children(&self, step: Step) -> SmallVec<[Step; 2]> {
        match (step, self.outcome) {
            (Step::Written(place), _) => {
                let node = &self.problem.tree[place];
                let index = self.checked_move(step).map_or(node.index.index, |made| made.index);
                let arity = Move::arity(self.indexes(), index);
                let written = self.problem.children(place).take(arity.unwrap_or(2));
                let mut children: SmallVec<_> = written.map(|child| self.node(child)).collect();
                let absent = children.len()..arity.filter(|_| !self.is_leaf(place)).unwrap_or(0);
                let span = node.more_children.unwrap_or(node.list);
                children.extend(absent.map(|child| self.hole(place, Some(child), span)));
                children
            }
            (Step::Inferred { id, number, hole }, Some(outcome)) => {
                let numbered = |next: &mut usize, &id: &StepId| {
                    let number = std::mem::replace(next, *next + self.sizes[id.0 as usize]);
                    Some(Step::Inferred { id, number, hole })
                };
                outcome.derivation.children(id).iter().scan(number + 1, numbered).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// How many steps the subtree has.
    pub fn size(&self, step: Step) -> usize {
        let inferred_before = |place: usize| {
            let before = self.filled.partition_point(|(filled, _)| filled.node < place);
            let last = self.filled[..before].last();
            last.map_or(0, |(filled, number)| number + self.sizes[filled.root.0 as usize])
        };
        match step {
            Step::Written(place) => {
                let end = self.problem.tree[place].end as usize;
                end - place + inferred_before(end) - inferred_before(place)
            }
            Step::Inferred { id, .. } => self.sizes[id.0 as usize],
            Step::Hole { .. } => 1,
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
    pub(super) fn is_leaf(&self, node: usize) -> bool {
        let written = &self.problem.tree[node];
        self.problem.children(node).next().is_none()
            && written.more_children.is_none()
            && self.indexes().is_literal(written.other.index)
    }

    /// The written nodes in the subtree of `step`.
    pub fn nodes_under(&self, step: Step) -> Range<usize> {
        match step {
            Step::Written(place) => place..self.problem.tree[place].end as usize,
            Step::Hole { node, .. } => node..node + 1,
            Step::Inferred { .. } => 0..0,
        }
    }

    /// Those of them that failed.
    pub fn failures_under(&self, step: Step) -> impl Iterator<Item = usize> {
        let nodes = self.nodes_under(step);
        let failures = self.outcome.into_iter().flat_map(|outcome| &outcome.failures);
        failures.copied().filter(move |node| nodes.contains(node))
    }
}
