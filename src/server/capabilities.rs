//! What the client announced, and what the server announces in return.

use serde_json::Value;
use tower_lsp_server::ls_types::*;

use super::positions::Encoding;

/// The keys after which a client asks for `textDocument/onTypeFormatting`.
const TYPING_TRIGGERS: [&str; 4] = ["\n", " ", "-", "("];

/// The optional parts of the protocol that the client has. The server uses no others.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Supports {
    pub encoding: Encoding,
    pub configuration: bool,
    pub progress: bool,
    pub markdown_hover: bool,
    pub related_information: bool,
    pub unnecessary_tag: bool,
    pub snippets: bool,
    /// For a client that drops a snippet's further edits, which no template has.
    pub template_snippets: bool,
    pub text_as_is: bool,
    pub parameter_offsets: bool,
    pub nested_symbols: bool,
    pub prepare_rename: bool,
    pub versioned_edits: bool,
    pub action_literals: bool,
    pub action_resolve: bool,
    pub action_disabled: bool,
    pub action_preferred: bool,
    pub lens_refresh: bool,
    pub hint_refresh: bool,
    pub fold_limit: Option<usize>,
    pub status: bool,
    pub show_proof: bool,
    pub suggest: bool,
}

impl Supports {
    /// Reads the capabilities as they were sent, so that a value from a later protocol is no error.
    pub fn read(all: &Value) -> Supports {
        let has = |path: &str| {
            all.pointer(path)
                .is_some_and(|value| !matches!(value, Value::Null | Value::Bool(false)))
        };
        let lists = |path: &str, item: Value| {
            all.pointer(path).and_then(Value::as_array).is_some_and(|items| items.contains(&item))
        };
        // The client lists the formats in its order of preference.
        let formats = all.pointer("/textDocument/hover/contentFormat").and_then(Value::as_array);
        let hover_format =
            formats.into_iter().flatten().find(|&it| it == "markdown" || it == "plaintext");
        Supports {
            encoding: if lists("/general/positionEncodings", "utf-8".into()) {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
            configuration: has("/workspace/configuration"),
            progress: has("/window/workDoneProgress"),
            markdown_hover: hover_format.is_some_and(|format| format == "markdown"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            unnecessary_tag: lists(
                "/textDocument/publishDiagnostics/tagSupport/valueSet",
                1.into(),
            ),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            text_as_is: lists(
                "/textDocument/completion/completionItem/insertTextModeSupport/valueSet",
                1.into(),
            ),
            parameter_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            action_resolve: has("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", "edit".into()),
            action_disabled: has("/textDocument/codeAction/disabledSupport"),
            action_preferred: has("/textDocument/codeAction/isPreferredSupport"),
            lens_refresh: has("/workspace/codeLens/refreshSupport"),
            hint_refresh: has("/workspace/inlayHint/refreshSupport"),
            fold_limit: all
                .pointer("/textDocument/foldingRange/rangeLimit")
                .and_then(Value::as_u64)
                .map(|limit| limit as usize),
            template_snippets: has("/experimental/templateSnippets"),
            status: has("/experimental/statusNotification"),
            show_proof: lists("/experimental/commands", SHOW_PROOF.into()),
            suggest: lists("/experimental/commands", SUGGEST.into()),
        }
    }
}

/// The client's command that opens the proof panel.
pub(super) const SHOW_PROOF: &str = "modalcert.showProof";
/// The client's command that opens completion at the next open branch.
pub(super) const SUGGEST: &str = "modalcert.suggestMove";

pub(super) fn of_server(client: &Supports) -> ServerCapabilities {
    let characters =
        |list: &[&str]| Some(list.iter().map(|&character| character.to_owned()).collect());
    let kinds = [
        CodeActionKind::QUICKFIX,
        CodeActionKind::REFACTOR_EXTRACT,
        CodeActionKind::REFACTOR_INLINE,
        CodeActionKind::REFACTOR_REWRITE,
    ];
    let actions = CodeActionOptions {
        code_action_kinds: Some(kinds.into()),
        resolve_provider: Some(true),
        ..Default::default()
    };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let semantic = SemanticTokensOptions {
        legend: token_legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(if client.encoding == Encoding::Utf8 {
            PositionEncodingKind::UTF8
        } else {
            PositionEncodingKind::UTF16
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: characters(&["[", "\\"]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters(&[" "]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        code_action_provider: Some(if client.action_literals {
            actions.into()
        } else {
            true.into()
        }),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: TYPING_TRIGGERS[0].to_owned(),
            more_trigger_character: characters(&TYPING_TRIGGERS[1..]),
        }),
        rename_provider: Some(if client.prepare_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(semantic.into()),
        ..Default::default()
    }
}

/// In the order of [`crate::language::editor::TokenClass`].
fn token_legend() -> SemanticTokensLegend {
    let types = [
        SemanticTokenType::KEYWORD,
        SemanticTokenType::FUNCTION,
        SemanticTokenType::ENUM_MEMBER,
        SemanticTokenType::OPERATOR,
        SemanticTokenType::TYPE,
        SemanticTokenType::VARIABLE,
        SemanticTokenType::PARAMETER,
        SemanticTokenType::STRING,
        SemanticTokenType::NUMBER,
        SemanticTokenType::COMMENT,
    ];
    SemanticTokensLegend { token_types: types.into(), token_modifiers: Vec::new() }
}
