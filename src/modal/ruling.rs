//! The only way to say `certified`.
//!
//! A certified [`Ruling`] is made from the kernel's or the evaluator's answer, and takes its words
//! from the statement in that answer. So no reader of files can make it say what was not shown.

use super::definitions::Proved;
use super::forms::Form;
use super::print::Canonical;
use super::show::AsWritten;
use super::translation::ProvedTheorem;
use super::truth::Refuted;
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
        let wording = Wording::of_statement(refuted.0, written, spelling);
        Ruling { claim: Claim::Invalid, wording, is_certified: true }
    }

    /// `None` unless each claim holds in the model. `written` has them after the global premises.
    pub fn evaluated<E>(
        Refuted(statement, model): &mut Refuted,
        claims: &[(Form, Truth)],
        (written, spelling, names): (&impl AsWritten, Canonical, &[String]),
        mut watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Option<Ruling>, E> {
        let (style, name) = (statement_style(spelling), |&w: &u32| names[w as usize].as_str());
        let (mut words, worlds) = (Vec::new(), model.model().valuation.len());
        let sign = |value: bool| if value { '⊨' } else { '⊭' };
        for (place, (form, truth)) in (statement.globals.len()..).zip(claims) {
            let true_in = model.0.true_in(&statement.forms, *form, None, &mut watch)?;
            let formula = style.list(&statement.forms, &[*form], written, place);
            words.push(match truth {
                Truth::In(world, value) if true_in.contains(world) == *value => {
                    format!("{} {} {formula}", name(world), sign(*value))
                }
                Truth::Everywhere(value) if (true_in.len() == worlds) == *value => {
                    format!("M {} {formula}", sign(*value))
                }
                Truth::Exactly(worlds) if *worlds == true_in => {
                    format!(
                        "{formula} at {{{}}}",
                        Vec::from_iter(worlds.iter().map(name)).join(", ")
                    )
                }
                _ => return Ok(None),
            });
        }
        let mut wording = Wording::of_statement(statement, written, spelling);
        wording.statement = style.cut(words.join("; "));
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
