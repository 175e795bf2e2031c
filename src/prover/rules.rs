//! Which tableau rules a logic has.

use smallvec::SmallVec;

use super::forms::{Form, FormId, Forms};
use crate::modal::{Condition, Logic, Modality};

/// The conditions that hold in every frame of a logic, whether assumed or derived.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub serial: bool,
    pub reflexive: bool,
    pub symmetric: bool,
    pub transitive: bool,
    pub euclidean: bool,
}

impl Rules {
    pub fn of(logic: Logic) -> Rules {
        let [serial, reflexive, symmetric, transitive, euclidean] =
            Condition::ALL.map(|condition| logic.implies(condition));
        Rules { serial, reflexive, symmetric, transitive, euclidean }
    }

    /// Whether a world's formulas can bind its parent.
    pub fn look_back(self) -> bool {
        self.symmetric || self.euclidean
    }

    /// Whether the root of a euclidean frame can disagree with its cluster on a modal formula, so
    /// that it needs a twin of each to say what holds there.
    pub fn has_twins(self) -> bool {
        self.euclidean && !self.transitive
    }
}

impl Forms {
    /// What must hold in the parent of a world where `id` does, if an edge of `via` leads there.
    ///
    /// A euclidean frame is a root and one cluster, whose worlds agree on every modal formula. So
    /// they are all searched as children of the root, and leave their modal formulas to it.
    pub fn needs(&self, id: FormId, via: Modality) -> SmallVec<[FormId; 2]> {
        let (rules, form, mut needs) = (self.rules_of(via), self.get(id), SmallVec::new());
        if form.modality() != Some(via) {
            return needs;
        }
        if rules.euclidean && matches!(form, Form::Box(..) | Form::Dia(..)) {
            // A twin's pair follows that of its namesake.
            needs.push(FormId(id.0 + if rules.has_twins() { 2 } else { 0 }));
        }
        if let (true, Form::Box(_, operand)) = (rules.symmetric, form) {
            needs.push(operand);
        }
        needs
    }
}
