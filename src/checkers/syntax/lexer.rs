//! Tokens, by the lexical rules of Teyjus. Lexing can start at any token, since it has no state.

use crate::base::Span;
use crate::base::text::is_control;
use crate::base::unicode::is_invisible;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TermTokenKind {
    OpenParen,
    CloseParen,
    OpenList,
    CloseList,
    Name,
    Variable,
    Hole,
    Number,
    String,
    Dot,
    /// `:-`
    Neck,
    Bar,
    Semicolon,
    Comma,
    Equals,
    /// `::`
    Cons,
    /// `!!`, `!-!` or `!+!`
    Or,
    /// `&&`, `&-&` or `&+&`
    And,
    Lambda,
    Comment,
    InvalidCharacter,
    /// A name with an invisible character in it.
    InvisibleName,
    UnterminatedString,
    UnterminatedComment,
    /// A closing bracket that closes nothing. Only `repair` makes these.
    Stray,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TermToken {
    pub kind: TermTokenKind,
    pub span: Span,
}

/// The tokens of a text, comments included.
pub(crate) struct TermLexer<'t> {
    text: &'t str,
    pub(super) offset: usize,
}

impl<'t> TermLexer<'t> {
    /// Starts at `offset`, which is not inside a token.
    pub fn new(text: &'t str, offset: u32) -> TermLexer<'t> {
        TermLexer { text, offset: offset as usize }
    }
}

impl Iterator for TermLexer<'_> {
    type Item = TermToken;

    #[inline]
    fn next(&mut self) -> Option<TermToken> {
        let bytes = self.text.as_bytes();
        loop {
            let start = self.offset;
            let (kind, length) = match *bytes.get(start)? {
                b' ' | b'\t'..=b'\r' => (None, 1),
                b'(' => (Some(TermTokenKind::OpenParen), 1),
                b')' => (Some(TermTokenKind::CloseParen), 1),
                b'a'..=b'z' => name(TermTokenKind::Name, &self.text[start..]),
                _ => rarer_token(&self.text[start..]),
            };
            self.offset += length;
            if let Some(kind) = kind {
                return Some(TermToken { kind, span: Span::from(start..self.offset) });
            }
        }
    }
}

/// The kind and length of the token that `rest` starts with; no kind for whitespace.
fn rarer_token(rest: &str) -> (Option<TermTokenKind>, usize) {
    let bytes = rest.as_bytes();
    let (kind, length) = match bytes {
        [b'[', ..] => (TermTokenKind::OpenList, 1),
        [b']', ..] => (TermTokenKind::CloseList, 1),
        [b',', ..] => (TermTokenKind::Comma, 1),
        [b'.', ..] => (TermTokenKind::Dot, 1),
        [b'|', ..] => (TermTokenKind::Bar, 1),
        [b';', ..] => (TermTokenKind::Semicolon, 1),
        // Some of these are Prolog's, and are read only to be refused by name.
        [b'=', b'<' | b'>' | b'=', ..]
        | [b'>' | b'<', b'=', ..]
        | [b'\\', b'=' | b'+', b' ' | b'(', ..] => (TermTokenKind::Name, 2),
        [b'=', ..] => (TermTokenKind::Equals, 1),
        [b'\\', ..] => (TermTokenKind::Lambda, 1),
        [b':', b'-', ..] => (TermTokenKind::Neck, 2),
        [b':', b':', ..] => (TermTokenKind::Cons, 2),
        [b'+', b'+', ..] | [b'-', b'-', ..] => (TermTokenKind::Name, 2),
        [b'%', ..] => {
            (TermTokenKind::Comment, memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len()))
        }
        [b'/', b'*', ..] => block_comment(bytes),
        [b'"', ..] => string(bytes),
        // A colour code is one fault, and its `[` is no bracket.
        [0x1b, b'[', rest @ ..] => {
            let parameters =
                rest.iter().take_while(|byte| byte.is_ascii_digit() || **byte == b';').count();
            (
                TermTokenKind::InvalidCharacter,
                2 + parameters
                    + usize::from(rest.get(parameters).is_some_and(u8::is_ascii_alphabetic)),
            )
        }
        [b'0'..=b'9', ..] => return name(TermTokenKind::Number, rest),
        _ => match (connective(bytes), rest.chars().next().unwrap_or_default()) {
            (Some(connective), _) => connective,
            (_, first) if is_space(first) => return (None, first.len_utf8()),
            (_, first) => {
                let is_variable = first == '_' || first.is_uppercase();
                match name(
                    if is_variable { TermTokenKind::Variable } else { TermTokenKind::Name },
                    rest,
                ) {
                    (_, 0) => (TermTokenKind::InvalidCharacter, first.len_utf8()),
                    (_, 1) if first == '_' => (TermTokenKind::Hole, 1),
                    token => return token,
                }
            }
        },
    };
    (Some(kind), length)
}

/// Whitespace, with the invisible characters that editors and web pages leave behind.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

fn connective(bytes: &[u8]) -> Option<(TermTokenKind, usize)> {
    match bytes {
        [b'&', b'&', ..] => Some((TermTokenKind::And, 2)),
        [b'!', b'!', ..] => Some((TermTokenKind::Or, 2)),
        [b'&', b'+' | b'-', b'&', ..] => Some((TermTokenKind::And, 3)),
        [b'!', b'+' | b'-', b'!', ..] => Some((TermTokenKind::Or, 3)),
        _ => None,
    }
}

