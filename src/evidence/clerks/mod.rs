//! The clerks and experts that lead the kernel through a script, and through lemmas.
//!
//! They are not trusted: a bug here can reject a proof, and can never certify a false one.

mod lemmas;
mod script;

pub(crate) use lemmas::{
    LemmaFailure, LemmaFault, Trace, certify_lemmas, certify_scripted_lemmas, trace_lemma,
};
pub(crate) use script::certify_script;

use crate::base::Stop;
use crate::kernel::Rejection;

/// Why the kernel did not certify.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KernelRefusal {
    Rejected(Rejection),
    Stopped(Stop),
}
