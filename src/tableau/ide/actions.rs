//! Code actions: fill a hole, renumber, change the logic, and turn a false theorem into its
//! countermodel. The fixes of single mistakes come with their diagnostics.

use serde::{Deserialize, Serialize};

use super::derivation::InDerivation;
use super::locate::Context;
use super::next::Numbering;
use super::renumber::{Citations, renumber};
use super::{Snapshot, logic};
use crate::base::{Budget, Code, Diagnostic, Edit, Span, Stop};
use crate::language::editor::{Action, ActionKind, Change, Request};
use crate::statement::WorldNotation;
use crate::tableau::check::{Fact, Written};
use crate::tableau::check::{Filled, Findings};
use crate::tableau::problem::derivation::Calculus;
use crate::tableau::problem::{Body, Keyword, Tableau};
use crate::tableau::write::{Subject, Surroundings, write_lines};

/// What an action does, and an offset in its problem.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Work {
    /// The offset is that of the hole.
    Fill(u32),
    Renumber(u32),
    Cite(u32),
    Countermodel(u32),
}

impl Work {
    fn needs_analysis(&self) -> bool {
        matches!(self, Work::Fill(_) | Work::Countermodel(_))
    }
}

pub(crate) fn actions(
    snapshot: &Snapshot,
    analysis: Option<&Findings>,
    diagnostics: &[Diagnostic],
    request: &Request,
) -> Vec<Action> {
    let context = Context::near(snapshot, request.range.start);
    let Some(context) = context.filter(|context| {
        context.problem.has_statement && context.problem.span.meets(request.range)
    }) else {
        return Vec::new();
    };
    let (header, mut actions) = (&context.problem.header, Vec::new());
    let mut offer = |title: &str, kind, work: Work, answers: Option<&Diagnostic>| {
        let change = match request.can_defer {
            true => Change::later(work, work.needs_analysis()),
            false => match resolve(snapshot, analysis, work, request.budget) {
                Ok(Some(edits)) => Change::Edits(edits),
                _ => return,
            },
        };
        actions.push(Action { answers: answers.cloned(), ..Action::new(title, kind, change) });
    };
    // The range may reach into later problems, whose errors these actions do not answer.
    let is_here = |span: Span| span.meets(request.range) && span.meets(context.problem.span);
    let here = |codes: &[Code]| {
        diagnostics.iter().find(|one| codes.contains(&one.code) && is_here(one.span))
    };
    let outcome = analysis.and_then(|analysis| analysis.outcomes.get(context.number));
    let falsity = here(&[Code::TheoremFalse, Code::UnfillableHole, Code::OpenBranch]);
    // What follows from a search is for theorems alone: an exercise must not learn of it.
    let is_theorem = header.keyword == Keyword::Theorem;
    let is_false = is_theorem
        && matches!(context.problem.body, Body::Tableau(_) | Body::Derivation(_))
        && outcome.is_some_and(|outcome| outcome.countermodel.is_some());
    if let Some(tableau) = context.problem.tableau() {
        let holes = outcome
            .into_iter()
            .flat_map(|outcome| &outcome.filled)
            .map(|filled| tableau.rows[filled.row].span);
        for hole in holes.filter(|hole| hole.meets(request.range)).take(1) {
            offer(
                "Fill this hole",
                ActionKind::QuickFix,
                Work::Fill(hole.start),
                here(&[Code::Hole]),
            );
        }
    }
    let head = header.head.start;
    if is_false && falsity.is_some() {
        offer(
            "Replace the proof with the countermodel",
            ActionKind::QuickFix,
            Work::Countermodel(head),
            falsity,
        );
    }
    if context.problem.is_readable {
        let [numbering, citing] = [Citations::Kept, Citations::Completed]
            .map(|it| renumbered(&context, it).map_or(0, |edits| edits.len()));
        let (has_numbers, noun) = match &context.problem.body {
            Body::Tableau(tableau) => {
                (tableau.rows.iter().any(|row| row.number.is_some()), "citation")
            }
            Body::Derivation(own) => {
                (own.lines.iter().any(|line| line.number_span.is_some()), "justification")
            }
            Body::Lemmas(_) | Body::Model(_) | Body::Symbolising(_) => (false, ""),
        };
        if numbering > 0 {
            let title = if has_numbers { "Renumber the lines" } else { "Number the lines" };
            let duplicate = here(&[Code::DuplicateNumber]);
            let kind = if duplicate.is_some() { ActionKind::QuickFix } else { ActionKind::Rewrite };
            offer(title, kind, Work::Renumber(head), duplicate);
        }
        if !context.problem.is_exercise() && citing > numbering {
            offer(&format!("Write every {noun}"), ActionKind::Rewrite, Work::Cite(head), None);
        }
    }
    let is_on_header = header.head.to(header.statement).meets(request.range);
    if (is_on_header || (is_false && falsity.is_some()))
        && is_theorem
        && context.problem.question.statement.frames.is_empty()
    {
        actions.extend(logic::actions(&context, falsity.filter(|_| is_false), request.budget));
    }
    actions
}

