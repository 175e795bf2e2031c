//! The protocol's methods: the life of the server and of its documents, and where each request goes.

use std::path::PathBuf;

use tower_lsp_server::LanguageServer;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::capabilities::Supports;
use super::document::OpenDocument;
use super::session::Session;
use super::settings::Settings;
use super::snapshot::RequestState;
use super::{actions, capabilities, features, modules, symbols, tokens};

impl LanguageServer for Session {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The guard has put the parameters here, as they were sent.
        let params = params.initialization_options.unwrap_or_default();
        let supports = Supports::read(&params["capabilities"]);
        self.state().supports = supports;
        // A client in another container, or on a system without /proc, cannot be watched.
        let entry = params["processId"].as_u64().map(|id| PathBuf::from(format!("/proc/{id}")));
        self.state().client_process = entry.filter(|entry| entry.exists());
        self.state().root = modules::root_of_workspace(&params);
        self.configure(&params["initializationOptions"]);
        let server_info = ServerInfo {
            name: "modalcert".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        };
        Ok(InitializeResult {
            capabilities: capabilities::of_server(&supports),
            server_info: Some(server_info),
            ..Default::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.supports().configuration {
            self.pull_settings();
        }
    }

    async fn shutdown(&self) -> Result<()> {
        let mut state = self.state();
        state.has_shut_down = true;
        state.documents.values_mut().for_each(|document| document.check = None);
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if self.supports().configuration && !Settings::are_in(&params.settings) {
            self.pull_settings();
        } else {
            self.take_settings(&params.settings);
        }
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let uri = params.text_document.uri.clone();
        let document = OpenDocument::new(
            params.text_document,
            self.supports().encoding,
            self.module_path(&uri),
            self.settings().limits,
        );
        self.state().documents.insert(uri.clone(), document);
        self.check(&uri);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let changed = self.with_document(&uri, |document| {
            document.version = version;
            document.forget_check();
            // What fills an empty document is as good as opened.
            let was_blank = document.is_blank();
            params.content_changes.into_iter().for_each(|change| document.change(change));
            (document.source.is_checked_while_typing(), was_blank || document.is_as_saved())
        });
        let Some((is_always_checked, is_clean)) = changed else { return };
        // Where the check says it all, lints alone would make its errors flicker.
        if !is_always_checked {
            self.publish(&uri);
        }
        if is_always_checked || self.settings().check_while_typing {
            self.check(&uri);
        } else if is_clean {
            self.check_when_settled(&uri);
        } else {
            self.check_if_on_disk(&uri);
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        let uri = params.text_document.uri;
        self.recheck_dependents(&uri);
        // A client may watch no files, so a save also picks up what other programs have changed.
        if self.with_document(&uri, |document| document.module_path.depends_on(|_| true))
            == Some(true)
        {
            self.read_anew(&uri);
        }
        let is_checked = self.with_document(&uri, |document| {
            document.mark_saved();
            document.shown.as_ref().is_some_and(|shown| !shown.is_stale)
        });
        // A client may wait for what a save brings, so it comes even if it is no news.
        if is_checked == Some(true) {
            self.publish(&uri);
        }
        self.check(&uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.state().documents.remove(&params.text_document.uri);
        self.recheck_on_disk(&params.text_document.uri);
        self.publish(&params.text_document.uri);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        for change in &params.changes {
            self.recheck_on_disk(&change.uri);
            self.recheck_dependents(&change.uri);
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.hover_at(&params.text_document_position_params).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let hints = move |at: &RequestState| Some(features::inlay_hints(at, params.range));
        self.answer(&params.text_document.uri, hints).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.answer_at(&params.text_document_position, features::completions).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.answer_at(&params.text_document_position_params, features::signature).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer_at(&params.text_document_position_params, symbols::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_declarations = params.context.include_declaration;
        let find =
            move |at: &RequestState, offset| symbols::references(at, offset, with_declarations);
        self.answer_at(&params.text_document_position, find).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer_at(&params.text_document_position_params, symbols::highlights).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(&params.text_document.uri, symbols::outline).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(&params.text_document.uri, symbols::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let SelectionRangeParams { text_document, positions, .. } = params;
        self.answer(&text_document.uri, move |at| {
            let around =
                |cursor| (!at.cancel.is_cancelled()).then(|| symbols::selection(at, cursor));
            positions.into_iter().map(around).collect()
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let all = |at: &RequestState| tokens::tokens(at, None).map(SemanticTokensResult::Tokens);
        self.answer(&params.text_document.uri, all).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let some = move |at: &RequestState| {
            tokens::tokens(at, Some(params.range)).map(SemanticTokensRangeResult::Tokens)
        };
        self.answer(&params.text_document.uri, some).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.lenses(&params.text_document.uri).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.actions(params).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        self.resolve_action(action).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.answer_at(&params, actions::name_at).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.rename_at(params).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(&params.text_document.uri, features::formatting).await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.key_typed(params).await
    }
}
