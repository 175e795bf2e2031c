//! Applies to a branch every rule that is free or that an entry allows.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::base::{Budget, Stop};
use crate::checkers::problem::{Branch, Fact, IndexShape, Indexes, Move, Pairing};
use crate::modal::Node;

/// Expands `branch` with the well-formed `entries`, entering those children of each move that
/// `children` names.
pub(super) fn expand(
    indexes: &mut Indexes,
    branch: &mut Branch,
    entries: &[Move],
    budget: &Budget,
    mut children: impl FnMut(&mut Indexes, &Branch, Move) -> Range<usize>,
) -> Result<(), Stop> {
    let mut ready: Vec<Move> = entries
        .iter()
        .rev()
        .copied()
        .filter(|entry| Pairing::of(indexes, entry.index) != Some(Pairing::Literals))
        .collect();
    // Each entry waits for the first fact that it lacks.
    let mut waiting: FxHashMap<Fact, Vec<Move>> = FxHashMap::default();
    let mut seen = 0;
    // The indexes that the text names are within the limit on its size.
    let named_before = indexes.bytes();
    loop {
        budget.tick()?;
        budget.hold_bytes(branch.bytes() + indexes.bytes() - named_before)?;
        if let Some(step) = ready.pop() {
            match step.needs(indexes).into_iter().find(|&fact| !branch.holds(fact)) {
                Some(lacking) => waiting.entry(lacking).or_default().push(step),
                None => children(indexes, branch, step)
                    .for_each(|child| branch.enter(indexes, step, child)),
            }
            continue;
        }
        let Some(&fact) = branch.facts().get(seen) else { return Ok(()) };
        seen += 1;
        ready.extend(waiting.remove(&fact).unwrap_or_default());
        if let Fact::Formula(index) = fact
            && matches!(indexes.node(index), Some(Node::Or(..) | Node::And(..) | Node::Box(_)))
        {
            ready.push(Move::on(index));
        }
    }
}

/// The facts that `entries` can put on some branch, as far as indexes have been named.
pub(crate) fn reachable(
    indexes: &mut Indexes,
    entries: &[Move],
    budget: &Budget,
) -> Result<Branch, Stop> {
    let mut branch = Branch::default();
    expand(indexes, &mut branch, entries, budget, |indexes, _, step| {
        let is_named = |shape| indexes.find(shape).is_some();
        match indexes.node(step.index) {
            Some(Node::Or(..) | Node::And(..))
                if !is_named(IndexShape::Left(step.index))
                    && !is_named(IndexShape::Right(step.index)) =>
            {
                0..0
            }
            _ => 0..Move::arity(indexes, step.index).unwrap_or(0),
        }
    })?;
    Ok(branch)
}

/// The facts that `entries` can put on some branch, or as many as `budget` allows.
pub(crate) fn everything(indexes: &mut Indexes, entries: &[Move], budget: &Budget) -> Branch {
    let mut branch = Branch::default();
    let children = |indexes: &mut Indexes, _: &Branch, step: Move| {
        0..Move::arity(indexes, step.index).unwrap_or(0)
    };
    // What was reached before a limit is still worth offering.
    expand(indexes, &mut branch, entries, budget, children).ok();
    branch
}
