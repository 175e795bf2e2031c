//! Runs a problem, and turns a failure into diagnostics with spans and fixes. It is the one
//! engine behind the command line, the server and the library.
//!
//! The walk through the evidence explains; it cannot certify. Only the kernel's answer becomes
//! [`Verdict::Certified`].

mod checkers;
mod outcome;
mod report;
mod run;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use checkers::advice::advise;
pub(crate) use checkers::lint::lint;
pub(crate) use outcome::{Analysis, Filled, Outcome};
pub use report::{Diagnostic, Options, Problem, Report, Verdict, check};
pub(crate) use run::{analyse, check_problem, check_text};
