//! Semantic tokens in the protocol's relative encoding.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    Range, SemanticToken, SemanticTokenType as Type, SemanticTokens, SemanticTokensLegend, Uri,
};

use super::positions::Positions;
use super::session::{Session, on_worker};
use crate::base::{Lines, Span};
use crate::ide::checkers::tokens::{boundary_before, tokens};

/// For more text than this there is no answer, and clients ask for the range that they show.
const LARGEST: u32 = 4 << 20;
/// How far past a range's end its last token may reach.
const OVERHANG: usize = 1 << 10;

/// In the order of [`crate::ide::checkers::tokens::Class`].
pub(super) fn legend() -> SemanticTokensLegend {
    let types = [
        Type::KEYWORD,
        Type::FUNCTION,
        Type::ENUM_MEMBER,
        Type::OPERATOR,
        Type::TYPE,
        Type::VARIABLE,
        Type::PARAMETER,
        Type::STRING,
        Type::NUMBER,
        Type::COMMENT,
    ];
    SemanticTokensLegend { token_types: types.into(), token_modifiers: Vec::new() }
}

impl Session {
    pub async fn tokens(&self, uri: &Uri, range: Option<Range>) -> Result<Option<SemanticTokens>> {
        let job = self.with_file(uri, |file, positions| {
            let text = file.tree.text();
            let wanted =
                Some(range.map_or(Span::from(0..text.len()), |range| positions.span(range)))
                    .filter(|span| span.len() <= LARGEST)?;
            let start = boundary_before(file.tree, wanted.start);
            let part = text
                [start as usize..text.floor_char_boundary(wanted.end as usize + OVERHANG)]
                .to_owned();
            Some((part, start, wanted, positions.clone()))
        });
        let Some((part, start, wanted, positions)) = job else { return Ok(None) };
        on_worker(move || {
            Some(SemanticTokens { result_id: None, data: encode(&part, start, wanted, &positions) })
        })
        .await
    }
}

/// The tokens of `part`, which starts at `start`, with those of several lines split.
fn encode(part: &str, start: u32, wanted: Span, positions: &Positions) -> Vec<SemanticToken> {
    let (lines, origin, mut data) = (Lines::new(part), positions.position(start), Vec::new());
    let wanted = Span::new(wanted.start - start, wanted.end - start);
    // The line and offset of the previous token, and how far it is from the document's start.
    let (mut line, mut offset, mut carried) = (0, 0, (origin.line, origin.character));
    for (span, class) in tokens(part, 0, wanted) {
        for next in lines.line(span.start)..=lines.line(span.end) {
            let whole = lines.span(next);
            let piece = Span::new(span.start.max(whole.start), span.end.min(whole.end));
            if piece.start >= piece.end || !piece.meets(wanted) {
                continue;
            }
            let (delta_line, delta_start) = std::mem::take(&mut carried);
            let (from, delta_start) =
                if next == line { (offset, delta_start) } else { (whole.start, 0) };
            data.push(SemanticToken {
                delta_line: delta_line + (next - line) as u32,
                delta_start: delta_start
                    + positions.width(&part[from as usize..piece.start as usize]),
                length: positions.width(&part[piece.range()]),
                token_type: class as u32,
                token_modifiers_bitset: 0,
            });
            (line, offset) = (next, piece.start);
        }
    }
    data
}
