//! Adapters for what changes a file: code actions and rename.

use std::collections::HashMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::capabilities::Supports;
use super::checking::Checked;
use super::diagnostics::to_protocol;
use super::positions::Positions;
use super::session::{Session, on_worker, refusal};
use crate::base::{self, Budget, Edit, Limits, Span};
use crate::check::Analysis;
use crate::ide::checkers::actions::{self, Action, Offer};
use crate::ide::checkers::names;

/// How long a list of actions may take to wait for the check, and then to make its edits.
const PATIENCE: Duration = Duration::from_secs(2);
/// For a client that cannot resolve actions, a larger problem is rewritten only from its head.
const LARGEST_EAGER: u32 = 1 << 18;

/// What it takes to make an action's edits later.
#[derive(Serialize, Deserialize)]
struct Deferred {
    uri: Uri,
    version: i32,
    work: Work,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum Work {
    Rewrite(usize, Action),
    Extract(u32),
}

/// Builds the protocol's values for one version of a document.
struct Builder {
    uri: Uri,
    version: i32,
    positions: Positions,
    supports: Supports,
}

impl Builder {
    fn edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        let edits = self.positions.edits(edits);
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

    fn action(&self, title: &str, kind: CodeActionKind, edits: Option<Vec<Edit>>) -> CodeAction {
        CodeAction {
            title: title.to_owned(),
            kind: Some(kind),
            edit: edits.map(|edits| self.edit(edits)),
            ..Default::default()
        }
    }

    fn deferred(&self, title: &str, kind: CodeActionKind, work: Work) -> CodeAction {
        let data =
            serde_json::to_value(Deferred { uri: self.uri.clone(), version: self.version, work })
                .ok();
        CodeAction { data, ..self.action(title, kind, None) }
    }

    fn answering(&self, diagnostic: &base::Diagnostic, action: CodeAction) -> CodeAction {
        CodeAction {
            diagnostics: Some(vec![to_protocol(
                diagnostic,
                &self.uri,
                &self.positions,
                &self.supports,
            )]),
            ..action
        }
    }

    /// The fixes that the diagnostics in `range` carry.
    fn fixes(&self, diagnostics: &[base::Diagnostic], range: Span) -> Vec<CodeAction> {
        let near = diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(range));
        let fixes =
            near.flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (diagnostic, fix)));
        let action = |(diagnostic, fix): (_, &base::Fix)| CodeAction {
            is_preferred: self.supports.action_preferred.then_some(true),
            ..self.answering(
                diagnostic,
                self.action(&fix.title, CodeActionKind::QUICKFIX, Some(fix.edits.clone())),
            )
        };
        fixes.map(action).collect()
    }

    /// The actions that need the check. Repairs are made now, since they may turn out impossible.
    fn rewrites(
        &self,
        checked: &Checked,
        analysis: &Analysis,
        range: Span,
        limits: Limits,
    ) -> Vec<CodeAction> {
        let (diagnostics, certificate) = (analysis.result.diagnostics(), &*checked.certificate);
        let budget = Budget::new(
            Limits { timeout: limits.timeout.min(PATIENCE), ..limits },
            checked.cancel.clone(),
        );
        let text = std::cell::LazyCell::new(|| self.positions.rope.to_string());
        let offered = actions::offers(certificate, analysis, &diagnostics, range).into_iter();
        let made = offered.filter_map(|Offer { title, problem, action, answers }| {
            let kind = if answers.is_some() {
                CodeActionKind::QUICKFIX
            } else {
                CodeActionKind::REFACTOR_REWRITE
            };
            let is_whole = matches!(action, Action::Convert(_) | Action::RemoveUnused);
            let (span, head) =
                (certificate.problems[problem].span, certificate.problems[problem].head);
            let made = if is_whole && self.supports.action_resolve {
                self.deferred(&title, kind, Work::Rewrite(problem, action))
            } else if is_whole && span.len() > LARGEST_EAGER && !head.meets(range) {
                return None;
            } else {
                match actions::edits(&text, certificate, analysis, problem, action, &budget) {
                    Ok(edits) => self.action(&title, kind, Some(edits?)),
                    Err(_) if self.supports.action_resolve => {
                        self.deferred(&title, kind, Work::Rewrite(problem, action))
                    }
                    Err(_) => return None,
                }
            };
            Some(answers.iter().fold(made, |made, diagnostic| self.answering(diagnostic, made)))
        });
        [self.fixes(&diagnostics, range), made.collect()].concat()
    }
}

impl Session {
    fn builder(&self, uri: &Uri) -> Option<Builder> {
        let state = self.state();
        let document = state.documents.get(uri)?;
        Some(Builder {
            uri: uri.clone(),
            version: document.version,
            positions: document.positions.clone(),
            supports: state.supports,
        })
    }

