//! Adapters for the features that read a place: hover, hints, completion, lenses and formatting.

use std::time::Duration;

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::capabilities::SHOW_PROOF;
use super::session::{Session, on_worker};
use crate::checkers::syntax::{Tree, format};
use crate::ide::checkers::completion::{Item, ItemKind, completions};
use crate::ide::checkers::{hints, hover, lens, signature};

/// How long a lens waits for a running check. A longer one has the lenses asked for again.
const LENS_PATIENCE: Duration = Duration::from_millis(500);

impl Session {
    pub fn hover_at(&self, place: &TextDocumentPositionParams) -> Option<Hover> {
        let is_markdown = self.supports().markdown_hover;
        self.at(place, |file, positions, offset| {
            let (span, value) = hover::hover(file, offset, is_markdown)?;
            let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
            Some(Hover {
                contents: HoverContents::Markup(MarkupContent { kind, value }),
                range: Some(positions.range(span)),
            })
        })
    }

    pub fn hints_in(&self, uri: &Uri, range: Range) -> Option<Vec<InlayHint>> {
        let settings = self.settings();
        self.with_file(uri, |file, positions| {
            let hints = settings
                .inlay_hints
                .then(|| hints::hints(file, positions.span(range), settings.reading));
            let to_protocol = |hint: hints::Hint| InlayHint {
                position: positions.position(hint.offset),
                label: hint.label.into(),
                kind: Some(InlayHintKind::TYPE),
                text_edits: None,
                tooltip: None,
                padding_left: Some(true),
                padding_right: None,
                data: None,
            };
            Some(hints.into_iter().flatten().map(to_protocol).collect())
        })
    }

    pub fn completions_at(&self, place: &TextDocumentPositionParams) -> Option<CompletionList> {
        let (has_snippets, reading) = (self.supports().snippets, self.settings().reading);
        self.at(place, |file, positions, offset| {
            let found = completions(file, offset, reading)?;
            let to_protocol = |(rank, item): (usize, Item)| CompletionItem {
                kind: Some(match item.kind {
                    ItemKind::Closing => CompletionItemKind::CONSTRUCTOR,
                    ItemKind::Move => CompletionItemKind::FUNCTION,
                    ItemKind::Word => CompletionItemKind::KEYWORD,
                    ItemKind::Name => CompletionItemKind::VARIABLE,
                    ItemKind::Template => CompletionItemKind::SNIPPET,
                }),
                sort_text: Some(format!("{rank:04}")),
                insert_text_format: has_snippets.then_some(InsertTextFormat::SNIPPET),
                text_edit: Some(
                    TextEdit::new(
                        positions.range(found.span),
                        if has_snippets { snippet(&item.pieces) } else { item.pieces.concat() },
                    )
                    .into(),
                ),
                additional_text_edits: (!item.more_edits.is_empty())
                    .then(|| positions.edits(item.more_edits)),
                label: item.label,
                detail: Some(item.detail),
                filter_text: Some(item.filter),
                ..Default::default()
            };
            Some(CompletionList {
                is_incomplete: found.is_partial,
                items: found.items.into_iter().enumerate().map(to_protocol).collect(),
            })
        })
    }

    pub fn signature_at(&self, place: &TextDocumentPositionParams) -> Option<SignatureHelp> {
        let has_offsets = self.supports().parameter_offsets;
        let found = self.at(place, |file, _, offset| signature::signature(file, offset))?;
        let mut label = found.constructor.to_owned();
        let parameters = found.parameters.iter().map(|&name| {
            label.extend([" ", name]);
            let offsets = ParameterLabel::LabelOffsets([
                (label.len() - name.len()) as u32,
                label.len() as u32,
            ]);
            ParameterInformation {
                label: if has_offsets { offsets } else { ParameterLabel::Simple(name.to_owned()) },
                documentation: None,
            }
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

    pub async fn lenses(&self, uri: &Uri) -> Option<Vec<CodeLens>> {
        // A lens shows the verdict that the user has asked for, so it starts no check.
        let is_checking =
            self.state().documents.get(uri)?.check.as_ref().is_some_and(|check| check.is_shown);
        let checked = if is_checking { self.checked(uri, LENS_PATIENCE).await } else { None };
        let analysis = checked
            .filter(|checked| !checked.cancel.is_cancelled())
            .and_then(|checked| checked.analysis);
        let command = if self.supports().show_proof { SHOW_PROOF } else { "" };
        let mut state = self.state();
        let document = state.documents.get_mut(uri)?;
        let certificate = document.read().0.clone();
        let lenses = certificate.problems.iter().enumerate().map(|(place, problem)| {
            let outcome = analysis.as_ref().and_then(|analysis| analysis.outcomes.get(place));
            let earlier = document
                .shown
                .iter()
                .filter_map(|shown| shown.problems.get(place))
                .find(|(known, _)| known.name == problem.name);
            let summary = match (outcome, earlier) {
                (Some(outcome), _) => outcome.summary(),
                _ if is_checking => "checking…".to_owned(),
                (None, Some((_, summary))) => format!("edited since it was {summary}"),
                (None, None) => "save to check".to_owned(),
            };
            let range = document.positions.range(problem.head);
            let arguments = (!command.is_empty())
                .then(|| vec![serde_json::json!(uri), serde_json::json!(range.start)]);
            CodeLens {
                range,
                command: Some(Command::new(
                    lens::title(problem, outcome, &summary),
                    command.to_owned(),
                    arguments,
                )),
                data: None,
            }
        });
        Some(lenses.collect())
    }

    pub async fn format(&self, uri: &Uri) -> Result<Option<Vec<TextEdit>>> {
        let (Some(positions), limits) = (self.snapshot(uri), self.settings().limits) else {
            return Ok(None);
        };
        on_worker(move || {
            Some(positions.edits(format::edits(&Tree::parse(positions.rope.to_string(), limits))?))
        })
        .await
    }
}

/// `pieces` in snippet syntax, with a tab stop on every second one.
fn snippet(pieces: &[String]) -> String {
    let escaped = pieces
        .iter()
        .map(|piece| piece.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}"));
    escaped
        .enumerate()
        .map(
            |(place, piece)| {
                if place % 2 == 0 { piece } else { format!("${{{}:{piece}}}", place.div_ceil(2)) }
            },
        )
        .collect()
}
