//! Modal logic: formulas, their polarised translation, frame conditions and Kripke models.
//!
//! Trusted. It says what a kernel derivation means for a modal formula, and when a model refutes
//! one. It imports only `std` and the kernel.

mod assumptions;
mod axiom;
mod definitions;
mod entailment;
mod forms;
mod formula;
mod hash;
mod logic;
mod relation;
mod statement;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod translation;
mod truth;
mod worlds;

pub(crate) use assumptions::Assumptions;
pub(crate) use axiom::{Axiom, Axioms, Geometric, REL};
pub(crate) use definitions::{Hypothesis, Proved, holds};
pub(crate) use forms::{Connective, Form, Forms, Modality, Names};
pub(crate) use formula::{Atom, Node, NodeId, Theorem};
pub(crate) use logic::Condition;
pub use logic::Logic;
pub(crate) use statement::{Logics, Statement};
pub(crate) use translation::certify;
pub(crate) use truth::{Edge, Evaluator, Flaw, KripkeModel, Refutation};
