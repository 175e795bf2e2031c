//! A sheet without its answers and keys.
//!
//! A filled hole of a model looks just like a line that the teacher gave. So it keeps the line as it
//! was, in a comment.

use crate::base::text::{end_of_line, line_end};
use crate::base::{Edit, Lines, Span};
use crate::modal::{Claim, Truth};
use crate::tableau::problem::{Body, Document, ListedModel, Problem, Symbolising};
use crate::tableau::syntax::claims::sign_of_claim;

/// After this stands the line as it was. If nothing does, the line was not there.
pub(crate) const WAS: &str = "% was:";

/// The edits that take out every answer and key.
pub(crate) fn edits(document: &Document) -> Vec<Edit> {
    let (text, lines) = (&document.text, Lines::new(&document.text));
    let of_exercise = |problem: &Problem| {
        let restored = restored_in(problem, text, &lines);
        match &problem.body {
            Body::Symbolising(own) => without_keys(own, text, &lines),
            Body::Model(_) if !restored.is_empty() => restored,
            Body::Model(listed) if !listed.open_sets().is_empty() => Vec::new(),
            Body::Model(listed) if problem.claim() == Claim::Model => as_holes(listed, text),
            _ => vec![Edit::delete(body_of(problem, text))],
        }
    };
    document.problems.iter().filter(|it| it.is_exercise()).flat_map(|it| of_exercise(it)).collect()
}

/// The edits that only put back the holes of models.
pub(crate) fn holes_restored(document: &Document) -> Vec<Edit> {
    let lines = Lines::new(&document.text);
    let models =
        document.problems.iter().filter(|it| it.is_exercise() && matches!(it.body, Body::Model(_)));
    models.flat_map(|problem| restored_in(problem, &document.text, &lines)).collect()
}

/// From the end of the header to that of the answer. Indented comments below belong to the answer.
pub(crate) fn body_of(problem: &Problem, text: &str) -> Span {
    let (start, mut end) =
        (end_of_line(text, problem.header.end()), end_of_line(text, problem.span.end));
    while end > start
        && let Some(next) = text[end as usize..].strip_prefix(line_end(text))
        && next.starts_with([' ', '\t'])
        && next.trim_start_matches([' ', '\t']).starts_with('%')
    {
        end = end_of_line(text, (text.len() - next.len()) as u32);
    }
    Span::new(start, end)
}

/// The line that `span` ends in, with those that it starts in and the line end before them.
fn whole_lines(span: Span, lines: &Lines) -> Span {
    let above = lines.span(lines.line(span.start).saturating_sub(1));
    Span::new(above.end, lines.span(lines.line(span.end)).end)
}

fn restored_in(problem: &Problem, text: &str, lines: &Lines) -> Vec<Edit> {
    let Body::Model(listed) = &problem.body else { return Vec::new() };
    let restore = |&content: &Span| {
        let end = end_of_line(text, content.end);
        let was = text[content.end as usize..end as usize].trim_start().strip_prefix(WAS)?.trim();
        Some(match was {
            "" => Edit::delete(whole_lines(content, lines)),
            was => Edit::replace(Span::new(content.start, end), was),
        })
    };
    listed.lines.iter().filter_map(restore).collect()
}

/// Where a model has no hole left, all its claims are answers.
fn as_holes(listed: &ListedModel, text: &str) -> Vec<Edit> {
    let is_solved = listed.claims().iter().all(|claim| claim.truth.is_ok());
    let mut edits = Vec::from_iter(listed.claims().iter().filter_map(|claim| match claim.truth {
        Ok(Truth::Exactly(_)) => Some(Edit::replace(claim.worlds, "_")),
        Ok(_) if is_solved => Some(Edit::replace(sign_of_claim(text, claim.span)?, "?")),
        _ => None,
    }));
    edits.dedup_by_key(|edit| edit.span);
    edits
}

fn without_keys(own: &Symbolising, text: &str, lines: &Lines) -> Vec<Edit> {
    let mut all = Vec::from_iter(own.keys.iter().map(|it| it.0).chain(own.answer.map(|it| it.0)));
    all.sort_unstable();
    let mut edits = Vec::from_iter(all.iter().map(|&line| Edit::delete(whole_lines(line, lines))));
    if let Some(last) = edits.last_mut() {
        last.text = format!("{}  answer _", line_end(text));
    }
    edits
}
