//! Why the relations of a model do not meet its logic.

use super::voice::Voice;
use crate::base::text::{abbreviated, in_words};
use crate::base::{Budget, Code, Detail, Diagnostic, Edit, Stop};
use crate::modal::{
    Condition, Edge, Flaw, Form, Forms, Geometric, Logics, Modality, Refuted, Statement, Unrefuted,
};
use crate::tableau::problem::ListedModel;

/// A relation `R` is taken as written, so it must have each edge that its logic would add.
pub(crate) fn missing_edge(
    voice: &Voice,
    listed: &ListedModel,
    budget: &Budget,
) -> Result<Option<Diagnostic>, Stop> {
    let (Some(sets), statement) = (&listed.sets, &voice.problem.question.statement) else {
        return Ok(None);
    };
    let mut conditions = Vec::new();
    for modality in
        statement.modalities().filter(|modality| sets.universal.binary_search(modality).is_err())
    {
        let adds_edges =
            |&it: &Condition| it != Condition::Serial && statement.logic(modality).implies(it);
        conditions.extend(Condition::ALL.into_iter().filter(adds_edges).map(|it| (it, modality)));
    }
    // In K the evaluator adds nothing, and it tests frame conditions.
    let mut forms = Forms::default();
    forms.modalities = statement.forms.modalities.clone();
    let frames = conditions
        .iter()
        .map(|&(condition, modality)| Geometric::of(condition, modality))
        .collect();
    let in_k = Statement { frames, ..Statement::new(forms, Logics::default(), Form::FALSE) };
    let (number, worlds) =
        match Refuted::verify(listed.model.clone(), &in_k, |bytes| budget.watch(bytes)) {
            Err(Unrefuted::Flawed(Flaw::Frame { number, worlds })) => (number, worlds),
            Err(Unrefuted::Stopped(stop)) => return Err(stop),
            Ok(_) | Err(Unrefuted::Flawed(_)) => return Ok(None),
        };
    let (condition, modality) = conditions[number];
    let place = sets.relations.iter().find(|(own, _)| *own == modality).map(|&(_, span)| span);
    let message = format!(
        "{} is {}, and this model is not: {}",
        statement.logic(modality),
        condition.name(),
        fault(voice, listed, &in_k.frames[number], &worlds)
    );
    Ok(Some(
        Detail::new(message)
            .at(Code::WrongModel, place.unwrap_or(listed.rows[worlds[0] as usize].name)),
    ))
}

/// The frame condition with this `number` fails where its variables are `worlds`.
pub(crate) fn unmet_frame(
    voice: &Voice,
    listed: &ListedModel,
    number: usize,
    worlds: &[u32],
) -> Diagnostic {
    let statement = &voice.problem.question.statement;
    let fault = fault(voice, listed, &statement.frames[number], worlds);
    let condition = &statement.frame_texts(statement.modalities().count() > 1)[number];
    Detail::new(format!("this model does not meet the frame condition `{condition}`: {fault}"))
        .at(Code::WrongModel, listed.rows[worlds.first().map_or(0, |&world| world as usize)].name)
}

/// The edges of `rule` that the model has, and those that it lacks, where its variables are `worlds`.
fn fault(voice: &Voice, listed: &ListedModel, rule: &Geometric, worlds: &[u32]) -> String {
    let name = |variable: u32| match worlds.get(variable as usize) {
        Some(&world) => abbreviated(voice.document.slice(listed.rows[world as usize].name), 40),
        None => format!("x{}", "′".repeat(variable as usize - worlds.len())),
    };
    let all = |edges: &[Edge]| {
        let quoted = |edge: &Edge| {
            format!("`{}`", voice.speller().edge(&name(edge.from), edge.modality, &name(edge.to)))
        };
        let mut all: Vec<String> = edges.iter().map(quoted).collect();
        all.dedup();
        in_words(all)
    };
    let lacking = rule.alternatives.iter().map(|alternative| match alternative.created {
        0 => all(&alternative.edges),
        _ => format!("a world `x` with {}", all(&alternative.edges)),
    });
    let lacking = lacking.collect::<Vec<_>>().join(", or ");
    match (all(&rule.premises), &*lacking) {
        (premises, "") if premises.is_empty() => "no model does".to_owned(),
        (premises, "") => format!("it has {premises}"),
        (premises, _) if premises.is_empty() => format!("it lacks {lacking}"),
        (premises, _) => format!("it has {premises}, and lacks {lacking}"),
    }
}

pub(crate) fn not_serial(
    voice: &Voice,
    listed: &ListedModel,
    modality: Modality,
    world: u32,
) -> Diagnostic {
    let (statement, row) = (&voice.problem.question.statement, listed.rows[world as usize]);
    let (name, label) =
        (voice.document.slice(row.name), statement.forms.modalities.name(modality.0));
    let label = if label.is_empty() || statement.modalities().count() == 1 {
        String::new()
    } else {
        format!("[{label}] ")
    };
    let has_edges = listed.model.edges.iter().any(|edge| edge.from == world);
    let by = if label.is_empty() {
        String::new()
    } else {
        format!(" by `{}`", abbreviated(label.trim_end(), 40))
    };
    let detail = Detail::new(format!(
        "world {} sees no world{by}, but {} is serial",
        abbreviated(name, 40),
        statement.logic(modality)
    ));
    let edit = Edit::insert(
        row.span.end,
        format!("{} {label}{name}", if has_edges { "," } else { " sees" }),
    );
    let detail =
        if listed.sets.is_none() { detail.fix("Let it see itself", [edit]) } else { detail };
    detail.at(Code::WrongModel, row.name)
}
