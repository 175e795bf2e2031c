//! Grades a student's answers against the sheet that set the questions.
//!
//! `tidy.rs` takes out what is no part of an answer, `headers.rs` mends headers, `matching.rs` finds
//! the answers to each exercise, and `asked.rs` tells whether one keeps to its question. None of them
//! is trusted: what is left must be certified as an answer to the sheet's own question.

mod asked;
mod headers;
mod marking;
mod matching;
mod prose;
mod tidy;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;

use self::asked::Asked;
use self::headers::SheetWords;
use self::tidy::Tidied;
use super::judge::{Judgement, Outcome};
use crate::base::{Budget, Cancel, Code, Detail, Diagnostic, Edit, Limits, Span};
use crate::language::unread;
use crate::statement::Letters;
use crate::tableau::problem::{Body, Document, Placed, Problem, Score};
use crate::tableau::write::handout;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Grade {
    Right,
    Wrong,
    Unfinished,
    Missing,
}

pub(crate) struct GradedExercise {
    pub grade: Grade,
    pub points: Score,
    /// Which of the student's texts has the answer.
    pub text: usize,
    /// About that text.
    pub diagnostics: Vec<Diagnostic>,
    pub answer: Option<Box<JudgedAnswer>>,
}

/// What a picture of an answer is drawn from.
pub(crate) struct JudgedAnswer {
    pub document: Arc<Document>,
    pub problem: Problem,
    pub outcome: Arc<Outcome>,
    pub diagnostics: Vec<Diagnostic>,
}

/// The exercises of a document.
pub(crate) struct Sheet {
    document: Arc<Document>,
    exercises: Vec<SetExercise>,
    words: SheetWords,
    /// Those of its first exercise, which a student may leave out when copying it.
    letters: Letters,
    limits: Limits,
}

struct SetExercise {
    /// Its place in the sheet's document.
    number: usize,
    name: String,
    asked: Asked,
}

/// One text of a student's, as it is graded.
pub(crate) struct HandedText {
    tidied: Tidied,
    document: Arc<Document>,
    /// The text as it stands, if tidying has changed it. That may have taken out too much.
    untidied: Option<Arc<Document>>,
}

impl Grade {
    pub fn word(self) -> &'static str {
        ["right", "wrong", "unfinished", "missing"][self as usize]
    }
}

impl GradedExercise {
    /// It earns nothing, and has no picture.
    pub fn refused(grade: Grade, why: Diagnostic) -> GradedExercise {
        GradedExercise { grade, points: Score(0), text: 0, diagnostics: vec![why], answer: None }
    }
}

impl Sheet {
    /// Anything but exercises is passed over, so a sheet may have worked examples.
    ///
    /// # Errors
    ///
    /// The mistakes that keep `text` from being a sheet.
    pub fn read(text: &str, limits: Limits) -> Result<Sheet, Vec<Diagnostic>> {
        let mut document = read(text, Letters::NONE, limits).map_err(|error| vec![*error])?;
        let errors = mistakes_of_sheet(&document, limits);
        if !errors.is_empty() {
            return Err(errors);
        }
        // A solved sheet still tells which sets were holes.
        let holes = handout::holes_restored(&document);
        if !holes.is_empty() {
            let unsolved = read(&Edit::apply_all(&holes, text), Letters::NONE, limits);
            document = unsolved.ok().filter(|it| !it.diagnostics.has_errors()).unwrap_or(document);
        }
        let set = document.problems.iter().enumerate().filter(|(_, it)| it.is_exercise());
        let exercises = Vec::from_iter(set.map(|(number, problem)| SetExercise {
            number,
            name: problem.header.name.clone(),
            asked: Asked::of(&document, problem),
        }));
        let first = exercises.first().map(|first| &document.problems[first.number]);
        let letters = first.map(|problem| problem.question.letters.clone()).unwrap_or_default();
        Ok(Sheet { words: SheetWords::of(&document), document, exercises, letters, limits })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.exercises.iter().map(|exercise| exercise.name.as_str())
    }

    /// What each exercise is worth.
    pub fn points(&self) -> impl Iterator<Item = Score> {
        self.exercises.iter().map(|exercise| self.question(exercise).header.terms.points)
    }

    fn question(&self, exercise: &SetExercise) -> &Placed {
        &self.document.problems[exercise.number]
    }

