//! The tokens of files that are made of Prolog-like terms: KSP's, TPTP's and QMLTP's.

use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Span};
use crate::statement::Unreadable;
use crate::statement::lexer::skip_spaces_and_comments;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WordClass {
    /// Letters, digits and `_`, from a letter or a digit on.
    Word,
    /// A word after one or more `$`.
    Defined,
    /// Text in single or double quotes.
    Quoted,
    /// One of the format's symbols, or else one character.
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FileToken<'t> {
    pub class: WordClass,
    pub text: &'t str,
    pub span: Span,
}

/// What sets one format's tokens apart.
pub(super) struct Lexicon {
    /// Those of several characters. A symbol comes before its prefixes.
    pub symbols: &'static [&'static str],
    pub has_slash_comments: bool,
}

/// The tokens of a text, with the next one in view.
#[derive(Clone)]
pub(super) struct Scanner<'t> {
    text: &'t str,
    lexicon: &'static Lexicon,
    pub next: FileToken<'t>,
    /// Where the token before it ends.
    pub end: u32,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, offset: u32, lexicon: &'static Lexicon) -> Scanner<'t> {
        let next = FileToken { class: WordClass::End, text: "", span: Span::empty(offset) };
        let mut scanner = Scanner { text, lexicon, next, end: offset };
        scanner.take();
        scanner
    }

    pub fn take(&mut self) -> FileToken<'t> {
        self.end = self.next.span.end;
        let mut rest = skip_spaces_and_comments(&self.text[self.end as usize..], b'%');
        while self.lexicon.has_slash_comments && rest.starts_with("//") {
            let after = rest.find(['\n', '\r']).map_or("", |end| &rest[end..]);
            rest = skip_spaces_and_comments(after, b'%');
        }
        let (class, length) = self.classify(rest);
        let start = if rest.is_empty() { self.end as usize } else { self.text.len() - rest.len() };
        let token =
            FileToken { class, text: &rest[..length], span: Span::from(start..start + length) };
        std::mem::replace(&mut self.next, token)
    }

    /// Takes the next token if it is `text`.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.next.text == text;
        if is_next {
            self.take();
        }
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Unreadable> {
        if self.eat(text) { Ok(()) } else { Err(self.next.instead_of(&format!("`{text}`"))) }
    }

    /// The token after the next one.
    pub fn second(&self) -> FileToken<'t> {
        let mut ahead = self.clone();
        ahead.take();
        ahead.next
    }

    /// Takes what comes before the next `,` or closing bracket that is not nested, and shows each
    /// token to `see`. A `.` before a space ends it too, since a bracket must then be missing.
    pub fn skip_term(&mut self, mut see: impl FnMut(FileToken<'t>)) -> Result<(), Unreadable> {
        let mut open = Vec::new();
        loop {
            let after = &self.text[self.next.span.end as usize..];
            let is_stop = self.next.text == "." && after.starts_with(char::is_whitespace);
            match (self.next.text, open.last()) {
                ("," | ")" | "]" | "}", None) => return Ok(()),
                (")", Some(&")")) | ("]", Some(&"]")) | ("}", Some(&"}")) => drop(open.pop()),
                ("(", _) => open.push(")"),
                ("[", _) => open.push("]"),
                ("{", _) => open.push("}"),
                (text, closer)
                    if is_stop || matches!(text, "" | ")" | "]" | "}" | "/*" | "'" | "\"") =>
                {
                    return Err(self.next.instead_of(&format!("`{}`", closer.unwrap_or(&")"))));
                }
                _ => {}
            }
            see(self.take());
        }
    }

    fn classify(&self, rest: &str) -> (WordClass, usize) {
        let word = |from: usize| {
            let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
            from + rest.bytes().skip(from).take_while(is_part).count()
        };
        match rest.as_bytes() {
            [] => (WordClass::End, 0),
            [b'(' | b')', ..] => (WordClass::Symbol, 1),
            [first, ..] if first.is_ascii_alphanumeric() => (WordClass::Word, word(0)),
            // TPTP's way to start the name of an atom with a capital.
            [b'`', b'A'..=b'Z', ..] => (WordClass::Word, word(1)),
            [b'$', b'$', ..] => (WordClass::Defined, word(2)),
            [b'$', ..] => (WordClass::Defined, word(1)),
            [b'\'' | b'"', ..] => {
                quoted_length(rest).map_or((WordClass::Symbol, 1), |n| (WordClass::Quoted, n))
            }
            [b'/', b'*', ..] => (WordClass::Symbol, 2),
            _ => {
                let symbol = self.lexicon.symbols.iter().find(|symbol| rest.starts_with(**symbol));
                let character = || rest.chars().next().map_or(0, char::len_utf8);
                (WordClass::Symbol, symbol.map_or_else(character, |symbol| symbol.len()))
            }
        }
    }
}

/// The length of the quotation that `text` starts with, if it is closed on its line.
fn quoted_length(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        match *bytes.get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

impl FileToken<'_> {
    pub fn is_word(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub fn is_number(&self) -> bool {
        self.class == WordClass::Word && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub fn quoted(&self) -> String {
        format!("`{}`", abbreviated(self.text, 40))
    }

    /// The error for this token, where `wanted` should be.
    pub fn instead_of(&self, wanted: &str) -> Unreadable {
        let foreign = self.text.chars().next().filter(|c| !c.is_ascii_graphic());
        let (code, message) = match (self.text, foreign) {
            ("", _) => (Code::MissingTerm, format!("expected {wanted}, but the file ends here")),
            ("/*", _) => (Code::UnterminatedComment, "this comment is never closed".to_owned()),
            ("'" | "\"", _) => (Code::UnterminatedString, "this quote is never closed".to_owned()),
            (_, Some(c)) => (
                Code::InvalidCharacter,
                format!("expected {wanted}, found {} (U+{:04X})", self.quoted(), u32::from(c)),
            ),
            _ => (Code::UnexpectedTerm, format!("expected {wanted}, found {}", self.quoted())),
        };
        Unreadable::at(code, self.span, message)
    }

    /// The error for a token that is right in its format, and beyond propositional modal logic.
    pub fn unsupported(&self, detail: impl Into<Detail>) -> Unreadable {
        Unreadable::at(Code::UnsupportedFormat, self.span, detail)
    }
}
