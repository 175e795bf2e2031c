//! After an edit, takes over what the last reading made of the bracket groups that are unchanged.
//! The result is exactly that of reading afresh, down to the numbers of the indexes.

use std::sync::Arc;

use super::index::IndexReader;
use super::theorem::TheoremReader;
use crate::base::Span;
use crate::checkers::problem::{Format, Problem, Sources, TreeNode, Written};
use crate::checkers::syntax::{GroupId, Term};
use crate::modal::{Node, NodeId, Theorem};
use crate::proof::Move;
use crate::proof::{Index, Shape};

/// The theorem of `earlier`, with its spans and sources, if `term` is its very group.
pub(super) fn theorem(earlier: &Problem, term: Term) -> Option<(Arc<Theorem>, Vec<Span>, Sources)> {
    let Sources { groups, atoms, .. } = &earlier.sources;
    term.group()
        .filter(|&group| earlier.has_sound_theorem && groups.last() == Some(&Some(group)))?;
    let shift = Shift::between(earlier.theorem_span(), term.span());
    let spans = earlier.subformulas.iter().map(|&span| shift.of(span)).collect();
    Some((
        earlier.indexes.theorem().clone(),
        spans,
        Sources { groups: groups.clone(), atoms: atoms.clone(), flaws: Vec::new() },
    ))
}

/// Where each bracket group stood among an earlier reading's nodes or subformulas.
struct Places(Vec<u32>);

impl Places {
    fn new(groups: impl Iterator<Item = Option<GroupId>>, count: usize) -> Places {
        // Zero is for a group that stood nowhere.
        let mut places = vec![0; count];
        groups.zip(1..).for_each(|(group, place)| {
            group.into_iter().for_each(|group| places[group.0 as usize] = place)
        });
        Places(places)
    }

    fn of(&self, term: Term) -> Option<usize> {
        (self.0[term.group()?.0 as usize] as usize).checked_sub(1)
    }
}

/// The subformulas of an earlier reading.
pub(super) struct Subformulas<'a> {
    earlier: &'a Problem,
    places: Places,
}

impl<'a> Subformulas<'a> {
    pub fn of(earlier: &'a Problem, groups: usize) -> Subformulas<'a> {
        Subformulas { earlier, places: Places::new(earlier.sources.groups.iter().copied(), groups) }
    }

    /// Adds the subformula `term` as it was read before, if it was, and says whether it did.
    pub fn copy(&self, term: Term, reader: &mut TheoremReader) -> bool {
        let Problem { subformulas, sources, indexes, .. } = self.earlier;
        let Some(last) =
            self.places.of(term).filter(|&last| self.earlier.is_flawless(subformulas[last]))
        else {
            return false;
        };
        // Operands come just before their formula, so its nodes are those that its text covers.
        let first = last
            - subformulas[..last]
                .iter()
                .rev()
                .take_while(|&&span| subformulas[last].covers(span))
                .count();
        let (shift, base) = (Shift::between(subformulas[last], term.span()), reader.node_count());
        let moved = |id: NodeId| NodeId(id.0 - first as u32 + base);
        for (place, &node) in (first..).zip(&indexes.theorem().nodes()[first..=last]) {
            let node = match node {
                Node::Positive(atom) => {
                    Node::Positive(reader.atom_named(sources.atoms[atom.0 as usize]))
                }
                Node::Negative(atom) => {
                    Node::Negative(reader.atom_named(sources.atoms[atom.0 as usize]))
                }
                Node::Or(a, b) => Node::Or(moved(a), moved(b)),
                Node::And(a, b) => Node::And(moved(a), moved(b)),
                Node::Box(a) => Node::Box(moved(a)),
                Node::Dia(a) => Node::Dia(moved(a)),
            };
            reader.add(Some(node), shift.of(subformulas[place]), sources.groups[place]);
        }
        true
    }
}

/// The subtrees of an earlier reading.
pub(super) struct Subtrees<'a> {
    earlier: &'a Problem,
    places: Places,
    /// By earlier index: the same index now, or [`Index::ROOT`] while that is not known.
    renumbered: Vec<Index>,
    pending: Vec<Index>,
}

#[derive(Clone, Copy)]
struct Shift(u32);

impl Shift {
    fn between(old: Span, new: Span) -> Shift {
        Shift(new.start.wrapping_sub(old.start))
    }

