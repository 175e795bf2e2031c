//! What a teacher does to a sheet before the class sees it: solve it, and take the answers out.

mod models;
mod solve;

pub(crate) use self::solve::{SolvedSheet, solve};
use crate::base::{Diagnostic, Edit, Limits};
use crate::language::unread;
use crate::tableau::problem::Document;
use crate::tableau::write::handout;

/// `text` without its answers and keys.
///
/// # Errors
///
/// Its syntax errors, behind which an answer could hide.
pub(crate) fn handout(text: &str, limits: &Limits) -> Result<String, Vec<Diagnostic>> {
    let document = Document::read(text.to_owned(), limits);
    let mut errors = document.diagnostics.clone().finish();
    errors.extend(document.stopped.map(|stop| unread(stop, limits)));
    errors.retain(|one| one.severity == crate::base::Severity::Error);
    if errors.is_empty() {
        Ok(Edit::apply_all(&handout::edits(&document), text))
    } else {
        Err(errors)
    }
}
