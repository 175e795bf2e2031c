//! Finds a proof from the maps that keeps to the bound, when the first one found does not.
//!
//! A branch can afford only so many of the entries for one `dia` or axiom, and which are best may
//! depend on the splits above it. So the search makes every move that costs nothing first, and
//! only then tries the contested ones in turn. It is exact: it fails only if there is no proof.

mod postpone;

use index_vec::{IndexSlice, IndexVec};
use rustc_hash::{FxHashMap, FxHashSet};

use self::postpone::postpone;
use super::cursor::{Cursor, Mark, Unclosed};
use super::reconstruct::Reconstructor;
use super::{moves, trim};
use crate::base::{Stop, bytes_of};
use crate::checkers::problem::{Derivation, Index, Move, Pairing, StepId};
use crate::prover::SearchEnd;

/// `first` closes the cursor's branch and keeps to the entries, but perhaps not to the bound.
pub(super) fn keep_to_bound(
    cursor: &mut Cursor,
    first: Derivation,
) -> Result<SearchEnd<Derivation, Unclosed>, Stop> {
    let (index, count) = match BoundedProof::of(cursor, first)? {
        BoundedProof { proof, excess: None } => return Ok(SearchEnd::Closed(proof)),
        BoundedProof { excess: Some(excess), .. } => excess,
    };
    let mark = cursor.mark();
    let found = BoundedSearch { cursor, built: Derivation::default(), frames: Vec::new() }.run();
    cursor.undo(mark);
    let Cursor { indexes, branch, budget, sufficient_bound, .. } = cursor;
    match found.inspect_err(|_| *sufficient_bound = Some(count))? {
        Some(proof) => Ok(SearchEnd::Closed(trim(indexes, branch, &proof, budget)?.derivation)),
        None => Ok(SearchEnd::Open(Unclosed::Bound(index, count))),
    }
}

/// A proof of the cursor's branch.
struct BoundedProof {
    proof: Derivation,
    /// An index that it decides on more often than the bound allows, and how often.
    excess: Option<(Index, usize)>,
}

impl BoundedProof {
    fn of(cursor: &mut Cursor, proof: Derivation) -> Result<BoundedProof, Stop> {
        let excess = |cursor: &Cursor, proof: &Derivation| {
            let (bound, _) = cursor.problem.bound()?;
            Some(cursor.most_decided(proof)).filter(|&(_, count)| count > bound)
        };
        if excess(cursor, &proof).is_none() {
            return Ok(BoundedProof { proof, excess: None });
        }
        let proof = postpone(&mut cursor.indexes, &mut cursor.branch, proof, cursor.budget)?;
        Ok(BoundedProof { excess: excess(cursor, &proof), proof })
    }
}

struct BoundedSearch<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    built: Derivation,
    frames: Vec<BoundedBranch>,
}

/// A branch whose moves are being tried.
struct BoundedBranch {
    mark: Mark,
    /// The move on trial last, and before it those still to try.
    options: Vec<Move>,
    /// The closed children of the move on trial.
    children: Vec<StepId>,
    /// Moves that failed here or above. Order does not matter between two splits, so they would
    /// fail again until the next one.
    failed: Vec<Move>,
}

impl BoundedSearch<'_, '_> {
    fn run(mut self) -> Result<Option<Derivation>, Stop> {
        let mut root = self.visit(Vec::new())?;
        while let Some(frame) = self.frames.last_mut() {
            self.cursor.undo(frame.mark);
            let Some(&step) = frame.options.last() else {
                self.frames.pop();
                self.conclude(None);
                continue;
            };
            let arity = Move::arity(&self.cursor.indexes, step.index).unwrap_or(0);
            root = if frame.children.len() == arity {
                let closed = self.built.push(step, &frame.children);
                self.frames.pop();
                self.conclude(Some(closed))
            } else {
                self.cursor.enter(step, frame.children.len());
                let failed = if arity == 1 { frame.failed.clone() } else { Vec::new() };
                self.visit(failed)?
            };
        }
        Ok(root.map(|root| {
            self.built.finish_at(root);
            self.built
        }))
    }

    /// Hands the result for a branch to the frame above it. The root's is returned.
    fn conclude(&mut self, closed: Option<StepId>) -> Option<StepId> {
        let Some(frame) = self.frames.last_mut() else { return closed };
        match closed {
            Some(child) => frame.children.push(child),
            None => {
                frame.children.clear();
                frame.failed.extend(frame.options.pop());
            }
        }
        None
    }

