//! Checks evidence in a user's format: the interpreter searches, and the kernel replays what it finds.

use std::sync::Arc;

use super::outcome::Outcome;
use crate::base::{Budget, Code};
use crate::checkers::problem::{Problem, Specified};
use crate::checkers::read::BOUNDED_SEARCH;
use crate::language::{Reading, Verdict};
use crate::modal::Ruling;
use crate::specification::{Claimed, EndedSearch, SearchEnding, Viewer, search};
use crate::statement::CANONICAL;

/// About the most characters of a formula in a sequent.
const FORMULA_WIDTH: usize = 60;
const DOUBTS_SHOWN: usize = 3;

/// Completes `outcome`, which has what is known without the evidence.
pub(super) fn check(
    problem: &Problem,
    specified: &Specified,
    budget: &Budget,
    outcome: &mut Outcome,
) {
    let claimed = Claimed {
        theorem: problem.indexes.theorem(),
        axioms: problem.indexes.axioms(),
        written_axioms: (&specified.written_axioms.0, &specified.written_axioms.1),
        evidence: &specified.evidence,
        definitions: &specified.definitions,
        program: &specified.specification.program,
        translation: specified.specification.translation,
        bounded_search: &BOUNDED_SEARCH,
    };
    let assumes_too_much = outcome.diagnostics.has_errors();
    let searched = search(claimed, budget);
    let (verdict, code) = match searched.ending {
        SearchEnding::Found => {
            (replay(problem, claimed, &searched, budget, outcome), Code::KernelRefused)
        }
        SearchEnding::Failed => (Verdict::Rejected, Code::NoAnswer),
        SearchEnding::Refused(_) => (Verdict::Rejected, Code::UnsupportedGoal),
        SearchEnding::Stopped(_) => (Verdict::Unknown, Code::LimitReached),
    };
    let mut steps = viewer(problem, specified, &searched);
    if let Some(mut message) = steps.failure(&budget.limits) {
        let doubts = specified.specification.doubts.iter().take(DOUBTS_SHOWN);
        message.extend(doubts.map(|doubt| format!("\nthere is a warning at {doubt}")));
        let part = steps.failed_step().and_then(|step| steps.part(step));
        outcome.diagnostics.add(
            code,
            specified.first_line(part.unwrap_or(problem.evidence)),
            || message,
        );
    }
    for &hole in specified.holes.iter().filter(|_| verdict == Verdict::Certified) {
        outcome.diagnostics.add(
            Code::Hole,
            hole,
            || "this is a variable, so the search may put anything in its place",
        );
    }
    outcome.verdict = if assumes_too_much { Verdict::Rejected } else { verdict };
    outcome.size = if outcome.verdict == Verdict::Certified { steps.count() } else { 0 };
    drop(steps);
    outcome.searched = Some(Arc::new(searched.abridged(claimed, budget)));
}

fn replay(
    problem: &Problem,
    claimed: Claimed,
    searched: &EndedSearch,
    budget: &Budget,
    outcome: &mut Outcome,
) -> Verdict {
    let moves = match searched.elaborate(claimed, budget) {
        Ok(moves) => moves,
        Err(stop) => {
            let limit = stop.describe(&budget.limits);
            let message =
                format!("a derivation was found, but its replay in the kernel gave up: {limit}");
            outcome.diagnostics.add(Code::LimitReached, problem.constructor, || message);
            return Verdict::Unknown;
        }
    };
    match moves.certify(claimed.theorem) {
        Ok(proved) => outcome.ruling = Some(Ruling::proved_theorem(&proved, CANONICAL)),
        Err(rejection) => {
            outcome.note_refusal(problem, rejection);
            return Verdict::Rejected;
        }
    }
    outcome.kernel_moves = Some(Arc::new(moves));
    Verdict::Certified
}

fn viewer<'a>(
    problem: &'a Problem,
    specified: &'a Specified,
    searched: &'a EndedSearch,
) -> Viewer<'a> {
    let printer = problem.printer(&problem.indexes).with_width(FORMULA_WIDTH);
    searched.viewer(&specified.specification.program, move |node| {
        printer.formula(node, Reading::Sequent)
    })
}

impl Outcome {
    /// The steps that the interpreter took, if the evidence is in a user's format.
    pub fn viewer<'a>(&'a self, problem: &'a Problem) -> Option<Viewer<'a>> {
        Some(viewer(problem, problem.given.specified()?, self.searched.as_ref()?))
    }
}
