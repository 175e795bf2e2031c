//! The texts that a statement is read from: a file, those that it includes, and the command line.

use std::path::PathBuf;
use std::sync::Arc;

use super::Unreadable;
use crate::base::text::printable;
use crate::base::{Diagnostic, Lines, Stop};

/// A text, and what messages call it.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// `None` for a text that was typed.
    pub path: Option<PathBuf>,
    /// Whether it is a file that was not valid UTF-8.
    pub is_encoding_guessed: bool,
}

/// An error or a warning, with the text that its spans index.
#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub source: Arc<Source>,
    pub diagnostic: Diagnostic,
}

/// Why the sources gave no statement.
#[derive(Debug)]
pub(crate) enum Refusal {
    Malformed(Box<Remark>),
    TooLarge(Stop),
}

impl Source {
    pub fn new(name: &str, text: impl Into<String>) -> Arc<Source> {
        Arc::new(Source {
            name: name.to_owned(),
            text: text.into(),
            path: None,
            is_encoding_guessed: false,
        })
    }

    pub fn remark(self: &Arc<Self>, diagnostic: Diagnostic) -> Remark {
        Remark { source: self.clone(), diagnostic }
    }

    pub fn refusal(self: &Arc<Self>, unreadable: Unreadable) -> Refusal {
        match unreadable {
            Unreadable::Malformed(error) => Refusal::Malformed(self.remark(*error).into()),
            Unreadable::TooLarge(stop) => Refusal::TooLarge(stop),
        }
    }
}

impl Remark {
    /// `line 1, column 3: …`, for where no snippet can be drawn.
    pub fn with_position(&self) -> String {
        let (line, column) = Lines::new(&self.source.text).position(self.diagnostic.span.start);
        let lines: Vec<_> = self.diagnostic.message.lines().map(printable).collect();
        format!("line {line}, column {column}: {}", lines.join("\n"))
    }
}
