//! The reader of formulas and arguments, which gathers all that it reads in one set of terms.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::doubts::Doubts;
use super::lexer::Lexer;
use super::parser::{Parser, Syntax};
use super::stack::Waiting;
use super::terms::{TermId, Terms};
use super::token::Kind;
use super::{Unreadable, latex, mistakes};
use crate::base::{Diagnostic, Limits, Span};
use crate::modal::{Atom, Forms, Modality};

/// Spans index the whole text that a method is given. After an error the reader is still usable.
pub(crate) struct Reader {
    pub terms: Terms,
    pub forms: Forms,
    /// Where a person may well have meant something other than what was read.
    pub warnings: Vec<Diagnostic>,
    pub(super) waiting: Vec<Waiting>,
    pub(super) max_terms: usize,
    pub(super) doubts: Doubts,
}

impl Reader {
    pub fn new(limits: &Limits) -> Reader {
        Reader {
            terms: Terms::default(),
            forms: Forms::default(),
            warnings: Vec::new(),
            waiting: Vec::new(),
            max_terms: (limits.max_steps / 2).min(1 << 28),
            doubts: Doubts::default(),
        }
    }

    pub fn formula(&mut self, text: &str, span: Span) -> Result<TermId, Unreadable> {
        Ok(Parser::new(self, text, span, Syntax::Formula).run()?.1)
    }

    /// The premises and the conclusion. A bare formula has no premises.
    pub fn argument(
        &mut self,
        text: &str,
        span: Span,
    ) -> Result<(Vec<TermId>, TermId), Unreadable> {
        Parser::new(self, text, span, Syntax::Argument).run()
    }

    /// Exactly one name.
    pub fn atom(&mut self, text: &str, span: Span) -> Result<Atom, Unreadable> {
        let mut lexer = Lexer::new(text, span);
        match [lexer.token(), lexer.token()] {
            [name, end] if name.kind == Kind::Name && end.kind == Kind::End => {
                self.named_atom(name.text, name.span)
            }
            [name, other] if name.kind == Kind::Name => Err(mistakes::not_an_atom(other)),
            [other, _] => Err(mistakes::not_an_atom(other)),
        }
    }

    /// The bare □ has the empty name.
    pub fn modality(&mut self, name: &str) -> Modality {
        let known = &mut self.forms.modalities;
        // Looking up an empty string is slow on some processors, and this is the commonest case.
        if name.is_empty() && known.count() > 0 && known.name(0).is_empty() {
            return Modality(0);
        }
        Modality(known.add(&normal_name(name)))
    }

    /// The modality that is `written` in the operator at `span`.
    pub(super) fn named_modality(
        &mut self,
        written: &str,
        span: Span,
    ) -> Result<Modality, Unreadable> {
        mistakes::check_visible(written, span)?;
        let known = self.forms.modalities.count();
        let modality = self.modality(written);
        if modality.0 == known {
            self.doubt_new_modality(modality, span);
        }
        Ok(modality)
    }

    /// The atom that is `written` at `span`.
    pub(super) fn named_atom(&mut self, written: &str, span: Span) -> Result<Atom, Unreadable> {
        let (name, known) = (normal_name(written), self.forms.atoms.count());
        mistakes::check_visible(written, span)?;
        let atom = Atom(self.forms.atoms.add(&name));
        if atom.0 == known {
            self.doubt_new_atom(atom, &name, span);
        }
        Ok(atom)
    }
}

/// One spelling for a name: Unicode's composed form, `p_1` for `p_{1}`, and `φ` for `\varphi`.
pub(super) fn normal_name(written: &str) -> Cow<'_, str> {
    if written.bytes().all(|byte| byte.is_ascii() && !matches!(byte, b'{' | b'\\')) {
        return Cow::Borrowed(written);
    }
    let command = if written.starts_with('\\') { latex::command(written) } else { "" };
    let (letter, rest) = match latex::letter(command) {
        Some(letter) => (letter, &written[1 + command.len()..]),
        None => ("", written),
    };
    let rest = rest.chars().filter(|c| !matches!(c, '{' | '}' | ' '));
    Cow::Owned(letter.chars().chain(rest).nfc().collect())
}
