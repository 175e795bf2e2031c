//! Finds the answer to each exercise among a student's problems.

use std::sync::Arc;

use super::asked::Asked;
use super::marking::{HandedProblem, mark};
use super::{Grade, GradedExercise, SetExercise, Sheet};
use crate::base::text::{abbreviated, closest};
use crate::base::{Code, Detail, Span};
use crate::modal::Claim;
use crate::tableau::problem::{Body, Document, Problem};

/// How many of a student's unknown names are compared with the sheet's exercises.
const MOST_STRANGERS: usize = 100;
/// More copies of one exercise are not judged.
const MOST_COPIES: usize = 10;

pub(super) fn grade_all(sheet: &Sheet, documents: &[&Arc<Document>]) -> Vec<GradedExercise> {
    let mut named = vec![Vec::new(); sheet.exercises.len()];
    let mut strangers = Vec::new();
    for (text, &document) in documents.iter().enumerate() {
        for problem in &document.problems {
            let (handed, name) = (HandedProblem { text, document, problem }, &problem.header.name);
            match sheet.words.exercise_named(name) {
                Some(exercise) => named[exercise].push(handed),
                // A copy of a worked example answers nothing.
                None if sheet.words.is_example(name) || strangers.len() == MOST_STRANGERS => {}
                None => strangers.push(handed),
            }
        }
    }
    let mut fitting = vec![Vec::new(); sheet.exercises.len()];
    for &stranger in strangers.iter().filter(|stranger| stranger.problem.has_statement) {
        let own = Asked::of(stranger.document, stranger.problem);
        let fits = |(_, it): &(_, &SetExercise)| {
            it.asked.is_asked_by(sheet.question(it), &own, stranger.problem)
        };
        if let [(only, _)] = Vec::from_iter(sheet.exercises.iter().enumerate().filter(fits))[..] {
            fitting[only].push(stranger);
        }
    }
    let grade = |((exercise, named), fitting): ((&SetExercise, Vec<_>), Vec<_>)| {
        let by_name = only_answer(sheet, exercise, &named);
        let is_settled = by_name.as_ref().is_some_and(|it| it.grade != Grade::Unfinished);
        let graded = match is_settled || fitting.is_empty() {
            true => by_name,
            false => only_answer(sheet, exercise, &[named, fitting].concat()),
        };
        graded.unwrap_or_else(|| missing(&exercise.name, &strangers, documents))
    };
    sheet.exercises.iter().zip(named).zip(fitting).map(grade).collect()
}

/// A student may leave the question standing or half done, and answer below it.
fn only_answer(
    sheet: &Sheet,
    exercise: &SetExercise,
    all: &[HandedProblem],
) -> Option<GradedExercise> {
    let words = |it: &HandedProblem| {
        let body = Span::new(
            it.problem.header.statement.end.min(it.problem.span.end),
            it.problem.span.end,
        );
        Vec::from_iter(it.document.slice(body).split_whitespace()).join(" ")
    };
    let mut copies: Vec<HandedProblem> = Vec::new();
    for copy in all.iter().filter(|it| it.problem.is_answered()) {
        if copies.len() == MOST_COPIES {
            return Some(two_answers(copy));
        }
        copies.push(*copy);
    }
    copies.extend(all.first().filter(|_| copies.is_empty()));
    let marked = copies.into_iter().map(|copy| (copy, mark(sheet, exercise, copy)));
    let (mut finished, unfinished): (Vec<_>, Vec<_>) =
        marked.partition(|(_, graded)| graded.grade != Grade::Unfinished);
    // The same file may have been handed in twice.
    finished.dedup_by(|a, b| a.1.grade == b.1.grade && words(&a.0) == words(&b.0));
    if let Some((second, _)) = finished.get(1) {
        return Some(two_answers(second));
    }
    // Not the best, or a student could try every answer in a copy of its own.
    let longest = || unfinished.into_iter().max_by_key(|(copy, _)| copy.problem.span.len());
    finished.pop().or_else(longest).map(|(_, graded)| graded)
}

fn two_answers(second: &HandedProblem) -> GradedExercise {
    let detail = Detail::new("this exercise has two answers; keep one");
    let error = detail.at(Code::OtherQuestion, second.problem.header.head);
    GradedExercise { text: second.text, ..GradedExercise::refused(Grade::Wrong, error) }
}

/// One of the `strangers`, whose names the sheet lacks, may be a slip for `name`.
fn missing(
    name: &str,
    strangers: &[HandedProblem],
    documents: &[&Arc<Document>],
) -> GradedExercise {
    let near = closest(name, strangers.iter().map(|it| &*it.problem.header.name));
    let slip = strangers.iter().find(|it| near == Some(&it.problem.header.name));
    let name = abbreviated(name, 80);
    let message = if slip.is_some() {
        format!("the sheet has no exercise of this name; did you mean `{name}`?")
    } else if documents.iter().all(|document| document.problems.is_empty()) {
        "no line starts an answer; each needs the line `exercise …` from the sheet above it"
            .to_owned()
    } else {
        format!("no answer has the name `{name}`, or that exercise's question")
    };
    let (text, span) = slip.map_or((0, Span::empty(0)), |it| (it.text, it.problem.header.head));
    let error = Detail::new(message).at(Code::OtherQuestion, span);
    GradedExercise { text, ..GradedExercise::refused(Grade::Missing, error) }
}

impl Problem {
    /// Whether anything stands in it that a sheet might not have.
    fn is_answered(&self) -> bool {
        match &self.body {
            Body::Symbolising(own) => own.answered().is_some() || !self.is_readable,
            Body::Model(model) if self.claim() == Claim::Model => {
                model.claims().iter().any(|claim| claim.truth.is_ok())
            }
            _ => self.span.end > self.header.end(),
        }
    }
}
