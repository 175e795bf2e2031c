//! Judges the problems of a tableau document, and explains what fails.
//!
//! The rule checker is untrusted. It turns each of the author's steps into steps for the kernel,
//! and only the kernel's answer, or the evaluator's on a model, makes a problem certified.
//!
//! Each folder imports only those before it: `branch/`, `explain/`, `exercise/`, `derivation/`,
//! `judge/`, `grade/`. The files here use them for a whole document.

mod answer;
mod branch;
pub(crate) mod derivation;
mod exercise;
mod explain;
mod file;
mod grade;
mod judge;
#[cfg(test)]
mod tests;

pub(crate) use answer::examine;
pub(crate) use branch::{Branch, EdgeMove, Fact, FactId, Move, Rule, Target, Written};
pub(crate) use explain::Voice;
pub(crate) use explain::wrong_frame::missing_edge;
pub(crate) use file::{
    CheckedText, advise, branch_at, format, gather, lemmas_of, reasons, script_of,
};
pub(crate) use grade::{Grade, GradedExercise, JudgedAnswer, Sheet};
pub(crate) use judge::{Filled, Findings, Judgement, Justification, Outcome};
