//! The clerks and experts that lead the kernel through a [`Derivation`], which is what each of
//! Checkers' formats becomes. Without axioms, they are the paper's `fittings-tableaux`.
//!
//! They are not trusted: a bug here can reject a proof, and can never certify a false one.

mod axiom;
mod decide_tree;
mod store;

use crate::base::{Budget, Stop};
use crate::checkers::problem::{Derivation, Indexes};
use crate::evidence::clerks::KernelRefusal;
use crate::evidence::{Recorder, Recording};
use crate::modal;
use crate::modal::ProvedTheorem;

/// Runs the kernel on the theorem and axioms of `indexes`. The derivation must not repeat a
/// `box` or an axiom's instance on a branch, or step on a negative literal. Its length is known,
/// so only cancellation stops it.
pub(crate) fn certify<'a>(
    indexes: &'a Indexes,
    derivation: &Derivation,
    budget: &Budget,
) -> Result<ProvedTheorem<'a>, KernelRefusal> {
    let mut fpc = decide_tree::DerivationGuide::new(indexes, derivation, budget);
    let start = fpc.start();
    modal::certify(indexes.theorem(), indexes.axioms(), &mut fpc, start).map_err(|rejection| {
        if budget.is_cancelled() {
            KernelRefusal::Stopped(Stop::Cancelled)
        } else {
            KernelRefusal::Rejected(rejection)
        }
    })
}

/// What [`certify`] tells the kernel, if that accepts it.
pub(crate) fn record(indexes: &Indexes, derivation: &Derivation) -> Option<Recording> {
    let (budget, mut recording) = (Budget::default(), Recording::default());
    let mut fpc = decide_tree::DerivationGuide::new(indexes, derivation, &budget);
    let start = fpc.start();
    let (mut recorder, start) = Recorder::new(&mut fpc, start, &mut recording.choices);
    modal::certify(indexes.theorem(), indexes.axioms(), &mut recorder, start).ok()?;
    Some(recording)
}
