//! The languages, and the one place that chooses between their readers and checkers.

use std::path::Path;

use super::answer::Examiner;
use super::options::Options;
use super::result::FileResult;
use super::{checkers, tableau};
use crate::base::{Cancel, Limits};
use crate::statement::Question;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Checkers,
    Tableau,
}

/// A checked file with its proofs, to draw or to rewrite.
pub(crate) enum Checked {
    Checkers(Box<checkers::Checked>),
    Tableau(Box<tableau::Checked>),
}

impl Language {
    /// The extensions that only our files have.
    pub const OWN_EXTENSIONS: &[&str] = &["mcert", "tableau"];
    /// The extension that Checkers' certificates share with Go, Fortran, AMPL and others.
    pub const SHARED_EXTENSION: &str = "mod";

    /// The language of `text`, which is the file at `path` if it has one.
    pub fn of(path: Option<&Path>, text: &str) -> Language {
        let extension = path.and_then(Path::extension);
        let is_named = extension.is_some_and(|extension| extension.eq_ignore_ascii_case("tableau"));
        if is_named || crate::tableau::starts_as_document(text) {
            Language::Tableau
        } else {
            Language::Checkers
        }
    }

    /// Checks `text`, and gives it back. It keeps no proofs, and so takes less memory than
    /// [`Language::check_and_keep`].
    pub fn check(self, text: String, options: &Options, cancel: &Cancel) -> (String, FileResult) {
        self.check_against(None, text, options, cancel)
    }

    /// [`Language::check`], which also rejects a proof of anything but `question`.
    pub fn check_against(
        self,
        question: Option<&Question>,
        text: String,
        options: &Options,
        cancel: &Cancel,
    ) -> (String, FileResult) {
        let examiner = question.map(Examiner::new);
        match self {
            Language::Checkers => checkers::check(text, options, examiner, cancel),
            Language::Tableau => {
                let mut checked = tableau::Checked::new(text, options, cancel);
                if let Some(mut examiner) = examiner {
                    examiner.examine_document(&mut checked);
                }
                (checked.document.text, checked.analysis.result)
            }
        }
    }

    pub fn check_and_keep(self, text: String, options: &Options) -> Checked {
        match self {
            Language::Checkers => {
                Checked::Checkers(Box::new(checkers::Checked::new(text, options)))
            }
            Language::Tableau => {
                Checked::Tableau(Box::new(tableau::Checked::new(text, options, &Cancel::default())))
            }
        }
    }

    /// The formatted text, or else the errors that keep it from being formatted.
    pub fn format(self, text: &str, limits: &Limits) -> Result<String, Box<FileResult>> {
        match self {
            Language::Checkers => checkers::format(text, limits),
            Language::Tableau => tableau::format(text, limits),
        }
    }
}

impl Checked {
    pub fn text(&self) -> &str {
        match self {
            Checked::Checkers(checked) => checked.tree.text(),
            Checked::Tableau(checked) => &checked.document.text,
        }
    }

    pub fn result(&self) -> &FileResult {
        match self {
            Checked::Checkers(checked) => &checked.analysis.result,
            Checked::Tableau(checked) => &checked.analysis.result,
        }
    }
}
