//! Two arrows with no bracket between them are plain only where all readers group them alike.

use crate::base::Detail;
use crate::statement::reader::Reader;
use crate::statement::syntax::Syntax;
use crate::statement::token::{Binary, Kind, Token};

/// Follows the connectives of one formula.
pub(in crate::statement) struct Arrows<'t> {
    syntax: Syntax,
    /// For each open bracket that has had an arrow: its depth, and its last arrow.
    last: Vec<(usize, Token<'t>)>,
}

impl<'t> Arrows<'t> {
    pub fn new(syntax: Syntax) -> Arrows<'t> {
        Arrows { syntax, last: Vec::new() }
    }

    /// Takes in a binary connective that stands inside `depth` brackets.
    pub fn connective(&mut self, reader: &mut Reader, token: Token<'t>, depth: usize) {
        let Kind::Binary(binary) = token.kind else { return };
        if binary == Binary::Semicolon && self.syntax == Syntax::SatisfiableFile {
            let message =
                "`;` is read as \"or\", but it ends the formula for Spartacus; write `|` or `&`";
            reader.doubt(token.span, message);
        }
        if matches!(binary, Binary::And | Binary::Or) {
            return;
        }
        if let Some((_, earlier)) = self.last.pop_if(|(own, _)| *own == depth)
            && let Kind::Binary(first) = earlier.kind
            && let Some(who) = self.who_disagrees(first, binary)
        {
            let detail = Detail::new(format!(
                "{who} disagree on how {} and {} group; add brackets",
                earlier.quoted(),
                token.quoted()
            ));
            reader.doubt(token.span, detail.related(earlier.span, "the other arrow"));
        }
        if !matches!(binary, Binary::Comma | Binary::Semicolon) {
            self.last.push((depth, token));
        }
    }

    /// Forgets the arrows inside `depth` brackets, because a bracket or a turnstile ends them.
    pub fn end_at(&mut self, depth: usize) {
        self.last.pop_if(|(own, _)| *own == depth);
    }

    fn who_disagrees(&self, first: Binary, second: Binary) -> Option<&'static str> {
        use Binary::{Comma, Iff, Implies, Semicolon, Strict};
        match (self.syntax, first, second) {
            // An equivalence has the same truth value however it is grouped.
            (_, _, Comma | Semicolon) | (_, Iff, Iff) | (_, Strict, Strict) => None,
            (_, Strict, _) | (_, _, Strict) => Some("books"),
            (Syntax::SatisfiableFile | Syntax::InToHyLo, ..) | (Syntax::Lwb, Implies, Iff) => {
                Some("the provers that read this format")
            }
            _ => None,
        }
    }
}
