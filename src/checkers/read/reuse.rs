//! After an edit, takes over what the last reading made of the bracket groups that are unchanged:
//! whole problems, subformulas, subtrees and indexes. The result is exactly that of reading afresh,
//! down to the numbers of the indexes.

use std::ops::RangeInclusive;
use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use crate::base::{Shift, Span};
use crate::checkers::problem::{
    Format, Index, IndexShape, Indexes, Problem, Sources, TreeId, TreeNode,
};
use crate::checkers::syntax::{GroupId, PrologTerm};
use crate::modal::Theorem;

/// The theorem of `earlier`, with its spans and sources, if `term` is its very group.
pub(super) fn theorem(
    earlier: &Problem,
    term: PrologTerm,
) -> Option<(Arc<Theorem>, Vec<Span>, Sources)> {
    let Sources { groups, atoms, .. } = &earlier.sources;
    term.group()
        .filter(|&group| earlier.has_sound_theorem && groups.last() == Some(&Some(group)))?;
    let shift = Shift::between(earlier.theorem_span(), term.span());
    let spans = earlier.subformulas.iter().map(|&span| shift.of(span)).collect();
    let sources = Sources { groups: groups.clone(), atoms: atoms.clone(), ..Sources::default() };
    Some((earlier.indexes.theorem().clone(), spans, sources))
}

/// A number for each of some bracket groups.
struct ByGroup(IndexVec<GroupId, u32>);

impl ByGroup {
    fn new(
        numbered: impl Iterator<Item = (usize, Option<GroupId>)>,
        group_count: usize,
    ) -> ByGroup {
        // Zero is for no number, because zeroed memory costs nothing until it is touched.
        let mut numbers = index_vec![0; group_count];
        for (number, group) in numbered {
            if let Some(group) = group {
                numbers[group] = number as u32 + 1;
            }
        }
        ByGroup(numbers)
    }

    #[inline]
    fn get(&self, term: PrologTerm) -> Option<usize> {
        (self.0[term.group()?] as usize).checked_sub(1)
    }
}

/// The subformulas of an earlier reading.
pub(super) struct Subformulas<'a> {
    pub earlier: &'a Problem,
    nodes: ByGroup,
}

impl<'a> Subformulas<'a> {
    pub fn of(earlier: &'a Problem, group_count: usize) -> Subformulas<'a> {
        let groups = earlier.sources.groups.iter().copied().enumerate();
        Subformulas { earlier, nodes: ByGroup::new(groups, group_count) }
    }

    /// The nodes that `term` was read as, if it was: its operands, and then itself.
    pub fn nodes(&self, term: PrologTerm) -> Option<RangeInclusive<usize>> {
        let subformulas = &self.earlier.subformulas;
        let last =
            self.nodes.get(term).filter(|&last| self.earlier.is_flawless(subformulas[last]))?;
        // Operands come just before their formula, so its nodes are those that its text covers.
        let before = subformulas.raw[..last].iter().rev();
        Some(last - before.take_while(|&&span| subformulas[last].covers(span)).count()..=last)
    }
}

/// The indexes of an earlier reading, where what a group means depends on nothing outside it.
pub(super) struct EarlierIndexes<'a> {
    indexes: &'a Indexes,
    by_group: ByGroup,
    /// By earlier index: the same index now, or [`Index::ROOT`] while that is not known.
    renumbered: Vec<Index>,
    pending: Vec<Index>,
}

impl<'a> EarlierIndexes<'a> {
    /// `None` if either problem has names or axioms, which a group could mention.
    pub fn of(
        earlier: &'a Problem,
        now: &Problem,
        group_count: usize,
    ) -> Option<EarlierIndexes<'a>> {
        let is_plain = |problem: &Problem| {
            !problem.format().is_labelled()
                && problem.definitions.is_empty()
                && problem.axioms.is_empty()
        };
        if !is_plain(earlier) || !is_plain(now) {
            return None;
        }
        let sound = earlier.written_indexes().filter(|written| earlier.is_flawless(written.span));
        let groups =
            sound.map(|written| (written.index.number(), written.source.and_then(|it| it.group())));
        Some(EarlierIndexes {
            indexes: &earlier.indexes,
            by_group: ByGroup::new(groups, group_count),
            renumbered: vec![Index::ROOT; earlier.indexes.count()],
            pending: Vec::new(),
        })
    }

    /// Interns what `term` was read as, its parts first and in order, as reading its text would.
    #[inline]
    pub fn intern(&mut self, term: PrologTerm, now: &mut Indexes) -> Option<Index> {
        let whole = Index(self.by_group.get(term)? as u32);
        let mut next = whole;
        loop {
            let shape = match (self.known(next), self.indexes.shape(next)) {
                (Ok(new), _) => return Some(new),
                (_, IndexShape::Left(of)) => self.known(of).map(IndexShape::Left),
                (_, IndexShape::Right(of)) => self.known(of).map(IndexShape::Right),
                (_, IndexShape::Bind(dia, world)) => {
                    self.known(dia).and_then(|dia| Ok(IndexShape::Bind(dia, self.known(world)?)))
                }
                // Without axioms there are no other shapes.
                _ => Ok(IndexShape::Left(Index::UNREADABLE)),
            };
            match shape {
                Ok(shape) => {
                    self.renumbered[next.number()] = now.intern(shape);
                    next = self.pending.pop().unwrap_or(whole);
                }
                Err(part) => self.pending.push(std::mem::replace(&mut next, part)),
            }
        }
    }

    /// What `old` is now; or else `old`, which must be interned first.
    #[inline]
    fn known(&self, old: Index) -> Result<Index, Index> {
        match self.renumbered[old.number()] {
            _ if old.is_constant() => Ok(old),
            Index::ROOT => Err(old),
            new => Ok(new),
        }
    }
}

/// The subtrees of an earlier reading.
pub(super) struct Subtrees<'a> {
    earlier: &'a Problem,
    roots: ByGroup,
}

impl<'a> Subtrees<'a> {
    /// `None` in the format where one group can be several nodes.
    pub fn of(earlier: &'a Problem, format: Format, group_count: usize) -> Option<Subtrees<'a>> {
        let groups = earlier.tree().iter().map(|node| node.group).enumerate();
        (earlier.format() == format && format != Format::LabelledTableau)
            .then(|| Subtrees { earlier, roots: ByGroup::new(groups, group_count) })
    }

    /// The first of the nodes that `term` was read as, and all of them, unless they have a fault.
    pub fn nodes(&self, term: PrologTerm) -> Option<(TreeId, &'a [TreeNode])> {
        let (first, tree) = (TreeId::new(self.roots.get(term)?), self.earlier.tree());
        let is_sound = self.earlier.is_flawless(tree[first].span) && !term.bare().is_damaged();
        is_sound.then(|| (first, &tree[tree.subtree(first)]))
    }
}
