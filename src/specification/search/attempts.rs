//! From a problem to the one search that speaks for it, out of those in the two translations.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::claim::{Claimed, Translation};
use super::formulas::{Translated, axiom};
use super::rules::{Furthest, ProofSearch, Retry};
use crate::base::{Budget, Limits, Stop};
use crate::specification::clauses::{Parts, Program, Solver};
use crate::specification::terms::{Functor, Halt, Value, WrittenTerm};

/// How many calls the first attempt may make: about a second's worth. The translations take turns,
/// with more each time, since a specification may loop in the one that it is not written for.
const FIRST_FUEL: u64 = 5_000_000;

#[derive(Clone, Debug)]
pub(crate) enum Ending {
    Found,
    Failed,
    /// The specification asks for this, which the language does not have.
    Refused(Box<str>),
    Stopped(Stop),
}

/// A search that has ended. Its steps are a whole derivation, or lead to where it got furthest.
pub(crate) struct Searched {
    pub ending: Ending,
    pub translation: Translation,
    /// Looking at a term reduces it, and so needs the heap to itself.
    search: Mutex<ProofSearch>,
}

/// An attempt that found no derivation.
enum Miss {
    /// It must be run again to be shown.
    Failed(Furthest, Translation),
    Halted(Searched),
}

pub(crate) fn search(claimed: Claimed, budget: &Budget) -> Searched {
    let mut waiting = VecDeque::from([claimed.translation, claimed.translation.other()]);
    let (mut fuel, mut best) = (FIRST_FUEL, None::<(usize, Miss)>);
    while let Some(translation) = waiting.pop_front() {
        let (search, result) = attempt(claimed, translation, rest_of(budget), |search| {
            search.solver.fuel = if waiting.is_empty() { u64::MAX } else { fuel };
        });
        let furthest = search.furthest;
        let ended = |ending| Searched::new(ending, translation, search);
        let (progress, miss) = match result {
            Ok(true) => return ended(Ending::Found),
            Ok(false) => (furthest.steps, Miss::Failed(furthest, translation)),
            Err(Halt::OutOfFuel) => {
                waiting.push_back(translation);
                fuel = fuel.saturating_mul(2);
                continue;
            }
            Err(Halt::Refused(what)) => {
                (furthest.steps, Miss::Halted(ended(Ending::Refused(what))))
            }
            // Nothing is known of the evidence then, whatever the other translation does.
            Err(Halt::Stopped(Stop::Memory)) => {
                (usize::MAX, Miss::Halted(ended(Ending::Stopped(Stop::Memory))))
            }
            Err(Halt::Stopped(stop)) => return ended(Ending::Stopped(stop)),
        };
        if best.as_ref().is_none_or(|(most, _)| progress > *most) {
            best = Some((progress, miss));
        }
    }
    let (furthest, translation) = match best {
        Some((_, Miss::Halted(searched))) => return searched,
        Some((_, Miss::Failed(furthest, translation))) => (furthest, translation),
        None => (Furthest::default(), claimed.translation),
    };
    let budget = Budget::new(budget.limits, budget.cancel().clone());
    let (mut search, result) =
        attempt(claimed, translation, budget, |search| search.watched_visit = Some(furthest.visit));
    search.collect_goals();
    let ending = match result {
        Err(Halt::Stopped(stop)) => Ending::Stopped(stop),
        _ => Ending::Failed,
    };
    Searched::new(ending, translation, search)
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
) -> (ProofSearch, Result<bool, Halt>) {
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
) -> (Solver<Retry>, Result<(), Halt>) {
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
                false => Err(Halt::Refused("a name that is defined twice, or by itself".into())),
            });
            spans.resize((heap.size() - first) as usize, written.span());
        }
    }
    let parts = Parts::new(&heap, first, spans, heap.follow(whole));
    (Solver::new(program.clone(), heap, parts), is_defined)
}

impl Searched {
    fn new(ending: Ending, translation: Translation, mut search: ProofSearch) -> Searched {
        search.solver.forget_choices();
        search.name_worlds();
        // The last step has not told its part, since it was not taken.
        if !matches!(ending, Ending::Found)
            && let Some(last) = search.steps.last_mut()
        {
            let solver = &search.solver;
            last.part = solver.watch.as_ref().map_or(solver.asked.reached, |watch| watch.reached);
        }
        Searched { ending, translation, search: Mutex::new(search) }
    }

    /// A panic elsewhere leaves the terms as they were, so the lock stays good.
    pub(super) fn lock(&self) -> MutexGuard<'_, ProofSearch> {
        self.search.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
