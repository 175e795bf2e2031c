//! A line on the terminal that shows a long run to be alive.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// Quicker runs show nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(250);
const BAR_WIDTH: usize = 20;

/// Runs `work`, which ends by `limit`. If standard error is a terminal, it shows the time used
/// meanwhile, and is blank again afterwards.
pub(super) fn while_showing<T>(activity: &str, limit: Duration, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    let started = Instant::now();
    let show = move || {
        let (mut wait, mut width) = (PATIENCE, 0);
        while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            let line = line(activity, started.elapsed(), limit);
            (wait, width) = (REFRESH, line.chars().count());
            let _ = write!(io::stderr(), "\r{line}");
        }
        if width > 0 {
            let _ = write!(io::stderr(), "\r{:width$}\r", "");
        }
    };
    thread::scope(|scope| {
        // Without a thread there is only no progress to see.
        let _ = thread::Builder::new().spawn_scoped(scope, show);
        let result = work();
        drop(running);
        result
    })
}

fn line(activity: &str, used: Duration, limit: Duration) -> String {
    let share = (used.as_secs_f64() / limit.as_secs_f64()).min(1.0);
    let bar = "=".repeat((share * BAR_WIDTH as f64) as usize);
    format!(
        "{activity} [{bar:BAR_WIDTH$}] {} s of at most {} s",
        used.as_secs(),
        limit.as_secs_f64()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_fills_up_and_never_overflows() {
        let at = |used| line("proving", Duration::from_secs(used), Duration::from_secs(10));
        assert_eq!(at(5), "proving [==========          ] 5 s of at most 10 s");
        assert_eq!(at(12), "proving [====================] 12 s of at most 10 s");
    }
}
