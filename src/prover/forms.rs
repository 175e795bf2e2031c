//! The negated theorem as a graph in which equal subformulas are one node, and each node has
//! its negation beside it.

use rustc_hash::FxHashMap;

use super::rules::Rules;
use crate::base::{Budget, Stop};
use crate::modal::{Atom, Node, NodeId, Theorem};
use crate::proof::Index;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct FormId(pub u32);

impl FormId {
    pub fn negated(self) -> FormId {
        FormId(self.0 ^ 1)
    }

    pub fn place(self) -> usize {
        self.0 as usize
    }
}

/// A formula in the tableau reading, so the dual of the theorem's node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Literal(Atom, bool),
    And(FormId, FormId),
    Or(FormId, FormId),
    Box(FormId),
    Dia(FormId),
    /// Seriality's demand for some successor.
    Successor,
    /// The demand for a world that the given branch already has; see [`Forms::given`].
    Given(u32),
}

impl Form {
    fn negated(self) -> Form {
        match self {
            Form::Literal(atom, value) => Form::Literal(atom, !value),
            Form::And(a, b) => Form::Or(a.negated(), b.negated()),
            Form::Or(a, b) => Form::And(a.negated(), b.negated()),
            Form::Box(a) => Form::Dia(a.negated()),
            Form::Dia(a) => Form::Box(a.negated()),
            Form::Successor | Form::Given(_) => self,
        }
    }

    pub fn operands(self) -> impl Iterator<Item = FormId> {
        match self {
            Form::And(a, b) | Form::Or(a, b) => [Some(a), Some(b)],
            Form::Box(a) | Form::Dia(a) => [Some(a), None],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }
}

/// A world of a given branch, with its formulas and the demands for its successors.
pub(super) struct GivenWorld {
    pub index: Index,
    pub forms: Vec<FormId>,
}

pub(super) struct Forms {
    /// Operands precede their users.
    forms: Vec<Form>,
    of_nodes: Vec<FormId>,
    /// Whether a modal formula is the twin that stands for it being true in the cluster.
    in_cluster: Vec<bool>,
    has_twins: bool,
    /// Whether a formula is the operand of a diamond.
    demanded: Vec<bool>,
    pub successor: FormId,
    pub given: Vec<GivenWorld>,
}

impl Forms {
    pub fn new(theorem: &Theorem, rules: Rules, budget: &Budget) -> Result<Forms, Stop> {
        // The tables of all the prover's parts take about this much for each node.
        budget.hold(theorem.nodes().len() * 4)?;
        let mut forms = Forms {
            forms: Vec::new(),
            of_nodes: Vec::with_capacity(theorem.nodes().len()),
            in_cluster: Vec::new(),
            demanded: Vec::new(),
            has_twins: rules.euclidean && !rules.transitive,
            successor: FormId(0),
            given: Vec::new(),
        };
        let mut interned = FxHashMap::default();
        for &node in theorem.nodes() {
            budget.tick()?;
            // Of a formula and its negation, the table is keyed by the one at the even place.
            let (even, is_odd) = match node {
                Node::Negative(atom) => (Form::Literal(atom, true), false),
                Node::Positive(atom) => (Form::Literal(atom, true), true),
                Node::Or(a, b) => (Form::And(forms.of(a), forms.of(b)), false),
                Node::And(a, b) => (Form::Or(forms.of(a), forms.of(b)).negated(), true),
                Node::Box(a) => (Form::Dia(forms.of(a)), false),
                Node::Dia(a) => (Form::Box(forms.of(a)).negated(), true),
            };
            let id = *interned.entry(even).or_insert_with(|| {
                let id = forms.push_pair(even, false);
                if forms.has_twins && matches!(even, Form::Dia(_)) {
                    forms.push_pair(even, true);
                }
                id
            });
            forms.of_nodes.push(if is_odd { id.negated() } else { id });
        }
        forms.successor = forms.push_pair(Form::Successor, false);
        forms.demanded.resize(forms.count(), false);
        for &node in theorem.nodes() {
            if let Node::Box(operand) = node {
                let operand = forms.of(operand);
                forms.demanded[operand.place()] = true;
            }
        }
        Ok(forms)
    }

    fn push_pair(&mut self, even: Form, in_cluster: bool) -> FormId {
        self.forms.extend([even, even.negated()]);
        self.in_cluster.push(in_cluster);
        FormId(self.forms.len() as u32 - 2)
    }

    pub fn count(&self) -> usize {
        self.forms.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = FormId> + use<> {
        (0..self.forms.len() as u32).map(FormId)
    }

    pub fn get(&self, id: FormId) -> Form {
        self.forms[id.place()]
    }

    /// The negation of a subformula of the theorem.
    pub fn of(&self, node: NodeId) -> FormId {
        self.of_nodes[node.0 as usize]
    }

    /// What the root of a euclidean frame holds when the modal formula `id` is true in the
    /// cluster. With transitivity, the root agrees with the cluster on it.
    pub fn seen_from_root(&self, id: FormId) -> FormId {
        FormId(id.0 + 2 * u32::from(self.has_twins))
    }

    pub fn is_demanded(&self, id: FormId) -> bool {
        self.demanded.get(id.place()) == Some(&true)
    }

    pub fn is_in_cluster(&self, id: FormId) -> bool {
        self.in_cluster[id.place() / 2]
    }

    /// Adds the demand for the world `index`, as yet without formulas.
    pub fn add_given(&mut self, index: Index) -> FormId {
        self.given.push(GivenWorld { index, forms: Vec::new() });
        self.push_pair(Form::Given(self.given.len() as u32 - 1), false)
    }

    pub fn forget_given(&mut self) {
        self.given.clear();
        self.forms.truncate(self.successor.place() + 2);
        self.in_cluster.truncate(self.forms.len() / 2);
    }
}
