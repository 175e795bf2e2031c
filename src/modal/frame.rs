//! Geometric conditions on a frame's relations.

use super::forms::Modality;
use super::logic::Condition;
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};

/// `from` sees `to`. They are worlds in a model, and numbered variables in a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub from: u32,
    pub modality: Modality,
    pub to: u32,
}

/// For all `variables` worlds with the edges `premises`, one of the `alternatives` holds. An
/// alternative's own variables are numbered on from the rule's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Geometric {
    pub variables: usize,
    pub premises: Vec<Edge>,
    pub alternatives: Vec<Alternative>,
}

/// There are `created` worlds such that `edges` hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Alternative {
    pub created: usize,
    pub edges: Vec<Edge>,
}

impl Geometric {
    /// One of the five usual conditions, on the relation of `modality`.
    pub fn of(condition: Condition, modality: Modality) -> Geometric {
        let edge = |from, to| Edge { from, modality, to };
        let (variables, premises, created, conclusion) = match condition {
            Condition::Serial => (1, vec![], 1, edge(0, 1)),
            Condition::Reflexive => (1, vec![], 0, edge(0, 0)),
            Condition::Symmetric => (2, vec![edge(0, 1)], 0, edge(1, 0)),
            Condition::Transitive => (3, vec![edge(0, 1), edge(1, 2)], 0, edge(0, 2)),
            Condition::Euclidean => (3, vec![edge(0, 1), edge(0, 2)], 0, edge(1, 2)),
        };
        let alternatives = vec![Alternative { created, edges: vec![conclusion] }];
        Geometric { variables, premises, alternatives }
    }

    /// If x = x′, y = y′ and x sees y, then x′ sees y′.
    pub(super) fn congruence(modality: Modality) -> Geometric {
        let edge = |from, modality, to| Edge { from, modality, to };
        let same = |from, to| edge(from, Modality::IDENTITY, to);
        let premises = vec![edge(0, modality, 1), same(0, 2), same(1, 3)];
        let alternatives = vec![Alternative { created: 0, edges: vec![edge(2, modality, 3)] }];
        Geometric { variables: 4, premises, alternatives }
    }

    /// ∃x̄. P₁ ∧⁺ … ∧⁺ Pₙ ∧⁺ A₁ ∧⁺ … ∧⁺ Aₘ, where each Aᵢ is ∀ȳ. ¬Q₁ ∨⁻ … ∨⁻ ¬Qₖ.
    pub fn negated(&self, formulas: &mut Formulas) -> FormulaId {
        let atom = |edge: &Edge, scope: usize| {
            // A variable that is out of scope stays free, and then the kernel refuses it.
            let variable = |number: u32| Variable((scope as u32).wrapping_sub(number + 1));
            Atom::Binary(edge.modality.0, variable(edge.from), variable(edge.to))
        };
        let premise = |edge| formulas.add(Formula::Atom(atom(edge, self.variables)));
        let mut conjuncts: Vec<FormulaId> = self.premises.iter().map(premise).collect();
        for Alternative { created, edges } in &self.alternatives {
            let lacks = |edge| formulas.add(Formula::NotAtom(atom(edge, self.variables + created)));
            let lacking: Vec<FormulaId> = edges.iter().map(lacks).collect();
            let body = joined(formulas, lacking, Formula::OrNeg, Formula::FalseNeg);
            conjuncts.push((0..*created).fold(body, |body, _| formulas.add(Formula::All(body))));
        }
        let body = joined(formulas, conjuncts, Formula::AndPos, Formula::TruePos);
        (0..self.variables).fold(body, |body, _| formulas.add(Formula::Exists(body)))
    }

    /// `A ∧ B → C ∨ (∃t. D)`, with the caller's names for edges and variables.
    pub(super) fn text(&self, edge: impl Fn(&Edge) -> String, name: fn(usize) -> String) -> String {
        let all = |edges: &[Edge]| edges.iter().map(&edge).collect::<Vec<_>>().join(" ∧ ");
        let alternative = |Alternative { created, edges }: &Alternative| {
            let own: Vec<String> = (self.variables..self.variables + created).map(name).collect();
            match (created, self.alternatives.len()) {
                (0, _) => all(edges),
                (_, 1) => format!("∃{}. {}", own.join(" "), all(edges)),
                _ => format!("(∃{}. {})", own.join(" "), all(edges)),
            }
        };
        let either = self.alternatives.iter().map(alternative).reduce(|a, b| a + " ∨ " + &b);
        let arrow = if self.premises.is_empty() { "" } else { " → " };
        all(&self.premises) + arrow + either.as_deref().unwrap_or("false")
    }
}

type Join = fn(FormulaId, FormulaId) -> Formula;

fn joined(formulas: &mut Formulas, parts: Vec<FormulaId>, by: Join, unit: Formula) -> FormulaId {
    let whole = parts.into_iter().rev().reduce(|rest, part| formulas.add(by(part, rest)));
    whole.unwrap_or_else(|| formulas.add(unit))
}
