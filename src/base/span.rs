//! Places in a text, and changes to it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// A range of bytes.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    pub fn empty(at: u32) -> Span {
        Span::new(at, at)
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    /// The shortest span that covers both.
    pub fn hull(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.end.max(other.end))
    }

    pub fn len(self) -> u32 {
        self.end - self.start
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether a cursor at `offset` is in the span or at one of its ends.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub fn covers(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// Whether the spans overlap or meet.
    pub fn meets(self, other: Span) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span::new(range.start as u32, range.end as u32)
    }
}

/// How far an edit has moved some text, forwards or backwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shift(u32);

impl Shift {
    pub fn between(old: Span, new: Span) -> Shift {
        Shift(new.start.wrapping_sub(old.start))
    }

    #[inline]
    pub fn of(self, span: Span) -> Span {
        Span::new(self.offset(span.start), self.offset(span.end))
    }

    #[inline]
    pub fn offset(self, offset: u32) -> u32 {
        offset.wrapping_add(self.0)
    }

    #[inline]
    pub fn apply(self, span: &mut Span) {
        *span = self.of(*span);
    }
}

/// The replacement of a span's text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    pub fn insert(at: u32, text: impl Into<String>) -> Edit {
        Edit::replace(Span::empty(at), text)
    }

    pub fn delete(span: Span) -> Edit {
        Edit::replace(span, "")
    }

    /// Where `span` is after this edit, unless the edit changes its text.
    pub fn moved(&self, span: Span) -> Option<Span> {
        let shift = |offset: u32| offset - self.span.len() + self.text.len() as u32;
        if self.span.end <= span.start {
            Some(Span::new(shift(span.start), shift(span.end)))
        } else {
            (span.end <= self.span.start).then_some(span)
        }
    }

    /// `text` after `edits`, which do not overlap. Insertions at one place keep their order.
    pub fn apply_all(edits: &[Edit], text: &str) -> String {
        let mut sorted: Vec<&Edit> = edits.iter().collect();
        sorted.sort_by_key(|edit| edit.span);
        let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
        for edit in sorted {
            result.push_str(text.get(copied..edit.span.start as usize).unwrap_or_default());
            result.push_str(&edit.text);
            copied = copied.max(edit.span.end as usize);
        }
        result + &text[copied..]
    }
}

/// The lines of a text. A line ends at LF, CRLF or CR.
pub(crate) struct Lines<'t> {
    text: &'t str,
    starts: Vec<u32>,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str) -> Lines<'t> {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        Lines { text, starts: std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect() }
    }

    /// The line of `offset`, from 0.
    pub fn line(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// A line, without its line end.
    pub fn span(&self, line: usize) -> Span {
        let start = self.starts[line] as usize;
        let end = self.starts.get(line + 1).map_or(self.text.len(), |&next| next as usize);
        Span::from(start..start + self.text[start..end].trim_end_matches(['\n', '\r']).len())
    }

    /// The line and column of `offset`, counting characters from 1.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let line = self.line(offset);
        let before = self.text.get(self.starts[line] as usize..offset as usize).unwrap_or_default();
        (line + 1, before.chars().count() + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_after_every_kind_of_line_end() {
        let text = "a\r\né😀x\ry\n\u{c}z";
        let lines = Lines::new(text);
        let at = |c| lines.position(text.find(c).unwrap() as u32);
        assert_eq!([at('a'), at('x'), at('y'), at('z')], [(1, 1), (2, 3), (3, 1), (4, 2)]);
        assert_eq!(&text[lines.span(1).range()], "é😀x");
    }

    #[test]
    fn spans_move_with_edits_and_vanish_when_edited() {
        let span = Span::new(10, 20);
        assert_eq!(Edit::insert(10, "abc").moved(span), Some(Span::new(13, 23)));
        assert_eq!(Edit::delete(Span::new(2, 6)).moved(span), Some(Span::new(6, 16)));
        assert_eq!(Edit::insert(20, "abc").moved(span), Some(span));
        assert_eq!(Edit::insert(15, "abc").moved(span), None);
        assert_eq!(Edit::delete(Span::new(5, 11)).moved(span), None);
    }
}
