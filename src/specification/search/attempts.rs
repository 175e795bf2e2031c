//! From a problem to the one search that speaks for it, out of those in the two translations.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::claim::{Claimed, Translation};
use super::formulas::{Translated, axiom};
use super::rules::{Furthest, ProofSearch, Retry};
use crate::base::{Budget, Limits, Stop};
use crate::specification::clauses::{ClauseSolver, EvidenceParts, Program};
use crate::specification::terms::{Functor, Interruption, Value, WrittenTerm};

/// How many calls the first attempt may make: about a second's worth. The translations take turns,
/// with more each time, since a specification may loop in the one that it is not written for.
const FIRST_FUEL: u64 = 5_000_000;

#[derive(Clone, Debug)]
pub(crate) enum SearchEnding {
    Found,
    Failed,
    /// The specification asks for this, which the language does not have.
    Refused(Box<str>),
    Stopped(Stop),
}

/// A search that has ended. Its steps are a whole derivation, or lead to where it got furthest.
pub(crate) struct EndedSearch {
    pub ending: SearchEnding,
    pub translation: Translation,
    /// Looking at a term reduces it, and so needs the heap to itself.
    search: Mutex<ProofSearch>,
}

/// An attempt that found no derivation.
enum Miss {
    /// It must be run again to be shown.
    Failed(Furthest, Translation),
    Halted(Box<EndedSearch>),
}

pub(crate) fn search(claimed: Claimed, budget: &Budget) -> EndedSearch {
    let mut waiting = VecDeque::from([claimed.translation, claimed.translation.other()]);
    let (mut fuel, mut best) = (FIRST_FUEL, None::<(usize, Miss)>);
    while let Some(translation) = waiting.pop_front() {
        let (search, result) = attempt(claimed, translation, rest_of(budget), |search| {
            search.solver.fuel = if waiting.is_empty() { u64::MAX } else { fuel };
        });
        let furthest = search.furthest;
        let ended = |ending| EndedSearch::new(ending, translation, search);
        let (progress, miss) = match result {
            Ok(true) => return ended(SearchEnding::Found),
            Ok(false) => (furthest.progress, Miss::Failed(furthest, translation)),
            Err(Interruption::OutOfFuel) => {
                waiting.push_back(translation);
                fuel = fuel.saturating_mul(2);
                continue;
            }
            Err(Interruption::Refused(what)) => {
                (furthest.progress, Miss::Halted(Box::new(ended(SearchEnding::Refused(what)))))
            }
            // Nothing is known of the evidence then, whatever the other translation does.
            Err(Interruption::Stopped(Stop::Memory)) => {
                (usize::MAX, Miss::Halted(Box::new(ended(SearchEnding::Stopped(Stop::Memory)))))
            }
            Err(Interruption::Stopped(stop)) => return ended(SearchEnding::Stopped(stop)),
        };
        if best.as_ref().is_none_or(|(most, _)| progress > *most) {
            best = Some((progress, miss));
        }
    }
    let (furthest, translation) = match best {
        Some((_, Miss::Halted(searched))) => return *searched,
        Some((_, Miss::Failed(furthest, translation))) => (furthest, translation),
        None => (Furthest::default(), claimed.translation),
    };
    let budget = Budget::new(budget.limits, budget.cancel().clone());
    let (mut search, result) =
        attempt(claimed, translation, budget, |search| search.watched_visit = Some(furthest.visit));
    search.collect_goals();
    let ending = match result {
        Err(Interruption::Stopped(stop)) => SearchEnding::Stopped(stop),
        _ => SearchEnding::Failed,
    };
    EndedSearch::new(ending, translation, search)
}

/// A budget that ends when `budget` does.
pub(super) fn rest_of(budget: &Budget) -> Budget {
    Budget::new(Limits { timeout: budget.time_left(), ..budget.limits }, budget.cancel().clone())
}

fn attempt(
    claimed: Claimed,
    translation: Translation,
    budget: Budget,
    prepare: impl FnOnce(&mut ProofSearch),
) -> (ProofSearch, Result<bool, Interruption>) {
    let (mut solver, is_defined) =
        with_evidence(claimed.program, claimed.evidence, claimed.definitions, budget);
    let heap = &mut solver.heap;
    let translated = Translated::new(heap, claimed.theorem, translation);
    let (formulas, axioms) = claimed.written_axioms;
    let goal = axioms.iter().fold(translated.at_root(heap), |rest, &written| {
        let first = axiom(heap, formulas, written, false);
        heap.structure(Functor::OR_NEG, &[first, rest])
    });
    heap.bytes_of_input = heap.bytes();
    let mut search = ProofSearch::new(solver, translated);
    prepare(&mut search);
    let result = is_defined.and_then(|()| search.run(&[goal]));
    (search, result)
}

/// A solver whose heap has the evidence, and whether its definitions hold.
pub(super) fn with_evidence(
    program: &Arc<Program>,
    evidence: &WrittenTerm,
    definitions: &[WrittenTerm],
    budget: Budget,
) -> (ClauseSolver<Retry>, Result<(), Interruption>) {
    let mut heap = program.heap(budget);
    let (first, mut spans, mut named) = (heap.size(), Vec::new(), FxHashMap::default());
    let (mut whole, mut is_defined) = (Value::NIL, Ok(()));
    // With the names known first, the evidence holds their parts and not variables.
    for (place, written) in definitions.iter().chain([evidence]).enumerate() {
        whole = heap.build(written, &mut spans, |heap, name| match name {
            Some(name) => *named.entry(name.clone()).or_insert_with(|| heap.variable()),
            None => heap.variable(),
        });
        heap.bytes_of_input = heap.bytes();
        if let (&[name, part], true) = (heap.arguments(whole), place < definitions.len()) {
            is_defined = is_defined.and_then(|()| match heap.unify(name, part)? {
                true => Ok(()),
                false => {
                    Err(Interruption::Refused("a name that is defined twice, or by itself".into()))
                }
            });
            spans.resize((heap.size() - first) as usize, written.span());
        }
    }
    let parts = EvidenceParts::new(&heap, first, spans, heap.follow(whole));
    (ClauseSolver::new(program.clone(), heap, parts), is_defined)
}

impl EndedSearch {
    fn new(ending: SearchEnding, translation: Translation, mut search: ProofSearch) -> EndedSearch {
        search.solver.forget_choices();
        search.name_worlds();
        // The last step has not told its part, since it was not taken.
        if !matches!(ending, SearchEnding::Found)
            && let Some(last) = search.steps.last_mut()
        {
            let solver = &search.solver;
            last.part = solver.watch.as_ref().map_or(solver.asked.reached, |watch| watch.reached);
        }
        EndedSearch { ending, translation, search: Mutex::new(search) }
    }

    /// A search that a limit has stopped may hold all the memory that it was allowed. Its first steps
    /// are enough to show how it loops.
    pub fn abridged(self, claimed: Claimed, budget: &Budget) -> EndedSearch {
        const CALLS_KEPT: u64 = 1000;
        if !matches!(self.ending, SearchEnding::Stopped(_))
            || self.lock().steps.len() as u64 <= CALLS_KEPT
        {
            return self;
        }
        let EndedSearch { ending, translation, search } = self;
        drop(search);
        let budget = Budget::brief(budget.cancel());
        let (search, _) =
            attempt(claimed, translation, budget, |search| search.solver.fuel = CALLS_KEPT);
        EndedSearch::new(ending, translation, search)
    }

    /// A panic elsewhere leaves the terms as they were, so the lock stays good.
    pub(super) fn lock(&self) -> MutexGuard<'_, ProofSearch> {
        self.search.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
