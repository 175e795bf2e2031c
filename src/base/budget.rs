//! Limits on size, time and memory, and the budget that enforces them during a search.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

// The standard clock, except in a browser, where that one panics.
use web_time::Instant;

/// How much one check or proof may use before it answers `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The time that the searches for one problem may take. The default is 10 seconds.
    pub timeout: Duration,
    /// The memory that a search may hold, in proof steps of 16 bytes. The default is 16 million.
    pub max_steps: usize,
    /// The largest text read or written, in MiB. The default is 256; at most 1024 count.
    pub max_size: usize,
    /// Whether the user has neither flags nor settings, as in the web page.
    pub(crate) are_fixed: bool,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            timeout: Duration::from_secs(10),
            max_steps: 16_000_000,
            max_size: 256,
            are_fixed: false,
        }
    }
}

impl Limits {
    /// Offsets are 32 bits wide, so the size limit has a ceiling of its own.
    pub(crate) const LARGEST_SIZE: usize = 1024;

    /// The unit in which users give the memory limit.
    const BYTES_PER_STEP: usize = 16;

    /// The bytes that a search may hold.
    pub(crate) fn max_memory(&self) -> usize {
        self.max_steps.saturating_mul(Limits::BYTES_PER_STEP)
    }

    pub(crate) fn max_bytes(&self) -> usize {
        self.max_size.min(Limits::LARGEST_SIZE) << 20
    }

    /// A problem that is kept, to be drawn or edited, takes some kilobytes however short it is.
    pub(crate) fn max_problems(&self) -> usize {
        self.max_bytes() / 1024
    }

    /// Nothing recurses, but an open bracket takes far more memory than its one byte.
    pub(crate) fn max_nesting(&self) -> usize {
        self.max_bytes() / 128
    }
}

/// The memory of `count` values in a vector.
pub(crate) fn bytes_of<T>(count: usize) -> usize {
    count.saturating_mul(size_of::<T>())
}

/// The memory of `count` entries in a hash table, which has a control byte for each slot and is
/// about two thirds full.
pub(crate) fn bytes_of_table<Entry>(count: usize) -> usize {
    count.saturating_mul(size_of::<Entry>() + 1).saturating_mul(3) / 2
}

/// Why a search ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Timeout,
    Memory,
    Size,
    Nesting,
    Problems,
    Cancelled,
}

impl Stop {
    /// Names the limit and how to raise it.
    pub fn describe(self, limits: &Limits) -> String {
        let (limit, flag, setting) = match self {
            Stop::Timeout => {
                (format!("time limit of {} s", limits.timeout.as_secs_f64()), "timeout", "timeout")
            }
            Stop::Memory => (
                format!("search memory limit of {} steps", limits.max_steps),
                "max-steps",
                "maxSteps",
            ),
            Stop::Size => {
                (format!("size limit of {} MiB", limits.max_bytes() >> 20), "max-size", "maxSize")
            }
            Stop::Nesting => (
                format!("nesting limit of {} brackets", limits.max_nesting()),
                "max-size",
                "maxSize",
            ),
            Stop::Problems => (
                format!("limit of {} clauses in memory", limits.max_problems()),
                "max-size",
                "maxSize",
            ),
            Stop::Cancelled => return "the search was cancelled".to_owned(),
        };
        if limits.are_fixed {
            return format!("the {limit} was reached");
        }
        format!(
            "the {limit} was reached; raise it with `--{flag}` or the setting `modalcert.{setting}`"
        )
    }
}

/// A flag by which another thread stops a search.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What is left of the limits for one search.
#[derive(Debug)]
pub(crate) struct Budget {
    pub limits: Limits,
    cancel: Cancel,
    started: Instant,
    ticks: Cell<u32>,
}

impl Budget {
    pub fn new(limits: Limits, cancel: Cancel) -> Budget {
        Budget { limits, cancel, started: Instant::now(), ticks: Cell::new(0) }
    }

    /// A moment, for a remark that must not hold up a verdict.
    pub fn brief(cancel: &Cancel) -> Budget {
        let limits =
            Limits { timeout: Duration::from_millis(250), max_steps: 500_000, ..Limits::default() };
        Budget::new(limits, cancel.clone())
    }

    /// Call once for each small piece of work. It is cheap: few calls read the clock.
    #[inline]
    pub fn tick(&self) -> Result<(), Stop> {
        let ticks = self.ticks.get();
        self.ticks.set(ticks.wrapping_add(1));
        if ticks.is_multiple_of(256) { self.poll() } else { Ok(()) }
    }

    /// Like [`Budget::tick`], for large pieces of work.
    pub fn poll(&self) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.started.elapsed() >= self.limits.timeout {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }

    /// [`Budget::tick`], for work that holds `bytes`.
    #[inline]
    pub fn watch(&self, bytes: usize) -> Result<(), Stop> {
        self.tick()?;
        self.hold_bytes(bytes)
    }

    /// Asks whether a search may hold `bytes` in all. Count them with [`bytes_of`] and
    /// [`bytes_of_table`].
    pub fn hold_bytes(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.limits.max_memory() { Err(Stop::Memory) } else { Ok(()) }
    }

    pub fn time_left(&self) -> Duration {
        self.limits.timeout.saturating_sub(self.started.elapsed())
    }

    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::new(Limits::default(), Cancel::default())
    }
}
