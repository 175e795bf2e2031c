//! Moves each step that does not split down to the branches that need it.

use rustc_hash::FxHashMap;

use crate::base::{Budget, Stop};
use crate::checkers::check::search::assemble::{Strategy, assemble};
use crate::checkers::check::search::builder::{ChosenMove, Entered};
use crate::checkers::problem::{Branch, Derivation, Fact, Indexes, Move, StepId};

/// The same splits and leaves as `derivation`, which closes `branch`, with no branch any longer.
pub(super) fn postpone(
    indexes: &mut Indexes,
    branch: &mut Branch,
    derivation: Derivation,
    budget: &Budget,
) -> Result<Derivation, Stop> {
    let (makers, skipped, owed) = Default::default();
    let mut lazy = Lazy { derivation: &derivation, next: derivation.root(), makers, skipped, owed };
    let mark = branch.mark();
    let postponed = assemble(&mut lazy, indexes, branch, budget);
    branch.undo(mark);
    Ok(postponed?.unwrap_or(derivation))
}

struct Lazy<'a> {
    derivation: &'a Derivation,
    next: StepId,
    /// The first skipped step above `next` that adds each fact, and those facts in order.
    makers: FxHashMap<Fact, Move>,
    skipped: Vec<Fact>,
    /// The next split or leaf, and after it the skipped steps that it waits for.
    owed: Vec<Move>,
}

impl Lazy<'_> {
    fn skip_to_split(&mut self, indexes: &mut Indexes) {
        while let &[child] = self.derivation.children(self.next) {
            let step = self.derivation.step(self.next);
            for fact in step.adds(indexes, 0) {
                self.makers.entry(fact).or_insert_with(|| {
                    self.skipped.push(fact);
                    step
                });
            }
            self.next = child;
        }
        self.owed.push(self.derivation.step(self.next));
    }
}

impl Strategy for Lazy<'_> {
    /// For a split: its step, and how many facts were skipped above it.
    type Point = Option<(StepId, usize)>;

    fn choose(
        &mut self,
        indexes: &mut Indexes,
        branch: &Branch,
    ) -> Option<ChosenMove<Self::Point>> {
        if self.owed.is_empty() {
            self.skip_to_split(indexes);
        }
        while let Some(lacking) =
            self.owed.last()?.needs(indexes).into_iter().find(|&fact| !branch.holds(fact))
        {
            self.owed.push(*self.makers.get(&lacking)?);
        }
        let step = self.owed.pop()?;
        let point = self.owed.is_empty().then_some((self.next, self.skipped.len()));
        Some(ChosenMove { step, first_child: 0, point })
    }

    fn entered(&mut self, _: &Indexes, _: &Branch, entered: Entered<Self::Point>) {
        let Some((split, skipped)) = entered.point else { return };
        self.next = self.derivation.children(split)[entered.child];
        for fact in self.skipped.drain(skipped..) {
            self.makers.remove(&fact);
        }
    }

    fn kept(&mut self, _: Self::Point) {}
}
