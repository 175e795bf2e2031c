//! Reads a decide tree into a flat list of nodes.

use super::index::IndexReader;
use super::reuse::Subtrees;
use crate::base::Span;
use crate::checkers::problem::{Format, NodeKind, Problem, TreeNode, Written};
use crate::checkers::syntax::{Kind, Term, Terms, Word};
use crate::proof::Index;
use crate::proof::Move;

impl<'t> IndexReader<'_, 't> {
    pub(super) fn tree(&mut self, root: Term<'t>, earlier: Option<&Problem>) {
        let (format, groups) = (self.problem.format, self.reader.tree.group_count());
        let subtrees = earlier.and_then(|earlier| Subtrees::of(earlier, format, groups));
        // Each subtree still to read, with its parent and whether it is surplus.
        let mut pending = vec![(root, 0, false)];
        while let Some((term, parent, is_surplus)) = pending.pop() {
            if subtrees
                .as_ref()
                .is_some_and(|subtrees| self.reuse(subtrees, term, parent, is_surplus))
            {
                continue;
            }
            let span = term.span();
            if is_surplus {
                self.reader.mute(span);
            }
            let absent = Written::absent(Index::UNREADABLE, span.end);
            let node = TreeNode {
                kind: NodeKind::Unreadable,
                span,
                head: span,
                index: absent,
                other: absent,
                list: absent.span,
                more_children: None,
                parent,
                end: 0,
                group: term.group(),
                is_surplus,
            };
            let children = self.node(term, node);
            let place = self.problem.tree.len() - 1;
            let arity = Move::arity(&self.problem.indexes, self.problem.tree[place].index.index)
                .unwrap_or(usize::MAX);
            let numbered = children.into_iter().enumerate().rev();
            pending.extend(
                numbered
                    .map(|(number, child)| (child, place as u32, is_surplus || number >= arity)),
            );
        }
        let tree = &mut self.problem.tree;
        for place in (0..tree.len()).rev() {
            let (end, parent) =
                (tree[place].end.max(place as u32 + 1), tree[place].parent as usize);
            tree[place].end = end;
            tree[parent].end = tree[parent].end.max(end);
        }
    }

    /// Adds the node or nodes that `term` starts with, and returns the last one's children.
    fn node(&mut self, term: Term<'t>, mut node: TreeNode) -> Terms<'t> {
        let is_hole = term.is(Kind::Hole);
        let application =
            if is_hole { None } else { self.reader.one_of(term, "a tree", &[Word::Dectree]) };
        let Some(application) = application else {
            self.problem.tree.push(TreeNode {
                kind: if is_hole { NodeKind::Hole } else { NodeKind::Unreadable },
                ..node
            });
            return Terms::new();
        };
        let is_labelled = self.problem.format.is_labelled();
        let parameters =
            if is_labelled { &["INDEX", "CHILDREN"] } else { Word::Dectree.parameters() };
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
        node.list = list.map_or(Span::empty(node.head.end), Term::span);
        node.other = Written::absent(Index::HOLE, node.head.end);

        // With the wrong number of indexes, `dectree lind eind none []` must not be read further.
        let indexes = if indexes.len() < parameters.len() { indexes } else { &[] };
        let mut first = indexes.first().copied();
        while let Some((axiom, rest)) = first.and_then(|first| self.modal(first)) {
            let index = self.read(axiom);
            self.problem.tree.push(TreeNode { kind: NodeKind::Modal, index, ..node });
            (node.parent, first) = (self.problem.tree.len() as u32 - 1, Some(rest));
        }
        node.index = self.read_or(first.as_ref(), node.head.end);
        if !is_labelled {
            node.other = self.read_or(indexes.get(1), node.head.end);
        }
        let (children, more_children) =
            list.map(|list| self.reader.list(list, "subtrees")).unwrap_or_default();
        self.problem.tree.push(TreeNode { kind: NodeKind::Step, more_children, ..node });
        children
    }

    /// The two arguments of `modal AXIOM REST`, in the format that has it.
    pub(super) fn modal(&self, term: Term<'t>) -> Option<(Term<'t>, Term<'t>)> {
        let application =
            (self.problem.format == Format::LabelledTableau).then(|| term.application())??;
        match (application.word()?, &application.arguments[..]) {
            (Word::Modal, &[axiom, rest]) => Some((axiom, rest)),
            _ => None,
        }
    }
}
