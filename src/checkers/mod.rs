//! Checkers' language: certificates as λProlog terms.
//!
//! Everything here works on broken files. What cannot be read is reported once and then stays
//! silent.

pub(crate) mod check;
pub(crate) mod draw;
pub(crate) mod ide;
pub(crate) mod problem;
pub(crate) mod read;
pub(crate) mod syntax;
pub(crate) mod write;

use self::check::CheckedText;
use self::draw::proof::Proof;
use crate::base::{Budget, Cancel, Limits};
use crate::language::editor::{Buffer, ProofTree};
use crate::language::{CheckedFile, Examiner, FileResult, Language, Modules, Options, Reading};
use crate::picture::Room;
use crate::statement::Letters;

pub(crate) struct Checkers;

impl Language for Checkers {
    fn check(
        &self,
        text: String,
        examiner: Option<Examiner>,
        _: &Letters,
        modules: &Modules,
        options: &Options,
        cancel: &Cancel,
    ) -> (String, FileResult) {
        check::check(text, options, examiner, modules, cancel)
    }

    fn check_and_keep(
        &self,
        text: String,
        modules: &Modules,
        options: &Options,
    ) -> Box<dyn CheckedFile> {
        Box::new(CheckedText::new(text, options, modules))
    }

    fn format(&self, text: &str, limits: &Limits) -> Result<String, Box<FileResult>> {
        check::format(text, limits)
    }

    fn open(&self, text: String, modules: Modules, limits: Limits) -> Box<dyn Buffer> {
        Box::new(ide::EditedText::new(text, modules, limits))
    }
}

impl CheckedFile for CheckedText {
    fn text(&self) -> &str {
        self.tree.text()
    }

    fn result(&self) -> &FileResult {
        &self.analysis.result
    }

    fn draw(&self, problem: usize, reading: Reading, room: Room) -> ProofTree {
        let budget = Budget::new(*self.tree.limits(), Cancel::default());
        let outcome = self.analysis.outcomes.get(problem);
        let problem = &self.certificate.problems[problem];
        if problem.given.specified().is_some() {
            return draw::specified::proof_tree(problem, outcome, None, room);
        }
        let mut proof = Proof::new(problem, outcome, &budget);
        draw::proof_tree(&mut proof, None, reading, room)
    }
}
