//! What a line does to the layout of a document, as far as the line alone tells.
//!
//! An editor needs this while a document is half typed, when reading it would drop every line
//! that is indented wrongly.

use crate::base::Span;
use crate::statement::Transcript;
use crate::tableau::problem::Keyword;
use crate::tableau::syntax::keyword::operators_of;
use crate::tableau::syntax::marks::{DASHES, eat_ending};
use crate::tableau::syntax::reason::turnstile;
use crate::tableau::syntax::row::{RowContent, RowParts, StatedWords};
use crate::tableau::syntax::scan::Scan;

#[derive(Clone, Copy, Debug)]
pub(crate) struct LineShape {
    pub kind: LineKind,
    /// The blanks that the line starts with.
    pub margin: Span,
    /// The width of those blanks.
    pub column: usize,
    /// The line without its margin and its comment.
    pub content: Span,
    /// Whether it is an ending, alone or after a dash, or a sequent that ends its branch.
    pub ends_branch: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineKind {
    Blank,
    Comment,
    /// It starts a problem or declares operators, with this keyword.
    Header(Span),
    /// It starts an item of a split.
    Item,
    /// `×`, `open` or `_`.
    Ending,
    Other,
}

impl LineShape {
    pub fn has_dash(&self) -> bool {
        self.kind == LineKind::Item
    }

    /// Whether it starts an item with an edge.
    pub fn starts_with_edge(&self, text: &str) -> bool {
        let plain = Transcript::plain(&text[self.content.range()]);
        let mut scan = Scan::new(&plain, Span::from(0..plain.len()));
        scan.eat(&DASHES).is_some() && {
            scan.line_number();
            RowParts::of(scan, StatedWords::NONE)
                .is_some_and(|parts| matches!(parts.content, RowContent::Edge(_)))
        }
    }

    /// `line` is a whole line of `text`, without its line end.
    pub fn of(text: &str, line: Span) -> LineShape {
        let whole = Scan::new(text, line);
        let content = whole.without_comment();
        let margin =
            Span::new(line.start, if whole.is_empty() { line.end } else { whole.span().start });
        let plain = Transcript::plain(content.rest());
        let mut rest = Scan::new(&plain, Span::from(0..plain.len()));
        let has_dash = rest.eat(&DASHES).is_some();
        let is_initial_sequent = turnstile(rest).is_some()
            && [" init", " ax"].iter().any(|it| rest.rest().ends_with(it));
        let is_ending = eat_ending(&mut rest).is_some() && !rest.rest().contains(':');
        let kind = if whole.is_empty() {
            LineKind::Blank
        } else if content.is_empty() {
            LineKind::Comment
        } else if let Some((_, keyword)) = Keyword::eat(&mut { content }) {
            LineKind::Header(keyword)
        } else if let Some(declared) = operators_of(content) {
            LineKind::Header(Span::new(content.span().start, declared.start))
        } else if has_dash {
            LineKind::Item
        } else if is_ending {
            LineKind::Ending
        } else {
            LineKind::Other
        };
        LineShape {
            kind,
            margin,
            column: crate::tableau::syntax::scan::width(&text[margin.range()]),
            content: content.span(),
            ends_branch: is_ending || is_initial_sequent,
        }
    }
}
