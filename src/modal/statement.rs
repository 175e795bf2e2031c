//! What is claimed: that a conclusion follows from premises, with a logic for each modality.

use std::fmt;

use super::forms::{Form, Forms, Modality};
use super::frame::Geometric;
use super::logic::Logic;

/// In every model whose relations meet their logics and the `frames`, and where the `globals` hold
/// in all worlds, the `conclusion` holds in each world where the `premises` do.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub forms: Forms,
    pub logics: Logics,
    pub frames: Vec<Geometric>,
    pub globals: Vec<Form>,
    pub premises: Vec<Form>,
    pub conclusion: Form,
}

/// The logic of each modality, by the modality's name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Logics {
    pub named: Vec<(String, Logic)>,
    pub others: Logic,
}

impl Statement {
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
        let mut parts: Vec<_> =
            self.named.iter().map(|(name, logic)| format!("{logic}({name})")).collect();
        if parts.is_empty() || self.others != Logic::K {
            parts.push(self.others.to_string());
        }
        f.write_str(&parts.join(", "))
    }
}
