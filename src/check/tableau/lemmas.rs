//! Words for the faults of a proof by lemmas, each on its own line.

use super::voice::Voice;
use crate::base::{Code, Detail, Diagnostics};
use crate::fpc::LemmaFault;
use crate::modal::Form;
use crate::proof::{Hint, LemmaId, Reason};
use crate::tableau::LemmaProof;

pub(super) fn report_faults(
    voice: &Voice,
    proof: &LemmaProof,
    faults: &[(LemmaId, LemmaFault)],
    diagnostics: &mut Diagnostics,
) {
    for &(id, fault) in faults {
        diagnostics.add(Code::WrongLemma, proof.rows[id.0 as usize].span, || {
            explain(voice, proof, id, fault)
        });
    }
}

fn explain(voice: &Voice, proof: &LemmaProof, id: LemmaId, fault: LemmaFault) -> String {
    let number = |id: LemmaId| proof.rows[id.0 as usize].number;
    match (fault, proof.lemmas.reason(id)) {
        (LemmaFault::NoConflict { idle }, Reason::Propagation(hints)) => {
            let message = "with every member of this lemma false, its hints lead to no conflict";
            match idle.map(|idle| hints[idle]) {
                Some(Hint::Lemma(cited)) => format!("{message}; lemma {} is the first that propagates nothing", number(cited)),
                _ => message.to_owned(),
            }
        }
        (LemmaFault::Unrefuted(member), Reason::Successor { from, .. }) => format!(
            "a world that makes this lemma false need not have a successor that makes lemma {} false: nothing denies its member {} there",
            number(from),
            voice.formula(member)
        ),
        (LemmaFault::NoSuccessor, _) => {
            "a world that makes this lemma false need not have a successor: no member is a box, and the logic is not serial".to_owned()
        }
        _ => "no member of this lemma is a global premise".to_owned(),
    }
}

/// The last lemma, if there is one, has the member `foreign`, which the statement does not allow.
pub(super) fn report_unfinished(
    voice: &Voice,
    proof: &LemmaProof,
    foreign: Option<Form>,
    diagnostics: &mut Diagnostics,
) {
    let span = proof.rows.last().map_or(voice.problem.header.head, |row| row.span);
    diagnostics.add(Code::OpenBranch, span, || {
        let rule = "the last lemma must state the theorem: its members are the conclusion and negated premises";
        Detail::new(foreign.map_or(rule.to_owned(), |member| format!("{rule}, and {} is neither", voice.formula(member)))).unfinished_work()
    });
}
