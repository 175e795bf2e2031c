//! Progress reports.
//!
//! They go straight to the output, as responses do. So a report on a client's token ends before
//! the response to its request, as the protocol requires.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::{Value, json};
use tower_lsp_server::ls_types::ProgressToken;

use super::output::Output;
use super::session::Session;
use crate::host::tasks;

/// Dropping it ends the report.
pub(super) struct Progress(Option<Arc<Reporter>>);

/// The report ends when the last holder lets go of it.
struct Reporter {
    output: Output,
    token: ProgressToken,
    stage: Mutex<Stage>,
}

enum Stage {
    /// The client has yet to accept the token. The latest report waits for that.
    Offered(Option<Value>),
    Begun,
}

impl Progress {
    /// Reports under the client's `token`, or else under a new one if the client accepts those.
    pub fn begin(session: &Session, title: &'static str, token: Option<ProgressToken>) -> Progress {
        static TOKENS: AtomicU64 = AtomicU64::new(0);
        if let Some(token) = token {
            let reporter = Reporter::new(session, token);
            reporter.begin(title);
            return Progress(Some(reporter));
        }
        if !session.supports().progress {
            return Progress(None);
        }
        let name = format!("modalcert/check/{}", TOKENS.fetch_add(1, Ordering::Relaxed));
        let reporter = Reporter::new(session, ProgressToken::String(name));
        // A client may be slow to accept a token, and the work must not wait for it.
        let (client, offered) = (session.client.clone(), reporter.clone());
        tasks::spawn(async move {
            if client.create_work_done_progress(offered.token.clone()).await.is_ok() {
                offered.begin(title);
            }
        });
        Progress(Some(reporter))
    }

    pub fn report(&self, message: String, percentage: Option<u32>) {
        let Some(reporter) = &self.0 else { return };
        let mut report = json!({"kind": "report", "message": message});
        if let Some(percentage) = percentage {
            report["percentage"] = percentage.into();
        }
        match &mut *reporter.stage() {
            Stage::Offered(latest) => *latest = Some(report),
            Stage::Begun => reporter.send(report),
        }
    }
}

impl Reporter {
    fn new(session: &Session, token: ProgressToken) -> Arc<Reporter> {
        let stage = Mutex::new(Stage::Offered(None));
        Arc::new(Reporter { output: session.output.clone(), token, stage })
    }

    fn stage(&self) -> MutexGuard<'_, Stage> {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn begin(&self, title: &str) {
        self.send(json!({"kind": "begin", "title": title}));
        if let Stage::Offered(Some(latest)) = std::mem::replace(&mut *self.stage(), Stage::Begun) {
            self.send(latest);
        }
    }

    fn send(&self, value: Value) {
        self.output.notify("$/progress", json!({"token": self.token, "value": value}).to_string());
    }
}

impl Drop for Reporter {
    fn drop(&mut self) {
        if matches!(*self.stage(), Stage::Begun) {
            self.send(json!({"kind": "end"}));
        }
    }
}
