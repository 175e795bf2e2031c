//! Reads a decide tree into a flat list of nodes.

use super::index::IndexReader;
use super::reuse::Subtrees;
use crate::base::{Shift, Span};
use crate::checkers::problem::{
    DecideTree, Format, Index, Move, NodeKind, Problem, TreeId, TreeNode, WrittenIndex,
};
use crate::checkers::syntax::{PrologTerm, PrologTerms, TermTokenKind, Word};

impl<'t> IndexReader<'_, 't> {
    pub(super) fn tree(&mut self, root: PrologTerm<'t>, earlier: Option<&Problem>) -> DecideTree {
        let mut tree =
            DecideTree::with_capacity(earlier.map_or(0, |earlier| earlier.tree().len() + 16));
        let (format, groups) = (self.problem.format(), self.reader.tree.group_count());
        let subtrees = earlier.and_then(|earlier| Subtrees::of(earlier, format, groups));
        // Each subtree still to read, with its parent and whether it is surplus.
        let mut pending = vec![(root, TreeId::ROOT, false)];
        while let Some((term, parent, is_surplus)) = pending.pop() {
            if subtrees
                .as_ref()
                .is_some_and(|subtrees| self.reuse(&mut tree, subtrees, term, parent, is_surplus))
            {
                continue;
            }
            let span = term.span();
            if is_surplus {
                self.reader.mute(span);
            }
            let absent = WrittenIndex::absent(Index::UNREADABLE, span.end);
            let node = TreeNode {
                kind: NodeKind::Unreadable,
                span,
                head: span,
                index: absent,
                other: absent,
                list: absent.span,
                more_children: None,
                parent,
                end: TreeId::ROOT,
                group: term.group(),
                is_surplus,
            };
            let children = self.node(&mut tree, term, node);
            let id = TreeId::new(tree.len() - 1);
            let arity =
                Move::arity(&self.problem.indexes, tree[id].index.index).unwrap_or(usize::MAX);
            let numbered = children.into_iter().enumerate().rev();
            pending
                .extend(numbered.map(|(number, child)| (child, id, is_surplus || number >= arity)));
        }
        // Children come after their parent, so going backwards each end is known in time.
        for id in tree.ids().rev() {
            let (end, parent) = (tree[id].end.max(id.next()), tree[id].parent);
            tree[id].end = end;
            tree[parent].end = tree[parent].end.max(end);
        }
        tree
    }

    /// Adds the node or nodes that `term` starts with, and returns the last one's children.
    fn node(
        &mut self,
        tree: &mut DecideTree,
        term: PrologTerm<'t>,
        mut node: TreeNode,
    ) -> PrologTerms<'t> {
        let is_hole = term.is(TermTokenKind::Hole);
        let application =
            if is_hole { None } else { self.reader.one_of(term, "a tree", &[Word::Dectree]) };
        let Some(application) = application else {
            tree.push(TreeNode {
                kind: if is_hole { NodeKind::Hole } else { NodeKind::Unreadable },
                ..node
            });
            return PrologTerms::new();
        };
        let parameters = self.problem.format().node_parameters();
        let arguments = &application.arguments[..];
        let (indexes, list) = match arguments.split_last() {
            Some((last, indexes))
                if arguments.len() == parameters.len() || last.list().tail.is_none() =>
            {
                (indexes, Some(*last))
            }
            _ => (arguments, None),
        };
        if arguments.len() != parameters.len() {
            self.reader.wrong_arity(term, &application, parameters);
        }
        node.head = application
            .head_span
            .to(indexes.last().map_or(application.head_span, |index| index.span()));
        node.list = list.map_or(Span::empty(node.head.end), PrologTerm::span);
        node.other = WrittenIndex::absent(Index::HOLE, node.head.end);

        // With the wrong number of indexes, `dectree lind eind none []` must not be read further.
        let indexes = if indexes.len() < parameters.len() { indexes } else { &[] };
        let mut first = indexes.first().copied();
        while let Some((axiom, rest)) = first.and_then(|first| self.modal(first)) {
            let index = self.read(axiom);
            node.parent = tree.push(TreeNode { kind: NodeKind::Modal, index, ..node });
            first = Some(rest);
        }
        node.index = self.read_or(first.as_ref(), node.head.end);
        if parameters.contains(&"OTHER") {
            node.other = self.read_or(indexes.get(1), node.head.end);
        }
        let (children, more_children) =
            list.map(|list| self.reader.list(list, "subtrees")).unwrap_or_default();
        tree.push(TreeNode { kind: NodeKind::Step, more_children, ..node });
        children
    }

    /// The two arguments of `modal AXIOM REST`, in the format that has it.
    pub(super) fn modal(&self, term: PrologTerm<'t>) -> Option<(PrologTerm<'t>, PrologTerm<'t>)> {
        let application =
            (self.problem.format() == Format::LabelledTableau).then(|| term.application())??;
        match (application.word()?, &application.arguments[..]) {
            (Word::Modal, &[axiom, rest]) => Some((axiom, rest)),
            _ => None,
        }
    }
}

impl IndexReader<'_, '_> {
    /// Adds the subtree `term` in the shape that it had before, if it was there, and says whether
    /// it did. Its indexes are read again, since a name may have changed its meaning.
    fn reuse(
        &mut self,
        tree: &mut DecideTree,
        subtrees: &Subtrees,
        term: PrologTerm,
        parent: TreeId,
        is_surplus: bool,
    ) -> bool {
        let Some((first, nodes)) = subtrees.nodes(term) else { return false };
        let (base, shift) = (tree.len(), Shift::between(nodes[0].span, term.span()));
        // By node of the subtree: how many more children it has room for.
        let mut room: Vec<u32> = Vec::with_capacity(nodes.len());
        for old in nodes {
            let mut node = shift.node(old);
            if room.is_empty() {
                (node.parent, node.is_surplus) = (parent, is_surplus);
            } else {
                let above = old.parent.number() - first.number();
                node.parent = TreeId::new(base + above);
                node.is_surplus = room[above] == 0 || tree[node.parent].is_surplus;
                room[above] = room[above].saturating_sub(1);
            }
            if node.is_surplus {
                self.reader.mute(node.span);
            }
            node.index = self.read_again(node.index);
            node.other = self.read_again(node.other);
            node.end = TreeId::ROOT;
            let arity = Move::arity(&self.problem.indexes, node.index.index);
            room.push(arity.map_or(u32::MAX, |arity| arity as u32));
            tree.push(node);
        }
        true
    }

    #[inline]
    fn read_again(&mut self, written: WrittenIndex) -> WrittenIndex {
        let Some(source) = written.source else { return written };
        let term = self.reader.tree.term(source, written.span.start);
        WrittenIndex { index: self.index(term), ..written }
    }
}
