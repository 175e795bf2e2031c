//! A cursor in one line of a document.

use crate::base::text::{abbreviated, printable};
use crate::base::{Code, Detail, LineNumber, Span};
use crate::statement::Unreadable;
use crate::tableau::problem::Number;

const TAB_WIDTH: usize = 4;
pub(crate) const OPENING_QUOTES: [char; 2] = ['"', '“'];

/// What is left of a line. It never starts or ends with a blank.
#[derive(Clone, Copy)]
pub(crate) struct Scan<'t> {
    /// The whole document.
    pub text: &'t str,
    start: usize,
    end: usize,
}

/// Byte-order marks and the end-of-file mark of DOS are left behind by editors.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}')
}

/// The columns that `text` takes at the start of a line.
pub(crate) fn width(text: &str) -> usize {
    let step = |column: usize, c: char| match c {
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        '\u{feff}' => column,
        _ => column + 1,
    };
    text.chars().fold(0, step)
}

impl<'t> Scan<'t> {
    pub fn new(text: &'t str, span: Span) -> Scan<'t> {
        let inner = text[span.range()].trim_end_matches(is_blank);
        let start = span.start as usize;
        let mut scan = Scan { text, start, end: start + inner.len() };
        scan.advance(0);
        scan
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.start..self.end]
    }

