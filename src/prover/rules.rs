//! Which tableau rules a logic has.

use smallvec::SmallVec;

use super::forms::{Form, FormId, Forms};
use crate::modal::{Condition, Logic};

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

    /// What must hold in the parent of a world where `id` does.
    ///
    /// A euclidean frame is a root and one cluster, whose worlds agree on every modal formula. So
    /// they are all searched as children of the root, and leave their modal formulas to it.
    pub fn needs(self, forms: &Forms, id: FormId) -> SmallVec<[FormId; 2]> {
        let mut needs = SmallVec::new();
        if self.euclidean && matches!(forms.get(id), Form::Box(_) | Form::Dia(_)) {
            needs.push(forms.seen_from_root(id));
        }
        if let (true, Form::Box(operand)) = (self.symmetric, forms.get(id)) {
            needs.push(operand);
        }
        needs
    }
}
