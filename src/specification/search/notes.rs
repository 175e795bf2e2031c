//! What a search notes for its author, before backtracking undoes it.

use rustc_hash::FxHashMap;

use super::rules::ProofSearch;
use super::steps::{FailedCall, Inference, UselessAnswer};
use crate::specification::clauses::{ClauseSolver, Clerk};
use crate::specification::terms::{Functor, Heap, HeapCell, Value};

impl ProofSearch {
    pub fn note_call(&mut self, clerk: Clerk, arguments: &[Value]) {
        self.collect_goals();
        let call = print_call(self.heap(), clerk, arguments);
        self.failed_calls.push(FailedCall { clerk, call, answers: Vec::new(), goals: Vec::new() });
    }

    pub fn note_answer(&mut self, step: Inference) {
        const MOST_NOTED: usize = 3;
        let ProofSearch { solver: ClauseSolver { heap, .. }, theta, failed_calls, .. } = self;
        let Some(call) = failed_calls.last_mut().filter(|it| it.answers.len() < MOST_NOTED) else {
            return;
        };
        let index = step.answer(0);
        let named =
            theta.members(step.conclusion.theta).filter(|one| heap.can_unify(one.index, index));
        let named = named.take(2).map(|stored| stored.formula).collect();
        let given = heap.print(index, 60);
        call.answers.push(UselessAnswer { clause: step.clause, given, named });
    }

    /// Gives the last failed call the goals that the solver has noted for it.
    pub fn collect_goals(&mut self) {
        if let Some((call, watch)) = self.failed_calls.last_mut().zip(self.solver.watch.as_mut()) {
            call.goals = std::mem::take(&mut watch.goals);
        }
    }

    /// Gives each eigenvariable its prefix. One that no box made starts a prefix of its own.
    pub fn name_worlds(&mut self) {
        let mut successors = FxHashMap::from_iter([(Value::NIL, 1)]);
        let heap = &mut self.solver.heap;
        for step in self.steps.iter().filter(|step| step.made != Value::NIL) {
            let Some(HeapCell::Eigenvariable { level, .. }) =
                (step.made.0 < heap.size()).then(|| heap.cell(step.made))
            else {
                continue;
            };
            let world = self.translated.prefixed(heap, step.formula).map(|(_, it)| heap.follow(it));
            let parent = world.filter(|&it| heap.prefix(it).is_some()).unwrap_or(Value::NIL);
            let is_root = matches!(heap.parts(parent), Some((Functor::ZERO, [])));
            let number = successors.entry(if is_root { Value::ZERO } else { parent }).or_insert(0);
            *number += 1;
            heap.overwrite(step.made, HeapCell::Eigenvariable { level, parent, number: *number });
        }
    }
}

pub(super) fn print_call(heap: &mut Heap, clerk: Clerk, arguments: &[Value]) -> String {
    // The evidence that is given matters most, and what is answered is often much like it.
    let widths = std::iter::once(110).chain(std::iter::repeat(70));
    let printed = arguments.iter().zip(widths).map(|(&one, width)| heap.print_argument(one, width));
    format!("{} {}", clerk.predicate(), Vec::from_iter(printed).join(" "))
}
