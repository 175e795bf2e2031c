//! Splitting the transcript of a formula into tokens, in all their spellings.

use super::latex;
use super::letters::Letters;
use super::token::{Binary, Bracket, Kind, Token};
use crate::base::Span;

const AND: Kind = Kind::Binary(Binary::And);
const OR: Kind = Kind::Binary(Binary::Or);
const IMPLIES: Kind = Kind::Binary(Binary::Implies);
const IFF: Kind = Kind::Binary(Binary::Iff);

#[derive(Clone)]
pub(super) struct Lexer<'t> {
    /// The text up to the end of the formula.
    text: &'t str,
    offset: usize,
    after_sign: bool,
    /// Whether `{ }` encloses a comment, as in InToHyLo, and not a formula.
    has_brace_comments: bool,
    letters: &'t Letters,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, span: Span) -> Lexer<'t> {
        let (text, offset) = (&text[..span.end as usize], span.start as usize);
        Lexer { text, offset, after_sign: false, has_brace_comments: false, letters: Letters::NONE }
    }

    pub fn with_letters(self, letters: &'t Letters) -> Lexer<'t> {
        Lexer { letters, ..self }
    }

    pub fn with_brace_comments(self) -> Lexer<'t> {
        Lexer { has_brace_comments: true, ..self }
    }

    /// The next token. At the end it is an empty [`Kind::End`], just after the last one.
    #[inline]
    pub fn token(&mut self) -> Token<'t> {
        let mut rest = skip_blanks(self.rest());
        while self.has_brace_comments
            && rest.starts_with('{')
            && let Some((_, after)) = rest.split_once('}')
        {
            rest = skip_blanks(after);
        }
        let start = if rest.is_empty() { self.offset } else { self.text.len() - rest.len() };
        let (kind, length) = self.letter(rest).unwrap_or_else(|| self.classify(rest));
        self.offset = start + length;
        self.after_sign = matches!(kind, Kind::Sign(_));
        Token { kind, span: Span::from(start..self.offset), text: &rest[..length] }
    }

    pub fn peek(&self) -> Token<'t> {
        self.clone().token()
    }

    /// The tokens before the end.
    pub fn tokens(mut self) -> impl Iterator<Item = Token<'t>> {
        std::iter::repeat_with(move || self.token()).take_while(|token| token.kind != Kind::End)
    }

    /// The text after the last token.
    pub fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    /// Passes over the next `bytes`, which the parser has read itself.
    pub fn skip(&mut self, bytes: usize) {
        self.offset += bytes;
    }

    /// Goes back to `offset`, which lies within the last token.
    pub fn go_back_to(&mut self, offset: usize) {
        self.offset = offset;
    }

    /// A token of `kind`, from the start of `first` to where the lexer now is.
    pub fn since(&self, first: Token<'t>, kind: Kind) -> Token<'t> {
        let range = first.span.start as usize..self.offset;
        Token { kind, text: &self.text[range.clone()], span: Span::from(range) }
    }

    /// A book's own operator. It needs no space after it, but `Box` and `False` stay words.
    #[inline]
    fn letter(&self, rest: &str) -> Option<(Kind, usize)> {
        let letter = self.letters.at_start_of(rest)?;
        let starts_with = |word: &str| {
            rest.split_at_checked(word.len()).is_some_and(|(start, after)| {
                start.eq_ignore_ascii_case(word) && !after.starts_with(is_name_part)
            })
        };
        let is_longer = |word: &str| word.len() > letter.text.len() && starts_with(word);
        if ["box", "dia", "true", "false", "not", "and"].into_iter().any(is_longer) {
            return None;
        }
        let length = letter.text.len();
        let kind = if letter.is_box { Kind::Box } else { Kind::Dia };
        Some((kind, length + braced_subscript_length(&rest[length..])))
    }

    #[inline]
    fn classify(&self, rest: &str) -> (Kind, usize) {
        match rest.as_bytes() {
            [] => (Kind::End, 0),
            [b'(', ..] => (Kind::Open(Bracket::Round), 1),
            [b')', ..] => (Kind::Close(Bracket::Round), 1),
            [b'{', ..] if self.has_brace_comments => (Kind::UnclosedComment, 1),
            [b'{', ..] => (Kind::Open(Bracket::Curly), 1),
            [b'}', ..] => (Kind::Close(Bracket::Curly), 1),
            [b']', ..] => (Kind::Close(Bracket::Square), 1),
            [b'_', ..] if starts_with_falsum(rest) => (Kind::Constant(false), 3),
            [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] => self.word(rest),
            [b'&', b'&', ..] | [b'/', b'\\', ..] => (AND, 2),
            [b'^', ..] if is_superscript(&rest[1..]) => (Kind::Invalid, 1),
            [b'&' | b'^', ..] => (AND, 1),
            [b'|', b'|', ..] | [b'!', b'!', ..] | [b'\\', b'/', ..] => (OR, 2),
            [b'|', b'=', ..] => (Kind::Turnstile, 2),
            [b'|', ..] => (OR, 1),
            [b'-' | b'=', b'>', ..] => (IMPLIES, 2),
            [b'-', b'-', b'>', ..] | [b'=', b'=', b'>', ..] => (IMPLIES, 3),
            [b'<', b'-' | b'=', b'>', ..] => (IFF, 3),
            [b'<', b'-', b'-', b'>', ..] | [b'<', b'=', b'=', b'>', ..] => (IFF, 4),
            [b'+', b'+', ..] => (Kind::Sign(true), 2),
            [b'-', b'-', ..] => (Kind::Sign(false), 2),
            [b'~' | b'-' | b'!', ..] => (Kind::Not, 1),
            [b'[', ..] => match bracketed_name(rest, "[", "]") {
                Some(length) => modal(Kind::Box, rest, length),
                None => (Kind::Open(Bracket::Square), 1),
            },
            [b'<', ..] => diamond(rest, "<", ">"),
            [b',', ..] => (Kind::Binary(Binary::Comma), 1),
            [b';', ..] => (Kind::Binary(Binary::Semicolon), 1),
            [b'.', ..] => (Kind::Dot, 1),
            [b'/', b'*', ..] => (Kind::UnclosedComment, 2),
            [b'$', ..] if rest.starts_with("$true") => (Kind::Constant(true), "$true".len()),
            [b'$', ..] if rest.starts_with("$false") => (Kind::Constant(false), "$false".len()),
            [b'\\', b'{', ..] => (Kind::Open(Bracket::Curly), 2),
            [b'\\', b'}', ..] => (Kind::Close(Bracket::Curly), 2),
            // The transcript has a symbol for every command that is known.
            [b'\\', ..] => (Kind::Invalid, 1 + latex::command(rest).len()),
            _ => self.symbol(rest),
        }
    }

    fn symbol(&self, rest: &str) -> (Kind, usize) {
        let first = rest.chars().next().unwrap_or_default();
        let kind = match first {
            '∧' | '⋀' | '·' | '⋅' | '∙' | '•' => AND,
            '∨' | '⋁' => OR,
            '→' | '⇒' | '⟶' | '⟹' | '⊃' => IMPLIES,
            '↔' | '⇔' | '⟷' | '⟺' | '≡' => IFF,
            '⥽' => Kind::Binary(Binary::Strict),
            '¬' | '−' | '∼' => Kind::Not,
            '□' | '◻' | '☐' | '⬜' | '◽' | '▫' | '❏' | '▢' => {
                return modal(Kind::Box, rest, first.len_utf8());
            }
            '◇' | '◊' | '⋄' | '♢' | '⬦' | '⬨' | '⟡' | '⬫' => {
                return modal(Kind::Dia, rest, first.len_utf8());
            }
            '⟨' => return diamond(rest, "⟨", "⟩"),
            '\u{3008}' => return diamond(rest, "\u{3008}", "\u{3009}"),
            '⊤' => Kind::Constant(true),
            '⊥' => Kind::Constant(false),
            '⊢' | '⊨' | '⊧' | '⊩' | '∴' => Kind::Turnstile,
            _ if first.is_alphanumeric() => return self.word(rest),
            _ => Kind::Invalid,
        };
        (kind, first.len_utf8())
    }

    #[inline]
    fn word(&self, rest: &str) -> (Kind, usize) {
        let mut length = name_length(rest, self.after_sign);
        if length > 3
            && matches!(rest.get(..3), Some("box" | "dia"))
            && rest[3..].starts_with(is_raised_digit)
        {
            length = 3;
        }
        let is = |word: &str| word.eq_ignore_ascii_case(&rest[..length]);
        match length {
            3 if is("box") => (Kind::Box, length),
            3 if is("dia") => (Kind::Dia, length),
            4 if is("true") => (Kind::Constant(true), length),
            5 if is("false") => (Kind::Constant(false), length),
            _ => (Kind::Name, with_braced_subscript(rest, length)),
        }
    }
}

