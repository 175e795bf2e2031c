//! Whether a problem answers the question of `check --proves`.

use crate::base::{Code, Detail, Diagnostic};
use crate::checkers::problem::{Indexes, Problem};
use crate::language::Examiner;
use crate::modal::{Claim, Logic, Statement};

/// Why `problem` is no answer, if it is none. `indexes` have what the kernel was given.
pub(super) fn fault(
    examiner: &mut Examiner,
    problem: &Problem,
    indexes: &Indexes,
) -> Option<Diagnostic> {
    if let Some(fault) = examiner.fault_of_kind(Claim::Valid, problem.head) {
        return Some(fault);
    }
    let (statement, _) = Statement::of_theorem(indexes.theorem(), Logic::K);
    if let Some(fault) = examiner.fault(&statement, problem.theorem_span(), problem.head) {
        return Some(fault);
    }
    let ((frames, modality), axioms) = (examiner.frames(&statement), indexes.axioms());
    let place = axioms.all().iter().position(|axiom| !frames.meet_axiom(axiom, modality))?;
    let logic = frames.logic_name(modality);
    let message = format!(
        "this axiom assumes `{}`, but the question is asked in {logic}, which does not give it",
        axioms.describe(&axioms.all()[place])
    );
    let span = problem.axioms.get(place).map_or(problem.head, |&(_, span)| span);
    Some(Detail::new(message).at(Code::AssumesTooMuch, span))
}
