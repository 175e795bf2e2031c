//! The frame of a derivation, whose edges come from the axioms that the problem has.

use crate::checkers::check::search::builder::{Builder, ChosenMove};
use crate::checkers::problem::{Fact, Index, IndexShape, Move};
use crate::evidence::BranchFrame;
use crate::modal::Condition;
use crate::modal::Condition::Serial;

impl<Later: Copy> Builder<'_, Option<Later>> {
    /// Makes a move that has children, and goes to the first. `later` is for taking up the second.
    pub(super) fn descend(&mut self, step: Move, later: Option<Later>) {
        // Only a leaf can run out of budget.
        let _ = self.make(ChosenMove { step, first_child: 0, point: later }, |_| {});
    }

    /// The successor that seriality gives `world`.
    pub fn successor(&mut self, world: Index) -> Index {
        let Some(step) = self.instance(Serial, [world; 3]) else { return Index::NONE };
        let created = self.indexes.intern(IndexShape::Created(step.other, 1));
        if !self.branch.holds(Fact::World(created)) {
            self.descend(step, None);
        }
        created
    }

    /// The instance whose conclusion is the edge `from`, `to`, and whose third world is `via`.
    fn instance(&mut self, condition: Condition, [from, to, via]: [Index; 3]) -> Option<Move> {
        let axioms = self.indexes.axioms().all();
        let place = axioms.iter().position(|axiom| axiom.condition == Some(condition))?;
        let rule = axioms[place].rule.as_ref()?;
        let edge = rule.alternatives.first()?.edges.first()?;
        let mut worlds = [via; 3];
        (worlds[edge.from as usize], worlds[edge.to as usize]) = (from, to);
        let variables = rule.variables;
        let index = self.indexes.axiom(place);
        Some(Move { index, other: self.indexes.instance(index, &worlds[..variables]) })
    }
}

impl<Later: Copy> BranchFrame for Builder<'_, Option<Later>> {
    type World = Index;

    fn sees(&self, from: Index, to: Index) -> bool {
        self.branch.holds(Fact::Edge(from, to))
    }

    fn parent(&self, world: Index) -> Option<Index> {
        self.indexes.parent_world(world)
    }

    fn some_successor(&mut self, world: Index) -> Index {
        let existing = self.branch.worlds().find(|&other| self.sees(world, other));
        existing.unwrap_or_else(|| self.successor(world))
    }

    fn apply(&mut self, condition: Condition, worlds: [Index; 3]) -> bool {
        let Some(step) = self.instance(condition, worlds) else { return false };
        self.descend(step, None);
        true
    }
}
