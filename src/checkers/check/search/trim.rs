//! Removes from a derivation the steps that no leaf depends on.

use index_vec::IndexVec;

use super::assemble::{Strategy, assemble};
use super::builder::{ChosenMove, Entered};
use crate::base::{Budget, Stop};
use crate::checkers::problem::{Branch, Derivation, Indexes, StepId};

pub(crate) struct Trimmed {
    pub derivation: Derivation,
    /// For each step, the one that it was.
    pub origins: IndexVec<StepId, StepId>,
}

/// The part of `derivation` that closes `branch`. It may be a derivation for the root, or for any
/// ancestor of the branch: steps that the branch has made are skipped.
pub(crate) fn trim(
    indexes: &mut Indexes,
    branch: &mut Branch,
    derivation: &Derivation,
    budget: &Budget,
) -> Result<Trimmed, Stop> {
    let mut replay = Replay { derivation, next: derivation.root(), origins: IndexVec::new() };
    let mark = branch.mark();
    let trimmed = assemble(&mut replay, indexes, branch, budget);
    branch.undo(mark);
    // A replay always has a next move, so it leaves no branch open.
    Ok(Trimmed {
        derivation: trimmed?.unwrap_or_else(|| derivation.clone()),
        origins: replay.origins,
    })
}

struct Replay<'a> {
    derivation: &'a Derivation,
    next: StepId,
    origins: IndexVec<StepId, StepId>,
}

impl Strategy for Replay<'_> {
    type Point = StepId;

    fn choose(&mut self, indexes: &mut Indexes, branch: &Branch) -> Option<ChosenMove<StepId>> {
        while let Some(child) = branch.repeats(indexes, self.derivation.step(self.next)) {
            self.next = self.derivation.children(self.next)[child];
        }
        Some(ChosenMove { step: self.derivation.step(self.next), first_child: 0, point: self.next })
    }

    fn entered(
        &mut self,
        _: &Indexes,
        _: &Branch,
        Entered { point: step, child, .. }: Entered<StepId>,
    ) {
        self.next = self.derivation.children(step)[child];
    }

    fn kept(&mut self, step: StepId) {
        self.origins.push(step);
    }
}
