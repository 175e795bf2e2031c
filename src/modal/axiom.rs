//! The frame axioms of a problem in Checkers' language, and what they assume in words. Those come
//! from their formulas, and never from their names.

use super::forms::Modality;
use super::frame::{Edge, Geometric};
use super::logic::{Condition, Logic};
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};

/// The accessibility relation R.
pub(crate) const REL: u32 = 0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Axioms {
    formulas: Formulas,
    axioms: Vec<Axiom>,
    /// Whether something was assumed that is no closed condition on R.
    has_ill_formed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Axiom {
    pub name: String,
    /// The negation of the condition, exactly as the kernel gets it.
    pub negation: FormulaId,
    /// The condition as a rule, if it has that shape.
    pub rule: Option<Geometric>,
    /// Which usual condition this is, up to renaming and reordering.
    pub condition: Option<Condition>,
}

impl Axioms {
    pub fn add_formula(&mut self, formula: Formula) -> FormulaId {
        self.formulas.add(formula)
    }

    pub fn assume_rule(&mut self, name: String, rule: Geometric) {
        if !rule.is_well_formed(|modality| modality == Modality(REL)) {
            self.has_ill_formed = true;
            return;
        }
        let negation = rule.negated(&mut self.formulas);
        let condition = Condition::ALL.into_iter().find(|&condition| states(&rule, condition));
        self.axioms.push(Axiom { name, negation, rule: Some(rule), condition });
    }

    /// Assumes the condition that `negation` denies, whatever its shape.
    pub fn assume_formula(&mut self, name: String, negation: FormulaId) {
        self.has_ill_formed |= self.negation_text(negation, 0).is_none();
        self.axioms.push(Axiom { name, negation, rule: None, condition: None });
    }

    pub(super) fn are_well_formed(&self) -> bool {
        !self.has_ill_formed
    }

    pub fn all(&self) -> &[Axiom] {
        &self.axioms
    }

    pub fn formulas(&self) -> &Formulas {
        &self.formulas
    }

    fn conditions(&self) -> Vec<Condition> {
        let is_assumed = |&c: &Condition| self.axioms.iter().any(|own| own.condition == Some(c));
        Condition::ALL.into_iter().filter(is_assumed).collect()
    }

    /// The logic of the usual conditions among them.
    pub fn logic(&self) -> Logic {
        Logic::of(&self.conditions())
    }

    /// Whether [`Axioms::logic`] is all that is assumed.
    pub fn are_usual(&self) -> bool {
        self.axioms.iter().all(|axiom| axiom.condition.is_some())
    }

    /// The usual conditions by name, then the others in full.
    pub fn list(&self) -> Vec<String> {
        let usual = self.conditions().into_iter().map(|condition| condition.name().to_owned());
        let unusual = self.axioms.iter().filter(|axiom| axiom.condition.is_none());
        usual.chain(unusual.map(|axiom| self.in_full(axiom))).collect()
    }

    /// `in K`, `in S4 (reflexive, transitive)`, or `assuming` and the list.
    pub fn phrase(&self) -> String {
        match self.list() {
            list if list.is_empty() => "in K".to_owned(),
            list if self.are_usual() => format!("in {} ({})", self.logic(), list.join(", ")),
            list => format!("assuming {}", list.join("; ")),
        }
    }

    /// The condition, which is the negation of what the file says: `∀x y. rel x y → rel y x`.
    pub fn in_full(&self, axiom: &Axiom) -> String {
        let Some(rule) = &axiom.rule else {
            return self.negation_text(axiom.negation, 0).unwrap_or_else(|| "…".to_owned());
        };
        let edge =
            |e: &Edge| format!("rel {} {}", variable(e.from as usize), variable(e.to as usize));
        let names: Vec<String> = (0..rule.variables).map(variable).collect();
        let all =
            if names.is_empty() { String::new() } else { format!("∀{}. ", names.join(" ")) };
        all + &rule.text(edge, variable)
    }

    /// The negation of a formula under `scope` quantifiers, in words. `None` if the formula is not
    /// here, or has a free variable or a predicate other than R. The reader bounds its depth.
    fn negation_text(&self, id: FormulaId, scope: usize) -> Option<String> {
        let name = |Variable(depth)| Some(variable(scope.checked_sub(depth as usize + 1)?));
        let edge = |atom| match atom {
            Atom::Binary(REL, x, y) => Some(format!("rel {} {}", name(x)?, name(y)?)),
            _ => None,
        };
        let of = |operand| self.negation_text(operand, scope);
        let bound = |body| Some(variable(scope) + ". " + &self.negation_text(body, scope + 1)?);
        Some(match self.formulas.get(id)? {
            Formula::Atom(atom) => format!("¬{}", edge(atom)?),
            Formula::NotAtom(atom) => edge(atom)?,
            Formula::TruePos | Formula::TrueNeg => "false".to_owned(),
            Formula::FalsePos | Formula::FalseNeg => "true".to_owned(),
            Formula::AndPos(a, b) | Formula::AndNeg(a, b) => format!("({} ∨ {})", of(a)?, of(b)?),
            Formula::OrPos(a, b) | Formula::OrNeg(a, b) => format!("({} ∧ {})", of(a)?, of(b)?),
            Formula::Exists(body) => format!("(∀{})", bound(body)?),
            Formula::All(body) => format!("(∃{})", bound(body)?),
        })
    }
}

fn variable(number: usize) -> String {
    "xyzuvw".get(number..=number).map_or_else(|| format!("x{number}"), str::to_owned)
}

/// Whether `rule` is `condition`, under some renaming of its variables.
fn states(rule: &Geometric, condition: Condition) -> bool {
    let renamings = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    renamings.into_iter().any(|renaming: [u32; 3]| {
        let mut usual = Geometric::of(condition, Modality(REL));
        for edge in usual.premises.iter_mut().chain(&mut usual.alternatives[0].edges) {
            (edge.from, edge.to) = (renaming[edge.from as usize], renaming[edge.to as usize]);
        }
        (usual.variables..3).all(|unbound| renaming[unbound] as usize == unbound)
            && (usual.variables, &usual.alternatives) == (rule.variables, &rule.alternatives)
            && usual.premises.iter().all(|edge| rule.premises.contains(edge))
            && rule.premises.iter().all(|edge| usual.premises.contains(edge))
    })
}
