//! Modal logic: formulas, their polarised translation, frame conditions and Kripke models.
//!
//! Trusted. It says what a kernel derivation means for a modal formula, and when a model refutes
//! one, and it prints what a verdict is about. It imports only `std` and the kernel.
//!
//! It believes nothing that it is given. Start at `ruling.rs`, the only way to say `certified`. A
//! ruling needs the answer of `definitions.rs` or `translation.rs`, which ask the kernel, or of
//! `countermodel.rs`, which asks the evaluator. Each of those first refuses what is ill-formed.

mod axiom;
mod countermodel;
mod definitions;
mod forms;
mod formula;
mod frame;
mod frame_test;
mod hash;
mod logic;
mod print;
mod relation;
mod ruling;
mod show;
mod spelling;
mod statement;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod translation;
mod truth;
mod wording;
mod worlds;

pub(crate) use axiom::{Axiom, Axioms, REL};
pub(crate) use countermodel::{Flaw, Refutation, Refuted, Unrefuted};
pub(crate) use definitions::{Hypothesis, Proved, holds};
pub(crate) use forms::{Connective, Form, Forms, Modality, Names};
pub(crate) use formula::{Atom, Node, NodeId, Theorem};
pub(crate) use frame::{Alternative, Edge, Geometric};
pub(crate) use logic::Condition;
pub use logic::Logic;
pub(crate) use print::{Shape, Style};
pub(crate) use ruling::{Claim, Ruling, Truth};
pub(crate) use show::AsWritten;
pub(crate) use spelling::{Canonical, Operator, Spelling};
pub(crate) use statement::{Logics, Statement};
pub(crate) use translation::{ProvedTheorem, certify, goal};
pub(crate) use truth::{Evaluator, KripkeModel};
pub(crate) use wording::Wording;
