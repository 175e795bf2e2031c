//! A text in an editor: the [`Source`] that edits change, and the [`File`] that features read.

use super::analysis::Job;
use super::checkers;
use crate::base::{Diagnostics, Edit, Limits};

/// What a document's name, or the editor, says about its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    Tableau,
    /// The first word decides.
    Other,
}

/// A text that is being edited. It is read on demand, so a burst of edits is read once.
pub(crate) enum Source {
    Checkers(checkers::Source),
}

/// One version of a text, parsed and read. A copy is cheap, and later edits leave it alone.
#[derive(Clone)]
pub(crate) enum File {
    Checkers(checkers::Snapshot),
}

impl Source {
    pub fn new(text: String, _naming: Naming, limits: Limits) -> Source {
        Source::Checkers(checkers::Source::new(text, limits))
    }

    pub fn text(&self) -> &str {
        match self {
            Source::Checkers(source) => source.text(),
        }
    }

    /// The edit's span lies on character boundaries.
    pub fn edit(&mut self, edit: &Edit) {
        match self {
            Source::Checkers(source) => source.edit(edit),
        }
    }

    pub fn file(&mut self) -> File {
        match self {
            Source::Checkers(source) => File::Checkers(source.snapshot()),
        }
    }

    /// What can be said at every keystroke, without a check.
    pub fn lints(&mut self) -> Diagnostics {
        match self {
            Source::Checkers(source) => source.lints(),
        }
    }

    /// The check of the present text, for a worker to run.
    pub fn job(&mut self) -> Job {
        match self {
            Source::Checkers(source) => Job::Checkers(source.snapshot().certificate),
        }
    }

    /// Whether every edit is followed by a whole check, whatever the settings say.
    pub fn is_checked_while_typing(&self) -> bool {
        match self {
            Source::Checkers(_) => false,
        }
    }

    /// Whether there is nothing yet but white space and line comments.
    pub fn is_blank(&self) -> bool {
        let mut lines = self.text().split(['\n', '\r']).map(str::trim_start);
        lines.all(|line| line.is_empty() || line.starts_with('%'))
    }
}

impl File {
    pub fn text(&self) -> &str {
        match self {
            File::Checkers(file) => file.tree.text(),
        }
    }
}
