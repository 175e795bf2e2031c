//! What is claimed: that a conclusion follows from premises, with a logic for each modality.

use std::fmt;

use super::forms::{Form, Forms, Modality};
use super::frame::Geometric;
use super::logic::Logic;
use super::spelling::escaped;

/// In every model whose relations meet their logics and the `frames`, and where the `globals` hold
/// in all worlds, the `conclusion` holds in each world where the `premises` do.
///
/// Anyone can fill these fields with anything, so the kernel's translation and the evaluator each
/// start with [`Statement::is_well_formed`].
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub forms: Forms,
    pub logics: Logics,
    pub frames: Vec<Geometric>,
    pub globals: Vec<Form>,
    pub premises: Vec<Form>,
    pub conclusion: Form,
}

/// The logic of each modality, by the modality's name. If a name is there twice, the first counts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Logics {
    pub named: Vec<(String, Logic)>,
    pub others: Logic,
}

impl Statement {
    /// Whether every formula, name and variable that it speaks of exists.
    pub(super) fn is_well_formed(&self) -> bool {
        let mut formulas = self.globals.iter().chain(&self.premises).chain([&self.conclusion]);
        self.forms.are_well_formed()
            && formulas.all(|&form| self.forms.has(form))
            && self.frames.iter().all(|rule| rule.is_well_formed(|it| self.has_relation(it)))
    }

    /// Whether `modality` is one of its own, or identity.
    pub(super) fn has_relation(&self, modality: Modality) -> bool {
        self.forms.modalities.has(modality.0) || modality == Modality::IDENTITY
    }

    pub fn modalities(&self) -> impl Iterator<Item = Modality> + use<> {
        (0..self.forms.modalities.count()).map(Modality)
    }

    pub fn logic(&self, modality: Modality) -> Logic {
        self.logics.of(self.forms.modalities.name(modality.0))
    }

    /// What the first world of a countermodel makes true: the premises and the negated conclusion.
    pub fn denial(&self) -> impl DoubleEndedIterator<Item = Form> + use<'_> {
        self.premises.iter().copied().chain([!self.conclusion])
    }
}

impl Logics {
    pub fn of(&self, modality: &str) -> Logic {
        let named = self.named.iter().find(|(name, _)| name == modality);
        named.map_or(self.others, |&(_, logic)| logic)
    }
}

/// `S4`, or `KT(a), S5(b)`, as the first line of a theorem has it.
impl fmt::Display for Logics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |(name, _): &(String, Logic)| format!("{}({})", self.of(name), escaped(name));
        let mut parts: Vec<String> = self.named.iter().map(part).collect();
        if parts.is_empty() || self.others != Logic::K {
            parts.push(self.others.to_string());
        }
        f.write_str(&parts.join(", "))
    }
}
