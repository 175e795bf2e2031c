//! Whether a `.mod` file is meant as a certificate. Go, Fortran and λProlog programs have the same
//! extension. When in doubt the answer is yes: a file that is skipped gets no verdict.

use crate::base::text::is_control;
use crate::checkers::syntax::{TermLexer, TermTokenKind};

const KEYWORD: &str = "modalproblem";

/// Whether `text` states a problem, or mentions one and is damaged.
pub(crate) fn is_certificate(text: &str) -> bool {
    let (mut is_mentioned, mut is_damaged) = (false, false);
    let mut previous = "";
    for token in TermLexer::new(text, 0) {
        let written = &text[token.span.range()];
        let has_controls = written.contains(|c: char| is_control(c) && !c.is_ascii_whitespace());
        let is_broken = has_controls
            || matches!(
                token.kind,
                TermTokenKind::UnterminatedComment
                    | TermTokenKind::UnterminatedString
                    | TermTokenKind::InvisibleName
            );
        is_damaged |= is_broken;
        if token.kind == TermTokenKind::Comment && !is_broken {
            continue;
        }
        is_mentioned |= mentions_problem(written.as_bytes());
        let is_named = written.starts_with(['"', '“'])
            && (previous == "problem" || mentions_problem(previous.as_bytes()));
        // A program may call `modalProblem` in a clause's body, but does not start a clause with it.
        let starts_clause = matches!(previous, "" | ".")
            || text[..token.span.start as usize].ends_with(['\n', '\r']);
        if is_named || (starts_clause && written.eq_ignore_ascii_case(KEYWORD)) {
            return true;
        }
        previous = written;
    }
    is_mentioned && is_damaged
}

/// Whether `bytes` spell `modalProblem`, in any case and any encoding, whatever is not ASCII aside.
pub(crate) fn mentions_problem(bytes: &[u8]) -> bool {
    if bytes.len() < KEYWORD.len() {
        return false;
    }
    let ascii = bytes.iter().filter(|&&byte| byte != 0 && byte.is_ascii());
    let letters: Vec<u8> = ascii.map(u8::to_ascii_lowercase).collect();
    memchr::memmem::find(&letters, KEYWORD.as_bytes()).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_languages_are_told_from_damaged_certificates() {
        for foreign in [
            "module example.com/modalProblem\n\ngo 1.22\n",
            "run :- modalProblem Name F Cert, check F Cert ; fail.",
            "run :-\n  modalProblem Name F Cert.",
            "% modalProblem \"old\" f e.\nlemma X :- true.",
            "/* never closed",
        ] {
            assert!(!is_certificate(foreign), "{foreign}");
        }
        for damaged in [
            "/* later\nmodalProblem \"a\" f e.",
            "module m. \" modalProblem a f e.",
            "module m\nmodalProblem a f e.",
            "module m. MODALPROBLEM a f e.",
            "type p atm modal\u{200b}Problem a f e.",
            "% a comment\u{2028}modalProblem \"a\" f e.",
            "xmodalProblem \"a\" f e.",
        ] {
            assert!(is_certificate(damaged), "{damaged}");
        }
    }
}
