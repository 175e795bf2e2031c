//! Reads the files that are to be checked.

use std::path::{Path, PathBuf};

use super::files;
use crate::base::{Code, Decoded, Detail, Diagnostic, Limits, Span, Stop, decode};
use crate::engine::mentions_problem;
use crate::engine::{Naming, SHARED_EXTENSION, TextKind, is_foreign_module, kind_of};
use crate::language::{Verdict, unread};

/// A file to work on; `-` is standard input.
pub(crate) struct Input {
    pub path: PathBuf,
    /// The place among the arguments of the folder that it was found in.
    pub folder: Option<usize>,
}

/// A file whose bytes were not taken as text.
pub(crate) struct Refused {
    pub verdict: Verdict,
    pub diagnostic: Diagnostic,
}

/// What a file that could be read holds: text, or else bytes that get a verdict as they are.
pub(crate) type FileContents = Result<Decoded, Refused>;

impl Input {
    pub fn named(path: &Path) -> Input {
        Input { path: path.to_owned(), folder: None }
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// What this file is, whose contents are `text`.
    pub fn kind(&self, text: &str) -> TextKind {
        let is_named = has_extension(&self.path, "tableau");
        kind_of(if is_named { Naming::Tableau } else { Naming::Other }, text)
    }

    pub fn is_stdin(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Reads and decodes the file.
    pub fn read(&self, limits: &Limits) -> Result<FileContents, String> {
        Ok(self.bytes(limits)?.and_then(|bytes| {
            decode(bytes).map_err(|why| Refused {
                verdict: Verdict::Malformed,
                diagnostic: Detail::new(why).at(Code::NotText, Span::empty(0)),
            })
        }))
    }

    /// A file past the size limit is not read to its end.
    pub fn bytes(&self, limits: &Limits) -> Result<Result<Vec<u8>, Refused>, String> {
        let bytes = files::read(&self.path, limits.max_bytes() as u64)
            .map_err(|error| format!("cannot read {}: {error}", self.name()))?;
        Ok(bytes.ok_or_else(|| Refused {
            verdict: Verdict::Unknown,
            diagnostic: unread(Stop::Size, limits),
        }))
    }

    /// Whether this is a `.mod` file of some other language that a folder happened to hold.
    pub fn is_foreign(&self, contents: &FileContents, limits: &Limits) -> bool {
        if self.folder.is_none() || !has_extension(&self.path, SHARED_EXTENSION) {
            return false;
        }
        match contents {
            Ok(Decoded { text, .. }) => is_foreign_module(text),
            // It is not text, or too large to tell.
            Err(_) => {
                matches!(files::read(&self.path, limits.max_bytes() as u64), Ok(Some(bytes)) if !mentions_problem(&bytes))
            }
        }
    }
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
