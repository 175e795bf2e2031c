//! The tokens of a formula.

use crate::base::Span;
use crate::base::text::abbreviated;
use crate::base::unicode::is_subscript;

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

/// The last two are Prolog's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    And,
    Or,
    Implies,
    /// `A ⥽ B` is `□(A → B)`.
    Strict,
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

impl Binary {
    /// The connective with the least rank binds tightest.
    pub fn rank(self) -> u8 {
        match self {
            Binary::And => 0,
            Binary::Or => 1,
            Binary::Implies | Binary::Strict => 2,
            Binary::Iff => 3,
            Binary::Comma => 4,
            Binary::Semicolon => 5,
        }
    }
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
        let opener = self.symbol();
        let rest = &self.text[opener.len()..];
        if matches!(opener, "[" | "<" | "⟨" | "\u{3008}") {
            let closer = rest.find([']', '>', '⟩', '\u{3009}']).unwrap_or(rest.len());
            let inside = rest[..closer].trim_matches(' ');
            if !inside.is_empty() {
                return inside;
            }
        }
        let index = self.text.split_once('_').map(|(_, name)| name.trim_matches(['{', '}', ' ']));
        index.or_else(|| Some(&self.text[self.text.find(is_subscript)?..])).unwrap_or_default()
    }

    /// How a connective is spelled, without the name or the power of a modal operator.
    pub fn symbol(&self) -> &'t str {
        let text = self.text;
        let length = match (self.kind, text.chars().next()) {
            (Kind::Box | Kind::Dia, Some(first)) if first.is_ascii_alphabetic() => {
                text.bytes().take_while(u8::is_ascii_alphabetic).count()
            }
            (Kind::Box | Kind::Dia, Some(first)) => first.len_utf8(),
            _ => text.len(),
        };
        &text[..length]
    }

    /// The same kind for all spellings of a connective.
    pub fn connective(&self) -> Kind {
        match self.kind {
            Kind::Sign(false) => Kind::Not,
            Kind::Binary(Binary::Comma) => Kind::Binary(Binary::And),
            Kind::Binary(Binary::Semicolon) => Kind::Binary(Binary::Or),
            kind => kind,
        }
    }

    /// The operator that a word stands for when a formula follows it. Elsewhere it is an atom.
    #[inline]
    pub fn prefix_word(&self) -> Option<Kind> {
        match self.text.as_bytes() {
            [] | [_] => None,
            [b'n' | b'N', b'o' | b'O', b't' | b'T'] => Some(Kind::Not),
            _ => indexed_operator(self.text).map(|(kind, _)| kind),
        }
    }

    /// Whether it can stand between two formulas.
    pub fn joins(&self) -> bool {
        matches!(self.kind, Kind::Binary(_) | Kind::Turnstile) || self.infix_word().is_some()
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

/// The operator that `word` starts with if that has a subscript, as in `K_a`, `K̂_a` or `Kₐ`, and
/// the subscript with all that follows it.
pub(super) fn indexed_operator(word: &str) -> Option<(Kind, &str)> {
    const OPERATORS: [(&str, Kind); 9] = [
        ("K\u{302}", Kind::Dia),
        ("B\u{302}", Kind::Dia),
        ("K", Kind::Box),
        ("B", Kind::Box),
        ("M", Kind::Dia),
        ("box", Kind::Box),
        ("Box", Kind::Box),
        ("dia", Kind::Dia),
        ("Dia", Kind::Dia),
    ];
    if !word.starts_with(['K', 'B', 'M', 'b', 'd', 'D']) {
        return None;
    }
    OPERATORS
        .iter()
        .find_map(|&(operator, kind)| Some((kind, as_subscript(word.strip_prefix(operator)?)?)))
}

/// `text` without its `_`, if it starts as a subscript.
pub(super) fn as_subscript(text: &str) -> Option<&str> {
    let lowered = text.starts_with(is_subscript).then_some(text);
    text.strip_prefix('_').filter(|index| !index.is_empty()).or(lowered)
}
