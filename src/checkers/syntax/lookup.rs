//! The terms of a tree, and how to find them by their place.

use super::arena::{Element, GroupId, GroupItem};
use super::term::PrologTerm;
use super::tree::Tree;
use crate::base::{Diagnostics, Span};

impl Tree {
    /// Each clause: its span with the dot, and its term.
    pub fn clauses(&self) -> impl Iterator<Item = (Span, PrologTerm<'_>)> {
        self.clauses
            .iter()
            .filter_map(|&item| Some((self.span(item), PrologTerm::contents(self, item)?)))
    }

    /// The group of each of [`Tree::clauses`]. An edit elsewhere leaves it the same.
    pub fn clause_groups(&self) -> impl Iterator<Item = GroupId> {
        self.clauses.iter().filter_map(|item| item.group())
    }

    /// The term that `element` is, where it starts at `start` in text without a syntax error.
    #[inline]
    pub fn term(&self, element: Element, start: u32) -> PrologTerm<'_> {
        PrologTerm::of(self, GroupItem { element, start })
    }

    pub fn clause_count(&self) -> usize {
        self.clauses.len()
    }

    /// The terms that touch `offset`, from the clause inwards.
    pub fn path(&self, offset: u32) -> Vec<PrologTerm<'_>> {
        let clause = self.clauses().take_while(|(span, _)| span.start <= offset).last();
        let clause = clause.filter(|(span, _)| span.touches(offset)).map(|(_, term)| term);
        let inner = |term: &PrologTerm<'_>| {
            term.children().iter().rposition(|child| child.span().touches(offset))
        };
        std::iter::successors(clause, |term| Some(term.children()[inner(term)?])).collect()
    }

    /// The outermost term with exactly this span.
    pub fn term_at(&self, span: Span) -> Option<PrologTerm<'_>> {
        self.path(span.start).into_iter().find(|term| term.span() == span)
    }

    /// [`Tree::term_at`] for many spans in one pass. They are sorted and do not overlap.
    pub fn terms_at(&self, spans: &[Span]) -> Vec<Option<PrologTerm<'_>>> {
        let mut found = vec![None; spans.len()];
        let start = spans.first().map_or(0, |span| span.start);
        let clauses =
            &self.clauses[self.clauses.partition_point(|&clause| self.arena.end(clause) < start)..];
        let clauses = clauses
            .iter()
            .take_while(|clause| spans.last().is_some_and(|last| clause.start <= last.start));
        let mut pending: Vec<PrologTerm> =
            clauses.filter_map(|&clause| PrologTerm::contents(self, clause)).collect();
        while let Some(term) = pending.pop() {
            let span = term.span();
            let first = spans.partition_point(|wanted| wanted.start < span.start);
            match spans.get(first) {
                Some(&wanted) if wanted == span => found[first] = Some(term),
                Some(&wanted) if span.covers(wanted) => pending.extend(term.children()),
                _ => {}
            }
        }
        found
    }

    pub fn errors(&self) -> Diagnostics {
        super::errors::collect(self)
    }

    pub fn has_errors(&self) -> bool {
        self.stopped().is_some() || self.clauses().any(|(_, term)| term.is_damaged())
    }
}
