//! Semantic tokens. They come from the lexer alone, so they need only the text.

use crate::base::Span;
use crate::checkers::syntax::{TermLexer, TermTokenKind, Tree, Word};
use crate::language::editor::TokenClass;
use crate::specification::is_clerk;

/// A place at or before `offset` where lexing can start.
pub(crate) fn boundary_before(tree: &Tree, offset: u32) -> u32 {
    let path = tree.path(offset);
    let ends: Vec<u32> = match path.last() {
        Some(term) => term
            .children()
            .iter()
            .map(|child| child.span().end)
            .chain([term.span().start])
            .collect(),
        None => tree.clauses().map(|(span, _)| span.end).collect(),
    };
    // An atom is known by the sign before it, so start at the application.
    let parent =
        path.iter().rev().nth(1).map(|parent| parent.span()).filter(|parent| parent.len() < 200);
    let candidates = parent.map(|parent| vec![parent.start]).unwrap_or(ends);
    candidates.into_iter().filter(|&start| start <= offset).max().unwrap_or(0)
}

/// The tokens that meet `range`, lexing from `start`.
pub(crate) fn tokens(
    text: &str,
    start: u32,
    range: Span,
) -> impl Iterator<Item = (Span, TokenClass)> {
    let words: rustc_hash::FxHashMap<&str, Word> =
        Word::ALL.iter().map(|&word| (word.text(), word)).collect();
    let mut follows_sign = false;
    let classified = TermLexer::new(text, start)
        .take_while(move |token| token.span.start < range.end)
        .filter_map(move |token| {
            let written = &text[token.span.range()];
            let word = words.get(written).copied();
            let class = match token.kind {
                TermTokenKind::Comment | TermTokenKind::UnterminatedComment => {
                    return Some((token.span, TokenClass::Comment));
                }
                TermTokenKind::OpenParen => return None,
                TermTokenKind::Name if follows_sign => Some(TokenClass::Atom),
                TermTokenKind::Name => {
                    Some(word.map_or_else(|| class_in_clauses(written), class_of))
                }
                TermTokenKind::Variable | TermTokenKind::Hole => Some(TokenClass::Variable),
                TermTokenKind::String | TermTokenKind::UnterminatedString => {
                    Some(TokenClass::String)
                }
                TermTokenKind::Number => Some(TokenClass::Number),
                TermTokenKind::And
                | TermTokenKind::Or
                | TermTokenKind::Neck
                | TermTokenKind::Semicolon
                | TermTokenKind::Equals
                | TermTokenKind::Cons => Some(TokenClass::Operator),
                _ => None,
            };
            follows_sign = matches!(word, Some(Word::Positive | Word::Negative));
            Some((token.span, class?))
        });
    classified.filter(move |(span, _)| span.end > range.start)
}

fn class_in_clauses(name: &str) -> TokenClass {
    match name {
        "!" | "not" | "true" | "fail" | "is" | "div" | "mod" => TokenClass::Keyword,
        "<" | ">" | "=<" | ">=" | "=>" | "+" | "-" | "*" | "&" => TokenClass::Operator,
        _ if is_clerk(name) => TokenClass::Function,
        _ => TokenClass::Other,
    }
}

fn class_of(word: Word) -> TokenClass {
    match word {
        Word::Positive | Word::Negative => TokenClass::Operator,
        Word::Box | Word::Dia | Word::Some | Word::All => TokenClass::Keyword,
        Word::Eind
        | Word::None
        | Word::Lind
        | Word::Rind
        | Word::Bind
        | Word::DefaultInd
        | Word::NewInd => TokenClass::Index,
        _ if word.starts_clause() => TokenClass::Keyword,
        _ => TokenClass::Function,
    }
}
