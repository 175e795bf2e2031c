//! The handle on a document's check, running or done.

use std::sync::Arc;

use tokio::sync::watch;
use web_time::Instant;

use super::workers::CancelOnDrop;
use crate::language::editor::Analysis;

/// A check of one text. Dropping it stops the search.
pub(super) struct RunningCheck {
    pub _running: CancelOnDrop,
    pub result: watch::Receiver<Option<CheckResult>>,
}

#[derive(Clone)]
pub(super) struct CheckResult {
    pub analysis: Arc<dyn Analysis>,
    /// While the analysis is being refined: until when that is worth waiting for.
    pub refining: Option<Instant>,
}

impl RunningCheck {
    pub fn analysis(&self) -> Option<Arc<dyn Analysis>> {
        self.result.borrow().as_ref().map(|found| found.analysis.clone())
    }
}