/// The name that `rest` starts with, which is of this `kind` unless it hides a character.
#[inline]
fn name(mut kind: TermTokenKind, rest: &str) -> (Option<TermTokenKind>, usize) {
    let bytes = rest.as_bytes();
    let mut length = 0;
    loop {
        while bytes.get(length).is_some_and(u8::is_ascii_alphanumeric) {
            length += 1;
        }
        length += match &bytes[length..] {
            [] | [b' ' | b')', ..] | [b'/', b'*', ..] => break,
            [b'_' | b'\'' | b'-' | b'+' | b'*' | b'/' | b'^' | b'<' | b'>' | b'`', ..] => 1,
            [b'?' | b'@' | b'#' | b'$' | b'~', ..] => 1,
            tail @ [b'&' | b'!', ..] if connective(tail).is_none() => 1,
            [byte, ..] if byte.is_ascii() => break,
            _ => match beyond_ascii(&rest[length..], length == 0) {
                NamePart::Visible(more) => more,
                NamePart::Invisible(more) => {
                    kind = TermTokenKind::InvisibleName;
                    more
                }
                NamePart::None => break,
            },
        };
    }
    (Some(kind), length)
}

/// How a name goes on, with a length in bytes.
enum NamePart {
    Visible(usize),
    Invisible(usize),
    None,
}

#[cold]
fn beyond_ascii(rest: &str, is_first: bool) -> NamePart {
    let Some(c) = rest.chars().next() else { return NamePart::None };
    if !is_invisible(c) {
        // A combining accent belongs to its letter.
        let is_accent = !is_first && ('\u{300}'..'\u{370}').contains(&c);
        return if c.is_alphanumeric() || is_accent {
            NamePart::Visible(c.len_utf8())
        } else {
            NamePart::None
        };
    }
    // A zero-width space after a name is only space. Inside one it would split the name unseen.
    let after_spaces = rest.trim_start_matches(|c| is_invisible(c) && is_space(c));
    if after_spaces.len() == rest.len() {
        NamePart::Invisible(c.len_utf8())
    } else if after_spaces.starts_with(|c: char| c.is_alphanumeric() || "_'-".contains(c)) {
        NamePart::Invisible(rest.len() - after_spaces.len())
    } else {
        NamePart::None
    }
}

fn block_comment(bytes: &[u8]) -> (TermTokenKind, usize) {
    let (mut depth, mut at) = (1usize, 2);
    while let Some(skipped) = memchr::memchr2(b'/', b'*', &bytes[at..]) {
        at += skipped;
        match &bytes[at..] {
            [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b'/', ..] if depth == 1 => return (TermTokenKind::Comment, at + 2),
            [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    (TermTokenKind::UnterminatedComment, bytes.len())
}

/// A string ends with its line, unless the line end is escaped or inside a gap `\ … \`.
fn string(bytes: &[u8]) -> (TermTokenKind, usize) {
    let mut at = 1;
    loop {
        at += match &bytes[at..] {
            [] | [b'\n' | b'\r', ..] => return (TermTokenKind::UnterminatedString, at),
            [b'"', ..] => return (TermTokenKind::String, at + 1),
            [b'\\', b'"' | b'\\', ..] => 2,
            [b'\\', tail @ ..] => 1 + gap_length(tail),
            _ => 1,
        };
    }
}

/// The length of the whitespace, and the `\` that may end it, after a `\` in a string.
fn gap_length(tail: &[u8]) -> usize {
    let spaces = tail.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
    spaces + usize::from(spaces > 0 && tail.get(spaces) == Some(&b'\\'))
}

/// The value of a string token.
pub(crate) fn unquote(token: &str) -> String {
    let inner = token.strip_prefix('"').unwrap_or(token);
    let mut rest = inner.strip_suffix('"').unwrap_or(inner);
    let mut value = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        value.push_str(before);
        let code = |from: usize, radix: u32, most: usize| {
            let digits =
                escape[from..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
            let number = u32::from_str_radix(&escape[from..from + digits], radix).ok();
            (number.and_then(char::from_u32), from + digits)
        };
        let (meant, length) = match escape.as_bytes() {
            [b'x', digit, ..] if digit.is_ascii_hexdigit() => code(1, 16, 2),
            [b'0'..=b'9', ..] => code(0, 10, 3),
            [b'^', letter @ b'@'..=b'z', ..] => (Some(char::from(letter & 0x1f)), 2),
            tail @ [space, ..] if space.is_ascii_whitespace() => (None, gap_length(tail)),
            [letter, ..] => match b"abtnvfred\"\\".iter().position(|known| known == letter) {
                Some(position) => {
                    (Some(char::from(b"\x07\x08\t\n\x0b\x0c\r\x1b\x7f\"\\"[position])), 1)
                }
                None => (Some('\\'), 0),
            },
            [] => (Some('\\'), 0),
        };
        value.extend(meant);
        rest = &escape[length..];
    }
    value + rest
}

/// The string token whose value is `value`.
pub(crate) fn quote(value: &str) -> String {
    let escaped = value.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        '\0'..='\u{ff}' if c.is_control() => format!("\\x{:02x}", u32::from(c)),
        _ if is_control(c) => " ".to_owned(),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// The comments in `span`, which starts and ends between tokens.
pub(crate) fn comments(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let tokens = TermLexer::new(&text[..span.end as usize], span.start);
    tokens.filter(|token| token.kind == TermTokenKind::Comment).map(|token| token.span)
}

pub(crate) fn is_variable_name(name: &str) -> bool {
    TermLexer::new(name, 0).next()
        == Some(TermToken { kind: TermTokenKind::Variable, span: Span::from(0..name.len()) })
}
