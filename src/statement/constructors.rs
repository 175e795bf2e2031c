//! More ways to make the values of `modal/`. They stand here because no verdict rests on them: it
//! prints the value that was made.

use std::str::FromStr;

use index_vec::IndexVec;

use crate::kernel::{self, Formula, FormulaId, Formulas, Variable};
use crate::modal::{
    Alternative, Atom, Axiom, Axioms, Condition, Connective, Edge, Form, Forms, Geometric, Logic,
    Logics, Modality, Node, NodeId, REL, Statement, Theorem,
};

impl Forms {
    pub fn implies(&mut self, a: Form, b: Form) -> Form {
        self.add(Connective::Or(!a, b))
    }

    pub fn iff(&mut self, a: Form, b: Form) -> Form {
        let both_ways = Connective::And(self.implies(a, b), self.implies(b, a));
        self.add(both_ways)
    }
}

impl From<Logic> for Logics {
    fn from(logic: Logic) -> Logics {
        Logics { named: Vec::new(), others: logic }
    }
}

impl Statement {
    /// That `conclusion` is valid. Premises can be added.
    pub fn new(mut forms: Forms, logics: Logics, conclusion: Form) -> Statement {
        // A frame has the relations that its logics speak of, even if no formula does.
        for (name, _) in &logics.named {
            forms.modalities.add(name);
        }
        if forms.modalities.count() == 0 {
            forms.modalities.add("");
        }
        Statement {
            forms,
            logics,
            frames: Vec::new(),
            globals: Vec::new(),
            premises: Vec::new(),
            conclusion,
        }
    }

    /// That a theorem of Checkers' language is valid, and the form of each of its nodes.
    pub fn of_theorem(theorem: &Theorem, logic: Logic) -> (Statement, IndexVec<NodeId, Form>) {
        let mut forms = Forms::default();
        let bare = Modality(forms.modalities.add(""));
        let atoms: IndexVec<Atom, Atom> =
            theorem.atoms().map(|atom| Atom(forms.atoms.add(theorem.name(atom)))).collect();
        let mut of_nodes: IndexVec<NodeId, Form> = IndexVec::with_capacity(theorem.nodes().len());
        for &node in theorem.nodes() {
            let of = |operand: NodeId| of_nodes[operand];
            of_nodes.push(forms.add(match node {
                Node::Positive(atom) => Connective::Literal(atoms[atom], true),
                Node::Negative(atom) => Connective::Literal(atoms[atom], false),
                Node::Or(a, b) => Connective::Or(of(a), of(b)),
                Node::And(a, b) => Connective::And(of(a), of(b)),
                Node::Box(a) => Connective::Box(bare, of(a)),
                Node::Dia(a) => Connective::Dia(bare, of(a)),
            }));
        }
        let conclusion = of_nodes[theorem.root()];
        (Statement::new(forms, logic.into(), conclusion), of_nodes)
    }
}

impl Axioms {
    /// Assumes the condition that `negation` denies: as a rule, if it has that shape.
    pub fn assume(&mut self, name: String, negation: FormulaId) {
        match Geometric::read(self.formulas(), negation) {
            Some(rule) => self.assume_rule(name, rule),
            None => self.assume_formula(name, negation),
        }
    }

    /// The name of the axiom's condition, or else the condition in full.
    pub fn describe(&self, axiom: &Axiom) -> String {
        axiom.condition.map_or_else(|| self.in_full(axiom), |condition| condition.name().to_owned())
    }

    /// The usual statements of `conditions`, under the usual names.
    pub fn standard(conditions: &[Condition]) -> Axioms {
        let mut axioms = Axioms::default();
        for &condition in conditions {
            let name = match condition {
                Condition::Serial => "serial-ind",
                Condition::Reflexive => "reflx-ind",
                Condition::Symmetric => "symm-ind",
                Condition::Transitive => "trans-ind",
                Condition::Euclidean => "eucl-ind",
            };
            axioms.assume_rule(name.to_owned(), Geometric::of(condition, Modality(REL)));
        }
        axioms
    }
}

impl Logic {
    pub(crate) fn is_s5(self) -> bool {
        self.implies(Condition::Reflexive) && self.implies(Condition::Euclidean)
    }
}

impl FromStr for Logic {
    type Err = String;

    fn from_str(name: &str) -> Result<Logic, String> {
        let upper = name.to_ascii_uppercase();
        let axioms = match upper.as_str() {
            "S4" => "T4",
            "S5" => "T5",
            // Alone, B names the Brouwersche system, which has T.
            "B" => "TB",
            "M" => "T",
            other => other.strip_prefix('K').unwrap_or(other),
        };
        let condition = |letter| "DTB45".find(letter).map(|place| Condition::ALL[place]);
        match axioms.chars().map(condition).collect::<Option<Vec<_>>>() {
            Some(conditions) if !name.is_empty() => Ok(Logic::of(&conditions)),
            _ => {
                let names =
                    Logic::all().map(|logic| logic.to_string()).collect::<Vec<_>>().join(", ");
                Err(format!("no logic is called {name:?}; the logics are {names}"))
            }
        }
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
}

/// The variables of R(x, y), where `scope` lists the bound ones from the outside in.
fn edge(atom: kernel::Atom<Variable>, scope: &[usize]) -> Option<Edge> {
    let variable =
        |Variable(depth)| scope.iter().rev().nth(depth as usize).map(|&number| number as u32);
    match atom {
        kernel::Atom::Binary(REL, x, y) => {
            Some(Edge { from: variable(x)?, modality: Modality(REL), to: variable(y)? })
        }
        _ => None,
    }
}
