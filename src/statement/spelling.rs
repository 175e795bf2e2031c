//! Texts that differ only in how they spell their symbols.

use super::letters::Letters;
use super::lexer::Lexer;
use super::token::{Binary, Bracket, Kind, Token};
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

/// `name` with the usual symbol for each connective, and without the names of modalities: `□E` for
/// `[]E` and for `[a]E`.
pub(crate) fn with_usual_symbols(name: &str, letters: &Letters) -> String {
    let tokens = Lexer::new(name, Span::from(0..name.len())).with_letters(letters).tokens();
    let symbol = |token: Token<'_>| match token.kind {
        Kind::Not => Some("¬"),
        Kind::Box => Some("□"),
        Kind::Dia => Some("◇"),
        Kind::Constant(false) => Some("⊥"),
        Kind::Binary(Binary::And) => Some("∧"),
        Kind::Binary(Binary::Or) => Some("∨"),
        Kind::Binary(Binary::Implies) => Some("→"),
        Kind::Binary(Binary::Iff) => Some("↔"),
        _ => None,
    };
    tokens.map(|token| symbol(token).unwrap_or(token.text)).collect()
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
