//! Every request is answered on a worker, from one version of its document. So none holds up
//! another, or an edit.

use std::sync::Arc;

use serde::Serialize;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{TextDocumentPositionParams, Uri};

use super::capabilities::Supports;
use super::check::RunningCheck;
use super::output::hand_over;
use super::positions::Positions;
use super::session::Session;
use super::settings::Settings;
use super::workers::{CancelOnDrop, on_worker};
use crate::base::Cancel;
use crate::language::editor::{Analysis, Version};

/// All that a request is answered from.
pub(super) struct RequestState {
    pub uri: Uri,
    pub version: i32,
    pub file: Arc<dyn Version>,
    pub positions: Positions,
    /// The check of this very text, if one has finished.
    pub analysis: Option<Arc<dyn Analysis>>,
    pub supports: Supports,
    pub settings: Settings,
    /// Set when the client cancels the request.
    pub cancel: Cancel,
}

impl Session {
    /// Answers the request from a document as it is now. One that is not open has no answer.
    ///
    /// The answer goes to the client through [`hand_over`], so the handler is given `None`.
    pub async fn answer<T: Serialize>(
        &self,
        uri: &Uri,
        answer: impl FnOnce(&RequestState) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let uris = self.uris.clone();
        if let Some(json) = self.work_on(uri, move |at| uris.encode(&answer(at)?)).await? {
            hand_over(json);
        }
        Ok(None)
    }

    /// Runs `work` on a document as it is now, if that is open.
    pub async fn work_on<T: Send + 'static>(
        &self,
        uri: &Uri,
        work: impl FnOnce(&RequestState) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let running = CancelOnDrop::default();
        let (supports, settings) = (self.supports(), self.settings());
        let snapshot = self.with_document(uri, |document| RequestState {
            uri: uri.clone(),
            version: document.version,
            file: document.source.file(),
            positions: document.positions.clone(),
            analysis: document.check.as_ref().and_then(RunningCheck::analysis),
            supports,
            settings,
            cancel: running.0.clone(),
        });
        match snapshot {
            Some(snapshot) => on_worker(move || work(&snapshot)).await,
            None => Ok(None),
        }
    }

    /// Answers from a place in a document.
    pub async fn answer_at<T: Serialize>(
        &self,
        place: &TextDocumentPositionParams,
        answer: impl FnOnce(&RequestState, u32) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let position = place.position;
        let at_position = move |at: &RequestState| answer(at, at.positions.offset(position));
        self.answer(&place.text_document.uri, at_position).await
    }
}
