//! Grades all files of one student together.

use super::students::{Student, last_part};
use super::text;
use crate::base::{Code, Detail, Diagnostic, Limits, Span};
use crate::engine::{Grade, GradedExercise, Score, Sheet};

pub(crate) struct GradedStudent<'a> {
    pub student: &'a Student,
    /// The path and the text of each file that could be read.
    pub texts: Vec<(String, String)>,
    /// The path of each other file, and why.
    pub unread: Vec<(String, Diagnostic)>,
    /// In the order of the sheet.
    pub exercises: Vec<GradedExercise>,
}

impl<'a> GradedStudent<'a> {
    /// If no file can be read, every answer is missing, each with the reason.
    pub fn of(student: &'a Student, sheet: &Sheet, limits: &Limits) -> GradedStudent<'a> {
        let (mut texts, mut handed, mut unread) = (Vec::new(), Vec::new(), Vec::new());
        for file in &student.files {
            let found = match (file.read)() {
                Ok(bytes) => text::texts_in(&file.path, bytes, limits),
                Err(why) => {
                    unread.push((file.path.clone(), *why));
                    continue;
                }
            };
            for (path, text) in found {
                let text = text
                    .map_err(|why| Box::new(Detail::new(why).at(Code::NotText, Span::empty(0))));
                match text.and_then(|text| Ok((sheet.take_in(&text)?, text))) {
                    Ok((taken, text)) => {
                        handed.push(taken);
                        texts.push((path, text));
                    }
                    Err(why) => unread.push((path, *why)),
                }
            }
        }
        let exercises = match unread.first().filter(|_| texts.is_empty()) {
            Some((_, why)) => sheet
                .names()
                .map(|_| GradedExercise::refused(Grade::Missing, why.clone()))
                .collect(),
            None => sheet.grade(&handed),
        };
        GradedStudent { student, texts, unread, exercises }
    }

    pub fn total(&self) -> Score {
        self.exercises.iter().map(|exercise| exercise.points).sum()
    }

    /// The name of each missing answer, and why it is missing, unless no file could be read at all.
    pub fn missing<'s>(&'s self, sheet: &'s Sheet) -> impl Iterator<Item = (&'s str, &'s str)> {
        let all = sheet.names().zip(&self.exercises).filter(|_| !self.texts.is_empty());
        let missing = all.filter(|(_, exercise)| exercise.grade == Grade::Missing);
        missing.filter_map(|(name, exercise)| Some((name, &*exercise.diagnostics.first()?.message)))
    }

    /// What the teacher should know beyond the points.
    pub fn notes(&self, sheet: &Sheet) -> Vec<String> {
        let mut notes = Vec::from_iter(self.student.is_late.then(|| "late".to_owned()));
        notes.extend(
            self.unread
                .iter()
                .map(|(path, why)| format!("{} was not read: {}", last_part(path), why.message)),
        );
        let missing = Vec::from_iter(self.missing(sheet));
        if let [(_, first), rest @ ..] = &missing[..]
            && missing.len() == self.exercises.len()
            && rest.iter().all(|(_, why)| why == first)
        {
            notes.push(format!("all is missing: {first}"));
        } else {
            notes.extend(missing.iter().map(|(name, why)| format!("{name} is missing: {why}")));
        }
        for (name, exercise) in sheet.names().zip(&self.exercises) {
            if exercise.diagnostics.iter().any(|it| it.code == Code::LimitReached)
                && exercise.answer.is_some()
            {
                notes.push(format!("the check of {name} reached a limit"));
            }
            // Such an answer was not judged, so the teacher may want to look at it.
            if exercise.grade == Grade::Wrong && exercise.answer.is_none() {
                let refusals =
                    exercise.diagnostics.iter().filter(|it| it.code == Code::OtherQuestion);
                notes.extend(refusals.map(|why| format!("{name}: {}", why.message)));
            }
        }
        let mut all = self.exercises.iter().flat_map(|exercise| &exercise.diagnostics);
        if all.any(|it| it.code == Code::NotPartOfAnswer) {
            notes.push("some text is no part of an answer".to_owned());
        }
        notes
    }
}
