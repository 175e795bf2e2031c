//! Interned indexes, and the prefixed formula that each one names.

mod meaning;

use std::mem::discriminant;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::{bytes_of, bytes_of_table};
use crate::modal::{Axioms, Geometric, Node, NodeId, Theorem};

/// An index. Equal indexes are the same number however they are spelled, and an index's parts
/// have smaller numbers than it has.
///
/// A world is named by an index too: [`Index::ROOT_WORLD`], its `box`, or a [`IndexShape::Created`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Index(pub u32);

impl Index {
    /// `eind`
    pub const ROOT: Index = Index(0);
    /// `none`
    pub const NONE: Index = Index(1);
    /// `default-ind`
    pub const ROOT_WORLD: Index = Index(2);
    /// `_`
    pub const HOLE: Index = Index(3);
    /// Text that is no index. The reader has reported it.
    pub const UNREADABLE: Index = Index(4);

    #[inline]
    pub fn is_constant(self) -> bool {
        self <= Index::UNREADABLE
    }

    /// Indexes are numbered from 0, so a vector can hold something for each.
    pub fn number(self) -> usize {
        self.0 as usize
    }
}

/// How an index is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum IndexShape {
    /// One of the constants of [`Index`].
    Constant,
    /// `lind I`
    Left(Index),
    /// `rind I`
    Right(Index),
    /// `bind D B`
    Bind(Index, Index),
    /// The name of the axiom at this place in the list.
    Axiom(u32),
    /// A name that no axiom has; see [`Indexes::unknown_name`].
    Unknown(u32),
    /// An axiom or instance applied to one more world. An `axiom-entry` is a chain of these.
    Applied(Index, Index),
    /// `new-ind`: the world, counted from 1, that an instance of an axiom creates.
    Created(Index, u32),
}

/// What an index names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// A subformula in a world. A `box` also names the world it creates.
    Formula { node: NodeId, world: Index },
    /// A world that no `box` creates.
    World,
    /// An axiom, applied to some worlds.
    Axiom { axiom: u32, worlds: u32 },
    /// Nothing, because of the part `culprit`, whose own parts are sound.
    Nothing { culprit: Index },
    /// It holds a hole.
    Open,
    /// It depends on text that the reader has reported.
    Unreadable,
}

/// The name of the atom that stands in for an unreadable part of a theorem.
pub(crate) const UNREADABLE_ATOM: &str = "…";

/// The indexes of one problem.
#[derive(Clone, Debug)]
pub(crate) struct Indexes {
    theorem: Arc<Theorem>,
    axioms: Arc<Axioms>,
    /// Whether `bind D B` may name any world, as in the formats with frame axioms.
    labelled: bool,
    entries: Vec<IndexRecord>,
    /// The indexes that are not the `lind` or `rind` of another.
    compound: FxHashMap<IndexShape, Index>,
    prefixes: FxHashMap<Index, WorldPrefix>,
    unknown_names: Vec<Arc<str>>,
    has_faulty: bool,
}

#[derive(Clone, Debug)]
struct IndexRecord {
    shape: IndexShape,
    meaning: Meaning,
    /// `lind` and `rind` of this index, or [`Index::ROOT`] while they are not interned.
    operands: [Index; 2],
}

/// A world's prefix is its parent's, then its number.
#[derive(Clone, Copy, Debug)]
struct WorldPrefix {
    parent: Option<Index>,
    number: u32,
    /// How many numbers the prefix has.
    length: u32,
    children: u32,
}

impl Indexes {
    pub fn new(theorem: Arc<Theorem>, axioms: Arc<Axioms>, labelled: bool) -> Indexes {
        let root = Meaning::Formula { node: theorem.root(), world: Index::ROOT_WORLD };
        let root_prefix = WorldPrefix { parent: None, number: 1, length: 1, children: 0 };
        let mut indexes = Indexes {
            entries: Vec::with_capacity(theorem.nodes().len().min(1 << 20) + 8),
            theorem,
            axioms,
            labelled,
            compound: FxHashMap::default(),
            prefixes: FxHashMap::from_iter([(Index::ROOT_WORLD, root_prefix)]),
            unknown_names: Vec::new(),
            has_faulty: false,
        };
        let none = Meaning::Nothing { culprit: Index::NONE };
        for meaning in [root, none, Meaning::World, Meaning::Open, Meaning::Unreadable] {
            indexes.push(IndexShape::Constant, meaning);
        }
        indexes
    }

