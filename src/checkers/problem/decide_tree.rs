//! A written proof: its nodes in preorder, so that a subtree is a range and nothing recurses.

use std::ops::{Deref, DerefMut, Range};

use serde::{Deserialize, Serialize};

use crate::base::Span;
use crate::checkers::problem::Index;
use crate::checkers::syntax::{Element, GroupId};

/// A node of a [`DecideTree`]. Nodes are ordered as they stand in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct TreeId(u32);

/// A value for each node of a [`DecideTree`].
#[derive(Clone, Debug)]
pub(crate) struct ByNode<T>(Vec<T>);

pub(crate) type DecideTree = ByNode<TreeNode>;

/// An index at a place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WrittenIndex {
    pub index: Index,
    /// Empty where the format leaves the index out.
    pub span: Span,
    /// The token or group that it was read from, if it is one.
    pub source: Option<Element>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Step,
    /// The axiom of a `modal` step. Its only child is the rest of the same `dectree`.
    Modal,
    /// `_` for a subtree.
    Hole,
    Unreadable,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TreeNode {
    pub kind: NodeKind,
    /// The whole subtree.
    pub span: Span,
    /// From `dectree` to the end of the last index.
    pub head: Span,
    pub index: WrittenIndex,
    /// In the labelled formats this is an unwritten hole, which the maps must fill.
    pub other: WrittenIndex,
    /// The list of children.
    pub list: Span,
    /// The `_` that stands for the list, or for its rest.
    pub more_children: Option<Span>,
    /// The root is its own parent.
    pub parent: TreeId,
    /// The first node after this subtree.
    pub end: TreeId,
    /// Whether it is, or is under, a child that its parent does not have. Those are never checked.
    pub is_surplus: bool,
    /// The subtree's bracket group, if it is one.
    pub group: Option<GroupId>,
}

impl TreeId {
    pub const ROOT: TreeId = TreeId(0);

    #[inline]
    pub fn new(number: usize) -> TreeId {
        TreeId(number as u32)
    }

    /// How many nodes come before this one.
    #[inline]
    pub fn number(self) -> usize {
        self.0 as usize
    }

    /// The node after this one: its first child, if it has any.
    #[inline]
    pub fn next(self) -> TreeId {
        TreeId(self.0 + 1)
    }

    pub fn previous(self) -> Option<TreeId> {
        self.0.checked_sub(1).map(TreeId)
    }
}

impl WrittenIndex {
    pub fn at(index: Index, span: Span) -> WrittenIndex {
        WrittenIndex { index, span, source: None }
    }

    pub(in crate::checkers) fn absent(index: Index, at: u32) -> WrittenIndex {
        WrittenIndex::at(index, Span::empty(at))
    }
}

impl DecideTree {
    pub fn root(&self) -> Option<TreeId> {
        (!self.is_empty()).then_some(TreeId::ROOT)
    }

    pub fn parent(&self, id: TreeId) -> Option<TreeId> {
        (id != TreeId::ROOT).then(|| self[id].parent)
    }

    /// Surplus children too.
    #[inline]
    pub fn children(&self, id: TreeId) -> impl Iterator<Item = TreeId> + Clone {
        let end = self[id].end;
        let within = move |child: TreeId| (child < end).then_some(child);
        std::iter::successors(within(id.next()), move |&child| within(self[child].end))
    }

    /// Whether the node has no child, and no hole for one.
    #[inline]
    pub fn is_leaf(&self, id: TreeId) -> bool {
        self[id].end == id.next() && self[id].more_children.is_none()
    }

    /// The node and all that are under it.
    pub fn subtree(&self, id: TreeId) -> Range<TreeId> {
        id..self[id].end
    }

    /// The first node that starts after `offset`, or else the end of the tree.
    pub fn first_after(&self, offset: u32) -> TreeId {
        TreeId::new(self.partition_point(|node| node.span.start <= offset))
    }

    /// The innermost node that `offset` is in.
    pub fn node_at(&self, offset: u32) -> Option<TreeId> {
        let mut upwards =
            std::iter::successors(self.first_after(offset).previous(), |&id| self.parent(id));
        upwards.find(|&id| self[id].span.touches(offset))
    }

    /// The way from the root to a node: each ancestor, and the number of the child taken there.
    pub fn way_to(&self, mut id: TreeId) -> Vec<(TreeId, usize)> {
        let mut way = Vec::new();
        while let Some(parent) = self.parent(id) {
            way.push((parent, self.children(parent).take_while(|&child| child != id).count()));
            id = parent;
        }
        way.reverse();
        way
    }
}

impl<T> ByNode<T> {
    pub const fn new() -> ByNode<T> {
        ByNode(Vec::new())
    }

    pub fn with_capacity(nodes: usize) -> ByNode<T> {
        ByNode(Vec::with_capacity(nodes))
    }

    /// `value` for each node of `tree`.
    pub fn filled(tree: &DecideTree, value: T) -> ByNode<T>
    where
        T: Clone,
    {
        ByNode(vec![value; tree.len()])
    }

    #[inline]
    pub fn push(&mut self, value: T) -> TreeId {
        self.0.push(value);
        TreeId::new(self.0.len() - 1)
    }

    #[inline]
    pub fn get(&self, id: TreeId) -> Option<&T> {
        self.0.get(id.number())
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = TreeId> + use<T> {
        (0..self.0.len()).map(TreeId::new)
    }

    pub fn with_ids(&self) -> impl Iterator<Item = (TreeId, &T)> {
        self.ids().zip(&self.0)
    }
}

impl<T> Default for ByNode<T> {
    fn default() -> ByNode<T> {
        ByNode::new()
    }
}

impl<T> FromIterator<T> for ByNode<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> ByNode<T> {
        ByNode(Vec::from_iter(values))
    }
}

impl<T> Deref for ByNode<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for ByNode<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> std::ops::Index<TreeId> for ByNode<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: TreeId) -> &T {
        &self.0[id.number()]
    }
}

impl<T> std::ops::IndexMut<TreeId> for ByNode<T> {
    #[inline]
    fn index_mut(&mut self, id: TreeId) -> &mut T {
        &mut self.0[id.number()]
    }
}

impl<T> std::ops::Index<Range<TreeId>> for ByNode<T> {
    type Output = [T];

    fn index(&self, ids: Range<TreeId>) -> &[T] {
        &self.0[ids.start.number()..ids.end.number()]
    }
}

impl<T> std::ops::IndexMut<Range<TreeId>> for ByNode<T> {
    fn index_mut(&mut self, ids: Range<TreeId>) -> &mut [T] {
        &mut self.0[ids.start.number()..ids.end.number()]
    }
}
