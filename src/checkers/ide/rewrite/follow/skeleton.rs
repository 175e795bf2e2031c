//! The outline of the theorem that some evidence was written for, as far as its indexes show it.
//! After the theorem has been edited, this is all that is left of the old one.

use crate::checkers::problem::{Index, IndexShape, Move, NodeKind, Pairing, Problem};

/// A subformula of the old theorem. A part comes after the part that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PartId(pub usize);

/// The way from a formula to one of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Turn {
    /// `lind`, which also enters a `box`.
    Left,
    Right,
    IntoDia,
}

/// What the evidence shows a part to have been.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A `!!`, a `box` whose world is never named, or something that was not used.
    Unknown,
    And,
    Box,
    Dia,
    Literal,
}

pub(super) struct Part {
    pub parent: Option<(PartId, Turn)>,
    /// By [`Turn`].
    pub operands: [Option<PartId>; 3],
    pub role: Role,
}

pub(super) struct Skeleton {
    pub parts: Vec<Part>,
    /// By index of the problem. Indexes that differ only in their worlds have the same part.
    part_of: Vec<Option<PartId>>,
    /// The pairs of literals that close a branch, each once.
    pub closures: Vec<[PartId; 2]>,
}

impl Skeleton {
    pub const ROOT: PartId = PartId(0);

    pub fn of(problem: &Problem) -> Skeleton {
        let root = Part { parent: None, operands: [None; 3], role: Role::Unknown };
        let mut skeleton =
            Skeleton { parts: vec![root], part_of: Vec::new(), closures: Vec::new() };
        // An index's parts have smaller numbers than it has.
        for index in problem.indexes.all() {
            let part = match problem.indexes.shape(index) {
                IndexShape::Left(of) => skeleton.operand(of, Turn::Left),
                IndexShape::Right(of) => skeleton.operand(of, Turn::Right),
                IndexShape::Bind(dia, world) => {
                    skeleton.note(Pairing::World, Move { index: dia, other: world });
                    skeleton.operand(dia, Turn::IntoDia)
                }
                _ => (index == Index::ROOT).then_some(Skeleton::ROOT),
            };
            skeleton.part_of.push(part);
        }
        for (id, node) in problem.tree().with_ids() {
            // A node that is surplus in the new theorem was not in the old one.
            if node.kind != NodeKind::Step {
                continue;
            }
            let step = Move { index: node.index.index, other: node.other.index };
            match problem.tree().children(id).count() {
                0 if node.more_children.is_none() => skeleton.note(Pairing::Literals, step),
                2 => skeleton.assign(step.index, Role::And),
                _ if skeleton.part(step.other).is_some() => skeleton.note(Pairing::World, step),
                _ => {}
            }
        }
        for (pairing, entry) in problem.entries() {
            skeleton.note(pairing, Move { index: entry.first.index, other: entry.second.index });
        }
        let mut seen = rustc_hash::FxHashSet::default();
        skeleton.closures.retain(|&closure| seen.insert(closure));
        skeleton
    }

    pub fn part(&self, index: Index) -> Option<PartId> {
        self.part_of.get(index.number()).copied().flatten()
    }

    pub fn role(&self, part: PartId) -> Role {
        self.parts[part.0].role
    }

    /// The parts that hold `part`, the nearest first, each with the turn taken there.
    pub fn ancestors(&self, part: PartId) -> impl Iterator<Item = (PartId, Turn)> {
        std::iter::successors(self.parts[part.0].parent, |(above, _)| self.parts[above.0].parent)
    }

    fn operand(&mut self, of: Index, turn: Turn) -> Option<PartId> {
        let (parent, new) = (self.part(of)?, PartId(self.parts.len()));
        let operand = *self.parts[parent.0].operands[turn as usize].get_or_insert(new);
        if operand == new {
            let parent = Some((parent, turn));
            self.parts.push(Part { parent, operands: [None; 3], role: Role::Unknown });
        }
        Some(operand)
    }

    fn note(&mut self, pairing: Pairing, Move { index, other }: Move) {
        match pairing {
            Pairing::World => {
                self.assign(index, Role::Dia);
                self.assign(other, Role::Box);
            }
            Pairing::Literals => {
                self.assign(index, Role::Literal);
                self.assign(other, Role::Literal);
                if let (Some(first), Some(second)) = (self.part(index), self.part(other)) {
                    self.closures.push([first, second]);
                }
            }
            Pairing::Instance => {}
        }
    }

    /// The first use of a part decides, since a later one that disagrees is a slip.
    fn assign(&mut self, index: Index, role: Role) {
        if let Some(part) = self.part(index).filter(|&part| self.role(part) == Role::Unknown) {
            self.parts[part.0].role = role;
        }
    }
}
