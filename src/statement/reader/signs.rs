//! What `--` means. It is one negation in a certificate, and looks like two anywhere else.

use super::Reader;
use crate::base::{Code, Span};
use crate::statement::Unreadable;
use crate::statement::lexer::Lexer;
use crate::statement::token::{Kind, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Signs {
    OneNegation,
    TwoNegations,
}

const ADVICE: &str = "write `~` for one, or `~~` for two";

/// What `--` means in the formula at `span`, which a person wrote. `first` is its first one.
pub(super) fn meaning(
    reader: &mut Reader,
    text: &str,
    span: Span,
    first: Token,
) -> Result<Signs, Unreadable> {
    let tokens = || Lexer::new(text, span).tokens();
    if tokens().any(|token| matches!(token.text, "++" | "!!")) {
        reader.has_seen_signs = true;
        return Ok(Signs::OneNegation);
    }
    let is_in_certificates = |token: Token| match token.kind {
        Kind::Name => !matches!(token.text, "v" | "V"),
        _ => matches!(token.text, "(" | ")" | "--" | "&&" | "box" | "dia"),
    };
    let has_word_as_operator = tokens()
        .zip(tokens().skip(1))
        .any(|(a, b)| matches!(a.kind, Kind::Name | Kind::Close(_)) && b.kind.starts_formula());
    if has_word_as_operator || !tokens().all(is_in_certificates) {
        let message = format!(
            "`--` is one negation in a certificate's syntax, and may be two here; {ADVICE}"
        );
        return Err(Unreadable::at(Code::UnexpectedTerm, first.span, message));
    }
    // A certificate writes `-- p` with a space, and `--p` alone could be anyone's.
    let is_spaced = text[first.span.end as usize..].starts_with(' ');
    reader.has_seen_signs |= is_spaced && tokens().any(|token| matches!(token.text, "(" | "&&"));
    if !reader.has_seen_signs {
        let message = format!("`--` is read as one negation, as in a certificate; {ADVICE}");
        reader.doubt(first.span, message);
    }
    Ok(Signs::OneNegation)
}
