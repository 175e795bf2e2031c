mod errors;
mod properties;
mod reading;
mod rules;

use super::{document, under, verdict};
use crate::language::Verdict;

/// `header` and `lines` as [`document`] takes them, under `by STYLE`.
fn derivation(style: &str, header: &str, lines: &str) -> String {
    document(header, &format!("by {style}; {lines}"))
}

fn exercise(style: &str, header: &str, lines: &str) -> String {
    under("exercise", header, &format!("by {style}; {lines}"))
}

#[track_caller]
fn assert_verdict(text: &str, expected: Verdict) {
    let found = super::checked(text).analysis.result.diagnostics();
    assert_eq!(
        verdict(text),
        expected,
        "{text}\n{:?}",
        Vec::from_iter(found.iter().map(|it| &it.message))
    );
}
