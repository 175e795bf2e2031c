//! Modal formulas in negation normal form.

use std::sync::Arc;

/// A propositional symbol of a [`Theorem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom(pub u32);

/// A subformula of a [`Theorem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub u32);

/// A ::= P | ¬P | A ∨ A | A ∧ A | □A | ◇A
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Positive(Atom),
    Negative(Atom),
    Or(NodeId, NodeId),
    And(NodeId, NodeId),
    Box(NodeId),
    Dia(NodeId),
}

/// A formula that is claimed to be valid. Operands may be shared. The last node is the whole formula.
#[derive(Clone, Debug, Default)]
pub(crate) struct Theorem {
    nodes: Vec<Node>,
    names: Vec<Arc<str>>,
}

impl Theorem {
    /// A new symbol. If two have one name, what is printed is an instance of what is proved.
    pub fn add_atom(&mut self, name: Arc<str>) -> Atom {
        self.names.push(name);
        Atom(self.names.len() as u32 - 1)
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.root()
    }

    /// Whether it has a node, each operand comes before its user, and each atom exists.
    pub(super) fn is_well_formed(&self) -> bool {
        let has_meaning = |(id, &node): (NodeId, &Node)| match node {
            Node::Positive(atom) | Node::Negative(atom) => (atom.0 as usize) < self.names.len(),
            Node::Or(a, b) | Node::And(a, b) => a < id && b < id,
            Node::Box(a) | Node::Dia(a) => a < id,
        };
        !self.nodes.is_empty() && (0..).map(NodeId).zip(&self.nodes).all(has_meaning)
    }

    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.0 as usize]
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn name(&self, atom: Atom) -> &str {
        &self.names[atom.0 as usize]
    }

    pub fn atoms(&self) -> impl ExactSizeIterator<Item = Atom> + use<> {
        (0..self.names.len() as u32).map(Atom)
    }
}
