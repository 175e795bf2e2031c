//! Tasks and timers, on JavaScript's event loop.

use std::time::Duration;

use futures::future::{AbortHandle, abortable};
use tokio::sync::oneshot;

/// How long a check waits for the requests that come with its edit. Once it runs, they must wait.
pub(crate) const CHECK_DELAY: Duration = Duration::from_millis(5);

/// Starts `task`. The result ends when the task does, and need not be awaited.
pub(crate) fn spawn(task: impl Future + 'static) -> oneshot::Receiver<()> {
    let (done, has_ended) = oneshot::channel::<()>();
    wasm_bindgen_futures::spawn_local(async move {
        task.await;
        drop(done);
    });
    has_ended
}

/// A timer cannot be sent between threads, as the protocol library demands, so a task holds it.
pub(crate) async fn sleep(time: Duration) {
    struct StopOnDrop(AbortHandle);
    impl Drop for StopOnDrop {
        fn drop(&mut self) {
            self.0.abort();
        }
    }
    let milliseconds = time.as_millis().min(i32::MAX as u128) as u32;
    let (timer, handle) =
        abortable(async move { gloo_timers::future::TimeoutFuture::new(milliseconds).await });
    let _stop = StopOnDrop(handle);
    let _ = spawn(timer).await;
}

/// The messages that have come are taken first, since they may cancel the work.
pub(crate) async fn apart<T>(work: impl FnOnce() -> T) -> Option<T> {
    sleep(Duration::ZERO).await;
    Some(work())
}
