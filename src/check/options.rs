//! What the caller of a check can choose.

use crate::base::Limits;
use crate::modal::Logic;

/// How to check. Start from `Options::default()` and set fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// When to answer [`Verdict::Unknown`](crate::check::Verdict::Unknown).
    pub limits: Limits,
    /// Reject a problem that has a hole or a warning.
    pub strict: bool,
    /// Reject a problem that assumes more than this logic gives.
    pub logic: Option<Logic>,
    /// Spend a moment on the theorem of a rejected problem, to say whether it is valid.
    pub advice: bool,
}
