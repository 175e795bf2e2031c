//! Inlay hints: the citation that the checker inferred for a row that has none.

use super::Snapshot;
use super::derivation::InDerivation;
use super::hover::labelled;
use super::locate::Context;
use crate::base::{Edit, LineNumber, Span};
use crate::language::editor::{MOST_HINTS, StepHint};
use crate::tableau::check::{Justification, Rule, Written};
use crate::tableau::problem::{Row, Tableau};
use crate::tableau::write::{LineStyle, closure_citation};

/// About the most characters of a formula in a hint. Editors cut a line's hints short.
const WIDTH: usize = 24;

pub(crate) fn hints(snapshot: &Snapshot, range: Span) -> Vec<StepHint> {
    let first = snapshot.document.problem_at(range.start).unwrap_or(0);
    let problems = (first..).map_while(|number| Context::of(snapshot, number));
    let mut hints = Vec::new();
    for context in problems.take_while(|context| context.problem.span.start <= range.end) {
        if let Some(derivation) = InDerivation::of(&context) {
            hints.extend(derivation.hints(range).take(MOST_HINTS - hints.len()));
        }
        let Some(tableau) = context.problem.tableau().filter(|_| !context.problem.is_exercise())
        else {
            continue;
        };
        let rows = tableau.rows.iter().zip(snapshot.reasons(context.number));
        for (row, reason) in rows.skip(tableau.row_at(range.start).unwrap_or(0)) {
            if row.span.start > range.end || hints.len() >= MOST_HINTS {
                return hints;
            }
            if range.touches(row.span.end) {
                hints.extend(reason.and_then(|reason| hint(&context, tableau, row, reason)));
            }
        }
    }
    hints
}

fn hint(
    context: &Context,
    tableau: &Tableau,
    row: &Row,
    reason: Justification,
) -> Option<StepHint> {
    if row.is_cited() {
        return None;
    }
    let number = |written| match written {
        Written::Row(above) => tableau.rows[above].number.map(|number| number.value),
        _ => None,
    };
    let name = |written| match number(written) {
        Some(number) => Some(number.to_string()),
        None => labelled(context, written, WIDTH),
    };
    let [first, second] = reason.premises;
    // A line such as `p, 0` has a comma of its own.
    let listed = |names: Vec<String>| {
        names.join(if names.iter().any(|name| name.contains(',')) { " and " } else { ", " })
    };
    let text = match (reason.rule, first) {
        (Rule::Repeat, Some(Written::Denial(number)))
            if number < context.problem.question.premises.len() =>
        {
            "premise".to_owned()
        }
        (Rule::Repeat, Some(Written::Denial(_))) => "negated conclusion".to_owned(),
        (Rule::Global, _) => "global premise".to_owned(),
        (Rule::Cut, _) => "cut".to_owned(),
        (Rule::Close, _) => {
            listed([first, second].into_iter().flatten().filter_map(name).collect())
        }
        (Rule::Frame(Some(condition)), None) => condition.name().to_owned(),
        (Rule::Frame(None), None) => "frame".to_owned(),
        _ => format!(
            "from {}",
            listed(
                cited(reason).map(name).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())?
            )
        ),
    };
    let edit = written_citation(reason, number, context.voice.speller().style)
        .map(|citation| Edit::insert(row.span.end, citation));
    Some(StepHint { offset: row.span.end, label: text, edit })
}

/// What to add to a row to cite `reason`, if its premises have a `number`.
pub(super) fn written_citation(
    reason: Justification,
    number: impl Fn(Written) -> Option<LineNumber>,
    style: LineStyle,
) -> Option<String> {
    let [first, second] = reason.premises;
    let first = first?;
    if reason.rule == Rule::Close {
        let citation = closure_citation([first, second.unwrap_or(first)].map(number));
        return (!citation.is_empty()).then_some(citation);
    }
    Some(style.citation(cited(reason).map(number).collect::<Option<Vec<_>>>()?))
}

/// The premises that a citation names. The refuted side of a disjunction goes without saying.
fn cited(reason: Justification) -> impl Iterator<Item = Written> {
    let count = if matches!(reason.rule, Rule::Syllogism | Rule::Diamond) { 1 } else { 2 };
    reason.premises.into_iter().take(count).flatten()
}
