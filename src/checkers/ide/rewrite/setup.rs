//! Edits that get a problem started: its theorem in normal form, and the parts that its logic needs.

use super::convert::accumulate;
use super::definitions::Prune;
use super::editor::Editor;
use crate::base::{Edit, Limits, Span};
use crate::checkers::problem::{Certificate, Format, Problem};
use crate::checkers::syntax::{TermLexer, TermTokenKind};
use crate::checkers::write;
use crate::checkers::write::EmptyProblem;
use crate::modal::Logic;
use crate::statement;
use crate::statement::{Audience, NormalTheorem, Query, Setting};

/// Where the theorem is meant to be, however it is written: after the name and the axioms, and
/// before the evidence.
pub(crate) fn meant_theorem(text: &str, problem: &Problem) -> Option<Span> {
    let mut arguments = arguments(text, problem)?;
    let first_word = |argument: Span| {
        let tokens = TermLexer::new(&text[..argument.end as usize], argument.start);
        let mut words = tokens.filter(|token| token.kind == TermTokenKind::Name);
        words.next().map(|token| &text[token.span.range()])
    };
    arguments.pop_if(|&mut last| {
        Format::ALL.iter().any(|format| first_word(last) == Some(format.constructor().text()))
    });
    let (&first, &last) = arguments.first().zip(arguments.last())?;
    // In a statement `[]` is a box, so it is the empty list only before a theorem in parentheses.
    let has_axioms = first_word(first) == Some("pr")
        || (&text[first.range()] == "[]"
            && arguments.len() == 2
            && text[last.range()].starts_with('('));
    Some(arguments.get(usize::from(has_axioms))?.to(last))
}

/// The tokens and bracketed groups between the problem's name and the end of its head.
fn arguments(text: &str, problem: &Problem) -> Option<Vec<Span>> {
    let (mut arguments, mut depth) = (Vec::<Span>::new(), 0usize);
    for token in TermLexer::new(&text[..problem.span.end as usize], problem.head.end) {
        match token.kind {
            TermTokenKind::Comment => continue,
            TermTokenKind::Dot | TermTokenKind::Neck if depth == 0 => break,
            _ if depth == 0 => arguments.push(token.span),
            _ => arguments.last_mut()?.end = token.span.end,
        }
        match token.kind {
            TermTokenKind::OpenParen | TermTokenKind::OpenList => depth += 1,
            TermTokenKind::CloseParen | TermTokenKind::CloseList => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    (depth == 0).then_some(arguments)
}

/// Rewrites the statement at `span`, which may use any notation that `prove` reads, as a theorem.
pub(crate) fn normalise(
    text: &str,
    problem: &Problem,
    span: Span,
    limits: &Limits,
) -> Option<Vec<Edit>> {
    let mut editor = Editor::new(text, problem);
    let written = editor.code(span);
    let query = Query::typed(&written, &Setting { limits: *limits, ..Setting::default() }).ok()?;
    let statement = &query.question.statement;
    // A theorem has one modality, and a doubtful reading is not to be written into it unseen.
    if statement.modalities().count() > 1 || !query.warnings.is_empty() {
        return None;
    }
    let formula = NormalTheorem::of(statement, limits).ok()?;
    let mut normal = String::new();
    write::theorem(&mut normal, &statement::rename(&formula, Audience::default()), limits).ok()?;
    editor.replace(span, &normal);
    Some(editor.finish())
}

/// Gives a problem whose theorem is sound the axioms of `logic`, and holes for all its evidence.
pub(crate) fn set_logic(
    text: &str,
    certificate: &Certificate,
    number: usize,
    logic: Logic,
) -> Option<Vec<Edit>> {
    let problem = certificate.problems.get(number).filter(|problem| problem.has_sound_theorem)?;
    // This fails where parentheses group the arguments, as in `(modalProblem "n") …`.
    let theorem = meant_theorem(text, problem).filter(|&span| span == problem.theorem_span())?;
    let EmptyProblem { format, axioms, evidence } = EmptyProblem::of(logic);
    let mut editor = Editor::new(text, problem);
    match arguments(text, problem)?.first() {
        Some(first) if first.start < theorem.start => {
            editor.replace(Span::new(first.start, theorem.start), &axioms)
        }
        _ => editor.insert(theorem.start, axioms),
    }
    let mut edits = if problem.evidence.len() == 0 {
        editor.insert(theorem.end, format!("\n  {}", evidence.join("_")));
        editor.finish()
    } else {
        editor.replace(problem.evidence, &evidence.join("_"));
        editor.finish_pruned(Prune::EveryUnused)
    };
    let formats =
        certificate.problems.iter().enumerate().filter(|(_, it)| it.given.specified().is_none());
    let needed: Vec<Format> = formats
        .map(|(other, problem)| if other == number { format } else { problem.format() })
        .collect();
    edits.extend(accumulate(certificate, &needed));
    edits.retain(|edit| text[edit.span.range()] != edit.text);
    Some(edits)
}
