//! Rename.

use super::guard::{Guard, Objection};
use super::{File, checkers, tableau};
use crate::base::{Budget, Edit, Span};

/// The place of the name at `offset`, if it can be renamed.
pub(crate) fn name_at(file: &File, offset: u32) -> Option<Span> {
    match file {
        File::Tableau(file) => tableau::rename::name_at(file, offset),
        File::Checkers(file) => checkers::names::renamable_at(file.view(), offset),
    }
}

/// # Errors
///
/// Says why the name cannot be changed to `new`.
pub(crate) fn rename(
    file: &File,
    offset: u32,
    new: &str,
    budget: &Budget,
) -> Result<Vec<Edit>, String> {
    let edits = match file {
        File::Tableau(file) => tableau::rename::rename(file, offset, new),
        File::Checkers(file) => checkers::names::rename(file.view(), offset, new),
    }?;
    match Guard::new(file, budget).examine(&edits, None) {
        Ok(()) => Ok(edits),
        // Keeping a name is no mistake.
        Err(Objection::ChangesNothing) => Ok(Vec::new()),
        Err(objection) => Err(objection.describe(&budget.limits)),
    }
}
