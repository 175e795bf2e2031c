//! Finds the step that the user is looking at, and the way to it from the root.

use index_vec::IndexVec;

use super::{Proof, ProofStep};
use crate::base::Span;
use crate::checkers::check::Filled;
use crate::checkers::problem::{NodeKind, StepId, TreeId};
use crate::language::editor::Focus;

/// The steps from the root down, each with the number of the child that it is.
pub(crate) type Way = Vec<(ProofStep, usize)>;

impl Proof<'_> {
    /// The way to the step in focus, if the cursor is on a node or on an entry that a step uses.
    pub(crate) fn way_to(&self, focus: Focus) -> Option<Way> {
        let inferred = |number| self.way_to_inferred(number);
        let written = || Some(self.way_to_node(self.node_in(focus)?, focus.offset));
        focus.step.and_then(inferred).or_else(written).or_else(|| self.way_to_entry(focus))
    }

    /// The way to the first failure, or else to the root.
    pub(crate) fn way_to_failure(&self) -> Way {
        let first = self.outcome.and_then(|outcome| outcome.failures.iter().min());
        let Some(&id) = first else { return vec![(self.root(), 0)] };
        let mut way = self.way_to_node(id, 0);
        if self.checked_move(ProofStep::Written(id)).is_some() {
            let children = self.children(ProofStep::Written(id)).into_iter().zip(0..);
            way.extend(
                children.filter(|(child, _)| matches!(child, ProofStep::Hole { .. })).take(1),
            );
        }
        way
    }

    fn node_in(&self, Focus { offset, line, .. }: Focus) -> Option<TreeId> {
        let tree = self.problem.tree();
        let around = self.problem.tree().node_at(offset);
        let next = tree.first_after(offset);
        let starts_on_line =
            |&id: &TreeId| tree.get(id).is_some_and(|node| line.touches(node.head.start));
        let is_head = |&id: &TreeId| tree[id].head.touches(offset);
        let nearby = [around, next.previous(), Some(next)];
        let chosen = around.filter(is_head).or(nearby.into_iter().flatten().find(starts_on_line));
        let id = chosen.or(around)?;
        // The axioms of a `modal` step are nodes with the same span as the rest of that step.
        let parent = |&id: &TreeId| tree.parent(id);
        let axioms = std::iter::successors(parent(&id), parent);
        let mut axioms = axioms.take_while(|&axiom| tree[axiom].kind == NodeKind::Modal);
        Some(axioms.find(|&axiom| tree[axiom].index.span.touches(offset)).unwrap_or(id))
    }

    /// Stops above surplus nodes. With `offset` on a hole for children, goes on to the first.
    fn way_to_node(&self, id: TreeId, offset: u32) -> Way {
        let tree = self.problem.tree();
        let mut way = vec![(self.root(), 0)];
        let on_hole = tree.get(id).and_then(|node| node.more_children);
        let on_hole = on_hole.filter(|hole| hole.touches(offset));
        let last = on_hole.map(|_| (id, self.problem.tree().children(id).count()));
        for (parent, child) in self.problem.tree().way_to(id).into_iter().chain(last) {
            let Some(&step) = self.children(ProofStep::Written(parent)).get(child) else { break };
            way.push((step, child));
        }
        way
    }

    fn way_to_inferred(&self, wanted: usize) -> Option<Way> {
        let before = self.filled.partition_point(|&(_, number)| number <= wanted);
        let mut way = self.way_to_filled(self.filled[..before].last()?.0)?;
        let holds = |step| {
            matches!(step, ProofStep::Inferred { number, .. }
                if (number..number + self.size(step)).contains(&wanted))
        };
        self.descend(&mut way, holds);
        holds(way.last()?.0).then_some(way)
    }

    /// The way to the first inferred step that uses the entry at the cursor.
    fn way_to_entry(&self, focus: Focus) -> Option<Way> {
        let within = |span| self.problem.entries().find(|(_, entry)| entry.span.meets(span));
        let (pairing, entry) = within(Span::empty(focus.offset)).or_else(|| within(focus.line))?;
        let (wanted, derivation) =
            (self.problem.entry_move(pairing, entry), &self.outcome?.derivation);
        let mut uses: IndexVec<StepId, bool> = IndexVec::with_capacity(self.sizes.len());
        for id in (0..self.sizes.len() as u32).map(StepId) {
            let below = derivation.children(id).iter().any(|&child| uses[child]);
            uses.push(below || derivation.step(id) == wanted);
        }
        let &(filled, _) = self.filled.iter().find(|(filled, _)| uses[filled.root])?;
        let mut way = self.way_to_filled(filled)?;
        self.descend(&mut way, |step| matches!(step, ProofStep::Inferred { id, .. } if uses[id]));
        let first = way.iter().position(|&(step, _)| self.checked_move(step) == Some(wanted))?;
        way.truncate(first + 1);
        Some(way)
    }

    fn way_to_filled(&self, Filled { node, child, .. }: Filled) -> Option<Way> {
        let mut way = self.way_to_node(node, 0);
        if let Some(child) = child {
            way.push((*self.children(ProofStep::Written(node)).get(child)?, child));
        }
        Some(way)
    }

    /// Extends `way` for as long as a child is `wanted`.
    pub(crate) fn descend(&self, way: &mut Way, mut wanted: impl FnMut(ProofStep) -> bool) {
        while let Some(next) = way.last().and_then(|&(last, _)| {
            self.children(last).into_iter().zip(0..).find(|&(child, _)| wanted(child))
        }) {
            way.push(next);
        }
    }
}
