//! The shape of a file: its outline, what folds, and how a selection grows.

use super::{File, checkers, tableau};
use crate::base::Span;

/// The most problems in an outline, and the most parts of each.
pub(crate) const MOST_SYMBOLS: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Problem,
    Axiom,
    Part,
    Name,
}

pub(crate) struct Symbol {
    pub kind: SymbolKind,
    pub name: String,
    pub detail: String,
    pub span: Span,
    /// The part of `span` to show when the symbol is picked.
    pub focus: Span,
    pub children: Vec<Symbol>,
}

pub(crate) struct Fold {
    pub span: Span,
    pub is_comment: bool,
}

/// The problems, each with its parts as children. Those have none of their own.
pub(crate) fn outline(file: &File) -> Vec<Symbol> {
    match file {
        File::Tableau(file) => tableau::structure::outline(file),
        File::Checkers(file) => checkers::structure::outline(file.view()),
    }
}

/// At most `limit` folds. Of those that start on one line, the outermost comes first.
pub(crate) fn folds(file: &File, limit: usize) -> Vec<Fold> {
    match file {
        File::Tableau(file) => tableau::structure::folds(file, limit),
        File::Checkers(file) => checkers::structure::folds(file.view(), limit),
    }
}

/// The spans around `offset`, from the outermost in.
pub(crate) fn selections(file: &File, offset: u32) -> Vec<Span> {
    match file {
        File::Tableau(file) => tableau::structure::selections(file, offset),
        File::Checkers(file) => checkers::structure::selections(file.view(), offset),
    }
}
