//! A text in an editor: the [`Source`] that edits change, and the [`File`] that features read.

use std::sync::Arc;

use super::analysis::Job;
use super::{checkers, tableau};
use crate::base::{Diagnostics, Edit, Limits};
use crate::tableau::starts_as_document;

/// What a document's name, or the editor, says about its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    Tableau,
    /// The first word decides.
    Other,
}

/// A text that is being edited. It is read on demand, so a burst of edits is read once.
pub(crate) struct Source {
    naming: Naming,
    limits: Limits,
    text: Text,
}

enum Text {
    Checkers(Box<checkers::Source>),
    Tableau(tableau::Source),
}

/// One version of a text, parsed and read. A copy is cheap, and later edits leave it alone.
#[derive(Clone)]
pub(crate) enum File {
    Checkers(checkers::Snapshot),
    Tableau(Arc<tableau::Snapshot>),
}

impl Naming {
    fn means_tableau(self, text: &str) -> bool {
        self == Naming::Tableau || starts_as_document(text)
    }
}

impl Source {
    pub fn new(text: String, naming: Naming, limits: Limits) -> Source {
        let text = if naming.means_tableau(&text) {
            Text::Tableau(tableau::Source::new(text, limits))
        } else {
            Text::Checkers(Box::new(checkers::Source::new(text, limits)))
        };
        Source { naming, limits, text }
    }

    pub fn text(&self) -> &str {
        match &self.text {
            Text::Checkers(source) => source.text(),
            Text::Tableau(source) => source.text(),
        }
    }

    /// The edit's span lies on character boundaries. It can change the first word, and with it
    /// the language.
    pub fn edit(&mut self, edit: &Edit) {
        match &mut self.text {
            Text::Checkers(source) => source.edit(edit),
            Text::Tableau(source) => source.edit(edit),
        }
        if self.naming.means_tableau(self.text()) != matches!(self.text, Text::Tableau(_)) {
            *self = Source::new(self.text().to_owned(), self.naming, self.limits);
        }
    }

    pub fn file(&mut self) -> File {
        match &mut self.text {
            Text::Checkers(source) => File::Checkers(source.snapshot()),
            Text::Tableau(source) => File::Tableau(source.snapshot()),
        }
    }

    /// What can be said at every keystroke, without a check.
    pub fn lints(&mut self) -> Diagnostics {
        match &mut self.text {
            Text::Checkers(source) => source.lints(),
            Text::Tableau(source) => source.lints(),
        }
    }

    /// The check of the present text, for a worker to run.
    pub fn job(&mut self) -> Job {
        match &mut self.text {
            Text::Checkers(source) => Job::Checkers(source.snapshot().certificate),
            Text::Tableau(source) => Job::Tableau(source.snapshot()),
        }
    }

    /// Whether every edit is followed by a whole check, whatever the settings say.
    pub fn is_checked_while_typing(&self) -> bool {
        matches!(self.text, Text::Tableau(_))
    }
}

impl File {
    pub fn text(&self) -> &str {
        match self {
            File::Checkers(file) => file.tree.text(),
            File::Tableau(file) => &file.document.text,
        }
    }
}

/// Whether there is nothing yet but white space and line comments. An editor finds no fault in that.
pub(crate) fn is_blank(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).map(str::trim_start);
    lines.all(|line| line.is_empty() || line.starts_with('%'))
}
