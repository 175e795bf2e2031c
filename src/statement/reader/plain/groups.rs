//! LaTeX's delimiters that are not printed: `$ $`, `\( \)`, `\[ \]` and `{ }`.
//!
//! The source shows a group where the printed page shows none. So such a pair is plain only where
//! it makes no difference whether it groups: around a formula without a binary connective, or
//! around all that stands between two brackets, commas or turnstiles.

use crate::base::Span;
use crate::statement::reader::Reader;

#[derive(Default)]
pub(super) struct HiddenGroups {
    open: Vec<Delimited>,
    /// A pair that has just been closed, and is plain only if a boundary comes next.
    needs_boundary: Option<Span>,
}

struct Delimited {
    opener: Span,
    closer: &'static str,
    /// How many printed brackets are open around it.
    depth: usize,
    follows_boundary: bool,
    has_connective: bool,
}

/// Where a delimiter stands.
#[derive(Clone, Copy)]
pub(super) struct DelimiterPlace {
    pub span: Span,
    pub depth: usize,
    /// Whether the last token is a boundary, or there is none.
    pub follows_boundary: bool,
}

const PAIRS: [(&str, &str); 5] =
    [("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]"), ("{", "}")];

impl HiddenGroups {
    /// The delimiter that `text` starts with. In `$p$$q$` the first `$` of the two closes.
    pub fn delimiter_at(&self, text: &str) -> Option<&'static str> {
        let awaited = self.open.last().map(|group| group.closer);
        let all = PAIRS.into_iter().flat_map(|(opener, closer)| [opener, closer]);
        awaited.into_iter().chain(all).find(|delimiter| text.starts_with(delimiter))
    }

    pub fn delimiter(&mut self, reader: &mut Reader, delimiter: &str, place: DelimiterPlace) {
        let DelimiterPlace { span, depth, follows_boundary } = place;
        if let Some(group) = self.open.pop_if(|group| group.closer == delimiter) {
            let whole = group.opener.to(span);
            if group.depth != depth || (group.has_connective && !group.follows_boundary) {
                doubt_grouping(reader, whole);
            } else if group.has_connective {
                self.needs_boundary = Some(whole);
            }
        } else if let Some((_, closer)) = PAIRS.into_iter().find(|(opener, _)| *opener == delimiter)
        {
            let has_connective = false;
            self.open.push(Delimited {
                opener: span,
                closer,
                depth,
                follows_boundary,
                has_connective,
            });
        } else {
            doubt_balance(reader, span);
        }
    }

    /// Takes in any other token, which stands inside `depth` printed brackets.
    pub fn token(&mut self, reader: &mut Reader, depth: usize, joins: bool, is_boundary: bool) {
        if let Some(whole) = self.needs_boundary.take()
            && !is_boundary
        {
            doubt_grouping(reader, whole);
        }
        if joins {
            let around = self.open.iter_mut().rev();
            for group in around.take_while(|group| group.depth >= depth && !group.has_connective) {
                group.has_connective = true;
            }
        }
    }

    pub fn finish(&self, reader: &mut Reader) {
        if let Some(group) = self.open.first() {
            doubt_balance(reader, group.opener);
        }
    }
}

fn doubt_grouping(reader: &mut Reader, whole: Span) {
    let message = "LaTeX does not print these delimiters, so it is unclear whether they group: \
                   braces are read as brackets, and `$`, `\\(` and `\\[` are not; write `(` and `)`";
    reader.doubt(whole, message);
}

fn doubt_balance(reader: &mut Reader, delimiter: Span) {
    reader.doubt(delimiter, "this LaTeX delimiter has no partner, and is not read; delete it");
}
