//! The errors of `check --proves` and `--refutes`, for a problem that does not answer the question.

use super::entailment::{Excess, FrameClass};
use super::proves::{Difference, Wanted};
use crate::base::{Code, Detail, Diagnostic, Span};
use crate::modal::{Claim, Modality, Statement};
use crate::statement::{Notation, Question};

/// A question that certificates are held to.
pub(crate) struct Examiner<'a> {
    wanted: Wanted<'a>,
    /// `Valid` asks for a proof, and `Invalid` for a countermodel.
    claim: Claim,
    shown: String,
}

impl<'a> Examiner<'a> {
    pub fn new(question: &'a Question, claim: Claim) -> Examiner<'a> {
        Examiner {
            wanted: Wanted::new(&question.statement),
            claim,
            shown: question.read_as(Notation::Unicode, 200),
        }
    }

    /// Why evidence of the right kind for `own` is no answer, if it is none. The spans are where
    /// the problem has its statement and its logic.
    pub fn fault(&mut self, own: &Statement, statement: Span, logic: Span) -> Option<Diagnostic> {
        let compared = match self.claim {
            Claim::Valid => self.wanted.compare(own),
            _ => self.wanted.compare_refuted(own),
        };
        Some(self.explain(compared.err()?, statement, logic))
    }

    /// Why a problem that makes `claim` is no answer, whatever its statement.
    pub fn fault_of_kind(&self, claim: Claim, head: Span) -> Option<Diagnostic> {
        let kind = |claim| match claim {
            Claim::Valid => "proof",
            Claim::Invalid => "countermodel",
            Claim::Model => "model",
        };
        (claim != self.claim).then(|| {
            let (given, wanted) = (kind(claim), kind(self.claim));
            Detail::new(format!("a {given} is no {wanted} of the question, `{}`", self.shown))
                .at(Code::OtherStatement, head)
        })
    }

    /// The question's frames, and which of their modalities is the first one of `proved`.
    pub fn frames(&self, proved: &Statement) -> (FrameClass, Modality) {
        self.wanted.frames(proved)
    }

    fn explain(&self, difference: Difference, statement: Span, logic: Span) -> Diagnostic {
        let shown = &self.shown;
        let (code, span) = match difference {
            Difference::Formulas | Difference::GlobalPremises => (Code::OtherStatement, statement),
            Difference::Lacks(_) => (Code::OtherStatement, logic),
            Difference::Assumes(_) => (Code::AssumesTooMuch, logic),
        };
        let message = match difference {
            Difference::Formulas => format!("this is not the question, which is `{shown}`"),
            Difference::GlobalPremises => {
                format!("the global premises are not those of the question, which is `{shown}`")
            }
            Difference::Lacks(Excess::Frame(condition)) => format!(
                "the question has the frame condition `{condition}`, which this countermodel does not state"
            ),
            Difference::Lacks(Excess::Logic(asked, own)) => {
                format!(
                    "this countermodel is stated in {own}, but the question is asked in {asked}"
                )
            }
            Difference::Assumes(Excess::Frame(condition)) => format!(
                "this proof assumes the frame condition `{condition}`, which the question does not give"
            ),
            Difference::Assumes(Excess::Logic(own, given)) => {
                format!("this proof assumes {own}, but the question is asked in {given}")
            }
        };
        Detail::new(message).at(code, span)
    }
}
