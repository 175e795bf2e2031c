//! A place in a problem's proof: the branch there, what its format still allows, and the ways to
//! close it without a written tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decide;
use super::decide::{Decided, TheoremProver};
use super::entries::Entries;
use super::moves;
use super::reconstruct::Reconstructor;
use super::trim::trim;
use crate::base::{Budget, Stop};
use crate::checkers::problem::{Branch, Derivation, Index, Indexes, Move, Pairing, Problem};
use crate::prover::SearchEnd;

pub(crate) struct Cursor<'a> {
    pub problem: &'a Problem,
    pub budget: &'a Budget,
    /// The problem's indexes, and those met since.
    pub indexes: Indexes,
    pub branch: Branch,
    pub entries: Entries,
    /// In the labelled formats: how often the branch has decided on each formula and axiom, and
    /// used each instance.
    uses: FxHashMap<Index, usize>,
    used: Vec<Index>,
    reconstructor: Option<Reconstructor>,
    pub closer: Closer,
    /// A bound that is enough, if a limit stopped the search for a proof within the written one.
    pub sufficient_bound: Option<usize>,
}

/// A point to come back to with [`Cursor::undo`].
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub facts: usize,
    used: usize,
}

/// Why a hole has no filling.
pub(crate) enum Unclosed {
    /// No proof closes the branch.
    Unprovable,
    /// The entries leave this branch open.
    Open(Box<Branch>),
    /// The proof from the entries decides on this index this often, which the bound forbids.
    Bound(Index, usize),
}

/// Closes branches with the prover, whatever the evidence allows.
#[derive(Default)]
pub(crate) struct Closer {
    prover: Option<TheoremProver>,
    /// With axioms, the proof of the whole theorem, of which each branch takes its part.
    whole: Option<Option<Derivation>>,
}

impl Closer {
    pub fn close(
        &mut self,
        indexes: &mut Indexes,
        branch: &mut Branch,
        budget: &Budget,
    ) -> Result<Option<Derivation>, Stop> {
        if !indexes.is_labelled() {
            let prover = match &mut self.prover {
                Some(prover) => prover,
                none => none.insert(TheoremProver::new(indexes, budget)?),
            };
            return prover.prove_branch(indexes, branch, budget);
        }
        let whole = match &mut self.whole {
            Some(whole) => whole,
            none => none.insert(match decide::prove(indexes, budget)? {
                Decided::Proof(derivation) => Some(derivation),
                Decided::Refutation(_) => None,
            }),
        };
        whole.as_ref().map(|whole| Ok(trim(indexes, branch, whole, budget)?.derivation)).transpose()
    }
}

