//! The edges that follow from those of a branch by laws that create no world and leave no choice.

use rustc_hash::FxHashSet;

use super::laws::{Law, LawUse, Laws};
use super::store::EdgeStore;
use crate::base::{Budget, Stop};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Atom, Edge, KripkeModel, Modality};

/// It follows a branch as that grows and goes back, but only when it is asked to.
#[derive(Debug, Default)]
pub(crate) struct HornClosure {
    /// Each edge with the law that gave it, or `None` if the branch did.
    pub edges: EdgeStore<Option<LawUse>>,
    stages: Vec<ClosureStage>,
}

/// How many of the branch's edges and worlds had been taken in, and how many edges that made.
#[derive(Clone, Copy, Debug, Default)]
struct ClosureStage {
    given: usize,
    worlds: u32,
    edges: usize,
}

impl HornClosure {
    /// Forgets what followed from more than so many of the branch's edges and worlds.
    pub fn go_back(&mut self, given: usize, worlds: u32) {
        while self.stages.pop_if(|stage| stage.given > given || stage.worlds > worlds).is_some() {}
        let stage = self.stages.last().copied().unwrap_or_default();
        self.edges.truncate(stage.edges, stage.worlds);
    }

    /// Takes in what is new on the branch, one world or edge at a time.
    pub fn update<T>(
        &mut self,
        laws: &Laws,
        branch: &EdgeStore<T>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        loop {
            let mut stage = self.stages.last().copied().unwrap_or_default();
            let next = branch.entries().get(stage.given).map(|&(edge, _)| edge);
            if let Some(edge) = next.filter(|edge| edge.from.max(edge.to).0 < stage.worlds) {
                stage.given += 1;
                self.edges.add(edge, None);
            } else if stage.worlds < branch.worlds {
                stage.worlds += 1;
                self.edges.worlds = stage.worlds;
                self.apply(
                    laws,
                    laws.using_world(WorldId(stage.worlds - 1), &self.edges, Law::is_horn, budget)?,
                );
            } else {
                return Ok(());
            }
            while let Some(&(edge, _)) = self.edges.entries().get(stage.edges) {
                budget.hold_bytes(self.edges.bytes())?;
                self.apply(laws, laws.using_edge(edge, &self.edges, Law::is_horn, budget)?);
                stage.edges += 1;
            }
            self.stages.push(stage);
        }
    }

    fn apply(&mut self, laws: &Laws, uses: Vec<LawUse>) {
        for used in uses {
            laws.conclusion_of(used, 0).for_each(|edge| self.edges.add(edge, Some(used)));
        }
    }

    /// The steps that lead to the `wanted` edges from those that are known, each after its premises.
    pub fn derivation(
        &self,
        laws: &Laws,
        wanted: impl IntoIterator<Item = WorldEdge>,
        is_known: impl Fn(WorldEdge) -> bool,
    ) -> Vec<(WorldEdge, LawUse)> {
        let (mut steps, mut seen) = (Vec::new(), FxHashSet::default());
        // An edge comes up a second time when its premises are done.
        let mut pending: Vec<(WorldEdge, bool)> =
            wanted.into_iter().map(|edge| (edge, false)).collect();
        while let Some((edge, is_ready)) = pending.pop() {
            let Some(&Some(used)) = self.edges.get(edge).filter(|_| !is_known(edge)) else {
                continue;
            };
            if is_ready {
                steps.push((edge, used));
            } else if seen.insert(edge) {
                pending.push((edge, true));
                pending.extend(laws.premises_of(used).map(|premise| (premise, false)));
            }
        }
        steps
    }
}

/// The model of a branch that has these edges and `true_atoms`, and is closed under its laws.
/// Identical worlds become one. It also gives, for each world of the model, one of the branch.
pub(crate) fn model_of_branch<T>(
    edges: &EdgeStore<T>,
    true_atoms: impl Iterator<Item = (WorldId, Atom)>,
) -> (KripkeModel, Vec<WorldId>) {
    let (mut numbers, mut kept): (Vec<u32>, _) = (Vec::new(), Vec::new());
    for world in (0..edges.worlds).map(WorldId) {
        let earlier = edges.leaving(Modality::IDENTITY, world).find(|(edge, _)| edge.to < world);
        numbers.push(earlier.map_or(kept.len() as u32, |(edge, _)| numbers[edge.to.place()]));
        if earlier.is_none() {
            kept.push(world);
        }
    }
    let mut model = KripkeModel { valuation: vec![Vec::new(); kept.len()], edges: Vec::new() };
    for (world, atom) in true_atoms {
        model.valuation[numbers[world.place()] as usize].push(atom);
    }
    for &(edge, _) in edges.entries().iter().filter(|(edge, _)| edge.modality != Modality::IDENTITY)
    {
        model.edges.push(Edge {
            from: numbers[edge.from.place()],
            to: numbers[edge.to.place()],
            modality: edge.modality,
        });
    }
    (model, kept)
}