    pub async fn actions(
        &self,
        CodeActionParams { text_document, range, context, .. }: CodeActionParams,
    ) -> Result<Option<CodeActionResponse>> {
        let uri = &text_document.uri;
        let Some(builder) = self.builder(uri).filter(|builder| builder.supports.action_literals)
        else {
            return Ok(None);
        };
        let (range, limits) = (builder.positions.span(range), self.settings().limits);
        let refactorings = self.name_actions(&builder, range.start).unwrap_or_default();
        let Some((lints, has_check)) = self
            .state()
            .documents
            .get_mut(uri)
            .map(|document| (document.read().1.clone().finish(), document.check.is_some()))
        else {
            return Ok(None);
        };
        // Clients ask at every move of the cursor, which is no reason to check an edited text.
        let is_wanted = has_check
            || !context.diagnostics.is_empty()
            || context.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC);
        let checked = if is_wanted { self.checked(uri, PATIENCE).await } else { None };
        let fixes = on_worker(move || {
            match checked.as_ref().and_then(|checked| Some((checked, checked.analysis.as_ref()?))) {
                Some((checked, analysis)) => builder.rewrites(checked, analysis, range, limits),
                None => builder.fixes(&lints, range),
            }
        });
        let is_asked_for = |action: &CodeAction| {
            let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
            context
                .only
                .as_ref()
                .is_none_or(|only| only.iter().any(|prefix| kind.starts_with(prefix.as_str())))
        };
        Ok(Some(
            fixes
                .await?
                .into_iter()
                .chain(refactorings)
                .filter(is_asked_for)
                .map(CodeActionOrCommand::CodeAction)
                .collect(),
        ))
    }

    fn name_actions(&self, builder: &Builder, offset: u32) -> Option<Vec<CodeAction>> {
        const EXTRACT: &str = "Extract a named index";
        const INLINE: &str = "Inline this named index";
        self.with_file(&builder.uri, |file, _| {
            let extract =
                names::can_extract(file, offset).then(|| match builder.supports.action_resolve {
                    true => builder.deferred(
                        EXTRACT,
                        CodeActionKind::REFACTOR_EXTRACT,
                        Work::Extract(offset),
                    ),
                    false => builder.action(
                        EXTRACT,
                        CodeActionKind::REFACTOR_EXTRACT,
                        names::extract(file, offset),
                    ),
                });
            let inline =
                names::name_at(file, offset).and_then(|_| match names::inline(file, offset) {
                    Ok(edits) => {
                        Some(builder.action(INLINE, CodeActionKind::REFACTOR_INLINE, Some(edits)))
                    }
                    Err(reason) => builder.supports.action_disabled.then(|| CodeAction {
                        disabled: Some(CodeActionDisabled { reason }),
                        ..builder.action(INLINE, CodeActionKind::REFACTOR_INLINE, None)
                    }),
                });
            Some(extract.into_iter().chain(inline).collect())
        })
    }

    pub async fn resolve_action(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(data) = action.data.clone() else { return Ok(action) };
        let Deferred { uri, version, work } = serde_json::from_value(data)
            .map_err(|error| Error::invalid_params(error.to_string()))?;
        let builder = self
            .builder(&uri)
            .filter(|builder| builder.version == version)
            .ok_or_else(Error::content_modified)?;
        let limits = self.settings().limits;
        let edits = match work {
            Work::Extract(offset) => self.with_file(&uri, |file, _| names::extract(file, offset)),
            Work::Rewrite(problem, rewrite) => {
                let Checked { positions, certificate, analysis, cancel, .. } =
                    self.checked(&uri, Duration::MAX).await.ok_or_else(Error::content_modified)?;
                let analysis = analysis.ok_or_else(Error::content_modified)?;
                let work = move || {
                    actions::edits(
                        &positions.rope.to_string(),
                        &certificate,
                        &analysis,
                        problem,
                        rewrite,
                        &Budget::new(limits, cancel),
                    )
                };
                on_worker(work).await?.map_err(|stop| refusal(stop.describe(&limits)))?
            }
        };
        let edits = edits.ok_or_else(|| refusal("there is no such edit".to_owned()))?;
        Ok(CodeAction { edit: Some(builder.edit(edits)), ..action })
    }

    pub fn name_at(&self, place: &TextDocumentPositionParams) -> Option<Range> {
        self.at(place, |file, positions, offset| {
            names::name_at(file, offset).map(|(_, _, span)| positions.range(span))
        })
    }

    pub fn rename_at(
        &self,
        place: &TextDocumentPositionParams,
        new: &str,
    ) -> Result<Option<WorkspaceEdit>> {
        let edits = self
            .at(place, |file, _, offset| Some(names::rename(file, offset, new)))
            .transpose()
            .map_err(refusal)?;
        Ok(self
            .builder(&place.text_document.uri)
            .zip(edits)
            .map(|(builder, edits)| builder.edit(edits)))
    }
}
