//! The only way to say `certified`.
//!
//! A certified [`Ruling`] is made from the kernel's or the evaluator's answer, and takes its words
//! from the statement in that answer. So no reader of files can make it say what was not shown.

use super::definitions::Proved;
use super::print::Canonical;
use super::show::AsWritten;
use super::translation::ProvedTheorem;
use super::truth::Refuted;
use super::wording::Wording;

/// What a problem says of its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// It holds, and the evidence is a proof.
    Valid,
    /// It fails, and the evidence is a countermodel.
    Invalid,
}

/// A claim in words, and whether it is certified.
#[derive(Clone, Debug)]
pub(crate) struct Ruling {
    claim: Claim,
    wording: Wording,
    is_certified: bool,
}

impl Ruling {
    pub fn proved(proved: &Proved, written: &impl AsWritten, spelling: Canonical) -> Ruling {
        let wording = Wording::of_statement(proved.statement(), written, spelling);
        Ruling { claim: Claim::Valid, wording, is_certified: true }
    }

    pub fn proved_theorem(proved: &ProvedTheorem, spelling: Canonical) -> Ruling {
        let (theorem, axioms) = proved.parts();
        let wording = Wording::of_theorem(theorem, axioms, spelling);
        Ruling { claim: Claim::Valid, wording, is_certified: true }
    }

    pub fn refuted(refuted: &Refuted, written: &impl AsWritten, spelling: Canonical) -> Ruling {
        let wording = Wording::of_statement(refuted.statement(), written, spelling);
        Ruling { claim: Claim::Invalid, wording, is_certified: true }
    }

    pub fn uncertified(claim: Claim, wording: Wording) -> Ruling {
        Ruling { claim, wording, is_certified: false }
    }

    /// Anyone may refuse what was certified, as `--strict` does.
    pub fn withdraw(&mut self) {
        self.is_certified = false;
    }

    pub fn is_certified(&self) -> bool {
        self.is_certified
    }

    pub fn claim(&self) -> Claim {
        self.claim
    }

    pub fn wording(&self) -> &Wording {
        &self.wording
    }
}
