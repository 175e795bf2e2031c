//! Which tableau rules a logic has.

use crate::modal::{Condition, Logic};

/// The conditions that hold in every frame of a logic, whether assumed or derived.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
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
