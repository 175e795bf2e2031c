//! Reasoning about edges, for all who need it: a tableau's branch, the prover, and the comparison
//! of two logics. The five conditions of the cube, a statement's own frame conditions and the rules
//! of identity are all [`Laws`] here.

mod closure;
mod laws;
mod store;

pub(crate) use closure::{HornClosure, model_of_branch};
pub(crate) use laws::{Law, LawUse, Laws};
pub(crate) use store::{Binding, EdgeStore, Pattern, UNBOUND};
