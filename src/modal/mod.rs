//! Modal logic: formulas, their polarised translation, frame conditions and Kripke models.
//!
//! Trusted. It says what a kernel derivation means for a modal formula, and when a model refutes
//! one, and it prints what a verdict is about. It imports only `std` and the kernel.

mod assumptions;
mod axiom;
mod definitions;
mod forms;
mod formula;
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

pub(crate) use assumptions::Assumptions;
pub(crate) use axiom::{Axiom, Axioms, Geometric, REL};
pub(crate) use definitions::{Hypothesis, Proved, holds};
pub(crate) use forms::{Connective, Form, Forms, Modality, Names};
pub(crate) use formula::{Atom, Node, NodeId, Theorem};
pub(crate) use logic::Condition;
pub use logic::Logic;
pub(crate) use print::{Canonical, Operator, Shape, Spelling, Style};
pub(crate) use relation::Relation;
pub(crate) use ruling::{Claim, Ruling};
pub(crate) use show::AsWritten;
pub(crate) use statement::{Logics, Statement};
pub(crate) use translation::{ProvedTheorem, certify};
pub(crate) use truth::{Edge, Evaluator, Flaw, KripkeModel, Refutation, Refuted, Unrefuted};
pub(crate) use wording::Wording;
