//! What earlier worlds showed: which demands fail beside which boxes, and which are met.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::forms::FormId;
use super::sketch::SketchId;
use crate::modal::{Atom, Modality};

/// A proof in the world that a demand creates.
pub(super) struct FailedDemand {
    /// The boxes of the parent that the proof uses.
    pub boxes: Box<[FormId]>,
    /// The formulas that it returns to the parent with, where they must be refuted.
    pub needs: Box<[FormId]>,
    pub proof: SketchId,
}

/// A demand, and the number of the set of boxes beside it.
pub(super) type DemandKey = (FormId, u32);

/// The world that meets a demand.
pub(crate) struct Seen {
    pub world: u32,
    pub modality: Modality,
    /// Whether the demand is a twin, so that only the cluster need see the world.
    pub is_in_cluster_only: bool,
}

#[derive(Default)]
pub(crate) struct Contents {
    pub atoms: Box<[Atom]>,
    pub sees: Vec<Seen>,
    /// What must hold in its parent.
    pub needs: Box<[FormId]>,
    /// Its label: the formulas known to hold, sorted. Only recent worlds keep theirs.
    pub holds: Box<[FormId]>,
}

/// A world that stayed open, or that is still being searched.
#[derive(Default)]
pub(crate) struct OpenWorld {
    pub contents: Contents,
    key: Option<DemandKey>,
    /// The modality of the edge that leads to it. What it needs depends on that.
    via: Option<Modality>,
    /// Whether a descendant loops back to it, and so takes for granted that it stays open.
    is_assumed: bool,
}

#[derive(Default)]
pub(super) struct Cache {
    failures: FxHashMap<FormId, Vec<FailedDemand>>,
    box_sets: FxHashMap<Box<[FormId]>, u32>,
    met: FxHashMap<DemandKey, u32>,
    pub worlds: Vec<OpenWorld>,
    /// For a demanded formula, the last worlds in which it held.
    holders: FxHashMap<FormId, VecDeque<u32>>,
    /// The worlds that have a label, oldest first, with its length.
    labelled: VecDeque<(u32, usize)>,
    label_count: usize,
    bytes: usize,
}

/// How many worlds are tried for a demand before a new one is searched.
const CANDIDATES: usize = 32;
/// How many formulas all labels together may have.
const LABELS: usize = 1 << 22;

/// A generous guess at the bytes of a table entry and its allocations.
const OVERHEAD: usize = 64;

impl Cache {
    pub fn bytes(&self) -> usize {
        let labels = size_of::<FormId>() * (self.label_count + self.holders.len() * CANDIDATES);
        self.bytes + labels + self.worlds.len() * (size_of::<OpenWorld>() + OVERHEAD)
    }

    /// Frees it, without holding up a cancellation if it is large.
    pub fn discard(self) {
        if self.bytes() > 1 << 22 {
            crate::base::disposal::dispose(self);
        }
    }

    pub fn failures(&self, demand: FormId) -> &[FailedDemand] {
        self.failures.get(&demand).map_or(&[], Vec::as_slice)
    }

    pub fn add_failure(&mut self, demand: FormId, failure: FailedDemand) {
        self.bytes += size_of_val(&*failure.boxes) + size_of_val(&*failure.needs) + 2 * OVERHEAD;
        self.failures.entry(demand).or_default().push(failure);
    }

    /// The number of a sorted set of boxes.
    pub fn box_set(&mut self, boxes: &[FormId]) -> u32 {
        self.box_sets.get(boxes).copied().unwrap_or_else(|| {
            let number = self.box_sets.len() as u32;
            self.box_sets.insert(boxes.into(), number);
            self.bytes += size_of_val(boxes) + OVERHEAD;
            number
        })
    }

    /// The world that meets `key`. Finding one that is still being searched is the loop check.
    pub fn world_for(&mut self, key: DemandKey) -> Option<u32> {
        let world = *self.met.get(&key)?;
        self.assume(world);
        Some(world)
    }

    /// Notes that a descendant may loop back to `world`.
    pub fn assume(&mut self, world: u32) {
        self.worlds[world as usize].is_assumed = true;
    }

    /// Says what a world that is being searched needs now. The descendants that looped back to it
    /// met its earlier needs only, so they are forgotten.
    pub fn revise_needs(&mut self, world: u32, needs: Box<[FormId]>) {
        let open = &mut self.worlds[world as usize];
        open.contents.needs = needs;
        if std::mem::take(&mut open.is_assumed) {
            self.forget_from(world as usize + 1);
        }
    }

    fn forget_from(&mut self, first: usize) {
        for key in self.worlds.drain(first..).filter_map(|dropped| dropped.key) {
            self.met.remove(&key);
        }
    }

    pub fn start_world(&mut self, key: Option<DemandKey>, via: Option<Modality>) -> u32 {
        let world = self.worlds.len() as u32;
        self.worlds.push(OpenWorld { key, via, ..OpenWorld::default() });
        self.met.extend(key.map(|key| (key, world)));
        world
    }

    /// Records what `world` came to, and lists it under the demanded formulas `meets`.
    pub fn keep_world(&mut self, world: u32, contents: Contents, meets: &[FormId]) {
        let Contents { atoms, sees, needs, holds } = &contents;
        self.bytes += size_of_val(&**atoms) + size_of_val(&**sees) + size_of_val(&**needs);
        self.labelled.push_back((world, holds.len()));
        self.label_count += holds.len();
        self.worlds[world as usize].contents = contents;
        for &form in meets {
            let holders = self.holders.entry(form).or_default();
            holders.truncate(CANDIDATES - 1);
            holders.push_front(world);
        }
        while self.label_count > LABELS
            && let Some((oldest, count)) = self.labelled.pop_front()
        {
            self.label_count -= count;
            if let Some(oldest) = self.worlds.get_mut(oldest as usize) {
                oldest.contents.holds = Box::default();
            }
        }
    }

    /// A world that was made for another demand, and in which all of `seeds` hold.
    pub fn world_holding(
        &self,
        via: Modality,
        seeds: impl Iterator<Item = FormId> + Clone,
    ) -> Option<u32> {
        // The seed that one candidate lacks is looked for first in the next, which tends to lack it too.
        let mut lacking = seeds.clone().next()?;
        let candidates = self.holders.get(&lacking)?;
        candidates.iter().copied().find(|&world| {
            let open = self.worlds.get(world as usize).filter(|open| open.via == Some(via));
            let holds = open.map_or(&[][..], |open| &open.contents.holds);
            let mut wanted = std::iter::once(lacking).chain(seeds.clone());
            let Some(absent) = wanted.find(|seed| holds.binary_search(seed).is_err()) else {
                return true;
            };
            lacking = absent;
            false
        })
    }

    /// Forgets a world that closed, and its descendants if they may have relied on it.
    pub fn drop_world(&mut self, world: u32) {
        let world = world as usize;
        let is_last = world + 1 == self.worlds.len();
        if self.worlds[world].is_assumed || is_last {
            self.forget_from(world);
        } else if let Some(key) = self.worlds[world].key.take() {
            self.met.remove(&key);
        }
    }
}
