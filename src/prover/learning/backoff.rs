//! Trying a shortcut less and less often while it fails.

/// This many failures in a row cost no turn.
const PATIENCE: u32 = 64;
const LONGEST_PAUSE: u32 = 64;

#[derive(Clone, Copy, Default)]
pub(super) struct Backoff {
    failures: u32,
    pause: u32,
}

impl Backoff {
    /// Whether to try the shortcut this time.
    pub fn is_due(&mut self) -> bool {
        let is_due = self.pause == 0;
        self.pause = self.pause.saturating_sub(1);
        is_due
    }

    pub fn record(&mut self, has_helped: bool) {
        self.failures = if has_helped { 0 } else { self.failures.saturating_add(1) };
        self.pause = (self.failures / PATIENCE).min(LONGEST_PAUSE);
    }
}
