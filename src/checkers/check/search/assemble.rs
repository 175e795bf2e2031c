//! Runs a strategy that picks one move after another, until every branch closes or one stays open.

use super::builder::{Builder, ChosenMove, Entered};
use crate::base::{Budget, Stop};
use crate::checkers::problem::{Branch, Derivation, Indexes};

/// Where the moves come from.
pub(super) trait Strategy {
    /// What it takes to go on from a move.
    type Point: Copy;

    /// A move that `branch` allows and that repeats nothing; `None` if the branch stays open.
    fn choose(&mut self, indexes: &mut Indexes, branch: &Branch)
    -> Option<ChosenMove<Self::Point>>;

    /// The walk has gone to a child of an earlier move.
    fn entered(&mut self, indexes: &Indexes, branch: &Branch, entered: Entered<Self::Point>);

    /// The move at `point` became the derivation's next step.
    fn kept(&mut self, point: Self::Point);
}

/// A derivation that closes `branch`. If the strategy leaves a branch open, `branch` is that one.
pub(super) fn assemble(
    strategy: &mut impl Strategy,
    indexes: &mut Indexes,
    branch: &mut Branch,
    budget: &Budget,
) -> Result<Option<Derivation>, Stop> {
    let mut builder = Builder::new(indexes, branch, budget);
    loop {
        budget.tick()?;
        budget.hold_bytes(builder.bytes())?;
        let Some(choice) = strategy.choose(builder.indexes, builder.branch) else {
            return Ok(None);
        };
        match builder.make(choice, |point| strategy.kept(point))? {
            Some(entered) => strategy.entered(builder.indexes, builder.branch, entered),
            None => return Ok(Some(builder.finish())),
        }
    }
}