    /// # Errors
    ///
    /// `text` is past a limit.
    pub fn take_in(&self, text: &str) -> Result<HandedText, Box<Diagnostic>> {
        let tidied = Tidied::of(text, &self.words);
        let document = read(&Edit::apply_all(&tidied.edits, text), &self.letters, self.limits)?;
        let untidied = (!tidied.edits.is_empty()).then(|| read(text, &self.letters, self.limits));
        Ok(HandedText { tidied, document, untidied: untidied.and_then(Result::ok) })
    }

    /// A result for each exercise of the sheet, in its order. All `texts` are one student's.
    pub fn grade(&self, texts: &[HandedText]) -> Vec<GradedExercise> {
        let tidy = Vec::from_iter(texts.iter().map(|text| &text.document));
        let mut graded = matching::grade_all(self, &tidy);
        for exercise in &mut graded {
            let Some(text) = texts.get(exercise.text) else { continue };
            let placed = exercise.diagnostics.iter_mut().filter(|it| it.span != Span::empty(0));
            placed.for_each(|it| it.move_to(|span| text.tidied.place(span)));
        }
        let may_be_spoiled = texts.iter().any(|text| text.untidied.is_some())
            && graded.iter().any(|exercise| exercise.grade != Grade::Right);
        if may_be_spoiled {
            let whole = texts.iter().map(|text| text.untidied.as_ref().unwrap_or(&text.document));
            let as_written = matching::grade_all(self, &Vec::from_iter(whole));
            for (exercise, other) in graded.iter_mut().zip(as_written) {
                if exercise.grade != Grade::Right && other.grade == Grade::Right {
                    *exercise = other;
                }
            }
        }
        for (number, text) in texts.iter().enumerate() {
            text.add_notes(number, &mut graded);
        }
        graded
    }
}

impl HandedText {
    /// Each note goes to the answer above it, or else to the first. This is the text `number`.
    fn add_notes(&self, number: usize, graded: &mut [GradedExercise]) {
        let mut starts = Vec::from_iter(graded.iter().enumerate().filter_map(|(at, exercise)| {
            let answer = exercise.answer.as_ref().filter(|_| exercise.text == number)?;
            let is_tidied = Arc::ptr_eq(&answer.document, &self.document);
            let start = Span::empty(answer.problem.span.start);
            Some((if is_tidied { self.tidied.place(start).start } else { start.start }, at))
        }));
        starts.sort_unstable();
        for note in &self.tidied.notes {
            let above = starts.partition_point(|&(start, _)| start <= note.span.start);
            if let Some(&(_, at)) = starts.get(above.saturating_sub(1)) {
                graded[at].diagnostics.push(note.clone());
            }
        }
        for exercise in graded {
            exercise.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        }
    }
}

fn read(text: &str, letters: &Letters, limits: Limits) -> Result<Arc<Document>, Box<Diagnostic>> {
    let document =
        Document::read_within(text.to_owned(), letters, &Budget::new(limits, Cancel::default()));
    document.stopped.map_or(Ok(document.into()), |stop| Err(unread(stop, &limits).into()))
}

fn mistakes_of_sheet(document: &Document, limits: Limits) -> Vec<Diagnostic> {
    let (mut errors, mut heads) = (document.diagnostics.clone().finish(), FxHashMap::default());
    for problem in document.problems.iter().filter(|problem| problem.is_exercise()) {
        let (name, head) = (&problem.header.name, problem.header.head);
        if let Some(first) = heads.insert(name, head) {
            let detail = Detail::new("an earlier exercise has this name, and answers go by names");
            errors
                .push(detail.related(first, "the earlier exercise").at(Code::DuplicateName, head));
        }
        if problem.is_readable
            && matches!(&problem.body, Body::Symbolising(own) if own.keys.is_empty())
        {
            let message =
                "this sentence has no `key` line; use the teacher's copy, not the handout";
            errors.push(Detail::new(message).at(Code::MissingTerm, head));
        }
        let budget = Budget::new(limits, Cancel::default());
        let mut findings = Judgement::alone(document, problem, &budget).findings.finish();
        // A model without worlds is unfinished to an editor, but no student can finish it.
        findings.iter_mut().for_each(|it| it.is_unfinished_work &= it.code != Code::WrongModel);
        errors.extend(findings);
    }
    errors.retain(Diagnostic::is_mistake);
    if errors.is_empty() && heads.is_empty() {
        let message = "this sheet has no exercise; write one as `exercise one in KT: □p → p`";
        errors.push(Detail::new(message).at(Code::NoCertificate, Span::empty(0)));
    }
    errors
}
