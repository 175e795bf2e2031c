//! The clerks and experts that lead the kernel through a proof.
//!
//! Untrusted: a bug here can reject a proof, and can never certify a false one. Each of Checkers'
//! formats is elaborated to a [`Derivation`], on which the specification without axioms is the
//! paper's `fittings-tableaux`. Tableau documents and lemmas are elaborated to a script.

mod axiom;
mod decide_tree;
mod lemmas;
mod script;
mod store;

pub(crate) use lemmas::{LemmaFailure, LemmaFault, Trace, certify_lemmas, trace_lemma};
pub(crate) use script::certify_script;

use crate::base::{Budget, Stop};
use crate::kernel::{Certified, Rejection};
use crate::modal;
use crate::proof::{Derivation, Indexes};

/// Why the kernel did not certify.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Rejected(Rejection),
    Stopped(Stop),
}

/// Runs the kernel on the theorem and axioms of `indexes`. The derivation must not repeat a
/// `box` or an axiom's instance on a branch, or step on a negative literal. Its length is known,
/// so only cancellation stops it.
pub(crate) fn certify(
    indexes: &Indexes,
    derivation: &Derivation,
    budget: &Budget,
) -> Result<Certified, Refusal> {
    let mut fpc = decide_tree::DecideTree::new(indexes, derivation, budget);
    let start = fpc.start();
    modal::certify(indexes.theorem(), indexes.axioms(), &mut fpc, start).map_err(|rejection| {
        if budget.is_cancelled() {
            Refusal::Stopped(Stop::Cancelled)
        } else {
            Refusal::Rejected(rejection)
        }
    })
}
