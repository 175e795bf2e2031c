//! More ways to make the values of `modal/`. They stand here because no verdict rests on them: it
//! prints the value that was made.

use std::str::FromStr;

use index_vec::IndexVec;

use crate::modal::{
    Atom, Axioms, Condition, Connective, Form, Forms, Logic, Modality, Node, NodeId, Statement,
    Theorem,
};

impl Statement {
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
            axioms.assume_usual(name, condition);
        }
        axioms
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