impl<'a> Cursor<'a> {
    /// At the root.
    pub fn new(problem: &'a Problem, budget: &'a Budget) -> Cursor<'a> {
        Cursor::with_indexes(problem, problem.indexes.clone(), budget)
    }

    /// At the root. `indexes` are the problem's, perhaps with more.
    pub fn with_indexes(problem: &'a Problem, indexes: Indexes, budget: &'a Budget) -> Cursor<'a> {
        Cursor {
            problem,
            budget,
            indexes,
            branch: Branch::default(),
            entries: Entries::of(problem),
            uses: FxHashMap::default(),
            used: Vec::new(),
            reconstructor: None,
            closer: Closer::default(),
            sufficient_bound: None,
        }
    }

    /// Another cursor at the same place, for a trial that changes the entries.
    pub fn fork(&self) -> Cursor<'a> {
        let Cursor { indexes, branch, uses, used, .. } = self;
        Cursor {
            branch: branch.clone(),
            uses: uses.clone(),
            used: used.clone(),
            ..Cursor::with_indexes(self.problem, indexes.clone(), self.budget)
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { facts: self.branch.mark(), used: self.used.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.branch.undo(mark.facts);
        for index in self.used.drain(mark.used..) {
            self.uses.entry(index).and_modify(|count| *count -= 1);
        }
    }

    pub fn enter(&mut self, step: Move, child: usize) {
        self.branch.enter(&mut self.indexes, step, child);
        if self.indexes.is_labelled() {
            let instance = self
                .indexes
                .rule(step.index)
                .map(|_| step.other)
                .filter(|&instance| instance != step.index);
            for index in instance.into_iter().chain([step.index]) {
                *self.uses.entry(index).or_default() += 1;
                self.used.push(index);
            }
        }
    }

    /// Goes on as if the evidence had these entries too.
    pub fn permit(&mut self, entries: &[Move]) {
        entries.iter().for_each(|&entry| self.entries.add(entry));
        self.reconstructor = None;
    }

    pub fn uses(&self, index: Index) -> usize {
        self.uses.get(&index).copied().unwrap_or(0)
    }

    /// How many more decisions on `index` the bound allows.
    pub(super) fn decisions_left(&self, index: Index) -> usize {
        self.problem.bound().map_or(usize::MAX, |(bound, _)| bound.saturating_sub(self.uses(index)))
    }

    pub fn is_at_bound(&self, index: Index) -> bool {
        self.decisions_left(index) == 0
    }

    /// Whether `step` needs no entry, or has one that is not used up.
    pub fn has_entry(&self, step: Move) -> bool {
        match Pairing::of(&self.indexes, step.index) {
            None => true,
            Some(Pairing::Instance) => {
                self.entries.copies(&self.indexes, step) > self.uses(step.other)
            }
            Some(_) => self.entries.copies(&self.indexes, step) > 0,
        }
    }

    /// Whether a node may make `step` here.
    pub fn allows(&self, step: Move) -> bool {
        self.branch.allows(&self.indexes, step)
            && (!self.indexes.is_labelled()
                || (self.has_entry(step) && !self.is_at_bound(step.index)))
    }

    /// Whether `step` would add nothing to some child's branch.
    pub fn repeats(&mut self, step: Move) -> bool {
        self.branch.repeats(&mut self.indexes, step).is_some()
    }

    /// Moves on `subjects`, among them every one that a node may make here.
    pub(super) fn candidates(&mut self, subjects: &[Index]) -> Result<Vec<Move>, Stop> {
        let Cursor { indexes, branch, entries, budget, .. } = self;
        let (open, listed): (Vec<Index>, Vec<Index>) = subjects.iter().partition(|&&index| {
            !indexes.is_labelled()
                || Pairing::of(indexes, index).is_none()
                || entries.has_pattern_for(indexes, index)
        });
        let mut found = moves::all_on(indexes, branch, &open, budget)?;
        for index in listed {
            found.extend(entries.partners(index).iter().map(|&other| Move { index, other }));
        }
        Ok(found)
    }

    /// A proof of the branch, whatever the entries allow.
    pub fn close(&mut self) -> Result<Option<Derivation>, Stop> {
        self.closer.close(&mut self.indexes, &mut self.branch, self.budget)
    }

    /// The index that `derivation`, continuing this branch, decides on most, and how often.
    pub fn most_decided(&self, derivation: &Derivation) -> (Index, usize) {
        derivation.most_decided_after(self.uses.clone())
    }

    /// A proof from the entries whose index has not reached the bound.
    pub(super) fn reconstruct_below_bound(&mut self) -> Result<Option<Derivation>, Stop> {
        let spent = self.used.iter().copied().filter(|&index| self.is_at_bound(index)).collect();
        let with_all = self.reconstructor.take();
        let result = self.reconstruct(&spent);
        self.reconstructor = with_all;
        Ok(result?.proof())
    }

    /// Reconstructs, without the entries for `spent`. While that leaves a branch open, entries
    /// with holes supply what they match.
    pub(super) fn reconstruct(
        &mut self,
        spent: &FxHashSet<Index>,
    ) -> Result<SearchEnd<Derivation, Branch>, Stop> {
        let Cursor { indexes, branch, entries, budget, .. } = self;
        let mut inferred: Vec<Move> = Vec::new();
        loop {
            let reconstructor = self.reconstructor.get_or_insert_with(|| {
                let mut usable = [&entries.listed[..], &inferred].concat();
                usable.retain(|step| !spent.contains(&step.index));
                Reconstructor::new(indexes, usable)
            });
            let result = reconstructor.run(indexes, branch, budget)?;
            let open = match &result {
                SearchEnd::Open(open) if !entries.patterns.is_empty() => open,
                _ => return Ok(result),
            };
            budget.poll()?;
            let known = inferred.len();
            if known == 0 {
                // The prover's pairs come first, so that one round is usually enough.
                let suggested = self.closer.close(indexes, branch, budget)?;
                inferred.extend(
                    suggested
                        .iter()
                        .flat_map(Derivation::pairs)
                        .filter(|&step| entries.copies(indexes, step) == usize::MAX),
                );
                if suggested.is_none()
                    && indexes.axioms().all().iter().all(|axiom| axiom.condition.is_some())
                {
                    return Ok(result);
                }
            }
            let mut subjects = moves::subjects(indexes, open);
            subjects.retain(|&index| {
                entries.has_pattern_for(indexes, index) && !spent.contains(&index)
            });
            for step in moves::all_on(indexes, open, &subjects, budget)? {
                if entries.copies(indexes, step) == usize::MAX
                    && open.repeats(indexes, step).is_none()
                {
                    inferred.push(step);
                }
            }
            if inferred.len() == known {
                return Ok(result);
            }
            self.reconstructor = None;
        }
    }
}
