//! Formatting.

use super::File;
use crate::base::{Cancel, Edit};
use crate::checkers::syntax;

/// The edits, in order. `None` if the text has errors that forbid it, or on `cancel`.
pub(crate) fn format(file: &File, cancel: &Cancel) -> Option<Vec<Edit>> {
    match file {
        File::Tableau(file) => crate::tableau::format::edits(&file.document, cancel),
        File::Checkers(file) => syntax::format::edits(&file.tree, cancel),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Limits;
    use crate::ide::{Naming, Source};

    #[test]
    fn cancelled_formatting_gives_up_in_both_languages() {
        let certificate = "modalProblem  \"n\" (++ p) (fitcert [] _ []).";
        for text in [certificate, "theorem t: p\n1:  ¬p\n"] {
            let file = Source::new(text.to_owned(), Naming::Other, Limits::default()).file();
            let cancel = Cancel::default();
            assert!(format(&file, &cancel).is_some_and(|edits| !edits.is_empty()), "{text}");
            cancel.cancel();
            assert_eq!(format(&file, &cancel), None, "{text}");
        }
    }
}
