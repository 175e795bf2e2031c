//! The four answers of a check.

use std::fmt;

use serde::Serialize;

/// The answer for a problem or a file, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The kernel accepted the proof.
    Certified,
    /// A limit was reached.
    Unknown,
    /// The evidence does not prove the theorem.
    Rejected,
    /// The text is not a readable certificate.
    Malformed,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Certified => "certified",
            Verdict::Unknown => "unknown",
            Verdict::Rejected => "rejected",
            Verdict::Malformed => "malformed",
        })
    }
}
