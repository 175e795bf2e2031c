//! Writes an answer to each exercise. Several ways are tried, and the grader has the last word.

use super::models;
use crate::base::text::line_end;
use crate::base::{Budget, Cancel, Diagnostic, Edit, Limits, Span};
use crate::engine::answer::{EvidenceKind, Finding, Task};
use crate::modal::Claim;
use crate::prover::{self, Decision};
use crate::statement::{Notation, WorldNotation};
use crate::tableau::check::{Grade, Sheet, Voice, format};
use crate::tableau::ide::played_out;
use crate::tableau::problem::derivation::Calculus;
use crate::tableau::problem::{AnswerForm, Body, Document, Problem};
use crate::tableau::write::Subject;
use crate::tableau::write::handout::body_of;

pub(crate) struct SolvedSheet {
    pub text: String,
    /// The name of each exercise that has no right answer yet, and why.
    pub unsolved: Vec<(String, String)>,
}

/// One exercise, as a text of its own.
struct ExerciseSolver<'a> {
    sheet: &'a Sheet,
    /// Its place among the sheet's exercises.
    number: usize,
    /// The `operators` lines above it, and then the exercise.
    document: Document,
    budget: Budget,
}

/// `text` with the answers that it lacks.
///
/// # Errors
///
/// The mistakes that keep `text` from being a sheet.
pub(crate) fn solve(text: &str, limits: Limits) -> Result<SolvedSheet, Vec<Diagnostic>> {
    let (sheet, whole) = (&Sheet::read(text, limits)?, Document::read(text.to_owned(), &limits));
    let (mut edits, mut unsolved) = (Vec::new(), Vec::new());
    for (number, problem) in whole.problems.iter().filter(|it| it.is_exercise()).enumerate() {
        let span = Span::new(problem.span.start, body_of(problem, text).end);
        let operators = whole.operators.iter().filter(|line| line.start < span.start);
        let above = String::from_iter(operators.map(|&line| format!("{}\n", whole.slice(line))));
        let own = format!("{above}{}", whole.slice(span)).replace(line_end(text), "\n");
        let mut document = Document::read(own, &limits);
        document.set_terms(problem.header.terms);
        let solver = ExerciseSolver {
            sheet,
            number,
            document,
            budget: Budget::new(limits, Cancel::default()),
        };
        match solver.solution() {
            Ok(solved) => {
                edits.push(Edit::replace(span, solved[above.len()..].replace('\n', line_end(text))))
            }
            Err(why) => unsolved.push((problem.header.name.clone(), why)),
        }
    }
    Ok(SolvedSheet { text: Edit::apply_all(&edits, text), unsolved })
}

