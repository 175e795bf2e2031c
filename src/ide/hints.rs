//! Inlay hints: what the checker knows about a step, and its text does not say.

use super::{File, checkers, tableau};
use crate::base::{Edit, Span};
use crate::proof::Reading;

/// More than any window shows.
pub(crate) const MOST_HINTS: usize = 2_000;

pub(crate) struct Hint {
    pub offset: u32,
    pub label: String,
    /// Writes the hint into the text, if it has a written form.
    pub edit: Option<Edit>,
}

/// The hints in `range`, in order.
pub(crate) fn hints(file: &File, range: Span, reading: Reading) -> Vec<Hint> {
    match file {
        File::Tableau(file) => tableau::hints::hints(file, range),
        File::Checkers(file) => checkers::hints::hints(file.view(), range, reading),
    }
}