    fn of(self, span: Span) -> Span {
        Span::new(span.start.wrapping_add(self.0), span.end.wrapping_add(self.0))
    }
}

impl<'a> Subtrees<'a> {
    /// `None` where a subtree's reading depends on text outside it: on names or on axioms.
    pub fn of(earlier: &'a Problem, now: &Problem, groups: usize) -> Option<Subtrees<'a>> {
        if [earlier, now].iter().any(|problem| {
            problem.format != Format::Detailed
                || !problem.definitions.is_empty()
                || !problem.axioms.is_empty()
        }) {
            return None;
        }
        let places = Places::new(earlier.tree.iter().map(|node| node.group), groups);
        Some(Subtrees {
            earlier,
            places,
            renumbered: vec![Index::ROOT; earlier.indexes.count()],
            pending: Vec::new(),
        })
    }

    /// The nodes that `term` was read as, unless reading them reported or muted something.
    fn nodes(&self, term: Term) -> Option<(usize, &'a [TreeNode])> {
        let (first, tree) = (self.places.of(term)?, &self.earlier.tree);
        self.earlier
            .is_flawless(tree[first].span)
            .then(|| (first, &tree[first..tree[first].end as usize]))
    }

    /// Interns an earlier index, its parts first and in order, as reading its text would.
    #[inline]
    fn index(&mut self, problem: &mut Problem, old: Index) -> Index {
        let known = |renumbered: &[Index], index: Index| match index <= Index::UNREADABLE {
            true => Some(index),
            false => Some(renumbered[index.place()]).filter(|&new| new != Index::ROOT),
        };
        let mut next = old;
        loop {
            let part = |part: Index| known(&self.renumbered, part).ok_or(part);
            let shape = match (part(next), self.earlier.indexes.shape(next)) {
                (Ok(new), _) => return new,
                (_, Shape::Left(of)) => part(of).map(Shape::Left),
                (_, Shape::Right(of)) => part(of).map(Shape::Right),
                (_, Shape::Bind(dia, world)) => {
                    part(dia).and_then(|dia| Ok(Shape::Bind(dia, part(world)?)))
                }
                // Detailed evidence has no other shapes.
                _ => Ok(Shape::Left(Index::UNREADABLE)),
            };
            match shape {
                Ok(shape) => {
                    self.renumbered[next.place()] = problem.indexes.intern(shape);
                    next = self.pending.pop().unwrap_or(old);
                }
                Err(unknown) => self.pending.push(std::mem::replace(&mut next, unknown)),
            }
        }
    }
}

impl IndexReader<'_, '_> {
    /// Adds the subtree `term` as it was read before, if it was, and says whether it did.
    pub(super) fn reuse(
        &mut self,
        subtrees: &mut Subtrees,
        term: Term,
        parent: u32,
        is_surplus: bool,
    ) -> bool {
        let Some((first, nodes)) = subtrees.nodes(term) else { return false };
        let (problem, shift) = (&mut *self.problem, Shift::between(nodes[0].span, term.span()));
        let base = problem.tree.len();
        // By node of the subtree: how many more children it has room for.
        let mut room: Vec<u32> = Vec::with_capacity(nodes.len());
        for node in nodes {
            let [index, other] = [node.index, node.other].map(|old| Written {
                index: subtrees.index(problem, old.index),
                span: shift.of(old.span),
            });
            let (parent, is_surplus) =
                match (node.parent as usize).checked_sub(first).filter(|_| !room.is_empty()) {
                    None => (parent, is_surplus),
                    Some(above) => {
                        let had_room = room[above] > 0;
                        room[above] = room[above].saturating_sub(1);
                        ((base + above) as u32, !had_room || problem.tree[base + above].is_surplus)
                    }
                };
            room.push(
                Move::arity(&problem.indexes, index.index).map_or(u32::MAX, |arity| arity as u32),
            );
            let [span, head, list] = [node.span, node.head, node.list].map(|span| shift.of(span));
            let more_children = node.more_children.map(|hole| shift.of(hole));
            problem.tree.push(TreeNode {
                span,
                head,
                index,
                other,
                list,
                more_children,
                parent,
                end: 0,
                is_surplus,
                ..*node
            });
        }
        true
    }
}
