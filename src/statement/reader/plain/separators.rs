//! A `|` is "or" and a `,` is "and", but in two places books mean something else by them.

use crate::base::Span;
use crate::statement::lexer::Lexer;
use crate::statement::reader::Reader;
use crate::statement::token::{Binary, Kind, Token};

impl Reader {
    /// Warns of `O(p|q)` in the formula at `span`, which is a conditional obligation.
    pub(in crate::statement) fn doubt_bars(&mut self, text: &str, span: Span) {
        if !self.letters.has("O") {
            return;
        }
        let is_dyadic = |token: Token, opener: Option<&str>| {
            token.text == "|" && matches!(opener, Some("O" | "P"))
        };
        if let Some(bar) = self.find_token(text, span, is_dyadic) {
            self.doubt(bar, "this is read as \"or\"; write `∨` for that. Conditional obligation is not supported");
        }
    }

    /// Warns of `w ⊭ p, q`, whose formula is at `span`. Its author may well mean that both fail.
    pub fn doubt_denied_list(&mut self, text: &str, span: Span) {
        let is_list = |token: Token, opener: Option<&str>| {
            token.kind == Kind::Binary(Binary::Comma) && opener.is_none()
        };
        if let Some(comma) = self.find_token(text, span, is_list) {
            self.doubt(comma, "this is read as \"and\", so one false formula is enough; write `∧`, or a claim for each formula");
        }
    }

    /// The first token that `fits`, which also hears what stands before the bracket around it.
    fn find_token(
        &self,
        text: &str,
        span: Span,
        fits: impl Fn(Token, Option<&str>) -> bool,
    ) -> Option<Span> {
        let (mut openers, mut previous) = (Vec::new(), "");
        for token in Lexer::new(text, span).with_letters(&self.letters).tokens() {
            match token.kind {
                Kind::Open(_) => openers.push(previous),
                Kind::Close(_) => drop(openers.pop()),
                _ if fits(token, openers.last().copied()) => return Some(token.span),
                _ => {}
            }
            previous = token.text;
        }
        None
    }
}
