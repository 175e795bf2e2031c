//! An accessibility relation: the least one that has some edges and meets a logic's T, B, 4 and 5.

use super::logic::{Condition, Logic};

/// Worlds that see the same cluster share one list, so a euclidean relation takes linear room.
#[derive(Clone, Debug)]
pub(super) struct Relation {
    /// By world, its list's number.
    pub list_of: Vec<u32>,
    pub lists: Vec<Vec<u32>>,
}

impl Relation {
    /// `sees` has each world's listed successors. `watch` hears how many edges are held.
    pub fn close<E>(
        mut sees: Vec<Vec<u32>>,
        logic: Logic,
        watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Relation, E> {
        let worlds = 0..sees.len() as u32;
        if logic.implies(Condition::Symmetric) {
            for (from, successors) in worlds.clone().zip(sees.clone()) {
                successors.into_iter().for_each(|to| sees[to as usize].push(from));
            }
        }
        if logic.implies(Condition::Reflexive) {
            worlds.clone().for_each(|world| sees[world as usize].push(world));
        }
        let is_transitive = logic.implies(Condition::Transitive);
        let mut relation = Relation { list_of: worlds.collect(), lists: sees };
        if logic.implies(Condition::Euclidean) {
            relation.form_clusters(is_transitive);
        } else if is_transitive {
            relation.lists = reachable(&relation.lists, watch)?;
        }
        for list in &mut relation.lists {
            list.sort_unstable();
            list.dedup();
        }
        Ok(relation)
    }

    pub fn sees(&self, world: u32) -> &[u32] {
        &self.lists[self.list_of[world as usize] as usize]
    }

    /// In a euclidean relation, the worlds that are seen fall into clusters whose members all see
    /// each other. Any other world sees part of one cluster or, with transitivity, all of it.
    fn form_clusters(&mut self, is_transitive: bool) {
        let count = self.lists.len();
        let mut is_seen = vec![false; count];
        self.lists.iter().flatten().for_each(|&world| is_seen[world as usize] = true);
        let mut leaders: Vec<usize> = (0..count).collect();
        for (world, successors) in self.lists.iter().enumerate() {
            for &successor in successors {
                let mate = if is_seen[world] { world } else { successors[0] as usize };
                let joined = leader(&mut leaders, successor as usize);
                leaders[joined] = leader(&mut leaders, mate);
            }
        }
        // The cluster that `leader` leads gets the list `count + leader`.
        self.lists.resize(2 * count, Vec::new());
        for (world, is_seen) in is_seen.into_iter().enumerate() {
            if is_seen {
                let cluster = count + leader(&mut leaders, world);
                self.lists[cluster].push(world as u32);
                self.list_of[world] = cluster as u32;
            } else if is_transitive && let Some(&seen) = self.lists[world].first() {
                self.list_of[world] = (count + leader(&mut leaders, seen as usize)) as u32;
            }
        }
    }
}

/// Which worlds see a world. It takes no more room than its [`Relation`].
pub(super) struct Converse {
    /// By world, the numbers of the lists that have it.
    lists_with: Vec<Vec<u32>>,
    /// By list, the worlds that see its members.
    owners: Vec<Vec<u32>>,
}

impl Converse {
    pub fn of(relation: &Relation) -> Converse {
        let mut owners = vec![Vec::new(); relation.lists.len()];
        for (world, &list) in (0..).zip(&relation.list_of) {
            owners[list as usize].push(world);
        }
        let mut lists_with = vec![Vec::new(); relation.list_of.len()];
        for (number, list) in (0..).zip(&relation.lists) {
            list.iter().for_each(|&member| lists_with[member as usize].push(number));
        }
        Converse { lists_with, owners }
    }

    pub fn seen_by(&self, world: u32) -> impl Iterator<Item = u32> {
        let lists = self.lists_with[world as usize].iter();
        lists.flat_map(|&list| &self.owners[list as usize]).copied()
    }
}

/// The member that stands for the cluster of `world`, by union-find.
fn leader(leaders: &mut [usize], mut world: usize) -> usize {
    while leaders[world] != world {
        leaders[world] = leaders[leaders[world]];
        world = leaders[world];
    }
    world
}

/// For each world, those that one or more edges lead to.
fn reachable<E>(
    sees: &[Vec<u32>],
    mut watch: impl FnMut(usize) -> Result<(), E>,
) -> Result<Vec<Vec<u32>>, E> {
    let mut last_reached_from = vec![None; sees.len()];
    let (mut closed, mut edges) = (Vec::new(), 0);
    for (from, successors) in sees.iter().enumerate() {
        let (mut reached, mut pending) = (Vec::new(), successors.clone());
        while let Some(to) = pending.pop() {
            watch(edges)?;
            if last_reached_from[to as usize].replace(from) != Some(from) {
                reached.push(to);
                pending.extend(&sees[to as usize]);
            }
        }
        edges += reached.len();
        closed.push(reached);
    }
    Ok(closed)
}
