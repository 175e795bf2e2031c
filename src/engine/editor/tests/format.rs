use crate::base::{Cancel, Limits};
use crate::engine::Naming;
use crate::engine::editor::OpenText;

#[test]
fn cancelled_formatting_gives_up_in_both_languages() {
    let certificate = "modalProblem  \"n\" (++ p) (fitcert [] _ []).";
    for text in [certificate, "theorem t: p\n1:  ¬p\n"] {
        let file =
            OpenText::new(text.to_owned(), Naming::Other, Default::default(), Limits::default())
                .file();
        let cancel = Cancel::default();
        assert!(file.format(&cancel).is_some_and(|edits| !edits.is_empty()), "{text}");
        cancel.cancel();
        assert_eq!(file.format(&cancel), None, "{text}");
    }
}
