//! Judges the problems of a tableau document, and explains what fails.
//!
//! The rule checker is untrusted. It turns each of the author's steps into steps for the kernel,
//! and only the kernel's answer, or the evaluator's on a model, makes a problem certified.

mod access;
mod answer;
mod branch;
mod elaborate;
mod file;
mod foreign;
mod holes;
mod judge;
mod lemmas;
mod mistakes;
mod model;
mod moves;
mod outcome;
mod rules;
mod splits;
#[cfg(test)]
mod tests;
mod unfinished;
mod voice;
mod walk;
mod wrong_line;
mod wrong_prefix;
mod wrong_theorem;

pub(crate) use answer::examine;
pub(crate) use branch::{Branch, FactId, Written};
pub(crate) use file::{CheckedText, advise, branch_at, format, gather, reasons};
pub(crate) use judge::Judgement;
pub(crate) use moves::Move;
pub(crate) use outcome::{Filled, Findings, Justification, Outcome};
pub(crate) use rules::{Rule, Target};
pub(crate) use voice::Voice;
