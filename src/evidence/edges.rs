//! Deriving an edge that a logic's rules take for granted, from the edges that created the worlds.
//! A condition that only follows from the available ones is derived each time it is used.

use crate::modal::Condition;
use crate::modal::Condition::{Euclidean, Reflexive, Symmetric, Transitive};

/// One relation on a branch, to which frame conditions can be applied. The edges that created its
/// worlds form trees.
pub(crate) trait BranchFrame {
    type World: Copy + Eq;

    /// Whether the edge is on the branch.
    fn sees(&self, from: Self::World, to: Self::World) -> bool;

    /// The world whose edge of this relation created `world`.
    fn parent(&self, world: Self::World) -> Option<Self::World>;

    /// A world that `world` sees, created by seriality if there is none.
    fn some_successor(&mut self, world: Self::World) -> Self::World;

    /// Adds the edge `from`, `to` by `condition`, whose third world is `via`. False if the
    /// condition is not available.
    fn apply(&mut self, condition: Condition, worlds: [Self::World; 3]) -> bool;

    /// Makes `from` see `to`, as it does in every frame of the logic.
    fn connect(&mut self, from: Self::World, to: Self::World) {
        if self.sees(from, to) {
            return;
        }
        if from == to {
            return reflexive(self, from);
        }
        if self.sees(to, from) {
            return symmetric(self, to, from);
        }
        if connect_to_descendant(self, from, to) {
            return;
        }
        let (root, hub) = root_and_child_above(self, from);
        if to == root {
            connect_to_descendant(self, root, from);
            return symmetric(self, root, from);
        }
        // Two worlds of a cluster: the first world on the way to `from` sees both.
        let (_, other) = root_and_child_above(self, to);
        euclidean(self, root, hub, other);
        connect_to_descendant(self, hub, to);
        if hub != from {
            connect_to_descendant(self, hub, from);
            euclidean(self, hub, from, to);
        }
    }
}

/// The root of the tree that `world` is in, and its child on the way to `world`.
fn root_and_child_above<F: BranchFrame + ?Sized>(
    frame: &F,
    world: F::World,
) -> (F::World, F::World) {
    let (mut root, mut child) = (world, world);
    while let Some(parent) = frame.parent(root) {
        (root, child) = (parent, root);
    }
    (root, child)
}

/// Connects `from` to `to` by transitivity, if it sees an ancestor of `to`.
fn connect_to_descendant<F: BranchFrame + ?Sized>(
    frame: &mut F,
    from: F::World,
    to: F::World,
) -> bool {
    let (mut seen, mut below) = (to, Vec::new());
    while !frame.sees(from, seen) {
        below.push(seen);
        let Some(parent) = frame.parent(seen) else { return false };
        seen = parent;
    }
    for next in below.into_iter().rev() {
        transitive(frame, from, seen, next);
        seen = next;
    }
    true
}

fn reflexive<F: BranchFrame + ?Sized>(frame: &mut F, world: F::World) {
    if by_axiom(frame, Reflexive, world, world, world) {
        return;
    }
    if let Some(parent) = frame.parent(world) {
        return euclidean(frame, parent, world, world);
    }
    let seen = frame.some_successor(world);
    by_axiom(frame, Symmetric, seen, world, world);
    transitive(frame, world, seen, world);
}

/// From xRy to yRx.
fn symmetric<F: BranchFrame + ?Sized>(frame: &mut F, x: F::World, y: F::World) {
    if by_axiom(frame, Symmetric, y, x, x) {
        return;
    }
    if !by_axiom(frame, Reflexive, x, x, x)
        && let Some(parent) = frame.parent(x)
    {
        by_axiom(frame, Euclidean, x, x, parent);
    }
    by_axiom(frame, Euclidean, y, x, x);
}

/// From xRy and yRz to xRz.
fn transitive<F: BranchFrame + ?Sized>(frame: &mut F, x: F::World, y: F::World, z: F::World) {
    if !by_axiom(frame, Transitive, x, z, y) {
        symmetric(frame, x, y);
        by_axiom(frame, Euclidean, x, z, y);
    }
}

/// From xRy and xRz to yRz.
fn euclidean<F: BranchFrame + ?Sized>(frame: &mut F, x: F::World, y: F::World, z: F::World) {
    if !by_axiom(frame, Euclidean, y, z, x) {
        by_axiom(frame, Symmetric, y, x, x);
        by_axiom(frame, Transitive, y, z, x);
    }
}

/// Whether `from` sees `to`, after one use of `condition` if that is available.
fn by_axiom<F: BranchFrame + ?Sized>(
    frame: &mut F,
    condition: Condition,
    from: F::World,
    to: F::World,
    via: F::World,
) -> bool {
    frame.sees(from, to) || frame.apply(condition, [from, to, via])
}