    fn bytes(&self) -> usize {
        let listed = self.frames.iter().map(|frame| frame.options.len() + frame.failed.len());
        self.built.bytes()
            + self.cursor.branch.bytes()
            + self.cursor.indexes.bytes()
            + size_of_val(&self.frames[..])
            + bytes_of::<Move>(listed.sum())
    }

    /// Concludes the cursor's branch at once, or else gives it a frame.
    fn visit(&mut self, failed: Vec<Move>) -> Result<Option<StepId>, Stop> {
        self.cursor.budget.poll()?;
        self.cursor.budget.hold_bytes(self.bytes())?;
        let Some(proof) = self.cursor.reconstruct_below_bound()? else {
            return Ok(self.conclude(None));
        };
        let BoundedProof { proof, excess } = BoundedProof::of(self.cursor, proof)?;
        let Some((index, _)) = excess else {
            let closed = self.built.append(&proof);
            return Ok(self.conclude(Some(closed)));
        };
        let mut options = self.options(&proof, index)?;
        options.retain(|step| !failed.contains(step));
        options.reverse();
        self.frames.push(BoundedBranch {
            mark: self.cursor.mark(),
            options,
            children: Vec::new(),
            failed,
        });
        Ok(None)
    }

    /// The moves of which one must work if any does, those of `proof` first. `proof` decides on
    /// `overused` too often.
    fn options(&mut self, proof: &Derivation, overused: Index) -> Result<Vec<Move>, Stop> {
        let cursor = &mut *self.cursor;
        let mut moves: Vec<Move> = proof.preorder().map(|id| proof.step(id)).collect();
        if cursor.entries.patterns.is_empty() {
            let listed = Reconstructor::new(&mut cursor.indexes, cursor.entries.listed.clone());
            if is_unaffordable(cursor, &listed, proof, overused)? {
                return Ok(Vec::new());
            }
            moves.extend(listed.relevant_moves());
        } else {
            let subjects = moves::subjects(&mut cursor.indexes, &cursor.branch);
            moves.extend(cursor.candidates(&subjects)?);
        }
        let mut seen = FxHashSet::default();
        moves.retain(|&step| {
            seen.insert(step) && cursor.branch.repeats(&mut cursor.indexes, step).is_none()
        });
        let mut rivals: FxHashMap<Index, usize> = FxHashMap::default();
        moves.iter().for_each(|step| *rivals.entry(step.index).or_default() += 1);
        moves.retain(|&step| cursor.allows(step));

        let is_free = |step: &&Move| match Pairing::of(&cursor.indexes, step.index) {
            None | Some(Pairing::Literals) => true,
            // An entry with a hole may match more on the branches below.
            _ if !cursor.entries.patterns.is_empty() => false,
            _ => rivals[&step.index] <= cursor.decisions_left(step.index),
        };
        Ok(moves.iter().find(is_free).map(|&free| vec![free]).unwrap_or(moves))
    }
}

/// Whether the branch of `proof` with the most decisions on `index` cannot do without more of them
/// than are left. This settles most failures without a search.
fn is_unaffordable(
    cursor: &mut Cursor,
    listed: &Reconstructor,
    proof: &Derivation,
    index: Index,
) -> Result<bool, Stop> {
    let turns = heaviest_branch(proof, index);
    let mut needed = 0;
    for &step in turns.keys().filter(|step| step.index == index) {
        let Cursor { indexes, branch, budget, .. } = cursor;
        needed += usize::from(!listed.closes_without(step, &turns, indexes, branch, budget)?);
    }
    Ok(needed > cursor.decisions_left(index))
}

/// The steps of the branch that decides on `index` most often, each with the child that it takes.
fn heaviest_branch(proof: &Derivation, index: Index) -> FxHashMap<Move, usize> {
    // Children come before their parents.
    let mut weights: IndexVec<StepId, usize> = IndexVec::with_capacity(proof.held());
    let heaviest_child = |weights: &IndexSlice<StepId, [usize]>, id: StepId| {
        let children = proof.children(id).iter().copied().enumerate();
        children.max_by_key(|&(_, child)| weights[child])
    };
    for id in (0..proof.held() as u32).map(StepId) {
        let below = heaviest_child(&weights, id).map_or(0, |(_, child)| weights[child]);
        weights.push(below + usize::from(proof.step(id).index == index));
    }
    let (mut turns, mut id) = (FxHashMap::default(), proof.root());
    while let Some((number, child)) = heaviest_child(&weights, id) {
        turns.insert(proof.step(id), number);
        id = child;
    }
    turns
}
