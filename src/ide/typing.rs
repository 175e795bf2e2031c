//! The edits that follow typing: symbols for commands, and indentation.

use super::{File, tableau};
use crate::base::{Edit, Span};

/// `typed` is the text that has been typed since the last such edits. The cursor is at its end.
pub(crate) fn typing_edits(file: &File, typed: Span) -> Vec<Edit> {
    match file {
        File::Tableau(file) => tableau::typing::typing_edits(file, typed),
        File::Checkers(_) => Vec::new(),
    }
}
