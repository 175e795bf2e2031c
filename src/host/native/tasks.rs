//! Tasks and timers, on Tokio and its threads.

pub(crate) use tokio::spawn;
pub(crate) use tokio::time::sleep;

/// Runs `work` on another thread. `None` if it panics.
pub(crate) async fn apart<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    tokio::task::spawn_blocking(work).await.ok()
}

/// A check has a thread of its own, so it need not let any request go first.
pub(crate) const CHECK_DELAY: std::time::Duration = std::time::Duration::ZERO;
