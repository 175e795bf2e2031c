//! The unit of a transcript.

use crate::base::Span;
use crate::statement::latex::Font;
use crate::statement::lexer::Lexer;
use crate::statement::token::{Kind, Token};

/// The text that some bytes of the original stand for.
pub(super) struct Printed {
    pub text: String,
    pub length: usize,
    pub font: Font,
    /// Whether a letter beside it belongs to another name, as in `K_a\varphi`.
    pub is_apart: bool,
}

impl Printed {
    pub fn new(text: &str, length: usize) -> Printed {
        Printed { text: text.to_owned(), length, font: Font::Usual, is_apart: false }
    }

    pub fn apart(text: &str, length: usize) -> Printed {
        Printed { is_apart: true, ..Printed::new(text, length) }
    }

    /// The same after `bytes` that print nothing.
    pub fn after(self, bytes: usize) -> Printed {
        Printed { length: bytes + self.length, is_apart: true, ..self }
    }

    /// Whether it is one token, or a modal operator with its subscript.
    pub fn is_single(&self) -> bool {
        let mut tokens = self.tokens();
        match (tokens.next(), tokens.next(), tokens.next()) {
            (Some(first), Some(second), None) => {
                matches!(first.kind, Kind::Box | Kind::Dia) && second.text.starts_with('_')
            }
            (_, second, _) => second.is_none(),
        }
    }

    /// Whether it has a binary connective or a turnstile outside its brackets, or unpaired brackets.
    pub fn needs_brackets(&self) -> bool {
        let mut depth = 0;
        for token in self.tokens() {
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) if depth > 0 => depth -= 1,
                Kind::Close(_) => return true,
                _ if depth == 0 && token.joins() => return true,
                _ => {}
            }
        }
        depth > 0
    }

    pub fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        Lexer::new(&self.text, Span::from(0..self.text.len())).tokens()
    }
}
