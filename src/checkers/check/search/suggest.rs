//! Entries that would close a branch which the listed ones leave open.

use rustc_hash::FxHashSet;

use super::cursor::Cursor;
use super::moves;
use super::reconstruct::Reconstructor;
use crate::base::Budget;
use crate::checkers::problem::{Branch, Derivation, Index, Indexes, Move, Pairing};
use crate::prover::SearchEnd;

/// Empty if there are none, or if `budget` is too short to find them.
pub(crate) fn closing_entries(cursor: &mut Cursor, branch: &Branch, budget: &Budget) -> Vec<Move> {
    let Cursor { indexes, entries, closer, .. } = cursor;
    if let Some(&closure) = moves::of_kind(indexes, branch, Pairing::Literals).first() {
        return vec![closure];
    }
    // The author's own entries show best what was meant.
    let mut branch = branch.clone();
    let mut meant = [&entries.listed[..], &needed_by(indexes, &branch, &entries.listed)].concat();
    meant.extend(moves::of_kind(indexes, &branch, Pairing::Instance));
    let proof = match Reconstructor::new(indexes, meant).run(indexes, &mut branch, budget) {
        Ok(SearchEnd::Closed(proof)) => Some(proof),
        _ => closer.close(indexes, &mut branch, budget).ok().flatten(),
    };
    let mut seen = FxHashSet::default();
    proof
        .iter()
        .flat_map(Derivation::pairs)
        .filter(|&step| !entries.is_listed(step) && seen.insert(step))
        .collect()
}

/// The `dia` steps on the way from `branch` to the formulas that `entries` name.
pub(crate) fn needed_by(indexes: &Indexes, branch: &Branch, entries: &[Move]) -> Vec<Move> {
    let (mut needed, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<Index> =
        entries.iter().flat_map(|entry| [entry.index, entry.other]).collect();
    while let Some(index) = pending.pop() {
        if indexes.formula(index).is_some() && !branch.has(index) && seen.insert(index) {
            needed.extend(
                Move::making(indexes, index)
                    .map(|(step, _)| step)
                    .filter(|step| step.other != Index::NONE),
            );
            pending.extend(indexes.shape(index).parts());
        }
    }
    needed
}
