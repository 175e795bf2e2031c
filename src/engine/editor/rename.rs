//! Renames that keep every proof.

use super::guard::{EditGuard, Objection};
use crate::base::{Budget, Edit};
use crate::language::editor::Version;

/// # Errors
///
/// Says why the name cannot be changed to `new`.
pub(crate) fn rename(
    file: &dyn Version,
    offset: u32,
    new: &str,
    budget: &Budget,
) -> Result<Vec<Edit>, String> {
    let edits = file.rename(offset, new)?;
    match EditGuard::new(file, budget).examine(&edits, None) {
        Ok(()) => Ok(edits),
        // Keeping a name is no mistake.
        Err(Objection::ChangesNothing) => Ok(Vec::new()),
        Err(objection) => Err(objection.describe(&budget.limits)),
    }
}
