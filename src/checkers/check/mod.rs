//! Judges the evidence of a problem in Checkers' language, and explains what fails.

mod advice;
mod answer;
pub(crate) mod clerks;
mod entries;
mod explain;
mod file;
mod lint;
mod node;
mod open_branch;
mod outcome;
mod restate;
mod run;
pub(crate) mod search;
mod second_reading;
mod specified;
#[cfg(test)]
pub(crate) mod tests;
mod trace;
mod walk;

#[cfg(test)]
pub(crate) use file::check_text;
pub(crate) use file::{CheckedText, Findings, advise, analyse, check, format};
pub(crate) use lint::lint;
pub(crate) use outcome::{Filled, Outcome};
pub(crate) use run::check_problem;
