//! Whether a rejected problem's theorem is to blame, or only its evidence. The advice comes after
//! the verdict, on a short budget of its own, and says nothing when that runs out.

use std::time::Duration;

use crate::base::{Budget, Cancel, Code, Detail, Limits};
use crate::check::outcome::{Analysis, Outcome};
use crate::check::report::Verdict;
use crate::checkers::{Certificate, Problem};
use crate::fpc;
use crate::proof::{Assumptions, named_worlds};
use crate::prover;

/// Preparing a larger theorem for the prover would take a good part of checking it.
const LARGEST_THEOREM: usize = 8_000;
const WORLDS_SHOWN: usize = 8;

pub(super) fn short_budget(cancel: &Cancel) -> Budget {
    Budget::new(
        Limits { timeout: Duration::from_millis(250), max_steps: 500_000, ..Limits::default() },
        cancel.clone(),
    )
}

/// Adds advice to the rejected problems, and says whether there is any.
pub(crate) fn advise(certificate: &Certificate, analysis: &mut Analysis, cancel: &Cancel) -> bool {
    let (budget, mut has_advised) = (short_budget(cancel), false);
    for (problem, outcome) in certificate.problems.iter().zip(&mut analysis.outcomes) {
        let evidence_fails = !outcome.failures.is_empty() || outcome.open_branch.is_some();
        if outcome.verdict == Verdict::Rejected
            && evidence_fails
            && problem.subformulas.len() <= LARGEST_THEOREM
        {
            has_advised |= advise_on(problem, outcome, &budget).is_some();
        }
    }
    has_advised
}

fn advise_on(problem: &Problem, outcome: &mut Outcome, budget: &Budget) -> Option<()> {
    let mut indexes = problem.indexes.clone();
    let (assumptions, span) = (Assumptions(problem.indexes.axioms()), problem.theorem_span());
    let (code, message) = match prover::prove(&mut indexes, budget).ok()? {
        prover::Outcome::Proof(derivation) => {
            fpc::certify(&indexes, &derivation, budget).ok()?;
            (
                Code::TheoremValid,
                format!(
                    "this theorem is valid {}, so only the evidence needs repair",
                    assumptions.phrase()
                ),
            )
        }
        // The prover does not know an unusual condition, so its model may break one.
        prover::Outcome::Refutation(_) if !assumptions.are_usual() => return None,
        prover::Outcome::Refutation(model) => {
            let model = outcome.countermodel.insert(
                prover::verify(model, indexes.theorem(), assumptions.logic(), budget).ok()??,
            );
            let worlds = named_worlds(model, indexes.theorem());
            let mut message = format!(
                "no certificate can exist: this theorem is not valid {}, as it is false in world 1 of this countermodel",
                assumptions.phrase()
            );
            message.extend(
                worlds.iter().take(WORLDS_SHOWN).map(|world| format!("\n{}", world.describe(12))),
            );
            message.extend(
                (worlds.len() > WORLDS_SHOWN)
                    .then(|| format!("\nand so on, for {} worlds in all", worlds.len())),
            );
            (Code::TheoremFalse, message)
        }
    };
    outcome.diagnostics.push(Detail::new(message).at(code, span));
    Some(())
}
