//! What the server keeps between messages.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;
use tokio::sync::Notify;
use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{ConfigurationItem, MessageType, TextDocumentPositionParams, Uri};

use super::capabilities::Supports;
use super::document::Document;
use super::guard::Uris;
use super::positions::Positions;
use super::settings::Settings;
use crate::ide::checkers::File;

/// A handle on the server. Copies share everything.
#[derive(Clone)]
pub(super) struct Session {
    pub client: Client,
    pub uris: Uris,
    state: Arc<Mutex<State>>,
    /// Wakes the task that publishes diagnostics.
    pub has_news: Arc<Notify>,
}

#[derive(Default)]
pub(super) struct State {
    pub documents: HashMap<Uri, Document>,
    /// The documents whose diagnostics are to be published, oldest first.
    pub unpublished: Vec<Uri>,
    pub supports: Supports,
    pub settings: Settings,
    /// The client's entry under `/proc`.
    pub client_process: Option<std::path::PathBuf>,
    pub has_shut_down: bool,
}

impl Session {
    pub fn start(client: Client) -> Session {
        let session = Session {
            client,
            uris: Uris::default(),
            state: Arc::default(),
            has_news: Arc::default(),
        };
        tokio::spawn(session.clone().publish_forever());
        session
    }

    /// A request that panicked only read the state, so the lock stays good.
    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn supports(&self) -> Supports {
        self.state().supports
    }

    pub fn settings(&self) -> Settings {
        self.state().settings
    }

    /// Answers from a document. One that is not open has no answer.
    pub fn with_file<T>(
        &self,
        uri: &Uri,
        answer: impl FnOnce(File, &Positions) -> Option<T>,
    ) -> Option<T> {
        let mut state = self.state();
        let (file, positions) = state.documents.get_mut(uri)?.view();
        answer(file, positions)
    }

    /// Answers from a place in a document.
    pub fn at<T>(
        &self,
        place: &TextDocumentPositionParams,
        answer: impl FnOnce(File, &Positions, u32) -> Option<T>,
    ) -> Option<T> {
        self.with_file(&place.text_document.uri, |file, positions| {
            answer(file, positions, positions.offset(place.position))
        })
    }

    /// The text as it is now, for a worker.
    pub fn snapshot(&self, uri: &Uri) -> Option<Positions> {
        self.state().documents.get(uri).map(|document| document.positions.clone())
    }

    /// Takes new settings, and redoes what depends on those that changed.
    pub fn configure(&self, value: &Value) {
        let (new, invalid) = Settings::read(value);
        let old = std::mem::replace(&mut self.state().settings, new);
        if new.limits != old.limits {
            self.state()
                .documents
                .values_mut()
                .for_each(|document| document.set_limits(new.limits));
        }
        if new.limits != old.limits || (new.check_while_typing && !old.check_while_typing) {
            let open: Vec<Uri> = self.state().documents.keys().cloned().collect();
            open.iter().for_each(|uri| self.check_and_show(uri));
        }
        let has_hints = self.supports().hint_refresh && !self.state().documents.is_empty();
        let hints_changed =
            has_hints && (new.reading, new.inlay_hints) != (old.reading, old.inlay_hints);
        let client = self.client.clone();
        tokio::spawn(async move {
            for key in invalid {
                client
                    .show_message(
                        MessageType::WARNING,
                        format!(
                            "The setting modalcert.{key} is not valid, so its default is used."
                        ),
                    )
                    .await;
            }
            if hints_changed {
                let _ = client.inlay_hint_refresh().await;
            }
        });
    }

    /// Asks for the settings, without waiting for the answer.
    pub fn pull_settings(&self) {
        let session = self.clone();
        let section = ConfigurationItem { scope_uri: None, section: Some("modalcert".to_owned()) };
        tokio::spawn(async move {
            let values = if session.supports().configuration {
                session.client.configuration(vec![section]).await.ok()
            } else {
                None
            };
            // An empty answer leaves the initialization options in force.
            if let Some(value) = values.iter().flatten().find(|value| Settings::are_in(value)) {
                session.configure(value);
            }
        });
    }
}

/// Runs `work` off the task that does the I/O. If it panics, its request fails.
pub(super) async fn on_worker<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| Error::internal_error())
}

/// The error for a request that was understood and cannot be done.
pub(super) fn refusal(message: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: REQUEST_FAILED.into(), message: message.into(), data: None }
}
