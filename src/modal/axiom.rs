//! Frame axioms: negated first-order conditions on R, and what they say.

use super::logic::Condition;
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};

/// The accessibility relation R.
pub(crate) const REL: u32 = 0;

/// The frame conditions that a proof assumes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Axioms {
    formulas: Formulas,
    axioms: Vec<Axiom>,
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

/// R(x, y), for numbered variables.
type VariablePair = (usize, usize);

/// For all `variables` worlds with the edges `premises`, one of the `alternatives` holds.
///
/// Variables are numbered in the order of their quantifiers. An alternative's own variables are
/// numbered on from the rule's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Geometric {
    pub variables: usize,
    pub premises: Vec<VariablePair>,
    pub alternatives: Vec<Alternative>,
}

/// There are `created` worlds such that `edges` hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Alternative {
    pub created: usize,
    pub edges: Vec<VariablePair>,
}

impl Axioms {
    /// Assumes `condition`, in its usual words.
    pub fn assume_usual(&mut self, name: &str, condition: Condition) {
        let negation = negated_condition(&mut self.formulas, condition, REL);
        self.assume(name.to_owned(), negation);
    }

    pub fn add_formula(&mut self, formula: Formula) -> FormulaId {
        self.formulas.add(formula)
    }

    /// Assumes the condition that `negation` denies.
    pub fn assume(&mut self, name: String, negation: FormulaId) {
        let rule = Geometric::read(&self.formulas, negation);
        let is = |&condition: &Condition| rule.as_ref().is_some_and(|rule| rule.states(condition));
        let condition = Condition::ALL.into_iter().find(is);
        self.axioms.push(Axiom { name, negation, rule, condition });
    }

    pub fn all(&self) -> &[Axiom] {
        &self.axioms
    }

    pub fn formulas(&self) -> &Formulas {
        &self.formulas
    }
}

/// That `relation` does not meet `condition`.
pub(super) fn negated_condition(
    formulas: &mut Formulas,
    condition: Condition,
    relation: u32,
) -> FormulaId {
    let (variables, premises, created, edge) = statement(condition);
    let atom = |(x, y): VariablePair, scope: usize| {
        let variable = |v: usize| Variable((scope - 1 - v) as u32);
        Atom::Binary(relation, variable(x), variable(y))
    };
    let mut body = formulas.add(Formula::NotAtom(atom(edge, variables + created)));
    for _ in 0..created {
        body = formulas.add(Formula::All(body));
    }
    for &premise in premises.iter().rev() {
        let premise = formulas.add(Formula::Atom(atom(premise, variables)));
        body = formulas.add(Formula::AndPos(premise, body));
    }
    for _ in 0..variables {
        body = formulas.add(Formula::Exists(body));
    }
    body
}

/// A condition's variables, premises, created worlds and conclusion.
fn statement(condition: Condition) -> (usize, &'static [VariablePair], usize, VariablePair) {
    match condition {
        Condition::Serial => (1, &[], 1, (0, 1)),
        Condition::Reflexive => (1, &[], 0, (0, 0)),
        Condition::Symmetric => (2, &[(0, 1)], 0, (1, 0)),
        Condition::Transitive => (3, &[(0, 1), (1, 2)], 0, (0, 2)),
        Condition::Euclidean => (3, &[(0, 1), (0, 2)], 0, (1, 2)),
    }
}

impl Geometric {
    /// Reads ∃x̄. P₁ ∧ … ∧ Pₙ ∧ A₁ ∧ … ∧ Aₘ, where each Aᵢ is ∀ȳ. ¬Q₁ ∨⁻ … ∨⁻ ¬Qₖ. Quantifiers may
    /// stand further in, conjuncts in any order, and conjunctions have either polarity.
    fn read(formulas: &Formulas, negation: FormulaId) -> Option<Geometric> {
        let mut rule = Geometric::default();
        let mut alternatives = Vec::new();
        let mut conjuncts = vec![(negation, Vec::new())];
        while let Some((id, scope)) = conjuncts.pop() {
            match formulas.get(id)? {
                Formula::Exists(body) => {
                    conjuncts.push((body, [scope, vec![rule.variables]].concat()));
                    rule.variables += 1;
                }
                Formula::AndPos(a, b) | Formula::AndNeg(a, b) => {
                    conjuncts.extend([(b, scope.clone()), (a, scope)]);
                }
                Formula::Atom(atom) => rule.premises.push(edge(atom, &scope)?),
                _ => alternatives.push((id, scope)),
            }
        }
        for start in alternatives {
            let mut alternative = Alternative::default();
            let mut disjuncts = vec![start];
            while let Some((id, scope)) = disjuncts.pop() {
                match formulas.get(id)? {
                    Formula::All(body) => {
                        let variable = rule.variables + alternative.created;
                        disjuncts.push((body, [scope, vec![variable]].concat()));
                        alternative.created += 1;
                    }
                    Formula::OrNeg(a, b) => disjuncts.extend([(b, scope.clone()), (a, scope)]),
                    Formula::NotAtom(atom) => alternative.edges.push(edge(atom, &scope)?),
                    _ => return None,
                }
            }
            rule.alternatives.push(alternative);
        }
        Some(rule)
    }

    /// Whether this is `condition`, under some renaming of its variables.
    fn states(&self, condition: Condition) -> bool {
        const RENAMINGS: [[usize; 3]; 6] =
            [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        let (variables, premises, created, conclusion) = statement(condition);
        let [alternative] = &self.alternatives[..] else { return false };
        let same = |renaming: &[usize; 3]| {
            let rename = |&(x, y): &VariablePair| (renaming[x], renaming[y]);
            let renamed: Vec<_> = premises.iter().map(rename).collect();
            (variables..3).all(|v| renaming[v] == v)
                && renamed.iter().all(|edge| self.premises.contains(edge))
                && self.premises.iter().all(|edge| renamed.contains(edge))
                && alternative.edges == [rename(&conclusion)]
        };
        (self.variables, alternative.created) == (variables, created) && RENAMINGS.iter().any(same)
    }
}

/// The variables of R(x, y), where `scope` lists the bound ones from the outside in.
fn edge(atom: Atom<Variable>, scope: &[usize]) -> Option<VariablePair> {
    let variable = |Variable(depth)| scope.iter().rev().nth(depth as usize).copied();
    match atom {
        Atom::Binary(REL, x, y) => Some((variable(x)?, variable(y)?)),
        _ => None,
    }
}
