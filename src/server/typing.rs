//! The edits that follow typing, for a client that asks after single keys and for one that asks
//! for all that was typed since it last asked.

use serde::Deserialize;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    DocumentOnTypeFormattingParams, Range, TextDocumentIdentifier, TextEdit,
};

use super::session::Session;
use super::snapshot::RequestState;
use crate::base::Span;

/// The parameters of `modalcert/typed`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub(super) struct TypedParams {
    #[cfg_attr(test, ts(type = "TextDocumentIdentifier"))]
    text_document: TextDocumentIdentifier,
    #[cfg_attr(test, ts(type = "Range"))]
    range: Range,
    /// Whether the range was not typed, but is where lines were pasted or deleted.
    changes_lines: Option<bool>,
}

impl Session {
    /// `modalcert/typed`
    pub async fn typed(&self, params: TypedParams) -> Result<Option<Vec<TextEdit>>> {
        let TypedParams { text_document, range, changes_lines } = params;
        self.answer(&text_document.uri, move |at| {
            let span = at.positions.span(range);
            Some(if changes_lines == Some(true) {
                at.edits(at.file.renumbering_edits(span))
            } else {
                edits(at, span)
            })
        })
        .await
    }

    pub async fn key_typed(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let key = params.ch;
        self.answer_at(&params.text_document_position, move |at, cursor| {
            // An editor may have put indentation after a line end.
            let before = &at.file.text()[..cursor as usize];
            let before = if key == "\n" { before.trim_end_matches([' ', '\t']) } else { before };
            let before = before.strip_suffix(&key)?;
            let start = before.strip_suffix('\r').unwrap_or(before).len();
            Some(edits(at, Span::new(start as u32, cursor)))
        })
        .await
    }
}

fn edits(at: &RequestState, typed: Span) -> Vec<TextEdit> {
    at.edits(at.file.typing_edits(typed))
}
