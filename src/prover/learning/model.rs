//! Listing the model that a search has found.

use rustc_hash::FxHashMap;

use super::worlds::{KnownWorldId, SatisfiedWorlds};
use crate::base::{Budget, Stop};
use crate::prover::cache::{OpenWorld, Seen};

/// The worlds that `root` leads to, with it first.
pub(super) fn reachable(
    worlds: &SatisfiedWorlds,
    root: KnownWorldId,
    budget: &Budget,
) -> Result<Vec<OpenWorld>, Stop> {
    let (mut order, mut numbers) = (vec![root], FxHashMap::from_iter([(root, 0)]));
    let mut listed = Vec::new();
    while let Some(&id) = order.get(listed.len()) {
        budget.tick()?;
        let mut open = OpenWorld::default();
        open.contents.atoms = worlds.get(id).atoms[..].into();
        for link in worlds.links(id) {
            let world = *numbers.entry(link.to).or_insert_with(|| {
                order.push(link.to);
                order.len() as u32 - 1
            });
            let seen = Seen { world, modality: link.modality, is_in_cluster_only: link.is_far };
            open.contents.sees.push(seen);
        }
        listed.push(open);
    }
    Ok(listed)
}