    pub fn span(&self) -> Span {
        Span::from(self.start..self.end)
    }

    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The first `bytes` of what is left.
    pub fn first(&self, bytes: usize) -> Scan<'t> {
        Scan::new(self.text, Span::from(self.start..self.start + bytes))
    }

    /// The line up to its comment. A `%` in a quoted name starts none.
    pub fn without_comment(&self) -> Scan<'t> {
        let percent = |scan: &Scan| memchr::memchr(b'%', scan.rest().as_bytes());
        let Some(first) = percent(self) else { return *self };
        // No line has two names.
        let rest = self.after_name_opened_within(first).unwrap_or(*self);
        percent(&rest).map_or(*self, |at| self.first(rest.start + at - self.start))
    }

    /// What follows the first quoted name, if it starts in the first `bytes` and is closed.
    fn after_name_opened_within(mut self, bytes: usize) -> Option<Scan<'t>> {
        self.advance(self.rest()[..bytes].find(OPENING_QUOTES)?);
        self.name().map(|_| self)
    }

    /// The column where the rest starts, in a line that starts at `line_start`.
    pub fn column(&self, line_start: u32) -> usize {
        width(&self.text[line_start as usize..self.start])
    }

    /// Takes `bytes`, and skips the blanks after them.
    pub fn advance(&mut self, bytes: usize) -> Span {
        let taken = Span::from(self.start..self.start + bytes);
        self.start = self.end - self.rest()[bytes..].trim_start_matches(is_blank).len();
        taken
    }

    /// Takes the first of `spellings` that the rest starts with.
    pub fn eat(&mut self, spellings: &[&str]) -> Option<Span> {
        let rest = self.rest().as_bytes();
        // The first byte nearly always decides, and is much cheaper to compare.
        let fits = |spelling: &[u8]| rest.first() == spelling.first() && rest.starts_with(spelling);
        let found = spellings.iter().find(|spelling| fits(spelling.as_bytes()))?;
        Some(self.advance(found.len()))
    }

    /// Takes `word`, in either case, unless it only starts a longer one.
    pub fn eat_word(&mut self, word: &str) -> Option<Span> {
        let (start, after) = self.rest().split_at_checked(word.len())?;
        let goes_on = after.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        (start.eq_ignore_ascii_case(word) && !goes_on).then(|| self.advance(word.len()))
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> (&'t str, Span) {
        let rest = self.rest();
        let length = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        (&rest[..length], self.advance(length))
    }

    /// Takes a number and its primes, if the rest starts with one that fits.
    pub fn number(&mut self) -> Option<Number> {
        let (value, length) = LineNumber::at_start_of(self.rest())?;
        Some(Number { value, span: self.advance(length) })
    }

    /// Takes `7.` or `7'.`, which a blank tells from the start of a prefix such as `7.1`.
    pub fn line_number(&mut self) -> Option<Number> {
        let (value, length) = LineNumber::at_start_of(self.rest())?;
        let after = self.rest()[length..].strip_prefix('.')?;
        if !after.is_empty() && !after.starts_with(is_blank) {
            return None;
        }
        let span = self.advance(length + 1);
        Some(Number { value, span: Span::new(span.start, span.end - 1) })
    }

    /// Takes a string in double quotes, or else a word. `None` if the string is never closed.
    pub fn name(&mut self) -> Option<(String, Span)> {
        let Some(inner) = self.rest().strip_prefix(OPENING_QUOTES) else {
            let (word, span) = self.take_while(|c| !is_blank(c) && !matches!(c, ':' | '%'));
            return Some((word.to_owned(), span));
        };
        let is_typographic = self.rest().starts_with('“');
        let (mut name, mut characters) = (String::new(), inner.chars());
        loop {
            match characters.next()? {
                '"' => break,
                '”' if is_typographic => break,
                '\\' if characters.as_str().starts_with(['"', '\\']) => {
                    name.push(characters.next()?)
                }
                c => name.push(c),
            }
        }
        Some((name, self.advance(self.rest().len() - characters.as_str().len())))
    }

    /// Splits at the last `word` that has a blank before it, and a blank or nothing after it. The
    /// second part starts with the word.
    pub fn split_at_last(&self, word: &str) -> Option<(Scan<'t>, Scan<'t>)> {
        let rest = self.rest();
        let stands_alone = |&at: &usize| {
            let after = &rest[at + word.len()..];
            (at == 0 || rest[..at].ends_with(is_blank))
                && (after.is_empty() || after.starts_with(is_blank))
        };
        let starts = memchr::memrchr_iter(*word.as_bytes().first()?, rest.as_bytes());
        let at = starts.filter(|&at| rest[at..].starts_with(word)).find(stands_alone)?;
        Some((self.first(at), Scan { start: self.start + at, ..*self }))
    }

    /// The parts between commas.
    pub fn list(self) -> impl Iterator<Item = Scan<'t>> {
        let mut start = self.start;
        let parts = self.rest().split(',').filter(move |_| !self.is_empty());
        parts.map(move |part| {
            let span = Span::from(start..start + part.len());
            start += part.len() + 1;
            Scan::new(self.text, span)
        })
    }

    /// The error that `what` should stand here.
    pub fn expected(mut self, what: &str) -> Unreadable {
        let (found, span) = self.take_while(|c| !is_blank(c));
        let (code, message) = match found {
            "" => (Code::MissingTerm, format!("expected {what} here")),
            _ => (
                Code::UnexpectedTerm,
                format!("expected {what}, found `{}`", abbreviated(found, 40)),
            ),
        };
        error(code, span, message + free_variable_note(found))
    }
}

/// A further line for an error on `written`, if that is a prefix with a variable, such as `1.x`.
pub(crate) fn free_variable_note(written: &str) -> &'static str {
    let variable = written.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let stem = &written[..written.len() - variable.len()];
    let is_variable = |c: char| c.is_alphabetic() || matches!(c, '?' | '*' | '_');
    if stem.len() > 1 && stem.ends_with('.') && variable.starts_with(is_variable) {
        "\na tableau document has no free variables: write the prefix that this one stands for, or \
         give the proof as a `simpfitcert` in an `.mcert` file, which lists only closures and choices"
    } else {
        ""
    }
}

/// `name` as a string that [`Scan::name`] reads.
pub(crate) fn quoted(name: &str) -> String {
    format!("\"{}\"", printable(name).replace('\\', "\\\\").replace('"', "\\\""))
}

pub(crate) fn error(code: Code, span: Span, detail: impl Into<Detail>) -> Unreadable {
    Unreadable::Malformed(detail.into().at(code, span).into())
}
