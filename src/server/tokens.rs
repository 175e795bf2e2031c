//! Semantic tokens in the protocol's relative encoding.

use tower_lsp_server::ls_types::{Position, Range, SemanticToken, SemanticTokens};

use super::snapshot::RequestState;
use crate::base::Span;

/// For more text than this there is no answer, and clients ask for the range that they show.
const LARGEST: u32 = 4 << 20;

/// The tokens in `range`, or all. Those of several lines are split.
pub(super) fn tokens(at: &RequestState, range: Option<Range>) -> Option<SemanticTokens> {
    let text = at.file.text();
    let wanted = range.map_or(Span::from(0..text.len()), |range| at.positions.span(range));
    if wanted.len() > LARGEST {
        return None;
    }
    let mut data = Vec::new();
    // Where the previous token starts. Columns are counted on from there, since lines can be long.
    let mut previous: Option<(u32, Position)> = None;
    for (span, class) in at.file.tokens(wanted) {
        if at.cancel.is_cancelled() {
            return None;
        }
        for piece in lines_of(text, span).filter(|piece| piece.len() > 0 && piece.meets(wanted)) {
            let (from, last) = previous.unwrap_or_default();
            let gap = &text[from as usize..piece.start as usize];
            let position = if previous.is_none() || gap.contains(['\n', '\r']) {
                at.positions.position(piece.start)
            } else {
                Position::new(last.line, last.character + at.positions.width(gap))
            };
            let margin = if position.line == last.line { last.character } else { 0 };
            data.push(SemanticToken {
                delta_line: position.line - last.line,
                delta_start: position.character - margin,
                length: at.positions.width(&text[piece.range()]),
                token_type: class as u32,
                token_modifiers_bitset: 0,
            });
            previous = Some((piece.start, position));
        }
    }
    Some(SemanticTokens { result_id: None, data })
}

/// The parts of `span` between line ends.
fn lines_of(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut start = span.start;
    text[span.range()].split(['\n', '\r']).map(move |line| {
        let piece = Span::new(start, start + line.len() as u32);
        start = piece.end + 1;
        piece
    })
}
