//! The errors of `check --proves`, for a problem that does not answer the question.

use super::entailment::{Excess, FrameClass};
use super::proves::{Difference, Wanted};
use crate::base::{Code, Detail, Diagnostic, Span};
use crate::modal::{Claim, Modality, Statement};
use crate::statement::{Notation, Question};

/// A question that certificates are held to.
pub(crate) struct Examiner<'a> {
    wanted: Wanted<'a>,
    shown: String,
}

impl<'a> Examiner<'a> {
    pub fn new(question: &'a Question) -> Examiner<'a> {
        Examiner {
            wanted: Wanted::new(&question.statement),
            shown: question.read_as(Notation::Unicode, 200),
        }
    }

    /// Why a proof of `proved` is no answer, if it is none. The spans are where the problem has
    /// its statement and its logic.
    pub fn fault(
        &mut self,
        proved: &Statement,
        statement: Span,
        logic: Span,
    ) -> Option<Diagnostic> {
        let difference = self.wanted.compare(proved).err()?;
        Some(self.explain(difference, statement, logic))
    }

    pub fn fault_of_model(&self, claim: Claim, head: Span) -> Diagnostic {
        let kind = if claim == Claim::Model { "model" } else { "countermodel" };
        Detail::new(format!("a {kind} is no proof of the question, `{}`", self.shown))
            .at(Code::OtherStatement, head)
    }

    /// The question's frames, and which of their modalities is the first one of `proved`.
    pub fn frames(&self, proved: &Statement) -> (FrameClass, Modality) {
        self.wanted.frames(proved)
    }

    fn explain(&self, difference: Difference, statement: Span, logic: Span) -> Diagnostic {
        let shown = &self.shown;
        match difference {
            Difference::Formulas => {
                Detail::new(format!("this is not the question, which is `{shown}`"))
                    .at(Code::OtherStatement, statement)
            }
            Difference::GlobalPremises => Detail::new(format!(
                "the global premises are not those of the question, which is `{shown}`"
            ))
            .at(Code::OtherStatement, statement),
            Difference::Assumes(Excess::Frame(condition)) => Detail::new(format!(
                "this proof assumes the frame condition `{condition}`, which the question does not give"
            ))
            .at(Code::AssumesTooMuch, logic),
            Difference::Assumes(Excess::Logic(own, given)) => Detail::new(format!(
                "this proof assumes {own}, but the question is asked in {given}"
            ))
            .at(Code::AssumesTooMuch, logic),
        }
    }
}
