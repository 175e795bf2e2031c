//! Go to definition, and references.

use super::{File, checkers, tableau};
use crate::base::{Cancel, Span};

pub(crate) struct Reference {
    pub span: Span,
    /// Whether this is the subformula itself, or a name or an axiom being defined.
    pub is_declaration: bool,
}

pub(crate) fn definition(file: &File, offset: u32) -> Option<Span> {
    match file {
        File::Tableau(file) => tableau::navigation::definition(file, offset),
        File::Checkers(file) => checkers::navigation::definition(file.view(), offset),
    }
}

/// The places that name what is at `offset`, in order: about `limit` of them, around the cursor.
pub(crate) fn references(
    file: &File,
    offset: u32,
    limit: usize,
    cancel: &Cancel,
) -> Option<Vec<Reference>> {
    match file {
        File::Tableau(file) => tableau::navigation::references(file, offset, limit),
        File::Checkers(file) => {
            checkers::navigation::references(file.view(), offset, limit, cancel)
        }
    }
}
