//! Modal logic: formulas, their polarised translation, frame conditions and Kripke models.
//!
//! Trusted. It says what a kernel derivation means for a modal formula, and when a model refutes
//! one, and it prints what a verdict is about. It imports only `std` and the kernel.

mod axiom;
mod definitions;
mod forms;
mod formula;
mod frame;
mod hash;
mod logic;
mod print;
mod relation;
mod ruling;
mod show;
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
pub(crate) use definitions::{Hypothesis, Proved, holds};
pub(crate) use forms::{Connective, Form, Forms, Modality, Names};
pub(crate) use formula::{Atom, Node, NodeId, Theorem};
pub(crate) use frame::{Alternative, Edge, Geometric};
pub(crate) use logic::Condition;
pub use logic::Logic;
pub(crate) use print::{Canonical, Operator, Shape, Spelling, Style};
pub(crate) use ruling::{Claim, Ruling, Truth};
pub(crate) use show::AsWritten;
pub(crate) use statement::{Logics, Statement};
pub(crate) use translation::{ProvedTheorem, certify};
pub(crate) use truth::{Evaluator, Flaw, KripkeModel, Refutation, Refuted, Unrefuted};
pub(crate) use wording::Wording;
