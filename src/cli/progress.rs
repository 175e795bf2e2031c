//! A line on the terminal that shows a long run to be alive.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Quicker runs show nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(200);

/// Runs `work`, which ends by `limit`. If standard error is a terminal, it shows the time used
/// meanwhile, since a search cannot know how much of it is left.
pub(super) fn while_showing<T>(activity: &str, limit: Duration, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    let started = Instant::now();
    let show = move || {
        let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if !goes_on(PATIENCE) {
            return;
        }
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {msg}");
        let bar = ProgressBar::new(limit.as_millis().try_into().unwrap_or(u64::MAX))
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_prefix(activity.to_owned());
        while goes_on(REFRESH) {
            let used = started.elapsed();
            bar.set_message(format!("{} s of at most {} s", used.as_secs(), limit.as_secs_f64()));
            bar.set_position(used.as_millis() as u64);
        }
        bar.finish_and_clear();
    };
    thread::scope(|scope| {
        // Without a thread there is only no progress to see.
        let _ = thread::Builder::new().spawn_scoped(scope, show);
        let result = work();
        drop(running);
        result
    })
}
