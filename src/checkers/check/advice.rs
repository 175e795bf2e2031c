//! Whether a rejected problem's theorem is to blame, or only its evidence. The advice comes after
//! the verdict, on a short budget of its own, and says nothing when that runs out.

use super::outcome::Outcome;
use crate::base::{Budget, Code, Detail, Diagnostic};
use crate::checkers::check::clerks;
use crate::checkers::check::search::decide;
use crate::checkers::problem::Problem;
use crate::evidence::Countermodel;
use crate::language::Verdict;

/// Preparing a larger theorem for the prover would take a good part of checking it.
const LARGEST_THEOREM: usize = 8_000;

pub(super) struct Advice {
    pub diagnostic: Diagnostic,
    /// Set if the theorem is false.
    pub countermodel: Option<Countermodel>,
}

pub(super) fn wants_advice(problem: &Problem, outcome: &Outcome) -> bool {
    let has_no_answer = outcome.diagnostics.iter().any(|error| error.code == Code::NoAnswer);
    let evidence_fails =
        !outcome.failures.is_empty() || outcome.open_branch.is_some() || has_no_answer;
    outcome.verdict == Verdict::Rejected
        && evidence_fails
        && problem.subformulas.len() <= LARGEST_THEOREM
}

pub(super) fn advice(problem: &Problem, budget: &Budget) -> Option<Advice> {
    budget.poll().ok()?;
    let mut indexes = problem.indexes.clone();
    let (assumptions, span) = (problem.indexes.axioms(), problem.theorem_span());
    let frames = assumptions.phrase();
    match decide::prove(&mut indexes, budget).ok()? {
        decide::Decided::Proof(derivation) => {
            clerks::certify(&indexes, &derivation, budget).ok()?;
            let culprit = match problem.given.specified() {
                Some(_) => "the evidence or its specification",
                None => "the evidence",
            };
            let message = format!("this theorem is valid {frames}, so only {culprit} needs repair");
            let diagnostic = Detail::new(message).at(Code::TheoremValid, span);
            Some(Advice { diagnostic, countermodel: None })
        }
        // The prover does not know an unusual condition, so its model may break one.
        decide::Decided::Refutation(_) if !assumptions.are_usual() => None,
        decide::Decided::Refutation(model) => {
            let theorem = indexes.theorem();
            let model = decide::verify(model, theorem, assumptions.logic(), budget).ok()??;
            let message = format!(
                "no certificate can exist: this theorem is not valid {frames}, as it is false in world 1 of this countermodel{}",
                model.lines()
            );
            let diagnostic = Detail::new(message).at(Code::TheoremFalse, span);
            Some(Advice { diagnostic, countermodel: Some(model) })
        }
    }
}
