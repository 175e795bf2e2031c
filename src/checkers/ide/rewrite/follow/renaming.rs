//! What each written index becomes when its subformula has moved.

use super::matching::Matching;
use super::outline::Outline;
use super::skeleton::{Skeleton, Turn};
use crate::checkers::problem::{Index, IndexShape, Indexes, Move, Pairing};
use crate::modal::Node;

pub(super) struct Renaming<'a> {
    skeleton: &'a Skeleton,
    matching: Matching,
    /// By written index.
    renamed: Vec<Option<Index>>,
}

impl<'a> Renaming<'a> {
    /// `indexes` are the problem's and no others. The new ones are added to them.
    pub fn new(
        skeleton: &'a Skeleton,
        outline: &Outline,
        matching: Matching,
        indexes: &mut Indexes,
    ) -> Renaming<'a> {
        let mut renaming = Renaming { skeleton, matching, renamed: Vec::new() };
        // By written index: its new index, or else that of the nearest formula around it in the
        // same `bind`. The way down from there needs no further world.
        let mut starts: Vec<Option<Index>> = Vec::new();
        for index in indexes.all() {
            let shape = indexes.shape(index);
            let start = match shape {
                IndexShape::Left(of) | IndexShape::Right(of) => starts[of.number()],
                IndexShape::Bind(dia, world) => {
                    let parts = renaming.index(dia).zip(renaming.index(world));
                    parts.map(|(dia, world)| indexes.bind(dia, world))
                }
                _ => (index == Index::ROOT).then_some(Index::ROOT),
            };
            let renamed = match shape {
                _ if skeleton.part(index).is_some() => {
                    let target = skeleton.part(index).and_then(|part| renaming.matching[part.0]);
                    start
                        .zip(target)
                        .and_then(|(start, target)| outline.descend(indexes, start, target))
                }
                IndexShape::Applied(rest, world) => {
                    let parts = renaming.index(rest).zip(renaming.index(world));
                    parts.map(|(rest, world)| indexes.intern(IndexShape::Applied(rest, world)))
                }
                IndexShape::Created(instance, number) => renaming
                    .index(instance)
                    .map(|instance| indexes.intern(IndexShape::Created(instance, number))),
                IndexShape::Axiom(_) => Some(index),
                _ => matches!(index, Index::NONE | Index::ROOT_WORLD).then_some(index),
            };
            starts.push(renamed.filter(|_| skeleton.part(index).is_some()).or(start));
            renaming.renamed.push(renamed);
        }
        renaming
    }

    pub fn index(&self, written: Index) -> Option<Index> {
        self.renamed.get(written.number()).copied().flatten()
    }

    /// Whether some subformula is no longer where the evidence says.
    pub fn moves_something(&self) -> bool {
        (0..).map(Index).zip(&self.renamed).any(|(old, new)| new.is_some_and(|new| new != old))
    }

    /// The well-formed move that a written pair becomes, with a positive literal first.
    pub fn pair(&self, indexes: &Indexes, first: Index, second: Index) -> Option<Move> {
        let (index, other) = (self.index(first)?, self.index(second)?);
        let step = match indexes.node(index) {
            Some(Node::Negative(_)) => Move { index: other, other: index },
            _ => Move { index, other },
        };
        (Pairing::of(indexes, step.index).is_some() && step.is_well_formed(indexes)).then_some(step)
    }

    /// Whether the operands of the written `&&` have changed sides.
    pub fn swaps(&self, indexes: &Indexes, written: Index) -> bool {
        let Some(Node::And(left, _)) = self.index(written).and_then(|new| indexes.node(new)) else {
            return false;
        };
        let is_on_the_left = |turn: Turn| {
            let operand =
                self.skeleton.parts[self.skeleton.part(written)?.0].operands[turn as usize]?;
            // The left operand comes directly after its own subformulas.
            Some(self.matching[operand.0]? <= left)
        };
        is_on_the_left(Turn::Left) == Some(false) || is_on_the_left(Turn::Right) == Some(true)
    }
}
