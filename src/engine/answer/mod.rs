//! From a statement to a proof that the kernel accepted, or to a verified countermodel.
//!
//! Whatever text an answer has was read back and checked, as any reader would check it.

mod document;
mod module;
mod report;
mod route;
mod task;
#[cfg(test)]
mod tests;

use serde::Serialize;

pub(super) use self::document::tableau_as_sequents;
pub(crate) use self::report::{AnswerReport, Json};
pub(crate) use self::route::{Attempt, Contest, Prover};
pub(crate) use self::task::{EvidenceKind, Finding, GaveUp, Task};
use crate::base::{Budget, Cancel, Code, Detail, Limits, Lines, Span};
use crate::checkers::write::Evidence;
use crate::engine::Diagnostic;
use crate::evidence::World;
use crate::modal::Logic;
use crate::statement::{Query, Refusal, Setting};

/// Decides whether a formula, or an argument such as `p, p -> q |- q`, is valid.
///
/// ```
/// use modalcert::{Answer, ProveOptions};
///
/// let mut options = ProveOptions::default();
/// let answer = modalcert::prove("box p -> p", &options);
/// assert!(matches!(answer, Ok(Answer::Invalid { .. })));
///
/// options.logic = "S4".parse().unwrap();
/// let answer = modalcert::prove("box p -> p", &options);
/// assert!(matches!(answer, Ok(Answer::Valid { .. })));
/// ```
///
/// # Errors
///
/// The first place where the text is not a statement that Checkers' language can hold.
pub fn prove(formula: &str, options: &ProveOptions) -> Result<Answer, Diagnostic> {
    let ProveOptions { limits, logic, evidence } = *options;
    let located = |error| Diagnostic::located(error, &Lines::new(formula));
    let logics = (logic != Logic::K).then(|| logic.into());
    let setting = Setting { logics, limits, ..Setting::default() };
    let query = match Query::typed(formula, &setting) {
        Ok(query) => query,
        Err(Refusal::Malformed(error)) => return Err(located(error.diagnostic)),
        Err(Refusal::TooLarge(stop)) => {
            return Ok(Answer::Unknown { reason: stop.describe(&limits) });
        }
    };
    let budget = Budget::new(limits, Cancel::default());
    match Task::of(&query, Some(evidence.into())).run(&budget) {
        Ok(Finding::Proof { certificate, .. }) => Ok(Answer::Valid { certificate }),
        Ok(Finding::Model { model, .. }) => {
            Ok(Answer::Invalid { countermodel: model.worlds().collect() })
        }
        Err(GaveUp::Inexpressible(why)) => {
            let whole = Span::from(0..formula.len());
            Err(located(Detail::new(why).at(Code::UnsupportedFormat, whole)))
        }
        Err(gave_up) => Ok(Answer::Unknown { reason: gave_up.describe(&limits) }),
    }
}

/// How to prove. Start from `ProveOptions::default()` and set fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ProveOptions {
    /// When to answer [`Answer::Unknown`]. The time covers checking the answer too.
    pub limits: Limits,
    /// The logic in which the formula is to be valid. If it is K, a turnstile such as `⊨_T` may
    /// name another.
    pub logic: Logic,
    /// How much of the proof the certificate spells out.
    pub evidence: Evidence,
}

/// The result of [`prove`]. It serialises as the verdict and the evidence of `prove --json`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
pub enum Answer {
    /// The formula is true in every world of every model of the logic.
    Valid {
        /// A module. This very text was read back and certified.
        certificate: String,
    },
    /// The formula can be false.
    Invalid {
        /// A model of the logic, in whose first world the formula was verified to be false.
        countermodel: Vec<World>,
    },
    /// No answer was reached.
    Unknown {
        /// The limit, and how to raise it.
        #[serde(skip)]
        reason: String,
    },
}
