//! The notification `modalcert/status`: a document's verdict, or that there is none yet.

use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use super::document::OpenDocument;
use super::session::Session;
use super::shown::Verdicts;

/// The fields of `modalcert/status` that come before the verdicts.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct StatusHead {
    #[cfg_attr(test, ts(type = "string"))]
    uri: Value,
    version: i32,
    state: CheckState,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
enum CheckState {
    Checking,
    Done,
    /// Edited since the last check.
    Stale,
}

impl Session {
    /// Only a client that asked for it is told.
    pub fn send_status(&self, uri: &Uri) {
        if self.supports().status
            && let Some(params) = self.with_document(uri, |document| self.status(uri, document))
        {
            self.output.notify("modalcert/status", params);
        }
    }

    fn status(&self, uri: &Uri, document: &OpenDocument) -> String {
        let state = match &document.shown {
            Some(shown) if !shown.is_stale => CheckState::Done,
            _ if document.check.is_some() => CheckState::Checking,
            _ => CheckState::Stale,
        };
        let verdicts = match document.shown.as_ref().filter(|_| !document.is_blank()) {
            Some(shown) => &shown.encoded,
            None => &Verdicts::default().encode(),
        };
        let (uri, version) = (self.uris.restore(json!(uri)), document.version);
        let head = serde_json::to_string(&StatusHead { uri, version, state })
            .expect("strings and numbers have an encoding");
        // The two objects become one.
        format!("{},{}", &head[..head.len() - 1], &verdicts[1..])
    }
}
