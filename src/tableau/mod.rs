//! Tableau documents: tableaux as textbooks print them, lemmas and countermodels.
//!
//! Reading goes line by line and always gives a document. A line that cannot be read is reported
//! once, and the others are read all the same.

pub(crate) mod check;
pub(crate) mod draw;
pub(crate) mod ide;
pub(crate) mod problem;
pub(crate) mod read;
pub(crate) mod syntax;
pub(crate) mod write;

use std::sync::Arc;

use self::check::{CheckedText, Voice};
use self::draw::Sitter;
use crate::base::{Cancel, Limits};
use crate::language::editor::{Buffer, ProofTree};
use crate::language::{
    CheckedFile, Examiner, FileResult, Language, Modules, Options, Reading, Verdict,
};
use crate::picture::{Picture, Room};
use crate::statement::Letters;

pub(crate) struct Tableaux;

impl Language for Tableaux {
    fn check(
        &self,
        text: String,
        examiner: Option<Examiner>,
        letters: &Letters,
        _: &Modules,
        options: &Options,
        cancel: &Cancel,
    ) -> (String, FileResult) {
        let mut checked = CheckedText::with_letters(text, letters, options, cancel);
        if let Some(mut examiner) = examiner {
            check::examine(&mut examiner, &mut checked);
        }
        (checked.document.text, checked.analysis.result)
    }

    fn check_and_keep(&self, text: String, _: &Modules, options: &Options) -> Box<dyn CheckedFile> {
        Box::new(CheckedText::new(text, options, &Cancel::default()))
    }

    fn format(&self, text: &str, limits: &Limits) -> Result<String, Box<FileResult>> {
        check::format(text, limits)
    }

    fn open(&self, text: String, _: Modules, limits: Limits) -> Box<dyn Buffer> {
        Box::new(ide::EditedText::new(text, limits))
    }
}

impl CheckedFile for CheckedText {
    fn text(&self) -> &str {
        &self.document.text
    }

    fn result(&self) -> &FileResult {
        &self.analysis.result
    }

    fn draw(&self, problem: usize, _: Reading, room: Room) -> ProofTree {
        self.with_sitter(problem, |sitter| draw::picture(sitter, None, room))
    }

    fn draw_exercise(&self, problem: usize, room: Room) -> Option<Picture> {
        let result = &self.analysis.result.problems[problem];
        let is_wrong = result.verdict() != Verdict::Certified && result.unfinished.is_none();
        let verdict = is_wrong.then(|| result.verdict().to_string());
        let draw =
            || self.with_sitter(problem, |sitter| draw::exercise::on_sheet(sitter, verdict, room));
        self.document.problems[problem].is_exercise().then(draw)
    }
}

impl CheckedText {
    fn with_sitter<T>(&self, problem: usize, draw: impl FnOnce(Sitter) -> T) -> T {
        draw(Sitter {
            voice: &Voice::new(&self.document, &self.document.problems[problem]),
            outcome: self.analysis.outcomes.get(problem).map(Arc::as_ref),
            diagnostics: &self.analysis.result.diagnostics(),
            shows_inferred: true,
        })
    }
}
