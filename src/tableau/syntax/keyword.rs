//! The word that starts a problem.

use super::row::{RowContent, RowParts, StatedWords};
use super::scan::{OPENING_QUOTES, Scan};
use super::terms::is_term_line;
use crate::base::Span;
use crate::statement::{Extent, Letters};
use crate::tableau::problem::Keyword;

impl Keyword {
    /// Takes the keyword of a header. It may be a misspelling of `exercise`, which would otherwise
    /// count as a mistake in the answer above.
    pub fn eat(scan: &mut Scan) -> Option<(Keyword, Span)> {
        if !scan.rest().starts_with(['t', 'c', 'm', 'e', 'T', 'C', 'M', 'E']) {
            return None;
        }
        for keyword in [Keyword::Theorem, Keyword::Countermodel] {
            if let Some(span) = scan.eat_word(keyword.word()) {
                return Some((keyword, span));
            }
        }
        let mut after = *scan;
        let (word, span) = after.take_while(|c| c.is_ascii_alphabetic());
        let starts_name = |c: char| c.is_alphanumeric() || OPENING_QUOTES.contains(&c);
        let is_apart = span.end < after.span().start;
        if !is_apart || after.is_empty() {
            return None;
        }
        let has_colon = has_name_and_colon(after);
        // An atom or a world may have one of these names too, as in `model v q, 0` and `model R v`.
        let is_header = || {
            has_colon
                || (after.rest().starts_with(starts_name)
                    && !Extent::starts_with_infix(after.text, after.span())
                    && !Extent::is_infix_word(after.text, after.without_comment().span())
                    && !is_edge(scan.without_comment()))
        };
        let keyword = match &*word.to_ascii_lowercase() {
            "model" if is_header() => Keyword::Model,
            "exercise" if is_header() => Keyword::Exercise,
            other if has_colon && strsim::osa_distance(other, "exercise") <= 2 => Keyword::Exercise,
            _ => return None,
        };
        *scan = after;
        Some((keyword, span))
    }
}

/// Whether `line` ends the problem above it: it is a header, or a line that may be for the whole sheet.
pub(crate) fn starts_part(line: Scan) -> bool {
    Keyword::eat(&mut line.clone()).is_some() || operators_of(line).is_some() || is_term_line(line)
}

/// What follows the first word of `line`, if it is an `operators` line.
pub(crate) fn operators_of(line: Scan) -> Option<Span> {
    let may_be = line.rest().starts_with(['o', 'O']);
    may_be.then(|| Letters::declared_by(line.text, line.without_comment().span()))?
}

/// `NAME:` or `NAME in LOGIC:`
fn has_name_and_colon(mut scan: Scan) -> bool {
    let has_name = scan.name().is_some_and(|(_, span)| span.len() > 0);
    let mut rest = scan.without_comment();
    has_name
        && rest.rest().contains(':')
        && (rest.eat(&[":"]).or_else(|| rest.eat_word("in"))).is_some()
}

fn is_edge(line: Scan) -> bool {
    RowParts::of(line, StatedWords::NONE)
        .is_some_and(|parts| matches!(parts.content, RowContent::Edge(_)))
}
