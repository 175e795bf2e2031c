//! A world whose search has begun.

use super::cuts::{Cuts, Need};
use super::demands::Demands;
use super::theory::Theory;
use super::worlds::{KnownWorldId, SatisfiedWorlds, SuccessorLink};
use crate::base::bytes_of;
use crate::evidence::LemmaId;
use crate::modal::{Form, Modality};

/// A world on the path from the root.
#[derive(Default)]
pub(super) struct PathWorld {
    /// No other frame has this number.
    pub number: u64,
    /// The modality of the edge that leads here.
    pub via: Option<Modality>,
    pub assumptions: Vec<Form>,
    pub cuts: Cuts,
    /// The earliest deadline of the frames above, after which this one is of no use.
    pub expiry: Option<u64>,

    // The present proposal.
    pub relevant: Vec<Form>,
    pub demands: Demands,
    pub links: Vec<SuccessorLink>,
    /// What its impossible successors have taught, and its solver has yet to hear.
    pub lessons: Vec<LemmaId>,
    /// Once it has failed: how many proposals the search may have made before it is replaced.
    pub deadline: Option<u64>,
    /// Whether a successor has a need that it does not meet.
    pub is_stale: bool,
    /// If worlds may loop, it is known to others before it is finished.
    pub world: Option<KnownWorldId>,
    /// The first provisional world that it rests on.
    pub rests_on: Option<u32>,
}

impl PathWorld {
    /// Meets the present demand.
    pub fn link(&mut self, to: KnownWorldId, rests_on: Option<u32>) {
        if let Some(demand) = self.demands.open.pop() {
            let legacy = &self.demands.legacies[demand.legacy];
            self.links.push(SuccessorLink { modality: legacy.modality, is_far: legacy.is_far, to });
            self.rests_on = self.rests_on.into_iter().chain(rests_on).min();
        }
    }

    /// Whether this world has all that a successor with `forms` needs. It cuts on what it lacks.
    pub fn complies(
        &mut self,
        via: Modality,
        forms: &[Form],
        worlds: &mut SatisfiedWorlds,
        theory: &Theory,
    ) -> bool {
        let Some(world) = self.world.filter(|_| theory.rules(via).look_back()) else { return true };
        let (mut complies, mut has_new_cut) = (true, false);
        for need in forms.iter().flat_map(|&form| Need::of(form, via, theory)).flatten() {
            let is_met = match need {
                Need::Operand(form) | Need::Same(form) => worlds.holds(world, form, theory),
                Need::Boxed(form) => self.cuts.is_in_cluster(via, form, theory),
            };
            if !is_met {
                has_new_cut |= self.cuts.add(via, need);
                complies = false;
            }
        }
        self.is_stale |= !complies;
        // The other successors are asked what they need only while that brings news.
        if !complies && !has_new_cut {
            self.deadline = Some(0);
        }
        complies
    }

    /// An estimate, which does not change while the frame waits for a successor.
    pub fn bytes(&self) -> usize {
        size_of::<PathWorld>() + bytes_of::<Form>(self.assumptions.len() + 6 * self.relevant.len())
    }
}
