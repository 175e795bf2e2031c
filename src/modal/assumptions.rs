//! What a problem's axioms assume, in words. It is read from their formulas, never their names.

use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};
use crate::modal::{Axiom, Axioms, Condition, Geometric, Logic};

pub(crate) struct Assumptions<'a>(pub &'a Axioms);

impl Assumptions<'_> {
    fn conditions(&self) -> Vec<Condition> {
        Condition::ALL
            .into_iter()
            .filter(|&c| self.0.all().iter().any(|axiom| axiom.condition == Some(c)))
            .collect()
    }

    /// The logic of the recognised conditions.
    pub fn logic(&self) -> Logic {
        Logic::of(&self.conditions())
    }

    /// Whether [`Assumptions::logic`] is all that is assumed.
    pub fn are_usual(&self) -> bool {
        self.0.all().iter().all(|axiom| axiom.condition.is_some())
    }

    /// The usual conditions by name, then the others in full.
    pub fn list(&self) -> Vec<String> {
        let unusual = self
            .0
            .all()
            .iter()
            .filter(|axiom| axiom.condition.is_none())
            .map(|axiom| self.describe(axiom));
        self.conditions()
            .into_iter()
            .map(|condition| condition.name().to_owned())
            .chain(unusual)
            .collect()
    }

    /// `in K`, `in S4 (reflexive, transitive)`, or `assuming` and the list.
    pub fn phrase(&self) -> String {
        match self.list() {
            list if list.is_empty() => "in K".to_owned(),
            list if self.are_usual() => format!("in {} ({})", self.logic(), list.join(", ")),
            list => format!("assuming {}", list.join("; ")),
        }
    }

    /// `in S4`, or else the phrase.
    pub fn short_phrase(&self) -> String {
        if self.are_usual() { format!("in {}", self.logic()) } else { self.phrase() }
    }

    /// The name of the axiom's condition, or else the condition in full.
    pub fn describe(&self, axiom: &Axiom) -> String {
        axiom.condition.map_or_else(|| self.in_full(axiom), |condition| condition.name().to_owned())
    }

    /// The condition, which is the negation of what the file says.
    pub fn in_full(&self, axiom: &Axiom) -> String {
        axiom
            .rule
            .as_ref()
            .map_or_else(|| negation(self.0.formulas(), axiom.negation, 0), implication)
    }
}

fn variable(number: usize) -> String {
    ["x", "y", "z", "u", "v", "w"]
        .get(number)
        .map_or_else(|| format!("x{number}"), |name| (*name).to_owned())
}

fn quantified(quantifier: &str, variables: std::ops::Range<usize>, body: String) -> String {
    let names: Vec<String> = variables.map(variable).collect();
    if names.is_empty() { body } else { format!("{quantifier}{}. {body}", names.join(" ")) }
}

/// `∀x y z. rel x y ∧ rel x z → rel y z ∨ rel z y`
fn implication(rule: &Geometric) -> String {
    let all = |edges: &[(usize, usize)]| {
        edges
            .iter()
            .map(|&(x, y)| format!("rel {} {}", variable(x), variable(y)))
            .collect::<Vec<_>>()
            .join(" ∧ ")
    };
    let alternatives = rule.alternatives.iter().map(|alternative| {
        let text = quantified(
            "∃",
            rule.variables..rule.variables + alternative.created,
            all(&alternative.edges),
        );
        if rule.alternatives.len() > 1 && alternative.created > 0 {
            format!("({text})")
        } else {
            text
        }
    });
    let conclusion =
        alternatives.reduce(|a, b| format!("{a} ∨ {b}")).unwrap_or_else(|| "false".to_owned());
    let body = if rule.premises.is_empty() {
        conclusion
    } else {
        format!("{} → {conclusion}", all(&rule.premises))
    };
    quantified("∀", 0..rule.variables, body)
}

/// The negation of a formula under `scope` quantifiers. The reader bounds its depth.
fn negation(formulas: &Formulas, id: FormulaId, scope: usize) -> String {
    let name = |Variable(depth)| variable(scope.saturating_sub(depth as usize + 1));
    let of = |operand| negation(formulas, operand, scope);
    match formulas.get(id) {
        Some(Formula::Atom(Atom::Binary(_, x, y))) => format!("¬rel {} {}", name(x), name(y)),
        Some(Formula::NotAtom(Atom::Binary(_, x, y))) => format!("rel {} {}", name(x), name(y)),
        Some(Formula::AndPos(a, b) | Formula::AndNeg(a, b)) => format!("({} ∨ {})", of(a), of(b)),
        Some(Formula::OrPos(a, b) | Formula::OrNeg(a, b)) => format!("({} ∧ {})", of(a), of(b)),
        Some(Formula::Exists(body)) => {
            format!("(∀{}. {})", variable(scope), negation(formulas, body, scope + 1))
        }
        Some(Formula::All(body)) => {
            format!("(∃{}. {})", variable(scope), negation(formulas, body, scope + 1))
        }
        _ => "…".to_owned(),
    }
}