/// `text` from its first character that is neither space nor in a comment.
#[inline]
pub(super) fn skip_blanks(text: &str) -> &str {
    skip_spaces_and_comments(text, b'#')
}

/// A line comment starts with `%` or `other_mark`.
#[inline]
pub(super) fn skip_spaces_and_comments(mut text: &str, other_mark: u8) -> &str {
    loop {
        text = match text.as_bytes() {
            [b' ' | b'\t'..=b'\r' | 0x1a, ..] => &text[1..],
            [b'%' | b'#' | b'/', ..] => match comment_length(text, other_mark) {
                Some(length) => &text[length..],
                None => return text,
            },
            [0x80..=0xff, ..] => match text.strip_prefix(is_blank) {
                Some(after) => after,
                None => return text,
            },
            _ => return text,
        };
    }
}

/// The length of the comment that `text` starts with, if it starts with a whole one.
pub(super) fn comment_length(text: &str, other_mark: u8) -> Option<usize> {
    match text.as_bytes() {
        [mark, ..] if *mark == b'%' || *mark == other_mark => {
            Some(memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len()))
        }
        [b'/', b'*', ..] => Some(text[2..].find("*/")? + "/**/".len()),
        _ => None,
    }
}

/// Editors and web pages leave these behind; the last ones select how a symbol is drawn.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{fe0e}' | '\u{fe0f}')
}

