//! Finds the rule that gives each row, and writes its steps for the kernel.
//!
//! `walk.rs` follows a tableau, and `judgement.rs` turns what it finds into a verdict.

mod claims;
mod derivation;
mod edges;
mod elaborate;
mod holes;
mod judgement;
mod laws;
mod lemmas;
mod lines;
mod model;
mod needs;
mod open;
mod outcome;
mod readings;
mod replay;
mod show_edges;
mod splits;
mod strictness;
mod symbolising;
mod unfinished;
mod walk;

pub(crate) use elaborate::Elaborator;
pub(crate) use holes::Searched;
pub(crate) use judgement::Judgement;
pub(crate) use outcome::{Filled, Findings, Justification, Outcome};
pub(crate) use walk::Walk;
