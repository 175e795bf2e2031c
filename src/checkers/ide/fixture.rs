//! Texts for the tests of editor features. `$0` marks the cursor.

use super::ParsedFile;
use crate::base::Limits;
use crate::checkers::problem::Certificate;
use crate::checkers::syntax::Tree;

pub(crate) const DETAILED: &str = include_str!("../../../examples/axiom-k.mcert");
pub(crate) const ESSENTIAL: &str = include_str!("../../../examples/axiom-k-essential.mcert");
pub(crate) const LABELLED: &str = include_str!("../../../examples/s4.mcert");

/// Calls `feature` on `text`, with the offset of its cursor.
pub(crate) fn at_cursor<T>(text: &str, feature: impl FnOnce(ParsedFile, u32) -> T) -> T {
    let tree = Tree::parse(text.replace("$0", ""), Limits::default());
    feature(
        ParsedFile { tree: &tree, certificate: &Certificate::read(&tree) },
        text.find("$0").unwrap_or(0) as u32,
    )
}

/// `text` with `new`, which holds the cursor, in place of the first `old`.
#[track_caller]
pub(crate) fn with(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old}");
    text.replacen(old, new, 1)
}

/// `text` with the cursor put into it, as in `marked`.
#[track_caller]
pub(crate) fn marked(text: &str, marked: &str) -> String {
    with(text, &marked.replace("$0", ""), marked)
}
