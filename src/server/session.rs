//! What the server keeps between messages.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;
use tokio::sync::Notify;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{ConfigurationItem, Diagnostic, MessageType, Uri};

use super::capabilities::Supports;
use super::document::OpenDocument;
use super::guard::Uris;
use super::output::Output;
use super::settings::Settings;
use crate::host::{ModulePath, tasks};

/// A handle on the server. Copies share everything.
#[derive(Clone)]
pub(super) struct Session {
    pub client: Client,
    pub output: Output,
    pub uris: Uris,
    state: Arc<Mutex<State>>,
    /// Wakes the task that publishes diagnostics.
    pub has_news: Arc<Notify>,
    /// Held while a file that is not open is checked.
    pub disk: Arc<tokio::sync::Mutex<()>>,
}

#[derive(Default)]
pub(super) struct State {
    pub documents: HashMap<Uri, OpenDocument>,
    /// What was found in each file that was checked on disk. It shows while the file is not open.
    pub on_disk: HashMap<Uri, Vec<Diagnostic>>,
    /// The modules that those files have asked for.
    pub modules_on_disk: HashMap<Uri, ModulePath>,
    /// The first folder of the workspace.
    pub root: Option<std::path::PathBuf>,
    /// The documents whose diagnostics are to be published, oldest first.
    pub unpublished: Vec<Uri>,
    pub supports: Supports,
    pub settings: Settings,
    has_had_section: bool,
    /// The client's entry under `/proc`.
    pub client_process: Option<std::path::PathBuf>,
    pub has_shut_down: bool,
}

impl Session {
    pub fn start(client: Client, output: Output) -> Session {
        let session = Session {
            client,
            output,
            uris: Uris::default(),
            state: Arc::default(),
            has_news: Arc::default(),
            disk: Arc::default(),
        };
        tasks::spawn(session.clone().publish_forever());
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
        self.state().settings.clone()
    }

    /// `None` if the document is not open.
    pub fn with_document<T>(
        &self,
        uri: &Uri,
        look: impl FnOnce(&mut OpenDocument) -> T,
    ) -> Option<T> {
        self.state().documents.get_mut(uri).map(look)
    }

    /// Takes new settings, and redoes what depends on those that changed.
    pub fn configure(&self, value: &Value) {
        let (new, invalid) = Settings::read(value);
        let old = std::mem::replace(&mut self.state().settings, new.clone());
        let reads_anew =
            (new.limits, &new.path, new.reading) != (old.limits, &old.path, old.reading);
        let open: Vec<Uri> = self.state().documents.keys().cloned().collect();
        if reads_anew {
            open.iter().for_each(|uri| self.read_anew(uri));
        }
        if reads_anew || (new.check_while_typing && !old.check_while_typing) {
            open.iter().for_each(|uri| self.check(uri));
        }
        let has_hints = self.supports().hint_refresh && !self.state().documents.is_empty();
        let hints_changed =
            has_hints && (new.reading, new.inlay_hints) != (old.reading, old.inlay_hints);
        let client = self.client.clone();
        tasks::spawn(async move {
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

    /// Takes the settings that the client sent or gave when asked. The initialization options hold
    /// until a section for us has come; after that, its absence means that it was removed.
    pub fn take_settings(&self, value: &Value) {
        let has_section = Settings::are_in(value);
        self.state().has_had_section |= has_section;
        if self.state().has_had_section {
            self.configure(value);
        }
    }

    /// Asks for the settings, without waiting for the answer.
    pub fn pull_settings(&self) {
        let session = self.clone();
        let section = ConfigurationItem { scope_uri: None, section: Some("modalcert".to_owned()) };
        tasks::spawn(async move {
            if let Ok(values) = session.client.configuration(vec![section]).await {
                session.take_settings(values.first().unwrap_or(&Value::Null));
            }
        });
    }
}
