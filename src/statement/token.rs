//! The tokens of a formula.

use super::latex;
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
        let inside = match opener {
            "[" | "<" | "⟨" | "\\langle" => {
                let rest = &self.text[opener.len()..];
                let closer =
                    ["]", ">", "⟩", "\\rangle"].iter().filter_map(|end| rest.find(end)).min();
                rest[..closer.unwrap_or(rest.len())].trim_matches(' ')
            }
            _ => "",
        };
        if !inside.is_empty() {
            return inside;
        }
        self.text.split_once('_').map_or("", |(_, name)| name.trim_matches(['{', '}', ' ']))
    }

    /// How a connective is spelled, without the name or the power of a modal operator.
    pub fn symbol(&self) -> &'t str {
        let text = self.text;
        let length = match (self.kind, text.chars().next()) {
            (Kind::Box | Kind::Dia, Some('\\')) => 1 + latex::command(text).len(),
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
    pub fn prefix_word(&self) -> Option<Kind> {
        match self.text.as_bytes() {
            [b'n' | b'N', b'o' | b'O', b't' | b'T'] => Some(Kind::Not),
            [b'K' | b'B', b'_', _, ..] | [b'b' | b'B', b'o', b'x', b'_', _, ..] => Some(Kind::Box),
            [b'd' | b'D', b'i', b'a', b'_', _, ..] => Some(Kind::Dia),
            _ => None,
        }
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

/// What the LaTeX `command` is, without its backslash.
pub(super) fn kind_of_command(command: &str) -> Kind {
    match command {
        "Box" | "square" | "box" | "nec" => Kind::Box,
        "Diamond" | "lozenge" | "diamond" | "diamondsuit" | "Dia" | "dia" | "poss" => Kind::Dia,
        "lnot" | "neg" | "sim" => Kind::Not,
        "land" | "wedge" | "cdot" => Kind::Binary(Binary::And),
        "lor" | "vee" => Kind::Binary(Binary::Or),
        "to" | "rightarrow" | "Rightarrow" | "longrightarrow" | "Longrightarrow" | "implies"
        | "supset" | "lif" => Kind::Binary(Binary::Implies),
        "leftrightarrow" | "Leftrightarrow" | "longleftrightarrow" | "Longleftrightarrow"
        | "iff" | "equiv" | "liff" => Kind::Binary(Binary::Iff),
        "strictif" | "fishhookright" => Kind::Binary(Binary::Strict),
        "top" | "ltrue" => Kind::Constant(true),
        "bot" | "perp" | "lfalse" => Kind::Constant(false),
        "vdash" | "models" | "vDash" | "therefore" => Kind::Turnstile,
        _ if latex::letter(command).is_some() => Kind::Name,
        _ => Kind::Invalid,
    }
}
