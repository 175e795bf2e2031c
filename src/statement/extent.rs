//! Where a formula ends, for a reader of lines that must know before it parses.

use super::letters::Letters;
use super::lexer::Lexer;
use super::scripts;
use super::token::{Binary, Kind, Token};
use crate::base::Span;

/// How far a formula has got, after the lines that it was shown.
pub(crate) struct Extent<'a> {
    letters: &'a Letters,
    open_brackets: usize,
    has_operand: bool,
}

impl Extent<'_> {
    pub fn new(letters: &Letters) -> Extent<'_> {
        Extent { letters, open_brackets: 0, has_operand: false }
    }

    /// Takes in the next line, and says whether the formula is still incomplete: inside brackets,
    /// or after a comma or an operator.
    pub fn goes_on_after(&mut self, text: &str, line: Span) -> bool {
        for token in Lexer::new(text, line).with_letters(self.letters).tokens() {
            match token.kind {
                Kind::Open(_) => self.open_brackets += 1,
                Kind::Close(_) => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
            self.has_operand = match token.kind {
                Kind::Name if self.has_operand => token.infix_word().is_none(),
                Kind::Name => !token.text.eq_ignore_ascii_case("not"),
                // A final dot or semicolon ends a formula.
                Kind::Dot | Kind::Binary(Binary::Semicolon) => self.has_operand,
                Kind::Constant(_) | Kind::Close(_) | Kind::Invalid => true,
                _ => false,
            };
        }
        self.open_brackets > 0 || !self.has_operand
    }

    /// Whether `span` is surely a whole formula. One that ends as `K_a`, `□_a` or `□²` may go on.
    pub fn is_whole(text: &str, span: Span, letters: &Letters) -> bool {
        let is_operator = |token: &Token| {
            matches!(token.kind, Kind::Box | Kind::Dia) || token.prefix_word().is_some()
        };
        let operator =
            Lexer::new(text, span).with_letters(letters).tokens().filter(is_operator).last();
        let after = operator.map(|token| &text[token.span.end as usize..span.end as usize]);
        !after.is_some_and(is_only_scripts) && !Extent::new(letters).goes_on_after(text, span)
    }

    /// Whether `span` has a box, a diamond or a binary connective, and so is no list of literals.
    pub fn has_connective(text: &str, span: Span, letters: &Letters) -> bool {
        Lexer::new(text, span).with_letters(letters).tokens().any(|token| match token.kind {
            Kind::Binary(binary) => !matches!(binary, Binary::Comma | Binary::Semicolon),
            kind => matches!(kind, Kind::Box | Kind::Dia),
        })
    }

    /// Whether all of `span` is a word such as `and`.
    pub fn is_infix_word(text: &str, span: Span) -> bool {
        let first = Lexer::new(text, span).token();
        first.span == span && first.infix_word().is_some()
    }

    /// Whether the text at `span` can only follow a formula, and not start one.
    pub fn starts_with_infix(text: &str, span: Span) -> bool {
        let mut lexer = Lexer::new(text, span);
        let first = lexer.token();
        if first.infix_word().is_none() {
            return matches!(first.kind, Kind::Binary(_) | Kind::Turnstile);
        }
        // The `v` of `v q` joins two formulas, but the first of `v v q` is an atom.
        let joins =
            |word: Token, next: Token| word.infix_word().is_some() && next.kind.starts_formula();
        let second = lexer.token();
        joins(first, second) && !joins(second, lexer.token())
    }
}

/// Whether `text` holds nothing but subscripts and powers.
fn is_only_scripts(mut text: &str) -> bool {
    loop {
        text = text.trim_start();
        let power = scripts::power(text).map(|(_, length)| length);
        match power.or_else(|| scripts::subscript_length(text)) {
            Some(length) if length > 0 => text = &text[length..],
            _ => return text.is_empty(),
        }
    }
}
