//! Formatting.

use super::File;
use crate::base::{Cancel, Edit};
use crate::checkers::syntax;

/// The edits, in order. `None` if the text has errors that forbid it, or on `cancel`.
pub(crate) fn format(file: &File, cancel: &Cancel) -> Option<Vec<Edit>> {
    match file {
        File::Tableau(file) => crate::tableau::format::edits(&file.document),
        File::Checkers(file) => syntax::format::edits(&file.tree, cancel),
    }
}
