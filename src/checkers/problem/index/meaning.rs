//! Gives a new index its meaning, and a new world its prefix.

use super::{Index, IndexRecord, IndexShape, Indexes, Meaning, UNREADABLE_ATOM, WorldPrefix};
use crate::modal::Node;

impl Indexes {
    pub(super) fn add(&mut self, shape: IndexShape) -> Index {
        let index = Index(self.entries.len() as u32);
        match shape {
            IndexShape::Left(of) => self.entries[of.number()].operands[0] = index,
            IndexShape::Right(of) => self.entries[of.number()].operands[1] = index,
            _ => {
                self.compound.insert(shape, index);
            }
        }
        let meaning = self.interpret(shape).or_else(|| self.inherit(shape));
        self.has_faulty |= !matches!(meaning, Some(Meaning::Formula { .. }));
        self.push(shape, meaning.unwrap_or(Meaning::Nothing { culprit: index }))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, shape: IndexShape, mut meaning: Meaning) -> Index {
        let index = Index(self.entries.len() as u32);
        let parent = match (shape, meaning) {
            (_, Meaning::Formula { node, world }) => match self.theorem.node(node) {
                Node::Box(_) => Some(world),
                Node::Positive(atom) if self.theorem.name(atom) == UNREADABLE_ATOM => {
                    meaning = Meaning::Unreadable;
                    None
                }
                _ => None,
            },
            (IndexShape::Created(instance, number), Meaning::World) => {
                Some(self.parent_of_created(instance, number))
            }
            _ => None,
        };
        if let Some(siblings) = parent.and_then(|parent| self.prefixes.get_mut(&parent)) {
            siblings.children += 1;
            let (number, length) = (siblings.children, siblings.length + 1);
            self.prefixes.insert(index, WorldPrefix { parent, number, length, children: 0 });
        }
        self.entries.push(IndexRecord { shape, meaning, operands: [Index::ROOT; 2] });
        index
    }

    /// The meaning of a shape whose parts are what it needs.
    #[inline(always)]
    fn interpret(&self, shape: IndexShape) -> Option<Meaning> {
        let (node, world) = match shape {
            IndexShape::Left(of) => match self.node(of)? {
                Node::Or(a, _) | Node::And(a, _) => (a, self.world(of)?),
                Node::Box(a) => (a, of),
                _ => return None,
            },
            IndexShape::Right(of) => match self.node(of)? {
                Node::Or(_, b) | Node::And(_, b) => (b, self.world(of)?),
                _ => return None,
            },
            IndexShape::Bind(dia, world) => match self.node(dia)? {
                Node::Dia(a) if self.may_bind(dia, world) => (a, world),
                _ => return None,
            },
            IndexShape::Axiom(axiom) => return Some(Meaning::Axiom { axiom, worlds: 0 }),
            IndexShape::Applied(rest, world) => {
                let Meaning::Axiom { axiom, worlds } = self.meaning(rest) else { return None };
                return self
                    .is_world(world)
                    .then_some(Meaning::Axiom { axiom, worlds: worlds + 1 });
            }
            IndexShape::Created(instance, number) => {
                let alternatives = &self.instantiated_rule(instance)?.alternatives;
                let created: usize = alternatives.iter().map(|a| a.created).sum();
                return (1..=created).contains(&(number as usize)).then_some(Meaning::World);
            }
            IndexShape::Constant | IndexShape::Unknown(_) => return None,
        };
        Some(Meaning::Formula { node, world })
    }

    /// Whether the formats allow `bind dia world`, given that `dia` is a `dia`.
    pub fn may_bind(&self, dia: Index, world: Index) -> bool {
        self.is_world(world) && (self.labelled || self.world(world) == self.world(dia))
    }

    /// The meaning of a shape with a part that is faulty or open.
    fn inherit(&self, shape: IndexShape) -> Option<Meaning> {
        let urgency = |meaning: &Meaning| match meaning {
            Meaning::Unreadable => Some(0),
            Meaning::Nothing { .. } => Some(1),
            Meaning::Open => Some(2),
            _ => None,
        };
        shape
            .parts()
            .map(|part| self.meaning(part))
            .filter(|m| urgency(m).is_some())
            .min_by_key(urgency)
    }

    /// A created world's prefix extends that of the instance's world that sees it.
    fn parent_of_created(&self, instance: Index, number: u32) -> Index {
        let (_, worlds) = self.unapply(instance);
        let mut before = number as usize - 1;
        let alternatives = self.rule(instance).map_or(&[][..], |rule| &rule.alternatives);
        for alternative in alternatives {
            if before < alternative.created {
                let into = alternative
                    .edges
                    .iter()
                    .filter(|edge| edge.to as usize == worlds.len() + before);
                if let Some(&parent) = into.filter_map(|edge| worlds.get(edge.from as usize)).next()
                {
                    return parent;
                }
                break;
            }
            before -= alternative.created;
        }
        worlds.first().copied().unwrap_or(Index::ROOT_WORLD)
    }
}