    pub fn theorem(&self) -> &Arc<Theorem> {
        &self.theorem
    }

    pub fn axioms(&self) -> &Arc<Axioms> {
        &self.axioms
    }

    pub fn is_labelled(&self) -> bool {
        self.labelled
    }

    /// Whether some index with parts names no formula.
    pub(crate) fn has_faulty(&self) -> bool {
        self.has_faulty
    }

    /// How many indexes are interned: one more than the greatest.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The indexes that are interned now, each after its parts.
    pub fn all(&self) -> impl Iterator<Item = Index> + use<> {
        (0..self.count() as u32).map(Index)
    }

    /// The memory held, without the theorem and the axioms.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
            + bytes_of_table::<(IndexShape, Index)>(self.compound.len())
            + bytes_of_table::<(Index, WorldPrefix)>(self.prefixes.len())
    }

    /// The memory of `count` further indexes that are no `lind` or `rind`.
    pub fn bytes_for(count: usize) -> usize {
        bytes_of::<IndexRecord>(count) + bytes_of_table::<(IndexShape, Index)>(count)
    }

    pub fn left(&mut self, of: Index) -> Index {
        self.intern(IndexShape::Left(of))
    }

    pub fn right(&mut self, of: Index) -> Index {
        self.intern(IndexShape::Right(of))
    }

    pub fn bind(&mut self, dia: Index, world: Index) -> Index {
        self.intern(IndexShape::Bind(dia, world))
    }

    /// The name of the axiom at `number` in the list.
    pub fn axiom(&mut self, number: usize) -> Index {
        self.intern(IndexShape::Axiom(number as u32))
    }

    /// The instance of the axiom named `axiom` at `worlds`.
    pub fn instance(&mut self, axiom: Index, worlds: &[Index]) -> Index {
        worlds
            .iter()
            .fold(axiom, |applied, &world| self.intern(IndexShape::Applied(applied, world)))
    }

    pub(crate) fn unknown(&mut self, name: Arc<str>) -> Index {
        self.unknown_names.push(name);
        self.intern(IndexShape::Unknown(self.unknown_names.len() as u32 - 1))
    }

    pub fn unknown_name(&self, number: u32) -> &str {
        &self.unknown_names[number as usize]
    }

    #[inline]
    pub fn intern(&mut self, shape: IndexShape) -> Index {
        self.find(shape).unwrap_or_else(|| self.add(shape))
    }

    /// The index of this shape, if it has been interned.
    #[inline]
    pub fn find(&self, shape: IndexShape) -> Option<Index> {
        let operand = |of: Index, side: usize| {
            Some(self.entries[of.number()].operands[side]).filter(|&index| index != Index::ROOT)
        };
        match shape {
            IndexShape::Left(of) => operand(of, 0),
            IndexShape::Right(of) => operand(of, 1),
            _ => self.compound.get(&shape).copied(),
        }
    }

    #[inline]
    pub fn shape(&self, index: Index) -> IndexShape {
        self.entries[index.number()].shape
    }

    #[inline]
    pub fn meaning(&self, index: Index) -> Meaning {
        self.entries[index.number()].meaning
    }

    /// The main connective of the formula that `index` names.
    #[inline]
    pub fn node(&self, index: Index) -> Option<Node> {
        self.formula(index).map(|(node, _)| self.theorem.node(node))
    }

    /// The subformula that `index` names, and its world.
    #[inline]
    pub fn formula(&self, index: Index) -> Option<(NodeId, Index)> {
        match self.meaning(index) {
            Meaning::Formula { node, world } => Some((node, world)),
            _ => None,
        }
    }

    /// The world in which the formula `index` stands.
    #[inline]
    pub fn world(&self, index: Index) -> Option<Index> {
        self.formula(index).map(|(_, world)| world)
    }

    pub fn is_literal(&self, index: Index) -> bool {
        matches!(self.node(index), Some(Node::Positive(_) | Node::Negative(_)))
    }

    pub fn is_world(&self, index: Index) -> bool {
        self.meaning(index) == Meaning::World || matches!(self.node(index), Some(Node::Box(_)))
    }

    /// The world whose prefix this world's extends.
    pub fn parent_world(&self, world: Index) -> Option<Index> {
        self.prefixes.get(&world)?.parent
    }

    /// How many worlds have a prefix that extends that of `world` by one number.
    pub fn child_worlds(&self, world: Index) -> u32 {
        self.prefixes.get(&world).map_or(0, |prefix| prefix.children)
    }

    /// How many numbers a world's prefix has, and those numbers from the last to the first.
    pub fn prefix(&self, world: Index) -> (usize, impl Iterator<Item = u32>) {
        let last = self.prefixes.get(&world);
        let ancestors = std::iter::successors(last, |prefix| self.prefixes.get(&prefix.parent?));
        (last.map_or(0, |prefix| prefix.length as usize), ancestors.map(|prefix| prefix.number))
    }

    /// Whether `index` is `pattern` with its holes filled.
    pub fn matches(&self, pattern: Index, index: Index) -> bool {
        if pattern == Index::HOLE || self.meaning(pattern) != Meaning::Open {
            return pattern == Index::HOLE || pattern == index;
        }
        let (found, wanted) = (self.shape(index), self.shape(pattern));
        let mut pending = vec![(wanted, found)];
        while let Some(shapes) = pending.pop() {
            let agree = match shapes {
                (IndexShape::Created(_, a), IndexShape::Created(_, b)) => a == b,
                (wanted, found) => discriminant(&wanted) == discriminant(&found),
            };
            if !agree {
                return false;
            }
            for (pattern, index) in
                shapes.0.parts().zip(shapes.1.parts()).filter(|pair| pair.0 != Index::HOLE)
            {
                if self.meaning(pattern) == Meaning::Open {
                    pending.push((self.shape(pattern), self.shape(index)));
                } else if pattern != index {
                    return false;
                }
            }
        }
        true
    }

    /// The rule of an axiom's name or instance.
    pub fn rule(&self, index: Index) -> Option<&Geometric> {
        match self.meaning(index) {
            Meaning::Axiom { axiom, .. } => self.axioms.all()[axiom as usize].rule.as_ref(),
            _ => None,
        }
    }

    /// The rule of an instance that gives a world for each of its variables.
    pub fn instantiated_rule(&self, instance: Index) -> Option<&Geometric> {
        let Meaning::Axiom { worlds, .. } = self.meaning(instance) else { return None };
        self.rule(instance).filter(|rule| rule.variables == worlds as usize)
    }

    /// The name and the worlds that [`Indexes::instance`] was given.
    pub fn unapply(&self, mut instance: Index) -> (Index, Vec<Index>) {
        let mut worlds = Vec::new();
        while let IndexShape::Applied(rest, world) = self.shape(instance) {
            worlds.push(world);
            instance = rest;
        }
        worlds.reverse();
        (instance, worlds)
    }
}

impl IndexShape {
    /// The indexes that this one is built from.
    pub fn parts(self) -> impl DoubleEndedIterator<Item = Index> {
        match self {
            IndexShape::Left(a) | IndexShape::Right(a) | IndexShape::Created(a, _) => {
                [Some(a), None]
            }
            IndexShape::Bind(a, b) | IndexShape::Applied(a, b) => [Some(a), Some(b)],
            IndexShape::Constant | IndexShape::Axiom(_) | IndexShape::Unknown(_) => [None, None],
        }
        .into_iter()
        .flatten()
    }
}
