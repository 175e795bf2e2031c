//! Gives a file its verdicts, and turns failures into diagnostics with spans and fixes. It is the
//! one engine behind the command line, the server and the library.
//!
//! Each language has a folder that judges its problems and hands them to a [`Tally`]. What comes
//! out, a [`FileResult`], is in no language.
//!
//! A language's checker explains; it cannot certify. Only the kernel's answer becomes
//! [`Verdict::Certified`].

mod answer;
pub(crate) mod checkers;
mod input;
mod language;
mod options;
mod proves;
mod report;
mod result;
pub(crate) mod tableau;
mod tally;
#[cfg(test)]
pub(crate) mod tests;
mod verdict;

#[cfg(test)]
pub(crate) use checkers::check_text;
pub(crate) use checkers::{Analysis, Filled, Outcome};
pub(crate) use checkers::{advise, analyse, check_problem, lint};
pub(crate) use input::{Input, Refused, has_extension};
pub(crate) use language::{Checked, Language};
pub use options::Options;
pub use report::{Diagnostic, Problem, Report, check};
pub(crate) use result::{Certified, Claim, FileResult, ProblemResult, Unfinished, merge};
pub(crate) use tally::{Tally, unread};
pub use verdict::Verdict;
