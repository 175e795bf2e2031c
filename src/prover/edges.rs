//! Deriving the edges that a logic's rules take for granted, from the axioms that the problem
//! has. A condition that only follows from them is derived each time it is used.

use crate::modal::Condition::{self, Euclidean, Reflexive, Serial, Symmetric, Transitive};
use crate::proof::builder::{Builder, Choice};
use crate::proof::{Fact, Index, Move, Shape};

const ROOT: Index = Index::ROOT_WORLD;

impl<Later: Copy> Builder<'_, Option<Later>> {
    /// Makes a move that has children, and goes to the first. `later` is for taking up the second.
    pub(super) fn descend(&mut self, step: Move, later: Option<Later>) {
        // Only a leaf can run out of budget.
        let _ = self.make(Choice { step, first_child: 0, point: later }, |_| {});
    }

    /// Makes `from` see `to`, as it does in every frame of the logic.
    pub fn connect(&mut self, from: Index, to: Index) {
        if self.sees(from, to) {
        } else if from == to {
            self.reflexive(from);
        } else if self.sees(to, from) {
            self.symmetric(to, from);
        } else if self.connect_to_descendant(from, to) {
        } else if to == ROOT {
            self.connect_to_descendant(ROOT, from);
            self.symmetric(ROOT, from);
        } else {
            // Two worlds of a cluster: the first world on the way to `from` sees both.
            let (hub, other) = (self.child_of_root_above(from), self.child_of_root_above(to));
            self.euclidean(ROOT, hub, other);
            self.connect_to_descendant(hub, to);
            if hub != from {
                self.connect_to_descendant(hub, from);
                self.euclidean(hub, from, to);
            }
        }
    }

    /// The successor that seriality gives `world`.
    pub fn successor(&mut self, world: Index) -> Index {
        let Some(step) = self.instance(Serial, [world; 3]) else { return Index::NONE };
        let created = self.indexes.intern(Shape::Created(step.other, 1));
        if !self.branch.holds(Fact::World(created)) {
            self.descend(step, None);
        }
        created
    }

    fn sees(&self, from: Index, to: Index) -> bool {
        self.branch.holds(Fact::Edge(from, to))
    }

    fn parent(&self, world: Index) -> Option<Index> {
        self.indexes.parent_world(world)
    }

    fn child_of_root_above(&self, world: Index) -> Index {
        let ancestors = std::iter::successors(Some(world), |&world| self.parent(world));
        ancestors.take_while(|&world| world != ROOT).last().unwrap_or(world)
    }

    /// Connects `from` to `to` by transitivity, if it sees an ancestor of `to`.
    fn connect_to_descendant(&mut self, from: Index, to: Index) -> bool {
        let (mut seen, mut below) = (to, Vec::new());
        while !self.sees(from, seen) {
            below.push(seen);
            let Some(parent) = self.parent(seen) else { return false };
            seen = parent;
        }
        for next in below.into_iter().rev() {
            self.transitive(from, std::mem::replace(&mut seen, next), next);
        }
        true
    }

    fn reflexive(&mut self, world: Index) {
        if self.by_axiom(Reflexive, world, world, world) {
        } else if let Some(parent) = self.parent(world) {
            self.euclidean(parent, world, world);
        } else {
            let existing = self.branch.worlds().find(|&other| self.sees(world, other));
            let seen = existing.unwrap_or_else(|| self.successor(world));
            self.by_axiom(Symmetric, seen, world, world);
            self.transitive(world, seen, world);
        }
    }

    /// From xRy to yRx.
    fn symmetric(&mut self, x: Index, y: Index) {
        if !self.by_axiom(Symmetric, y, x, x) {
            if !self.by_axiom(Reflexive, x, x, x)
                && let Some(parent) = self.parent(x)
            {
                self.by_axiom(Euclidean, x, x, parent);
            }
            self.by_axiom(Euclidean, y, x, x);
        }
    }

    /// From xRy and yRz to xRz.
    fn transitive(&mut self, x: Index, y: Index, z: Index) {
        if !self.by_axiom(Transitive, x, z, y) {
            self.symmetric(x, y);
            self.by_axiom(Euclidean, x, z, y);
        }
    }

    /// From xRy and xRz to yRz.
    fn euclidean(&mut self, x: Index, y: Index, z: Index) {
        if !self.by_axiom(Euclidean, y, z, x) {
            self.by_axiom(Symmetric, y, x, x);
            self.by_axiom(Transitive, y, z, x);
        }
    }

    /// Whether `from` sees `to`, after one use of the axiom for `condition` if there is one.
    fn by_axiom(&mut self, condition: Condition, from: Index, to: Index, via: Index) -> bool {
        self.sees(from, to)
            || self
                .instance(condition, [from, to, via])
                .map(|step| self.descend(step, None))
                .is_some()
    }

    /// The instance whose conclusion is the edge `from`, `to`, and whose third world is `via`.
    fn instance(&mut self, condition: Condition, [from, to, via]: [Index; 3]) -> Option<Move> {
        let axioms = self.indexes.axioms().all();
        let place = axioms.iter().position(|axiom| axiom.condition == Some(condition))?;
        let rule = axioms[place].rule.as_ref()?;
        let &(source, target) = rule.alternatives.first()?.edges.first()?;
        let mut worlds = [via; 3];
        (worlds[source], worlds[target]) = (from, to);
        let variables = rule.variables;
        let index = self.indexes.axiom(place);
        Some(Move { index, other: self.indexes.instance(index, &worlds[..variables]) })
    }
}
