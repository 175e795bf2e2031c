//! Freeing a large table takes longer than a cancellation may, so a host can offer to do it.

use std::sync::OnceLock;

type Disposer = fn(Box<dyn Send>);

static DISPOSER: OnceLock<Disposer> = OnceLock::new();

/// Only the first call counts.
pub(crate) fn set_disposer(disposer: Disposer) {
    let _ = DISPOSER.set(disposer);
}

/// Hands `garbage` to the host, or else frees it here.
pub(crate) fn dispose(garbage: impl Send + 'static) {
    if let Some(disposer) = DISPOSER.get() {
        disposer(Box::new(garbage));
    }
}
