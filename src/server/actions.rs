//! Adapters for what changes a file: code actions and rename.

use std::collections::HashMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::diagnostics::to_protocol;
use super::session::Session;
use super::snapshot::RequestState;
use super::workers::refusal;
use crate::base::{Budget, Edit, Limits, Span};
use crate::engine::editor::{actions, rename, resolve};
use crate::language::editor::{Action, ActionKind, Change, DeferredWork, Request};

/// How long a list of actions may take to wait for the check, and then to make its edits.
const PATIENCE: Duration = Duration::from_secs(2);

/// Of more edits than this, neighbours are joined: each costs far more to send than its text.
const MOST_EDITS: usize = 2_000;

/// What it takes to make an action's edits later.
#[derive(Serialize, Deserialize)]
struct Deferred {
    uri: Uri,
    version: i32,
    work: DeferredWork,
}

impl RequestState {
    pub fn edits(&self, edits: Vec<Edit>) -> Vec<TextEdit> {
        self.positions.edits(joined(edits, self.file.text(), MOST_EDITS))
    }

    fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        let edits = self.edits(edits);
        if !self.supports.versioned_edits {
            return WorkspaceEdit::new(HashMap::from([(self.uri.clone(), edits)]));
        }
        let text_document =
            OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.version);
        let edit =
            TextDocumentEdit { text_document, edits: edits.into_iter().map(OneOf::Left).collect() };
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(vec![edit])),
            ..Default::default()
        }
    }

    /// `None` for a refused action, if the client cannot show one.
    fn code_action(&self, action: Action) -> Option<CodeAction> {
        let answers =
            action.answers.map(|it| to_protocol(&it, &self.uri, &self.positions, &self.supports));
        let mut made = CodeAction {
            title: action.title,
            kind: Some(match action.kind {
                ActionKind::QuickFix => CodeActionKind::QUICKFIX,
                ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
                ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
                ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
            }),
            diagnostics: answers.map(|diagnostic| vec![diagnostic]),
            is_preferred: (action.is_preferred && self.supports.action_preferred).then_some(true),
            ..Default::default()
        };
        match action.change {
            Change::Edits(edits) => made.edit = Some(self.workspace_edit(edits)),
            Change::Later(work) => {
                let deferred = Deferred { uri: self.uri.clone(), version: self.version, work };
                made.data = serde_json::to_value(deferred).ok();
            }
            Change::Refused(reason) if self.supports.action_disabled => {
                made.disabled = Some(CodeActionDisabled { reason });
            }
            Change::Refused(_) => return None,
        }
        Some(made)
    }
}

/// The same change in at most `most` edits.
fn joined(mut edits: Vec<Edit>, text: &str, most: usize) -> Vec<Edit> {
    if edits.len() <= most {
        return edits;
    }
    edits.sort_by_key(|edit| edit.span);
    let join = |run: &[Edit]| {
        let mut whole = Edit::delete(Span::empty(run[0].span.start));
        for edit in run {
            whole.text += text.get(whole.span.end as usize..edit.span.start as usize).unwrap_or("");
            whole.text += &edit.text;
            whole.span.end = edit.span.end;
        }
        whole
    };
    edits.chunks(edits.len().div_ceil(most)).map(join).collect()
}

impl Session {
    pub async fn actions(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let CodeActionParams { text_document, range, context, .. } = params;
        let uri = &text_document.uri;
        let found = self.with_document(uri, |it| (it.version, it.check.is_some()));
        let Some((version, has_check)) = found.filter(|_| self.supports().action_literals) else {
            return Ok(None);
        };
        // Clients ask at every move of the cursor, which is no reason to check an edited text.
        let is_automatic = context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
        if has_check || !is_automatic || !context.diagnostics.is_empty() {
            self.await_check(uri, PATIENCE).await;
        }
        let reading = self.settings().reading;
        let diagnostics = self.with_document(uri, |it| it.diagnostics(reading)).unwrap_or_default();
        let is_asked_for = move |action: &CodeAction| {
            let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
            let only = context.only.as_ref();
            only.is_none_or(|only| only.iter().any(|prefix| kind.starts_with(prefix.as_str())))
        };
        self.answer(uri, move |at| {
            // After an edit, the range means nothing.
            if at.version != version {
                return None;
            }
            let limits = at.settings.limits;
            let limits = Limits { timeout: limits.timeout.min(PATIENCE), ..limits };
            let request = Request {
                range: at.positions.span(range),
                can_defer: at.supports.action_resolve,
                budget: &Budget::new(limits, at.cancel.clone()),
            };
            let found = actions(&*at.file, at.analysis.as_deref(), &diagnostics, &request);
            let made = found.into_iter().filter_map(|action| at.code_action(action));
            Some(made.filter(is_asked_for).map(CodeActionOrCommand::CodeAction).collect())
        })
        .await
    }

    pub async fn resolve_action(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(data) = action.data.clone() else { return Ok(action) };
        let Deferred { uri, version, work } = serde_json::from_value(data)
            .map_err(|error| Error::invalid_params(error.to_string()))?;
        if work.needs_analysis && self.with_document(&uri, |it| it.version) == Some(version) {
            self.await_check(&uri, Duration::MAX).await;
        }
        let edit = self.work_on(&uri, move |at| {
            if at.version != version {
                return None;
            }
            let budget = Budget::new(at.settings.limits, at.cancel.clone());
            let edits = resolve(&*at.file, at.analysis.as_deref(), work, &budget);
            Some(edits.map(|edits| at.workspace_edit(edits)))
        });
        let edit = edit.await?.ok_or_else(Error::content_modified)?.map_err(refusal)?;
        Ok(CodeAction { edit: Some(edit), ..action })
    }

    pub async fn rename_at(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let RenameParams { text_document_position, new_name, .. } = params;
        let TextDocumentPositionParams { text_document, position } = text_document_position;
        let renamed = self.work_on(&text_document.uri, move |at| {
            let budget = Budget::new(at.settings.limits, at.cancel.clone());
            let edits = rename(&*at.file, at.positions.offset(position), &new_name, &budget);
            Some(edits.map(|edits| at.workspace_edit(edits)))
        });
        renamed.await?.transpose().map_err(refusal)
    }
}

pub(super) fn name_at(at: &RequestState, offset: u32) -> Option<PrepareRenameResponse> {
    let span = at.file.name_at(offset)?;
    Some(PrepareRenameResponse::Range(at.positions.range(span)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joined_edits_make_the_same_change() {
        let text = "aé".repeat(50);
        let edit = |at: u32| Edit::replace(Span::new(3 * at, 3 * at + at % 2), at.to_string());
        let edits: Vec<Edit> = (0..50).rev().map(edit).collect();
        let fewer = joined(edits.clone(), &text, 7);
        assert_eq!(fewer.len(), 7);
        assert_eq!(Edit::apply_all(&fewer, &text), Edit::apply_all(&edits, &text));
    }
}
