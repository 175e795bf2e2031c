//! Work that runs off the task that does the I/O, and that can be stopped.

use tower_lsp_server::jsonrpc::{Error, Result};

use crate::base::Cancel;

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
    tokio::task::spawn_blocking(work).await.map_err(|_| Error::internal_error())
}

/// The error for a request that was understood and cannot be done.
pub(super) fn refusal(message: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: REQUEST_FAILED.into(), message: message.into(), data: None }
}
