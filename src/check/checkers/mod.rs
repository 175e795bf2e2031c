//! Judges the evidence of a problem in Checkers' language, and explains what fails.

pub(super) mod advice;
mod entries;
mod explain;
pub(super) mod lint;
mod node;
mod open_branch;
pub(super) mod walk;
