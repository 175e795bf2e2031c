//! Words for the faults of a proof by lemmas, each on its own line.

use crate::base::text::{abbreviated, listed};
use crate::base::{Budget, Code, Detail, Diagnostics};
use crate::evidence::clerks::{LemmaFault, Trace, trace_lemma};
use crate::evidence::{LemmaId, Reason};
use crate::modal::Form;
use crate::tableau::check::explain::{Foreign, Voice};
use crate::tableau::problem::LemmaProof;
use crate::tableau::read::{WrittenHint, WrittenHints};

/// The most propagated formulas that a message lists. The goal in an editor has more.
const FORMULAS_SHOWN: usize = 8;

pub(super) fn report_faults(
    voice: &Voice,
    proof: &LemmaProof,
    faults: &[(LemmaId, LemmaFault)],
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) {
    let (foreign, hints) = (Foreign::new(voice), WrittenHints::new(&voice.document.text, proof));
    for &(id, fault) in faults {
        diagnostics.add(Code::WrongLemma, proof.rows[id].span, || {
            let mut suspects = proof.lemmas.clause(id).to_vec();
            if let LemmaFault::Unrefuted(member) = fault {
                suspects.insert(0, member);
            }
            with_note(explain(voice, proof, &hints, (id, fault), budget), foreign.note(&suspects))
        });
    }
}

fn with_note(message: String, note: Option<String>) -> String {
    match note {
        Some(note) => format!("{message}\n{note}"),
        None => message,
    }
}

fn explain(
    voice: &Voice,
    proof: &LemmaProof,
    hints: &WrittenHints,
    (id, fault): (LemmaId, LemmaFault),
    budget: &Budget,
) -> String {
    let number = |id: LemmaId| proof.rows[id].number;
    match (fault, proof.lemmas.reason(id)) {
        (LemmaFault::NoConflict, _) => {
            let trace = trace_lemma(&voice.problem.question.statement, &proof.lemmas, id, budget);
            no_conflict(voice, &hints.of(id), &trace)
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

/// Says what was propagated, and which hint is the first that gave nothing.
fn no_conflict(voice: &Voice, hints: &[WrittenHint], trace: &Trace) -> String {
    let mut message =
        "with every member of this lemma false, its hints lead to no conflict".to_owned();
    if trace.propagated.is_empty() {
        return message
            + if hints.is_empty() { "; it has none" } else { "; they propagate nothing" };
    }
    let formulas = listed(&trace.propagated, FORMULAS_SHOWN, |&(_, form)| voice.formula(form));
    message += &format!("; they propagate {formulas}");
    if let Some(idle) = hints.iter().find(|hint| trace.propagated_by(hint.hints.clone()).len() == 0)
    {
        let written = abbreviated(voice.document.slice(idle.span), 40);
        message += &format!("; `{written}` is the first hint that propagates nothing");
    }
    message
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
        let Some(member) = foreign else { return Detail::new(rule).unfinished_work() };
        let message = format!("{rule}, and {} is neither", voice.formula(member));
        Detail::new(with_note(message, Foreign::new(voice).note_on_last(member))).unfinished_work()
    });
}
