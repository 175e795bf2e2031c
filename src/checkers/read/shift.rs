//! Moves what was read from some text to where an edit has put that text.

use crate::base::{Shift, Span};
use crate::checkers::problem::{Given, Problem, TreeNode, WrittenIndex};

impl Shift {
    #[inline]
    fn written(self, written: WrittenIndex) -> WrittenIndex {
        WrittenIndex { span: self.of(written.span), ..written }
    }

    #[inline]
    pub(super) fn node(self, node: &TreeNode) -> TreeNode {
        TreeNode {
            span: self.of(node.span),
            head: self.of(node.head),
            index: self.written(node.index),
            other: self.written(node.other),
            list: self.of(node.list),
            more_children: node.more_children.map(|hole| self.of(hole)),
            ..*node
        }
    }

    /// A copy of `earlier`, which has no flaws and no index with a faulty part.
    pub(super) fn problem(self, earlier: &Problem) -> Problem {
        let mut problem = earlier.clone();
        let shift = |span: &mut Span| *span = self.of(*span);
        [&mut problem.span, &mut problem.head, &mut problem.evidence, &mut problem.constructor]
            .into_iter()
            .chain(&mut problem.subformulas)
            .chain(problem.axioms.iter_mut().flat_map(|(name, whole)| [name, whole]))
            .chain(problem.loose_indexes.iter_mut().map(|written| &mut written.span))
            .for_each(shift);
        problem.body_end = self.offset(problem.body_end);
        if let Given::Labelled(labelled) = &mut problem.given {
            let bound = labelled.bound.as_mut().map(|(_, span)| span);
            let axioms = labelled.state_axioms.as_mut().map(|(_, span)| span);
            bound.into_iter().chain(axioms).chain(&mut labelled.unbound_root).for_each(shift);
        }
        for node in problem.given.tree_mut().into_iter().flat_map(|tree| tree.iter_mut()) {
            *node = self.node(node);
        }
        // A list that the format does not have is nowhere.
        for list in
            problem.given.lists_mut().into_iter().flatten().filter(|list| list.span.len() > 0)
        {
            shift(&mut list.span);
            list.more.iter_mut().for_each(shift);
            for entry in &mut list.entries {
                [&mut entry.span, &mut entry.first.span, &mut entry.second.span]
                    .into_iter()
                    .for_each(shift);
            }
        }
        for definition in &mut problem.definitions {
            [&mut definition.span, &mut definition.name_span, &mut definition.value.span]
                .into_iter()
                .for_each(shift);
        }
        problem
    }
}
