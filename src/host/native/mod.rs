//! What an operating system offers.

pub(crate) mod files;
mod race;
pub(crate) mod tasks;

pub(crate) use race::answer;

/// From now on, a search that is stopped leaves its large tables for another thread to free.
pub(crate) fn free_memory_in_background() {
    crate::base::disposal::set_disposer(|garbage| {
        // If no thread can start, the closure is dropped here, and the garbage with it.
        let _ = std::thread::Builder::new().spawn(move || drop(garbage));
    });
}
