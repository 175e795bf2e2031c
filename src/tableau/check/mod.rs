//! Judges the problems of a tableau document, and explains what fails.
//!
//! The rule checker is untrusted. It turns each of the author's steps into steps for the kernel,
//! and only the kernel's answer, or the evaluator's on a model, makes a problem certified.

mod access;
mod answer;
mod blame;
mod branch;
mod claims;
mod discretion;
mod edge_moves;
mod edges;
mod elaborate;
mod file;
mod foreign;
mod grade;
mod holes;
mod judge;
mod lemmas;
mod mistakes;
mod model;
mod moves;
mod open;
mod outcome;
mod readings;
mod relations;
mod replay;
mod rules;
mod show_edges;
mod splits;
mod stored_edges;
#[cfg(test)]
mod tests;
mod textbook_steps;
mod unfinished;
mod unspent;
mod voice;
mod walk;
mod wrong_edge;
mod wrong_frame;
mod wrong_line;
mod wrong_prefix;
mod wrong_theorem;

pub(crate) use answer::examine;
pub(crate) use branch::{Branch, Fact, FactId, Written};
pub(crate) use edge_moves::EdgeMove;
pub(crate) use file::{CheckedText, advise, branch_at, format, gather, reasons};
pub(crate) use grade::{Grade, GradedExercise, Sheet};
pub(crate) use judge::Judgement;
pub(crate) use moves::Move;
pub(crate) use outcome::{Filled, Findings, Justification, Outcome};
pub(crate) use rules::{Rule, Target};
pub(crate) use voice::Voice;
