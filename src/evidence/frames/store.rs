//! The edges of a branch, filed so that the premises of a law can be looked up.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::{Budget, Stop};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Edge, Modality};
use crate::statement::MOST_VARIABLES;

/// By variable: the world that it stands for, if that is known.
pub(crate) type Binding = [Option<WorldId>; MOST_VARIABLES];

pub(crate) const UNBOUND: Binding = [None; MOST_VARIABLES];

/// Edges to look for. Each of the first `variables` gets a world, even if no edge has it.
#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a> {
    pub edges: &'a [Edge],
    pub variables: usize,
}

/// Each edge has a `T`, such as its reason. Going back to an earlier state is cheap.
#[derive(Clone, Debug)]
pub(crate) struct EdgeStore<T> {
    /// The worlds are the numbers below this.
    pub worlds: u32,
    entries: Vec<(WorldEdge, T)>,
    places: FxHashMap<WorldEdge, u32>,
    /// The places of the edges of a modality: from a world, to a world, or all of them.
    lists: FxHashMap<ListKey, SmallVec<[u32; 4]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum ListKey {
    From(Modality, WorldId),
    To(Modality, WorldId),
    All(Modality),
}

fn keys(WorldEdge { from, modality, to }: WorldEdge) -> [ListKey; 3] {
    [ListKey::From(modality, from), ListKey::To(modality, to), ListKey::All(modality)]
}

impl<T> Default for EdgeStore<T> {
    fn default() -> EdgeStore<T> {
        let (entries, places, lists) = Default::default();
        EdgeStore { worlds: 0, entries, places, lists }
    }
}

impl<T> EdgeStore<T> {
    /// In the order in which they were added.
    pub fn entries(&self) -> &[(WorldEdge, T)] {
        &self.entries
    }

    pub fn get(&self, edge: WorldEdge) -> Option<&T> {
        self.places.get(&edge).map(|&place| &self.entries[place as usize].1)
    }

    pub fn has(&self, edge: WorldEdge) -> bool {
        self.places.contains_key(&edge)
    }

    /// An edge that is here already keeps its value.
    pub fn add(&mut self, edge: WorldEdge, value: T) {
        let place = self.entries.len() as u32;
        if *self.places.entry(edge).or_insert(place) == place {
            self.entries.push((edge, value));
            keys(edge).into_iter().for_each(|key| self.lists.entry(key).or_default().push(place));
        }
    }

    /// Keeps so many edges and worlds.
    pub fn truncate(&mut self, edges: usize, worlds: u32) {
        self.worlds = worlds;
        for (edge, _) in self.entries.drain(edges..) {
            self.places.remove(&edge);
            for key in keys(edge) {
                self.lists.get_mut(&key).and_then(SmallVec::pop);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.entries.len() * (size_of::<(WorldEdge, T)>() + 40) + self.lists.len() * 48
    }

    pub fn leaving(
        &self,
        modality: Modality,
        world: WorldId,
    ) -> impl DoubleEndedIterator<Item = &(WorldEdge, T)> {
        self.listed(ListKey::From(modality, world))
    }

    fn listed(
        &self,
        key: ListKey,
    ) -> impl DoubleEndedIterator<Item = &(WorldEdge, T)> + ExactSizeIterator {
        let places = self.lists.get(&key).map_or(&[][..], |list| list);
        places.iter().map(|&place| &self.entries[place as usize])
    }

    /// Shows `visit` each way to complete `binding` so that the edges of `pattern` are here, until
    /// it gives something. Later edges come first, since a proof mostly goes on from its last lines.
    pub fn find<Found>(
        &self,
        pattern: Pattern,
        binding: Binding,
        budget: &Budget,
        visit: &mut impl FnMut(Binding) -> Option<Found>,
    ) -> Result<Option<Found>, Stop> {
        budget.tick()?;
        // Of the edges that are not yet fixed, the one with the fewest candidates is tried next.
        let mut next: Option<(Edge, ListKey)> = None;
        for &edge in pattern.edges {
            let key = match (binding[edge.from as usize], binding[edge.to as usize]) {
                (Some(from), Some(to))
                    if self.has(WorldEdge { from, modality: edge.modality, to }) =>
                {
                    continue;
                }
                (Some(_), Some(_)) => return Ok(None),
                (Some(from), None) => ListKey::From(edge.modality, from),
                (None, Some(to)) => ListKey::To(edge.modality, to),
                (None, None) => ListKey::All(edge.modality),
            };
            if next.is_none_or(|(_, best)| self.listed(key).len() < self.listed(best).len()) {
                next = Some((edge, key));
            }
        }
        let mut try_with = |values: &[(u32, WorldId)]| {
            let mut binding = binding;
            values.iter().for_each(|&(variable, world)| binding[variable as usize] = Some(world));
            self.find(pattern, binding, budget, visit)
        };
        if let Some((wanted, key)) = next {
            let candidates = self.listed(key).rev().map(|&(edge, _)| edge);
            for edge in candidates.filter(|edge| wanted.from != wanted.to || edge.from == edge.to) {
                if let Some(found) = try_with(&[(wanted.from, edge.from), (wanted.to, edge.to)])? {
                    return Ok(Some(found));
                }
            }
        } else if let Some(free) = binding[..pattern.variables].iter().position(Option::is_none) {
            for world in (0..self.worlds).map(WorldId) {
                if let Some(found) = try_with(&[(free as u32, world)])? {
                    return Ok(Some(found));
                }
            }
        } else {
            return Ok(visit(binding));
        }
        Ok(None)
    }
}
