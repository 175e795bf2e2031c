//! The tokens of a formula, in all their spellings.

use crate::base::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Constant(bool),
    Not,
    /// `++` or `--`
    Sign(bool),
    Box,
    Dia,
    Binary(Connective),
    Open,
    Close,
    Dot,
    UnclosedComment,
    Invalid,
    End,
}

/// From the one that binds tightest. The last two are Prolog's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Connective {
    And,
    Or,
    Implies,
    Iff,
    Comma,
    Semicolon,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    pub span: Span,
    pub text: &'t str,
}

/// Longer spellings come before those that they start with.
const SPELLINGS: [(Kind, &[&str]); 17] = [
    (Kind::Open, &["("]),
    (Kind::Close, &[")"]),
    (Kind::Binary(Connective::And), &["&&", "&", "∧", "/\\"]),
    (Kind::Binary(Connective::Or), &["||", "|", "∨", "!!", "\\/"]),
    (Kind::Binary(Connective::Implies), &["->", "=>", "-->", "==>", "→", "⇒", "⟶", "⟹", "⊃"]),
    (Kind::Binary(Connective::Iff), &["<->", "<=>", "<-->", "<==>", "↔", "⇔", "⟷", "⟺", "≡"]),
    (Kind::Sign(true), &["++"]),
    (Kind::Sign(false), &["--"]),
    (Kind::Not, &["~", "-", "¬", "!", "−", "∼"]),
    (Kind::Box, &["□", "◻", "☐", "⬜"]),
    (Kind::Dia, &["◇", "◊", "⋄", "♢"]),
    (Kind::Constant(true), &["⊤", "$true"]),
    (Kind::Constant(false), &["⊥", "$false"]),
    (Kind::Binary(Connective::Comma), &[","]),
    (Kind::Binary(Connective::Semicolon), &[";"]),
    (Kind::Dot, &["."]),
    (Kind::UnclosedComment, &["/*"]),
];

const WORDS: [(&str, Kind); 4] = [
    ("box", Kind::Box),
    ("dia", Kind::Dia),
    ("true", Kind::Constant(true)),
    ("false", Kind::Constant(false)),
];

#[derive(Clone)]
pub(super) struct Lexer<'t> {
    /// The text up to the end of the formula.
    text: &'t str,
    offset: usize,
    after_sign: bool,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, span: Span) -> Lexer<'t> {
        Lexer { text: &text[..span.end as usize], offset: span.start as usize, after_sign: false }
    }

    /// The next token. At the end it is an empty [`Kind::End`], just after the last one.
    pub fn token(&mut self) -> Token<'t> {
        let rest = skip_blanks(&self.text[self.offset..]);
        let start = if rest.is_empty() { self.offset } else { self.text.len() - rest.len() };
        let (kind, length) = self.classify(rest);
        self.offset = start + length;
        self.after_sign = matches!(kind, Kind::Sign(_));
        Token { kind, span: Span::from(start..self.offset), text: &rest[..length] }
    }

    /// The tokens before the end.
    pub fn tokens(mut self) -> impl Iterator<Item = Token<'t>> {
        std::iter::repeat_with(move || self.token()).take_while(|token| token.kind != Kind::End)
    }

    fn classify(&self, rest: &str) -> (Kind, usize) {
        let Some(first) = rest.chars().next() else { return (Kind::End, 0) };
        if first.is_alphanumeric() || first == '_' {
            let length = name_length(rest, self.after_sign);
            let word = WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(&rest[..length]));
            return (word.map_or(Kind::Name, |&(_, kind)| kind), length);
        }
        let spelled = SPELLINGS.iter().find_map(|&(kind, spellings)| {
            Some((kind, spellings.iter().find(|spelling| rest.starts_with(**spelling))?.len()))
        });
        spelled.or_else(|| bracketed_modality(rest)).unwrap_or((Kind::Invalid, first.len_utf8()))
    }
}

impl<'t> Token<'t> {
    /// The `r1` of `[r1]` or `<r1>`; empty for a modal operator without a name.
    pub fn modality(&self) -> &'t str {
        let inner = self.text.strip_prefix(['[', '<']).and_then(|t| t.strip_suffix([']', '>']));
        inner.unwrap_or_default().trim()
    }
}

/// `text` from its first character that is neither space nor in a comment.
pub(super) fn skip_blanks(mut text: &str) -> &str {
    // Editors and web pages leave these behind; the last ones select how a symbol is drawn.
    let is_blank = |c: char| {
        c.is_whitespace()
            || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}' | '\u{fe0e}' | '\u{fe0f}')
    };
    loop {
        text = text.trim_start_matches(is_blank);
        if text.starts_with(['%', '#']) {
            text = text.trim_start_matches(|c| c != '\n' && c != '\r');
        } else if let Some((_, after)) = text.strip_prefix("/*").and_then(|t| t.split_once("*/")) {
            text = after;
        } else {
            return text;
        }
    }
}

/// Only after `++` or `--` may a name hold a `-`, as in a certificate.
fn name_length(text: &str, with_hyphens: bool) -> usize {
    let is_part = |at: usize, c: char| match c {
        '_' | '\'' | '′' | '\u{300}'..='\u{36f}' => true,
        '-' => with_hyphens && text[at + 1..].starts_with(char::is_alphanumeric),
        _ => c.is_alphanumeric(),
    };
    text.char_indices().find(|&(at, c)| !is_part(at, c)).map_or(text.len(), |(at, _)| at)
}

/// `[]`, `<>`, `[r1]` or `<r1>`
fn bracketed_modality(text: &str) -> Option<(Kind, usize)> {
    let (kind, close) = match text.as_bytes().first()? {
        b'[' => (Kind::Box, ']'),
        b'<' => (Kind::Dia, '>'),
        _ => return None,
    };
    let name = text[1..].trim_start_matches(' ');
    let after = name[name_length(name, false)..].trim_start_matches(' ').strip_prefix(close)?;
    Some((kind, text.len() - after.len()))
}
