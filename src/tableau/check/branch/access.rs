//! Which worlds of a branch see which: the closure, under a logic's conditions, of the edges that
//! created them. The edges of each modality form trees, so it can be read off their shape.

use super::facts::{Branch, Key};
use crate::evidence::WorldId;
use crate::modal::Condition::{Euclidean, Reflexive, Symmetric, Transitive};
use crate::modal::{Logic, Modality};

impl Branch<'_> {
    /// The world whose edge of `modality` created `world`.
    pub fn parent(&self, world: WorldId, modality: Modality) -> Option<WorldId> {
        let origin = self.worlds[world].origin?;
        (origin.modality == modality).then_some(origin.parent)
    }

    /// The root of the tree of `modality` that `world` is in.
    pub fn top(&self, world: WorldId, modality: Modality) -> WorldId {
        if self.parent(world, modality).is_some() { self.worlds[world].top } else { world }
    }

    /// The parent of `world`, its parent and so on, by edges of `modality`.
    pub fn ancestors(&self, world: WorldId, modality: Modality) -> impl Iterator<Item = WorldId> {
        std::iter::successors(self.parent(world, modality), move |&above| {
            self.parent(above, modality)
        })
    }

    /// For a new child of `parent`. Two leaps of one length make a longer one, so that any ancestor
    /// is logarithmically many leaps and steps away.
    pub fn depth_and_leap(&self, parent: WorldId) -> (u32, WorldId) {
        let own = self.worlds[parent];
        let first = self.worlds[own.leap];
        let second = self.worlds[first.leap];
        let are_alike = own.depth - first.depth == first.depth - second.depth;
        (own.depth + 1, if are_alike { first.leap } else { parent })
    }

    /// Whether `above` is among the [ancestors](Self::ancestors) of `world`.
    pub fn is_above(&self, above: WorldId, world: WorldId, modality: Modality) -> bool {
        // A world has a greater number than its ancestors.
        let mut reached = world;
        while reached > above
            && let Some(parent) = self.parent(reached, modality)
        {
            let leap = self.worlds[reached].leap;
            reached = if leap >= above { leap } else { parent };
        }
        reached == above && above != world && self.top(above, modality) == self.top(world, modality)
    }

    /// Whether `to` is accessible from `from`, if `modality` has `logic`.
    pub fn sees(&self, from: WorldId, to: WorldId, modality: Modality, logic: Logic) -> bool {
        let is_inner = |world| self.parent(world, modality).is_some();
        if self.parent(to, modality) == Some(from) || (from == to && logic.implies(Reflexive)) {
            return true;
        }
        if self.top(from, modality) != self.top(to, modality) {
            return false;
        }
        if !logic.implies(Euclidean) {
            return (logic.implies(Symmetric) && self.parent(from, modality) == Some(to))
                || (logic.implies(Transitive) && self.is_above(from, to, modality));
        }
        // All worlds below the root form one cluster. With symmetry, the root joins it.
        if is_inner(to) {
            is_inner(from) || logic.implies(Transitive)
        } else {
            logic.implies(Symmetric) && self.has(Key::Child(to, modality))
        }
    }

    /// Whether a new child of `to` would be accessible from another world `from`, so that the
    /// boxes of `from` hold at `to`.
    pub fn sees_beyond(
        &self,
        from: WorldId,
        to: WorldId,
        modality: Modality,
        logic: Logic,
    ) -> bool {
        if self.top(from, modality) != self.top(to, modality) {
            return false;
        }
        if logic.implies(Euclidean) {
            return self.parent(from, modality).is_some() || logic.implies(Transitive);
        }
        logic.implies(Transitive) && self.is_above(from, to, modality)
    }
}
