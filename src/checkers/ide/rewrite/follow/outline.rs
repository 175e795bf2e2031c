//! A theorem with the way up from each subformula.

use index_vec::{IndexVec, index_vec};

use super::skeleton::{Role, Turn};
use crate::checkers::problem::{Index, Indexes};
use crate::modal::{Node, NodeId, Theorem};

/// A theorem that was read from text is a tree, so each subformula has one parent.
pub(super) struct Outline<'a> {
    pub theorem: &'a Theorem,
    parents: IndexVec<NodeId, Option<(NodeId, Turn)>>,
    /// By subformula: the nearest `box` or `dia` that holds it.
    modalities: IndexVec<NodeId, Option<NodeId>>,
}

impl<'a> Outline<'a> {
    pub fn new(theorem: &'a Theorem) -> Outline<'a> {
        let count = theorem.nodes().len();
        let mut outline = Outline {
            theorem,
            parents: index_vec![None; count],
            modalities: index_vec![None; count],
        };
        for node in outline.nodes().rev() {
            let is_modal = matches!(outline.role(node), Role::Box | Role::Dia);
            let modality = if is_modal { Some(node) } else { outline.modalities[node] };
            for turn in [Turn::Left, Turn::Right, Turn::IntoDia] {
                if let Some(operand) = outline.operand(node, turn) {
                    outline.parents[operand] = Some((node, turn));
                    outline.modalities[operand] = modality;
                }
            }
        }
        outline
    }

    /// Operands come before their formulas.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.theorem.nodes().len() as u32).map(NodeId)
    }

    pub fn role(&self, node: NodeId) -> Role {
        match self.theorem.node(node) {
            Node::Positive(_) | Node::Negative(_) => Role::Literal,
            Node::Or(..) => Role::Unknown,
            Node::And(..) => Role::And,
            Node::Box(_) => Role::Box,
            Node::Dia(_) => Role::Dia,
        }
    }

    pub fn operand(&self, node: NodeId, turn: Turn) -> Option<NodeId> {
        match (self.theorem.node(node), turn) {
            (Node::Or(operand, _) | Node::And(operand, _) | Node::Box(operand), Turn::Left)
            | (Node::Or(_, operand) | Node::And(_, operand), Turn::Right)
            | (Node::Dia(operand), Turn::IntoDia) => Some(operand),
            _ => None,
        }
    }

    /// The formulas that hold `node`, the nearest first, each with the turn taken there.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Turn)> {
        let parent = |node: NodeId| self.parents[node];
        std::iter::successors(parent(node), move |&(above, _)| parent(above))
    }

    pub fn modalities_above(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let next = |&node: &NodeId| self.modalities[node];
        std::iter::successors(next(&node), next)
    }

    pub fn common_ancestor(&self, a: NodeId, b: NodeId) -> NodeId {
        // A formula comes directly after its subformulas, so the first ancestor of the earlier one
        // that is not before the later one holds both.
        let (earlier, later) = (a.min(b), a.max(b));
        let mut holders =
            std::iter::once(earlier).chain(self.ancestors(earlier).map(|(node, _)| node));
        holders.find(|&node| node >= later).unwrap_or(self.theorem.root())
    }

    /// The index of `target` below the formula `start`, unless a `dia` stands between them.
    pub fn descend(&self, indexes: &mut Indexes, start: Index, target: NodeId) -> Option<Index> {
        let (top, _) = indexes.formula(start)?;
        let (mut turns, mut node) = (Vec::new(), target);
        while node != top {
            let (parent, turn) = self.parents[node]?;
            turns.push(turn);
            node = parent;
        }
        turns.into_iter().rev().try_fold(start, |index, turn| match turn {
            Turn::Left => Some(indexes.left(index)),
            Turn::Right => Some(indexes.right(index)),
            Turn::IntoDia => None,
        })
    }
}