pub(crate) fn resolve(
    snapshot: &Snapshot,
    analysis: Option<&Findings>,
    work: Work,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Stop> {
    let (Work::Fill(offset)
    | Work::Renumber(offset)
    | Work::Cite(offset)
    | Work::Countermodel(offset)) = work;
    let Some(context) = Context::near(snapshot, offset) else { return Ok(None) };
    if context.problem.is_exercise() && !matches!(work, Work::Renumber(_)) {
        return Ok(None);
    }
    let outcome = analysis.and_then(|analysis| analysis.outcomes.get(context.number));
    match work {
        Work::Renumber(_) => Ok(renumbered(&context, Citations::Kept)),
        Work::Cite(_) => Ok(renumbered(&context, Citations::Completed)),
        Work::Fill(_) => {
            let Some(tableau) = context.problem.tableau() else { return Ok(None) };
            let mut all = outcome.into_iter().flat_map(|outcome| &outcome.filled);
            let filled = all.find(|filled| tableau.row_at(offset) == Some(filled.row));
            filled.map(|filled| fill(&context, tableau, filled, budget)).transpose()
        }
        Work::Countermodel(_) => {
            let Some(model) = outcome.and_then(|outcome| outcome.countermodel.as_ref()) else {
                return Ok(None);
            };
            let (header, voice) = (&context.problem.header, &context.voice);
            let subject = Subject {
                question: &context.problem.question,
                name: "",
                notation: voice.speller().notation,
                worlds: voice.notation(),
            };
            let worlds = subject.worlds(model.refutation.model(), budget)?;
            let mut edits = vec![header.with_keyword(Keyword::Countermodel)];
            edits.extend(header.by.map(|line| Edit::delete(context.with_line_end_before(line))));
            edits.push(context.replace_body(&worlds));
            Ok(Some(edits))
        }
    }
}

/// The edits that number the lines 1, 2, 3. `None` if a citation would then name another line.
fn renumbered(context: &Context, citations: Citations) -> Option<Vec<Edit>> {
    let Some(derivation) = InDerivation::of(context) else {
        let reasons = context.snapshot.reasons(context.number);
        return renumber(
            context.problem.tableau()?,
            reasons,
            citations,
            context.voice.speller().style,
        )
        .ok();
    };
    let mut edits = if derivation.derivation.calculus == Calculus::Sequents {
        Vec::new()
    } else {
        derivation.numbered()
    };
    // The justifications that are found cite the present numbers.
    let keeps_numbers =
        derivation.derivation.lines.iter().zip(1..).all(|(line, number)| line.number == number);
    if citations == Citations::Completed && keeps_numbers {
        edits.extend(derivation.all_reasons());
        edits.sort_by_key(|edit| edit.span);
    }
    Some(edits)
}

fn fill(
    context: &Context,
    tableau: &Tableau,
    filled: &Filled,
    budget: &Budget,
) -> Result<Vec<Edit>, Stop> {
    let (voice, mut text) = (&context.voice, String::new());
    let line = |fact: &Fact| match fact.written {
        Written::Row(row) => tableau.rows[row].line(),
        Written::Denial(_) | Written::Nowhere => None,
    };
    let surroundings = Surroundings {
        lines: filled
            .given
            .iter()
            .skip(context.problem.question.premises.len() + 1)
            .map(line)
            .collect(),
        prefixes: tableau.prefixes.clone(),
        worlds: filled.worlds.clone(),
        given: filled.given.iter().map(|fact| fact.number).collect(),
        next_number: Numbering::of(tableau).0,
        indentation: &voice.indentation(filled.row),
        line_end: voice.line_end(),
    };
    let (mut speller, mut edits) = (voice.speller(), Vec::new());
    if speller.style.notation == WorldNotation::Unnamed && filled.draft.origins.len() > 1 {
        (speller.style.notation, edits) = (WorldNotation::Prefixes, tableau.naming_worlds());
    }
    write_lines(&mut text, &filled.draft, &speller, surroundings, budget)?;
    edits.push(Edit::replace(tableau.rows[filled.row].span, text.trim()));
    edits.sort_by_key(|edit| edit.span);
    Ok(edits)
}
