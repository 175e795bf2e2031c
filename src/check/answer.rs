//! The verdicts of `check --proves`: every problem must answer the question, or help one that does.

use super::proves::{Difference, Wanted};
use super::result::{Claim, FileResult};
use super::tableau;
use super::verdict::Verdict;
use crate::base::{Code, Detail, Diagnostic, Span};
use crate::checkers::Problem;
use crate::modal::{Logic, Modality, Statement};
use crate::proof::{Assumptions, Indexes};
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

    /// Why `problem` is no answer, if it is none. `indexes` have what the kernel was given.
    pub fn fault_of_module(&mut self, problem: &Problem, indexes: &Indexes) -> Option<Diagnostic> {
        let (statement, _) = Statement::of_theorem(indexes.theorem(), Logic::K);
        if let Err(difference) = self.wanted.compare(&statement) {
            return Some(self.explain(difference, problem.theorem_span(), problem.head));
        }
        let (logic, axioms) = (self.wanted.logic(&statement, Modality(0)), indexes.axioms());
        let place = axioms.all().iter().position(|axiom| !logic.gives(axiom))?;
        let message = format!(
            "this axiom assumes `{}`, but the question is asked in {logic}, which does not give it",
            Assumptions(axioms).describe(&axioms.all()[place])
        );
        let span = problem.axioms.get(place).map_or(problem.head, |&(_, span)| span);
        Some(Detail::new(message).at(Code::AssumesTooMuch, span))
    }

    /// Rejects each problem that is no answer and is not cited. A problem cites only earlier ones,
    /// so the last one must be an answer.
    pub fn examine_document(&mut self, checked: &mut tableau::Checked) {
        let tableau::Checked { document, analysis } = checked;
        let mut is_cited = vec![false; document.problems.len()];
        for (number, problem) in document.problems.iter().enumerate().rev() {
            let header = &problem.header;
            let fault = if is_cited[number] || !problem.has_statement {
                None
            } else if analysis.result.problems[number].claim == Claim::Invalid {
                let message =
                    format!("a countermodel is no proof of the question, `{}`", self.shown);
                Some(Detail::new(message).at(Code::OtherStatement, header.head))
            } else {
                let difference = self.wanted.compare(&problem.question.statement).err();
                difference.map(|why| {
                    self.explain(why, header.statement, header.logic.unwrap_or(header.head))
                })
            };
            if let Some(fault) = fault {
                reject(&mut analysis.result, number, fault);
            }
            for &cited in &analysis.outcomes[number].cited {
                is_cited[cited] = true;
            }
        }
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
            Difference::Logic(own, given) => Detail::new(format!(
                "this proof assumes {own}, but the question is asked in {given}"
            ))
            .at(Code::AssumesTooMuch, logic),
        }
    }
}

fn reject(result: &mut FileResult, number: usize, fault: Diagnostic) {
    let problem = &mut result.problems[number];
    problem.verdict = problem.verdict.max(Verdict::Rejected);
    result.verdict = result.verdict.max(Verdict::Rejected);
    result.findings.push(fault);
}