/// Whether `name` is read as an atom, after `++` if it has a hyphen.
pub(super) fn is_atom(name: &str) -> bool {
    let lexer = Lexer { after_sign: true, ..Lexer::new(name, Span::from(0..name.len())) };
    lexer.classify(name) == (Kind::Name, name.len())
}

pub(super) fn is_raised_digit(c: char) -> bool {
    matches!(c, '⁰' | '¹' | '²' | '³' | '⁴'..='⁹')
}

pub(super) fn is_name_part(c: char) -> bool {
    matches!(c, '_' | '\'' | '′' | '\u{300}'..='\u{36f}') || c.is_alphanumeric()
}

/// Only after `++` or `--` may a name hold a `-`, as in a certificate.
#[inline]
fn name_length(text: &str, with_hyphens: bool) -> usize {
    let is_part = |at: usize, c: char| match c {
        '-' => with_hyphens && text[at + 1..].starts_with(char::is_alphanumeric),
        '_' => !starts_with_falsum(&text[at..]),
        _ => is_name_part(c),
    };
    let plain = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
    let mut others = text[plain..].char_indices().map(|(at, c)| (plain + at, c));
    others.find(|&(at, c)| !is_part(at, c)).map_or(text.len(), |(at, _)| at)
}

fn starts_with_falsum(text: &str) -> bool {
    text.strip_prefix("_|_").is_some_and(|after| !after.starts_with(is_name_part))
}

/// The length of a name whose first `length` bytes may go on as `p_` does in `p_{1}'`.
#[inline]
fn with_braced_subscript(text: &str, length: usize) -> usize {
    if !text[..length].ends_with('_') {
        return length;
    }
    let Some(braced) = bracketed_name(&text[length..], "{", "}") else { return length };
    text.len() - text[length + braced..].trim_start_matches(['\'', '′']).len()
}

/// The length of `open`, a name or nothing, and `close`, if `text` starts so.
fn bracketed_name(text: &str, open: &str, close: &str) -> Option<usize> {
    let name = text.strip_prefix(open)?.trim_start_matches(' ');
    let mut length = name_length(name, false);
    // The brackets of an operator may hold a name such as `K_{a}`.
    if open != "{" {
        length = with_braced_subscript(name, length);
    }
    let after = name[length..].trim_start_matches(' ').strip_prefix(close)?;
    Some(text.len() - after.len())
}

/// In `p^2` and `p^{n}` the `^` is no conjunction.
fn is_superscript(after: &str) -> bool {
    after.starts_with(|c: char| c.is_ascii_digit()) || bracketed_name(after, "{", "}").is_some()
}

fn diamond(text: &str, open: &str, close: &str) -> (Kind, usize) {
    match bracketed_name(text, open, close) {
        Some(length) => modal(Kind::Dia, text, length),
        None => (Kind::Invalid, open.len()),
    }
}

/// A modal operator of `length` bytes. One without a name may be followed by one, as in `□_{a}`.
#[inline]
fn modal(kind: Kind, text: &str, length: usize) -> (Kind, usize) {
    let subscript = braced_subscript_length(&text[length..]);
    let is_named = subscript > 0 && text[..length].contains(is_name_part);
    (kind, if is_named { length } else { length + subscript })
}

/// The length of the `_{a}` that `text` starts with, or 0.
#[inline]
fn braced_subscript_length(text: &str) -> usize {
    let braced = text.strip_prefix('_').and_then(|rest| bracketed_name(rest, "{", "}"));
    braced.map_or(0, |length| 1 + length)
}
