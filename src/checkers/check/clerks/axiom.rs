//! Following an axiom's own formula while the kernel decomposes it.

use crate::checkers::problem::StepId;
use crate::kernel::{Formula, FormulaId, Formulas};

/// A conjunct of the axiom that a step applies.
#[derive(Clone, Copy)]
pub(super) struct Conjunct {
    pub step: StepId,
    pub formula: FormulaId,
    /// How many `some` quantifiers stand before it in the axiom.
    pub variables: u16,
    /// How many alternatives stand before it.
    pub alternatives: u16,
}

impl Conjunct {
    pub fn whole(step: StepId, formula: FormulaId) -> Conjunct {
        Conjunct { step, formula, variables: 0, alternatives: 0 }
    }

    /// The body, if this is a `some`.
    pub fn body(self, formulas: &Formulas) -> Option<Conjunct> {
        let Formula::Exists(formula) = formulas.get(self.formula)? else { return None };
        Some(Conjunct { formula, variables: self.variables + 1, ..self })
    }

    /// The two halves, if this is a conjunction.
    pub fn halves(self, formulas: &Formulas) -> Option<(Conjunct, Conjunct)> {
        let (Formula::AndPos(a, b) | Formula::AndNeg(a, b)) = formulas.get(self.formula)? else {
            return None;
        };
        let mut right = Conjunct { formula: b, ..self };
        let mut skipped = vec![a];
        while let Some(id) = skipped.pop() {
            match formulas.get(id)? {
                Formula::Exists(body) => {
                    right.variables += 1;
                    skipped.push(body);
                }
                Formula::AndPos(a, b) | Formula::AndNeg(a, b) => skipped.extend([a, b]),
                Formula::Atom(_) => {}
                _ => right.alternatives += 1,
            }
        }
        Some((Conjunct { formula: a, ..self }, right))
    }
}
