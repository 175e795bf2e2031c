//! The notification `modalcert/status`: a document's verdict, or that there is none yet.

use serde_json::json;
use tower_lsp_server::ls_types::Uri;

use super::document::OpenDocument;
use super::session::Session;
use super::shown::Verdicts;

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
            Some(shown) if !shown.is_stale => "done",
            _ if document.check.is_some() => "checking",
            _ => "stale",
        };
        let verdicts = match document.shown.as_ref().filter(|_| !document.is_blank()) {
            Some(shown) => &shown.encoded,
            None => &Verdicts::default().encode(),
        };
        let (uri, version) = (self.uris.restore(json!(uri)), document.version);
        // The verdicts go on from their opening brace.
        format!(r#"{{"uri":{uri},"version":{version},"state":"{state}",{}"#, &verdicts[1..])
    }
}
