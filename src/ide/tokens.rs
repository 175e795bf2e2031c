//! Semantic tokens.

use super::{File, checkers, tableau};
use crate::base::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Keyword,
    /// A constructor of evidence, or a rule.
    Function,
    /// A constructor of indexes, or a prefix.
    Index,
    Operator,
    Atom,
    /// A named index, or a hole.
    Variable,
    /// A module, an axiom, a logic, a modality or a bound variable.
    Other,
    String,
    Number,
    Comment,
}

/// The tokens that meet `range`, in order and without overlap.
pub(crate) fn tokens(file: &File, range: Span) -> Vec<(Span, Class)> {
    match file {
        File::Tableau(file) => tableau::structure::tokens(file, range),
        File::Checkers(file) => {
            let start = checkers::tokens::boundary_before(&file.tree, range.start);
            checkers::tokens::tokens(file.tree.text(), start, range).collect()
        }
    }
}
