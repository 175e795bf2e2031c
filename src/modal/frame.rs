//! Geometric conditions on a frame's relations.

use super::forms::Modality;
use super::logic::Condition;
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};

/// No condition that a reader accepts comes near this. It keeps sums and recursion small.
const MOST_VARIABLES: usize = 1000;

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
        let (variables, premises, conclusion) = match condition {
            Condition::Serial => (1, vec![], edge(0, 1)),
            Condition::Reflexive => (1, vec![], edge(0, 0)),
            Condition::Symmetric => (2, vec![edge(0, 1)], edge(1, 0)),
            Condition::Transitive => (3, vec![edge(0, 1), edge(1, 2)], edge(0, 2)),
            Condition::Euclidean => (3, vec![edge(0, 1), edge(0, 2)], edge(1, 2)),
        };
        let created = usize::from(condition == Condition::Serial);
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

    /// Whether each variable is bound, and each relation `is_known`.
    pub(super) fn is_well_formed(&self, is_known: impl Fn(Modality) -> bool) -> bool {
        let fits = |edges: &[Edge], scope: usize| {
            let is_bound = |edge: &Edge| (edge.from.max(edge.to) as usize) < scope;
            scope <= MOST_VARIABLES
                && edges.iter().all(|edge| is_bound(edge) && is_known(edge.modality))
        };
        let alternative_fits = |alternative: &Alternative| {
            fits(&alternative.edges, self.variables.saturating_add(alternative.created))
        };
        fits(&self.premises, self.variables) && self.alternatives.iter().all(alternative_fits)
    }

    /// The same condition on other relations. Identity stays itself.
    pub fn renamed(&self, mut new_modality: impl FnMut(Modality) -> Modality) -> Geometric {
        let mut rule = self.clone();
        let conclusions = rule.alternatives.iter_mut().flat_map(|it| &mut it.edges);
        for edge in conclusions.chain(&mut rule.premises) {
            if edge.modality != Modality::IDENTITY {
                edge.modality = new_modality(edge.modality);
            }
        }
        rule
    }

    /// The negation of a well-formed condition:
    /// ∃x̄. P₁ ∧⁺ … ∧⁺ Pₙ ∧⁺ A₁ ∧⁺ … ∧⁺ Aₘ, where each Aᵢ is ∀ȳ. ¬Q₁ ∨⁻ … ∨⁻ ¬Qₖ.
    pub fn negated(&self, formulas: &mut Formulas) -> FormulaId {
        let atom = |edge: &Edge, scope: usize| {
            let variable = |number: u32| Variable(scope as u32 - 1 - number);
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
        let all = |edges: &[Edge]| match edges {
            [] => "true".to_owned(),
            _ => edges.iter().map(&edge).collect::<Vec<_>>().join(" ∧ "),
        };
        let alternative = |Alternative { created, edges }: &Alternative| {
            let own: Vec<String> = (self.variables..self.variables + created).map(name).collect();
            match (created, self.alternatives.len()) {
                (0, _) => all(edges),
                (_, 1) => format!("∃{}. {}", own.join(" "), all(edges)),
                _ => format!("(∃{}. {})", own.join(" "), all(edges)),
            }
        };
        let either = self.alternatives.iter().map(alternative).reduce(|a, b| a + " ∨ " + &b);
        let conclusion = either.unwrap_or_else(|| "false".to_owned());
        if self.premises.is_empty() {
            conclusion
        } else {
            all(&self.premises) + " → " + &conclusion
        }
    }
}

type Join = fn(FormulaId, FormulaId) -> Formula;

fn joined(formulas: &mut Formulas, parts: Vec<FormulaId>, by: Join, unit: Formula) -> FormulaId {
    let whole = parts.into_iter().rev().reduce(|rest, part| formulas.add(by(part, rest)));
    whole.unwrap_or_else(|| formulas.add(unit))
}
