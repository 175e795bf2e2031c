//! Work that runs off the task that does the I/O, and that can be stopped.

use std::time::Duration;

use tower_lsp_server::jsonrpc::{Error, Result};

use crate::base::Cancel;
use crate::host::tasks::{self, sleep};

/// A cancelled request is dropped. If it holds this, it takes its work with it.
#[derive(Default)]
pub(super) struct CancelOnDrop(pub Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Runs `work` off the task that does the I/O. If it panics, its request fails.
pub(super) async fn on_worker<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    tasks::apart(work).await.ok_or_else(Error::internal_error)
}

/// The result of `work`, unless it takes longer than `patience`.
pub(super) async fn timeout<T>(patience: Duration, work: impl Future<Output = T>) -> Option<T> {
    tokio::select! {
        biased;
        done = work => Some(done),
        () = sleep(patience) => None,
    }
}

/// The error for a request that was understood and cannot be done.
pub(super) fn refusal(message: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: REQUEST_FAILED.into(), message: message.into(), data: None }
}
