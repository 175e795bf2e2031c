//! Whether a document answers the question of `check --proves` or `--refutes`.

use super::file::CheckedText;
use crate::language::Examiner;

/// Rejects each problem that is no answer and is not cited. A problem cites only earlier ones, so
/// the last one must be an answer.
pub(crate) fn examine(examiner: &mut Examiner, checked: &mut CheckedText) {
    let CheckedText { document, analysis } = checked;
    let mut is_cited = vec![false; document.problems.len()];
    for (number, problem) in document.problems.iter().enumerate().rev() {
        let header = &problem.header;
        let fault = if is_cited[number] || !problem.has_statement {
            None
        } else if let Some(fault) = examiner.fault_of_kind(problem.claim(), header.head) {
            Some(fault)
        } else {
            let logic = header.logic.unwrap_or(header.head);
            examiner.fault(&problem.question.statement, header.statement, logic)
        };
        if let Some(fault) = fault {
            analysis.result.reject(number, fault);
        }
        for &cited in &analysis.outcomes[number].cited {
            is_cited[cited] = true;
        }
    }
}
