//! What is claimed: that a conclusion follows from premises, with a logic for each modality.

use super::forms::{Connective, Form, Forms, Modality};
use super::formula::{Atom, Node, NodeId, Theorem};
use super::logic::Logic;

/// In every model whose relations meet their logics, and where the `globals` hold in all worlds,
/// the `conclusion` holds in each world where the `premises` do.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub forms: Forms,
    pub logics: Logics,
    pub globals: Vec<Form>,
    pub premises: Vec<Form>,
    pub conclusion: Form,
}

/// The logic of each modality, by the modality's name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Logics {
    pub named: Vec<(String, Logic)>,
    pub others: Logic,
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
        Statement { forms, logics, globals: Vec::new(), premises: Vec::new(), conclusion }
    }

    /// That a theorem of Checkers' language is valid, and the form of each of its nodes.
    pub fn of_theorem(theorem: &Theorem, logic: Logic) -> (Statement, Vec<Form>) {
        let mut forms = Forms::default();
        let bare = Modality(forms.modalities.add(""));
        let atoms: Vec<Atom> =
            theorem.atoms().map(|atom| Atom(forms.atoms.add(theorem.name(atom)))).collect();
        let mut of_nodes: Vec<Form> = Vec::with_capacity(theorem.nodes().len());
        for &node in theorem.nodes() {
            let of = |operand: NodeId| of_nodes[operand.0 as usize];
            of_nodes.push(forms.add(match node {
                Node::Positive(atom) => Connective::Literal(atoms[atom.0 as usize], true),
                Node::Negative(atom) => Connective::Literal(atoms[atom.0 as usize], false),
                Node::Or(a, b) => Connective::Or(of(a), of(b)),
                Node::And(a, b) => Connective::And(of(a), of(b)),
                Node::Box(a) => Connective::Box(bare, of(a)),
                Node::Dia(a) => Connective::Dia(bare, of(a)),
            }));
        }
        let conclusion = of_nodes[theorem.root().0 as usize];
        (Statement::new(forms, logic.into(), conclusion), of_nodes)
    }

    pub fn modalities(&self) -> impl Iterator<Item = Modality> + use<> {
        (0..self.forms.modalities.count()).map(Modality)
    }

    pub fn logic(&self, modality: Modality) -> Logic {
        self.logics.of(self.forms.modalities.name(modality.0))
    }

    /// What the first world of a countermodel makes true: the premises and the negated conclusion.
    pub fn denial(&self) -> impl DoubleEndedIterator<Item = Form> + use<'_> {
        self.premises.iter().copied().chain([!self.conclusion])
    }
}

impl Logics {
    pub fn of(&self, modality: &str) -> Logic {
        let named = self.named.iter().find(|(name, _)| name == modality);
        named.map_or(self.others, |&(_, logic)| logic)
    }
}

impl From<Logic> for Logics {
    fn from(logic: Logic) -> Logics {
        Logics { named: Vec::new(), others: logic }
    }
}
