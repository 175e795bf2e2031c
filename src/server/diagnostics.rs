//! Publishing diagnostics. One task does it, always from the present text, so what a client
//! sees last is never out of date.

use serde_json::json;
use tower_lsp_server::ls_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location,
    NumberOrString, Uri,
};

use super::capabilities::Supports;
use super::positions::Positions;
use super::session::Session;
use crate::base::{Code, Diagnostic, Severity};
use crate::host::tasks;

impl Session {
    /// Has the document's diagnostics published soon, or its file's if it is closed by then.
    pub fn publish(&self, uri: &Uri) {
        let mut state = self.state();
        if !state.unpublished.contains(uri) {
            state.unpublished.push(uri.clone());
        }
        self.has_news.notify_one();
    }

    pub async fn publish_forever(self) {
        loop {
            self.has_news.notified().await;
            let uris = std::mem::take(&mut self.state().unpublished);
            for uri in uris {
                // As a task, so that a panic over one text does not end all publishing.
                let _ = tasks::spawn(self.clone().publish_now(uri)).await;
            }
        }
    }

    async fn publish_now(self, uri: Uri) {
        let (supports, reading) = (self.supports(), self.settings().reading);
        let of_document = self.with_document(&uri, |document| {
            let all = document.diagnostics(reading);
            let shown = all.iter().filter(|diagnostic| {
                diagnostic.severity != Severity::Hint || supports.unnecessary_tag
            });
            let diagnostics: Vec<_> = shown
                .map(|diagnostic| to_protocol(diagnostic, &uri, &document.positions, &supports))
                .collect();
            json!({"uri": uri, "version": document.version, "diagnostics": diagnostics})
        });
        let params = of_document.unwrap_or_else(|| {
            let found = self.state().on_disk.get(&uri).cloned().unwrap_or_default();
            json!({"uri": uri, "diagnostics": found})
        });
        self.output
            .notify("textDocument/publishDiagnostics", self.uris.restore(params).to_string());
        self.send_status(&uri);
    }
}

pub(super) fn to_protocol(
    diagnostic: &Diagnostic,
    uri: &Uri,
    positions: &Positions,
    supports: &Supports,
) -> lsp::Diagnostic {
    let related = diagnostic.related.iter().map(|(span, label)| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), positions.range(*span)),
        message: label.clone(),
    });
    lsp::Diagnostic {
        range: positions.range(diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("modalcert".to_owned()),
        message: diagnostic.message.clone(),
        related_information: (supports.related_information && !diagnostic.related.is_empty())
            .then(|| related.collect()),
        tags: (diagnostic.severity == Severity::Hint && supports.unnecessary_tag)
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        data: (diagnostic.is_unfinished_work || diagnostic.code == Code::Hole)
            .then(|| json!({"unfinished": true})),
        ..Default::default()
    }
}
