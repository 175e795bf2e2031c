//! The only way to say `certified`.
//!
//! A certified [`Ruling`] is made from the kernel's or the evaluator's answer, and takes its words
//! from the statement in that answer. So no reader of files can make it say what was not shown.

use super::countermodel::Refuted;
use super::definitions::Proved;
use super::forms::{Form, Names};
use super::show::AsWritten;
use super::spelling::{Canonical, escaped, quoted};
use super::translation::ProvedTheorem;
use super::wording::{Wording, statement_style};

/// What a problem says of its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// It holds, and the evidence is a proof.
    Valid,
    /// It fails, and the evidence is a countermodel.
    Invalid,
    /// It says where formulas are true in a given model.
    Model,
}

/// That a formula has this value in one world; or is true in exactly these; or is, or is not, in all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Truth {
    In(u32, bool),
    Exactly(Vec<u32>),
    Everywhere(bool),
}

impl Truth {
    /// Whether it holds of a formula that is `true_in` just these of a model's `worlds`.
    fn fits(&self, true_in: &[u32], worlds: u32) -> bool {
        match self {
            Truth::In(world, value) => *world < worlds && true_in.contains(world) == *value,
            Truth::Exactly(members) => members == true_in,
            Truth::Everywhere(value) => (true_in.len() == worlds as usize) == *value,
        }
    }

    pub fn text(&self, formula: &str, names: &Names) -> String {
        let sign = |value: bool| if value { '⊨' } else { '⊭' };
        // `M` stands for the whole model.
        let name = |&world: &u32| match names.name(world) {
            name @ ("M" | "") => quoted(name),
            name => escaped(name),
        };
        match self {
            Truth::In(world, value) => format!("{} {} {formula}", name(world), sign(*value)),
            Truth::Exactly(members) => {
                format!("{formula} at {{{}}}", Vec::from_iter(members.iter().map(name)).join(", "))
            }
            Truth::Everywhere(value) => format!("M {} {formula}", sign(*value)),
        }
    }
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
        let wording = Wording::of_theorem(proved.theorem, proved.axioms, spelling);
        Ruling { claim: Claim::Valid, wording, is_certified: true }
    }

    pub fn refuted(refuted: &Refuted, written: &impl AsWritten, spelling: Canonical) -> Ruling {
        let wording = Wording::of_statement(refuted.statement, written, spelling);
        Ruling { claim: Claim::Invalid, wording, is_certified: true }
    }

    /// `None` unless each claim holds in the `verified` model, whose worlds have the `names`.
    /// `written` has the claims after the global premises.
    pub fn evaluated<E>(
        verified: &mut Refuted,
        claims: &[(Form, Truth)],
        names: &Names,
        written: &impl AsWritten,
        spelling: Canonical,
        mut watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Option<Ruling>, E> {
        let (statement, evaluator) = (verified.statement, &mut verified.evaluator);
        let worlds = evaluator.worlds();
        if names.count() != worlds || !claims.iter().all(|&(form, _)| statement.forms.has(form)) {
            return Ok(None);
        }
        let style = statement_style(spelling);
        let mut words = Vec::new();
        for (place, (form, truth)) in (statement.globals.len()..).zip(claims) {
            let true_in = evaluator.true_in(&statement.forms, *form, None, &mut watch)?;
            if !truth.fits(&true_in, worlds) {
                return Ok(None);
            }
            words.push(truth.text(&style.list(&statement.forms, &[*form], written, place), names));
        }
        let text = style.shortened(words.join("; "));
        let wording = Wording::with_assumptions(text, statement, written, spelling);
        Ok(Some(Ruling { claim: Claim::Model, wording, is_certified: true }))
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
