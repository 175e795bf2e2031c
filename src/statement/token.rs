//! The tokens of a formula.

use crate::base::Span;
use crate::base::text::abbreviated;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Constant(bool),
    Not,
    /// `++` or `--`
    Sign(bool),
    Box,
    Dia,
    Binary(Binary),
    Turnstile,
    Open(Bracket),
    Close(Bracket),
    Dot,
    UnclosedComment,
    /// A character, or a LaTeX command, that no formula has.
    Invalid,
    End,
}

/// From the one that binds tightest. The last two are Prolog's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binary {
    And,
    Or,
    Implies,
    Iff,
    Comma,
    Semicolon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    pub span: Span,
    pub text: &'t str,
}

impl Kind {
    pub fn starts_formula(self) -> bool {
        matches!(
            self,
            Kind::Name
                | Kind::Constant(_)
                | Kind::Not
                | Kind::Sign(_)
                | Kind::Box
                | Kind::Dia
                | Kind::Open(_)
        )
    }
}

impl<'t> Token<'t> {
    /// The `a` of `[a]`, `<a>`, `□_{a}` and their kin; empty for an operator without a name.
    pub fn modality(&self) -> &'t str {
        let name = if self.text.starts_with(['[', '<', '⟨']) && !self.text.ends_with('}') {
            self.text.trim_matches(['[', ']', '<', '>', '⟨', '⟩'])
        } else if let Some(rest) = self.text.strip_prefix("\\langle") {
            rest.trim_end_matches("\\rangle")
        } else {
            self.text.split_once('_').map_or("", |(_, name)| name.trim_matches(['{', '}']))
        };
        name.trim_matches(' ')
    }

    /// The connective that a word stands for when it follows a formula. Elsewhere it is an atom.
    pub fn infix_word(&self) -> Option<Binary> {
        let is = |word: &str| self.text.eq_ignore_ascii_case(word);
        match self.kind {
            Kind::Name if is("v") || is("or") => Some(Binary::Or),
            Kind::Name if is("and") => Some(Binary::And),
            _ => None,
        }
    }

    pub fn quoted(&self) -> String {
        format!("`{}`", abbreviated(self.text, 40))
    }
}
