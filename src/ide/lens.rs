//! The code lens above each problem. The server puts the verdict in front of it.

use super::analysis::Analysis;
use super::{File, checkers, tableau};
use crate::base::Span;

pub(crate) struct Lens {
    /// The start of the problem.
    pub span: Span,
    /// The problem's name, as in [`Analysis::result`].
    pub name: String,
    /// Such as `8 steps`.
    pub sizes: Vec<String>,
    /// The statement as it was read, if that tells its author something new.
    pub reading: Option<String>,
}

/// About the most characters of a statement in a lens.
pub(super) const READING_WIDTH: usize = 160;

/// One for each problem, in order.
pub(crate) fn lenses(file: &File, analysis: Option<&Analysis>) -> Vec<Lens> {
    match file {
        File::Tableau(file) => tableau::structure::lenses(file),
        File::Checkers(file) => {
            checkers::lens::lenses(file.view(), analysis.and_then(Analysis::checkers))
        }
    }
}
