//! Publishing diagnostics and verdicts. One task does it, always from the present text, so what a
//! client sees last is never out of date.

use serde_json::{Value, json};
use tower_lsp_server::ls_types::notification::Notification;
use tower_lsp_server::ls_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location,
    NumberOrString, Uri,
};

use super::capabilities::Supports;
use super::document::{Document, Shown};
use super::positions::Positions;
use super::session::Session;
use crate::base::text::counted;
use crate::base::{Diagnostic, Severity};
use crate::check::{Problem, ProblemResult};

// These take JSON as it is, because a client's spelling of a URI may not be a valid `Uri`.
enum PublishDiagnostics {}
enum Status {}

impl Notification for PublishDiagnostics {
    type Params = Value;
    const METHOD: &'static str = lsp::notification::PublishDiagnostics::METHOD;
}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "modalcert/status";
}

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
                let _ = tokio::spawn(self.clone().publish_now(uri)).await;
            }
        }
    }

    async fn publish_now(self, uri: Uri) {
        let supports = self.supports();
        let of_document = self.with_document(&uri, |document| {
            let all = document.diagnostics();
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
        self.client.send_notification::<PublishDiagnostics>(self.uris.restore(params)).await;
        self.send_status(&uri);
    }

    /// Tells a client that asked for it what the verdict is, or that there is none yet.
    pub fn send_status(&self, uri: &Uri) {
        let (session, uri) = (self.clone(), uri.clone());
        tokio::spawn(async move {
            let wanted = session.supports().status;
            let params = session
                .state()
                .documents
                .get(&uri)
                .filter(|_| wanted)
                .map(|document| status(&uri, document))?;
            session.client.send_notification::<Status>(session.uris.restore(params)).await;
            Some(())
        });
    }
}

fn status(uri: &Uri, document: &Document) -> Value {
    let state = match &document.shown {
        Some(shown) if !shown.is_stale => "done",
        _ if document.check.is_some() => "checking",
        _ => "stale",
    };
    let shown = document.shown.as_ref().filter(|_| !document.is_blank());
    let to_protocol = |problem: &ProblemResult| {
        let mut json = json!(Problem::new(problem));
        json["summary"] = problem.summary().into();
        json
    };
    let problems = shown.iter().flat_map(|shown| shown.problems.iter()).map(to_protocol);
    json!({
        "uri": uri,
        "version": document.version,
        "state": state,
        "verdict": shown.map(|shown| shown.verdict),
        "summary": shown.map(summary).unwrap_or_default(),
        "problems": Value::from_iter(problems),
    })
}

/// The file's verdict in words, from the problems that have it.
fn summary(shown: &Shown) -> String {
    /// In bytes: what a status bar has room for.
    const LONGEST_LIST: usize = 60;
    let worst = shown.problems.iter().filter(|problem| problem.verdict == shown.verdict);
    let mut worst: Vec<String> = worst.map(ProblemResult::summary).collect();
    let count = worst.len();
    worst.sort_unstable();
    worst.dedup();
    let mut words = worst.join("; ");
    if worst.len() > 1 && words.len() > LONGEST_LIST {
        words = format!("{}, under different assumptions", shown.verdict);
    }
    match (count, shown.problems.len()) {
        (0, _) => shown.verdict.to_string(),
        (1, 1) => words,
        (_, all) => format!("{count} of {} {words}", counted(all, "problem", "problems")),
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
        ..Default::default()
    }
}
