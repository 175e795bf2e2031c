//! Whether the canonical form of a statement tells its author anything new.

use super::lexer::Lexer;
use super::token::{Bracket, Kind, Token};
use super::transcript::Transcript;
use crate::base::Span;

/// Whether `printed`, the canonical form of `written`, differs from it by more than the spelling of
/// its symbols and by brackets that are not needed. Only what stands before a `…` counts.
pub(crate) fn differs_beyond_spelling(written: &str, printed: &str) -> bool {
    // The lexer leaves it to the parser to tell this turnstile from "or not".
    let written = Transcript::plain(written).replace("|- ", "⊢ ");
    let mut written = shape(&written);
    for wanted in shape(printed.split('…').next().unwrap_or(printed)) {
        if written.find(|&kind| kind == wanted || !is_bracket(kind)) != Some(wanted) {
            return true;
        }
    }
    !printed.contains('…') && written.any(|kind| !is_bracket(kind))
}

fn is_bracket(kind: Kind) -> bool {
    matches!(kind, Kind::Open(_) | Kind::Close(_))
}

/// The kinds of the tokens that say something.
fn shape(text: &str) -> impl Iterator<Item = Kind> {
    let tokens = Lexer::new(text, Span::from(0..text.len())).tokens();
    let is_subscript = |token: &Token| token.kind == Kind::Name && token.text.starts_with('_');
    tokens
        .skip_while(|token| token.kind == Kind::Turnstile)
        .filter(move |token| !is_subscript(token))
        .filter(|token| !matches!(token.kind, Kind::Sign(true) | Kind::Dot))
        .map(kind_of)
}

/// A word that can be an operator counts as one. That does no harm where it is an atom, since it
/// is then the same word in both texts.
fn kind_of(token: Token) -> Kind {
    match token.kind {
        Kind::Open(_) => Kind::Open(Bracket::Round),
        Kind::Close(_) => Kind::Close(Bracket::Round),
        Kind::Sign(_) => Kind::Not,
        Kind::Name => match (token.infix_word(), token.prefix_word()) {
            (Some(binary), _) => Kind::Binary(binary),
            (_, Some(kind)) => kind,
            _ => Kind::Name,
        },
        kind => kind,
    }
}
