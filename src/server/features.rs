//! Adapters for the features that read a place: hover, hints, completion, lenses and formatting.

use std::time::Duration;

use serde_json::json;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::capabilities::{SHOW_PROOF, SUGGEST};
use super::session::Session;
use super::snapshot::RequestState;
use crate::base::text::printable;
use crate::language::ProblemResult;
use crate::language::editor::{Completions, Item, ItemKind, Lens, StepHint};

/// How long a lens or a hover waits for a check. A longer one has the lenses asked for again.
const PATIENCE: Duration = Duration::from_millis(500);

fn hover(at: &RequestState, offset: u32) -> Option<Hover> {
    let is_markdown = at.supports.markdown_hover;
    let found = at.file.hover(at.analysis.as_deref(), offset, is_markdown)?;
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value: found.text }),
        range: Some(at.positions.range(found.span)),
    })
}

pub(super) fn inlay_hints(at: &RequestState, range: Range) -> Vec<InlayHint> {
    if !at.settings.inlay_hints {
        return Vec::new();
    }
    let to_protocol = |hint: StepHint| InlayHint {
        position: at.positions.position(hint.offset),
        label: hint.label.into(),
        kind: Some(InlayHintKind::TYPE),
        text_edits: hint.edit.map(|edit| at.positions.edits(vec![edit])),
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    let hints = at.file.hints(at.positions.span(range), at.settings.reading);
    hints.into_iter().map(to_protocol).collect()
}

pub(super) fn completions(at: &RequestState, offset: u32) -> Option<CompletionResponse> {
    let Completions { span, items, is_partial, is_indented } =
        at.file.completions(offset, at.settings.reading)?;
    let range = at.positions.range(span);
    let keeps_indentation = is_indented && at.supports.text_as_is;
    let to_protocol = |(rank, item): (usize, Item)| {
        // A client indents a snippet's later lines, unless it can be told not to.
        let is_spoilt = is_indented && item.pieces.iter().any(|piece| piece.contains('\n'));
        let is_taken = at.supports.snippets
            || (at.supports.template_snippets && item.kind == ItemKind::Template);
        let is_snippet = is_taken && (keeps_indentation || !is_spoilt);
        let text = if is_snippet { snippet(&item) } else { item.pieces.concat() };
        let is_move = matches!(item.kind, ItemKind::Move | ItemKind::Closing);
        CompletionItem {
            kind: Some(match item.kind {
                ItemKind::Closing => CompletionItemKind::CONSTRUCTOR,
                ItemKind::Move => CompletionItemKind::FUNCTION,
                ItemKind::Word => CompletionItemKind::KEYWORD,
                ItemKind::Name => CompletionItemKind::VARIABLE,
                ItemKind::Template => CompletionItemKind::SNIPPET,
            }),
            sort_text: Some(format!("{rank:04}")),
            insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
            insert_text_mode: keeps_indentation.then_some(InsertTextMode::AS_IS),
            text_edit: Some(TextEdit::new(range, text).into()),
            additional_text_edits: (!item.more_edits.is_empty())
                .then(|| at.positions.edits(item.more_edits)),
            command: (is_move && at.supports.suggest)
                .then(|| Command::new("Suggest the next move".into(), SUGGEST.into(), None)),
            label: item.label,
            detail: Some(item.detail),
            filter_text: Some(item.filter),
            ..Default::default()
        }
    };
    let items = items.into_iter().enumerate().map(to_protocol).collect();
    Some(CompletionResponse::List(CompletionList { is_incomplete: is_partial, items }))
}

/// `pieces` in snippet syntax, with a tab stop on every second one. A template's last gap ends it,
/// so that Tab takes a suggestion there.
fn snippet(Item { kind, pieces, .. }: &Item) -> String {
    let mut snippet = String::new();
    for (place, piece) in pieces.iter().enumerate() {
        let escaped = piece.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}");
        if place % 2 == 0 {
            snippet += &escaped;
        } else {
            let is_last_gap = place + 2 >= pieces.len() && matches!(&**piece, "" | "_");
            let stop =
                if is_last_gap && *kind == ItemKind::Template { 0 } else { place.div_ceil(2) };
            snippet += &format!("${{{stop}:{escaped}}}");
        }
    }
    snippet
}

pub(super) fn signature(at: &RequestState, offset: u32) -> Option<SignatureHelp> {
    let found = at.file.signature(offset)?;
    let mut label = found.constructor.to_owned();
    let parameters = found.parameters.iter().map(|&name| {
        label.extend([" ", name]);
        let offsets = [(label.len() - name.len()) as u32, label.len() as u32];
        let label = match at.supports.parameter_offsets {
            true => ParameterLabel::LabelOffsets(offsets),
            false => ParameterLabel::Simple(name.to_owned()),
        };
        ParameterInformation { label, documentation: None }
    });
    let parameters = Some(parameters.collect());
    let signature =
        SignatureInformation { label, documentation: None, parameters, active_parameter: None };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(found.active as u32),
    })
}

pub(super) fn formatting(at: &RequestState) -> Option<Vec<TextEdit>> {
    let edits = at.file.format(&at.cancel)?;
    Some(at.edits(edits))
}

impl Session {
    pub async fn hover_at(&self, place: &TextDocumentPositionParams) -> Result<Option<Hover>> {
        let uri = &place.text_document.uri;
        let needs_check = self.with_document(uri, |document| {
            document.source.file().hover_needs_check(document.positions.offset(place.position))
        });
        if needs_check == Some(true) {
            self.await_check(uri, PATIENCE).await;
        }
        self.answer_at(place, hover).await
    }

    pub async fn lenses(&self, uri: &Uri) -> Result<Option<Vec<CodeLens>>> {
        // A lens shows the verdict that has been asked for, so it starts no check.
        let is_running = |document: &mut super::document::OpenDocument| {
            document.check.as_ref().is_some_and(|check| check.analysis().is_none())
        };
        if self.with_document(uri, is_running) == Some(true) {
            self.await_check(uri, PATIENCE).await;
        }
        let is_checking = self.with_document(uri, is_running) == Some(true);
        let judged = self.with_document(uri, |it| Some(it.shown.as_ref()?.problems.clone()));
        let judged = judged.flatten().unwrap_or_default();
        self.answer(uri, move |at| Some(lenses(at, &judged, is_checking))).await
    }
}

/// `judged` is from the last check, which is of this very text if there is an analysis.
fn lenses(at: &RequestState, judged: &[ProblemResult], is_checking: bool) -> Vec<CodeLens> {
    let to_protocol = |(place, lens): (usize, Lens)| {
        let judged = judged.get(place).filter(|judged| judged.name == lens.name);
        let summary = match judged {
            Some(judged) if at.analysis.is_some() => judged.progress(),
            _ if is_checking => "checking…".to_owned(),
            Some(judged) => format!("edited since it was {}", judged.progress()),
            None => "save to check".to_owned(),
        };
        let reading = lens.reading.map(|statement| format!("read as {}", printable(&statement)));
        let title = [vec![summary], lens.sizes, Vec::from_iter(reading)].concat().join(" · ");
        let range = at.positions.range(lens.span);
        let command = match at.supports.show_proof {
            true => {
                let arguments = vec![json!(at.uri), json!(range.start)];
                Command::new(title, SHOW_PROOF.to_owned(), Some(arguments))
            }
            false => Command::new(title, String::new(), None),
        };
        CodeLens { range, command: Some(command), data: None }
    };
    let lenses = at.file.lenses(at.analysis.as_deref());
    lenses.into_iter().enumerate().map(to_protocol).collect()
}
