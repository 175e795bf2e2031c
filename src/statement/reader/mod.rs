//! The reader of formulas and arguments, which gathers all that it reads in one set of terms.

pub(super) mod modalities;
pub(super) mod parser;
pub(super) mod plain;
mod signs;
mod slips;
pub(super) mod stack;
mod subscripts;

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use self::modalities::Attitudes;
use self::parser::{Argument, Parser};
use self::plain::SeenSymbols;
use self::plain::names::NewNames;
use self::plain::usual_letters::PlaceAbove;
use self::stack::Waiting;
use super::letters::Letters;
use super::lexer::Lexer;
use super::syntax::Syntax;
use super::terms::{TermId, Terms};
use super::token::Kind;
use super::{Unreadable, mistakes};
use crate::base::{Diagnostic, Limits, Span};
use crate::modal::{Atom, Forms, Modality};

/// Spans index the whole text that a method is given, which is a transcript. After an error the reader is still usable.
pub(crate) struct Reader {
    pub terms: Terms,
    pub forms: Forms,
    /// Where a person may well have meant something other than what was read.
    pub warnings: Vec<Diagnostic>,
    pub letters: Letters,
    /// Whether the statement is in LaTeX, where `K_ap` is `K_a p`.
    pub is_tex: bool,
    /// Where a fix can put an `operators` line.
    pub place_above: Option<PlaceAbove>,
    pub(super) waiting: Vec<Waiting>,
    pub(super) max_terms: usize,
    pub(super) new_names: NewNames,
    /// The atoms with short names, by the bytes that were written. Most are met again and again.
    short_atoms: FxHashMap<[u8; 8], Atom>,
    pub(super) attitudes: Attitudes,
    /// Whether a formula so far was plainly in the certificate's syntax.
    pub(super) has_seen_signs: bool,
}

impl Reader {
    pub fn new(limits: &Limits) -> Reader {
        Reader {
            terms: Terms::default(),
            forms: Forms::default(),
            warnings: Vec::new(),
            letters: Letters::default(),
            is_tex: false,
            place_above: None,
            waiting: Vec::new(),
            max_terms: (limits.max_steps / 2).min(1 << 28),
            new_names: NewNames::default(),
            short_atoms: FxHashMap::default(),
            attitudes: Attitudes::default(),
            has_seen_signs: false,
        }
    }

    pub fn formula(&mut self, text: &str, span: Span) -> Result<TermId, Unreadable> {
        Ok(self.parse(text, span, Syntax::Formula)?.conclusion)
    }

    pub fn argument(&mut self, text: &str, span: Span) -> Result<Argument, Unreadable> {
        self.parse(text, span, Syntax::Argument)
    }

    pub(super) fn parse(
        &mut self,
        text: &str,
        span: Span,
        syntax: Syntax,
    ) -> Result<Argument, Unreadable> {
        self.doubt_bars(text, span);
        let letters = self.letters.clone();
        Parser::new(self, &letters, text, span, syntax).run()
    }

    /// Exactly one name.
    pub fn atom(&mut self, text: &str, span: Span) -> Result<Atom, Unreadable> {
        let letters = self.letters.clone();
        let mut lexer = Lexer::new(text, span).with_letters(&letters);
        match [lexer.token(), lexer.token()] {
            [name, end] if name.kind == Kind::Name && end.kind == Kind::End => {
                let mut symbols = SeenSymbols::new(text, span, Syntax::Formula);
                symbols.token(self, name, Modality::default())?;
                symbols.finish(self)?;
                self.named_atom(name.text, name.span)
            }
            [name, other] if name.kind == Kind::Name => Err(mistakes::not_an_atom(other)),
            [other, _] => Err(mistakes::not_an_atom(other)),
        }
    }

    /// The atom that is `written` at `span`.
    pub(super) fn named_atom(&mut self, written: &str, span: Span) -> Result<Atom, Unreadable> {
        // No name has a blank, so the padding is no part of one.
        let mut padded = [b' '; 8];
        let is_short = padded
            .get_mut(..written.len())
            .map(|it| it.copy_from_slice(written.as_bytes()))
            .is_some();
        if is_short && let Some(&atom) = self.short_atoms.get(&padded) {
            return Ok(atom);
        }
        let (name, known) = (normal_name(written), self.forms.atoms.count());
        mistakes::check_visible(written, span)?;
        let atom = Atom(self.forms.atoms.add(&name));
        if atom.0 == known {
            self.new_names.atoms.push((atom.0, span));
        } else if is_short {
            self.short_atoms.insert(padded, atom);
        }
        Ok(atom)
    }
}

/// One spelling for a name: Unicode's composed form, and `K_a` for `K_{a}`.
pub(super) fn normal_name(written: &str) -> Cow<'_, str> {
    if written.bytes().all(|byte| byte.is_ascii() && byte != b'{') {
        return Cow::Borrowed(written);
    }
    Cow::Owned(written.chars().filter(|c| !matches!(c, '{' | '}' | ' ')).nfc().collect())
}