impl ExerciseSolver<'_> {
    fn if_right(&self, answer: Option<String>) -> Option<String> {
        let grade = |text| self.sheet.grade(&[text]).get(self.number).map(|it| it.grade);
        answer.filter(|text| self.sheet.take_in(text).ok().and_then(grade) == Some(Grade::Right))
    }

    fn solution(&self) -> Result<String, String> {
        let (text, Some(problem)) = (&self.document.text, self.document.problems.first()) else {
            return Err("it could not be read".to_owned());
        };
        if let Some(unchanged) = self.if_right(Some(text.clone())) {
            return Ok(unchanged);
        }
        let (found, why) = match &problem.body {
            Body::Symbolising(own) => {
                let key = own
                    .keys
                    .first()
                    .map(|it| self.document.slice(problem.question.terms.span(it.1)));
                let answer = key.map(|key| match own.answer {
                    Some((line, _)) => Edit::replace(line, format!("answer {key}")),
                    None => Edit::insert(text.len() as u32, format!("\n  answer {key}")),
                });
                (
                    answer.map(|edit| Edit::apply_all(&[edit], text)),
                    "its key was not certified in time",
                )
            }
            Body::Model(listed)
                if problem.claim() == Claim::Model || !listed.open_sets().is_empty() =>
            {
                (
                    models::filled(&self.document, problem, &self.budget),
                    "no small model was found that fits",
                )
            }
            _ => return self.proof_or_model(problem),
        };
        self.if_right(found).ok_or_else(|| why.to_owned())
    }

    fn proof_or_model(&self, problem: &Problem) -> Result<String, String> {
        let (terms, style) = (problem.header.terms, problem.derivation().map(|it| it.calculus));
        let evidence = match style {
            Some(Calculus::Axioms) => EvidenceKind::Axioms,
            Some(Calculus::Sequents) => EvidenceKind::Sequents,
            Some(Calculus::Deduction) | None => EvidenceKind::Tableau,
        };
        let notation = Voice::new(&self.document, problem).speller().notation;
        let task = Task {
            notation: if notation == Notation::Latex { Notation::Unicode } else { notation },
            worlds: terms.needs_edges.then_some(WorldNotation::Names),
            ..Task::new(&problem.question, "answer", Some(evidence))
        };
        let finding = task.run(&self.budget).map_err(|why| why.describe(&self.budget.limits))?;
        let (found, why) = match (finding, style, terms.form) {
            (Finding::Model { .. }, Some(_), _) => {
                (None, "its statement is not valid, so no derivation exists")
            }
            (Finding::Proof { .. }, Some(Calculus::Deduction), _) => {
                (None, "its statement is valid, but no prover here writes natural deduction")
            }
            (Finding::Proof { .. }, None, Some(AnswerForm::Model)) => {
                (None, "its statement is valid, so no countermodel exists")
            }
            (Finding::Proof { certificate, .. }, ..) => {
                let found = self.if_right(self.with_body_of(problem, certificate));
                let otherwise = || match style {
                    Some(Calculus::Axioms) => {
                        self.if_right(self.by_listed_axioms(problem, task.notation))
                    }
                    _ => self.if_right(self.by_moves(problem)),
                };
                (
                    found.or_else(otherwise),
                    "its statement is valid, but the proof that was found breaks its rules",
                )
            }
            (Finding::Model { .. }, None, Some(AnswerForm::Tableau)) => (
                self.if_right(self.by_moves(problem)),
                "its statement is not valid, but no open branch was found that fits",
            ),
            (Finding::Model { document, .. }, None, _) => {
                let smallest =
                    self.if_right(models::countermodel(&self.document, problem, &self.budget));
                let found =
                    smallest.or_else(|| self.if_right(self.with_body_of(problem, document?)));
                (found, "its statement is not valid, but no countermodel was found that fits")
            }
        };
        found.ok_or_else(|| why.to_owned())
    }

    fn with_body(&self, problem: &Problem, body: &str) -> String {
        let text = &self.document.text;
        Edit::apply_all(&[Edit::replace(body_of(problem, text), body)], text)
    }

    /// With the answer of the first problem in `written`.
    fn with_body_of(&self, problem: &Problem, written: String) -> Option<String> {
        let written = Document::read(written, &self.budget.limits);
        Some(
            self.with_body(
                problem,
                written.slice(body_of(written.problems.first()?, &written.text)),
            ),
        )
    }

    /// The prover's own proof is in the logic's usual name, which may list other axioms.
    fn by_listed_axioms(&self, problem: &Problem, notation: Notation) -> Option<String> {
        let mut question = problem.question.clone();
        let Decision::Valid(lemmas) =
            prover::decide(question.statement_mut(), &self.budget).ok()?
        else {
            return None;
        };
        let subject = Subject {
            question: &question,
            name: "answer",
            notation,
            worlds: WorldNotation::Prefixes,
        };
        let listed = &problem.derivation()?.axioms;
        self.with_body_of(problem, subject.with_axioms(&lemmas, Some(listed), &self.budget).ok()?)
    }

    /// The moves keep to a textbook's rules, as a long tableau of the prover's does not.
    fn by_moves(&self, problem: &Problem) -> Option<String> {
        problem.tableau()?;
        let needs_names =
            problem.header.terms.needs_edges || !problem.question.statement.frames.is_empty();
        let first = Voice::new(&self.document, problem).speller().denial(0, usize::MAX);
        let start = if needs_names { format!("\n  1. w: {first}") } else { String::new() };
        let played =
            played_out(self.with_body(problem, &start), problem.header.terms, &self.budget)?;
        // Formatting aligns the citations. Only the answer is taken from that.
        self.with_body_of(problem, format(&played, &self.budget.limits).ok()?)
    }
}
