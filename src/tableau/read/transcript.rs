//! The transcript of a document. Its comments and the names of its problems stay as they are.

use rustc_hash::FxHashSet;

use super::TextLines;
use crate::base::{Limits, Span};
use crate::statement::{Transcriber, Transcript, may_be_typeset};
use crate::tableau::problem::Keyword;
use crate::tableau::syntax::scan::{OPENING_QUOTES, Scan};

pub(super) fn transcribe<'t>(text: &'t str, limits: &Limits) -> Transcript<'t> {
    if !may_be_typeset(text) {
        return Transcript::unchanged(text);
    }
    let (mut transcriber, mut names) = (Transcriber::new(text, limits), FxHashSet::default());
    for line in (TextLines { text, next: 0 }) {
        let mut scan =
            Scan::new(text, transcriber.margin(Span::new(line.start, line.scan.span().end)));
        if Keyword::eat(&mut scan).is_some() {
            transcriber.end_part();
            names.extend(scan.name().map(|(_, span)| &text[span.range()]));
        }
        scan = scan.without_comment();
        let quote = scan.rest().find(OPENING_QUOTES);
        let cited = scan
            .split_at_last("from")
            .filter(|(_, from)| names.contains(from.rest()["from".len()..].trim_start()));
        transcriber
            .read(quote.map(|at| scan.first(at)).or(cited.map(|it| it.0)).unwrap_or(scan).span());
    }
    transcriber.finish()
}
