//! Turning the open worlds of a search into a small model on a frame of the logic.

use rustc_hash::FxHashMap;

use super::cache::OpenWorld;
use super::rules::Rules;
use crate::base::{Budget, Stop};
use crate::modal::{Logic, Model, Theorem, World};

/// Shrinking evaluates the theorem again and again. It stops after about this many nodes.
const SHRINKING_EFFORT: usize = 400_000;

pub(super) fn extract(
    open: Vec<OpenWorld>,
    theorem: &Theorem,
    rules: Rules,
    budget: &Budget,
) -> Result<Model, Stop> {
    let world = |OpenWorld { contents, .. }| World {
        atoms: contents.atoms.into(),
        sees: contents.sees.into_iter().map(|seen| seen as usize).collect(),
    };
    let mut worlds = reachable(open.into_iter().map(world).collect(), budget)?;
    // With symmetry, a world also sees its parents, so twins with different parents differ.
    if rules.euclidean || !rules.symmetric {
        worlds = share(worlds, budget)?;
    }
    let mut shrinking = Shrinking { worlds, theorem, rules, budget, effort: SHRINKING_EFFORT };
    shrinking.run()?;
    close(shrinking.worlds, rules, budget)
}

/// Makes one of the worlds that have the same atoms and successors. The root stays apart.
fn share(mut worlds: Vec<World>, budget: &Budget) -> Result<Vec<World>, Stop> {
    let mut representative: Vec<usize> = (0..worlds.len()).collect();
    let mut seen = FxHashMap::default();
    for (number, world) in worlds.iter_mut().enumerate().rev() {
        budget.tick()?;
        world.sees.iter_mut().for_each(|seen| *seen = representative[*seen]);
        world.sees.sort_unstable();
        world.sees.dedup();
        world.atoms.sort_unstable();
        representative[number] = *seen.entry((&world.atoms, &world.sees)).or_insert(number);
    }
    reachable(worlds, budget)
}

/// The worlds that the first one leads to, breadth first.
fn reachable(mut worlds: Vec<World>, budget: &Budget) -> Result<Vec<World>, Stop> {
    let mut numbers = vec![None; worlds.len()];
    numbers[0] = Some(0);
    let (mut order, mut kept) = (vec![0], Vec::new());
    while let Some(&old) = order.get(kept.len()) {
        budget.tick()?;
        let mut world = std::mem::take(&mut worlds[old]);
        for seen in &mut world.sees {
            let old = *seen;
            *seen = *numbers[old].get_or_insert_with(|| {
                order.push(old);
                order.len() - 1
            });
        }
        kept.push(world);
    }
    Ok(kept)
}

/// Adds the edges that the frame conditions ask for. The first world leads to all others.
fn close(mut worlds: Vec<World>, rules: Rules, budget: &Budget) -> Result<Model, Stop> {
    let count = worlds.len();
    for (number, world) in worlds.iter_mut().enumerate() {
        if rules.reflexive || (rules.serial && world.sees.is_empty() && !rules.euclidean) {
            world.sees.push(number);
        }
    }
    if rules.serial && worlds[0].sees.is_empty() {
        worlds[0].sees.push(0);
    }
    if rules.symmetric {
        let edges = |(from, world): (usize, &World)| {
            world.sees.iter().map(|&to| (from, to)).collect::<Vec<_>>()
        };
        for (from, to) in worlds.iter().enumerate().flat_map(edges).collect::<Vec<_>>() {
            worlds[to].sees.push(from);
        }
    }
    if rules.euclidean {
        budget.hold(count * count / 2)?;
        let first = usize::from(!worlds.iter().any(|world| world.sees.contains(&0)));
        let seeing_all = if rules.transitive { 0 } else { first };
        worlds[seeing_all..].iter_mut().for_each(|world| world.sees = (first..count).collect());
    } else if rules.transitive {
        close_transitively(&mut worlds, budget)?;
    }
    for world in &mut worlds {
        budget.tick()?;
        world.sees.sort_unstable();
        world.sees.dedup();
    }
    Ok(Model { worlds })
}

fn close_transitively(worlds: &mut [World], budget: &Budget) -> Result<(), Stop> {
    let mut reached_from = vec![usize::MAX; worlds.len()];
    let (mut closed, mut edges) = (Vec::new(), 0);
    for from in 0..worlds.len() {
        let (mut sees, mut stack) = (Vec::new(), worlds[from].sees.clone());
        while let Some(to) = stack.pop() {
            budget.tick()?;
            if std::mem::replace(&mut reached_from[to], from) != from {
                sees.push(to);
                stack.extend(&worlds[to].sees);
            }
        }
        edges += sees.len();
        budget.hold(edges)?;
        closed.push(sees);
    }
    worlds.iter_mut().zip(closed).for_each(|(world, sees)| world.sees = sees);
    Ok(())
}

/// Greedily drops edges, worlds and atoms, for as long as the theorem stays false.
struct Shrinking<'a> {
    worlds: Vec<World>,
    theorem: &'a Theorem,
    rules: Rules,
    budget: &'a Budget,
    effort: usize,
}

impl Shrinking<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        self.drop_each(|world| &mut world.sees)?;
        let mut gone = self.worlds.len();
        while gone > 1 && self.effort > 0 {
            gone = gone.min(self.worlds.len()) - 1;
            for kept in 0..gone {
                let redirect = |worlds: &mut [World]| {
                    let edges = worlds.iter_mut().flat_map(|world| &mut world.sees);
                    edges.filter(|seen| **seen == gone).for_each(|seen| *seen = kept);
                };
                if self.attempt(redirect)? {
                    break;
                }
            }
        }
        self.drop_each(|world| &mut world.sees)?;
        self.drop_each(|world| &mut world.atoms)
    }

    fn drop_each<T>(&mut self, list: fn(&mut World) -> &mut Vec<T>) -> Result<(), Stop> {
        let (mut world, mut place) = (0, 0);
        while world < self.worlds.len() && self.effort > 0 {
            if place >= list(&mut self.worlds[world]).len() {
                (world, place) = (world + 1, 0);
            } else if !self.attempt(|worlds| drop(list(&mut worlds[world]).remove(place)))? {
                place += 1;
            }
        }
        Ok(())
    }

    /// Keeps `change` if the theorem is still false after it.
    fn attempt(&mut self, change: impl FnOnce(&mut [World])) -> Result<bool, Stop> {
        let cost = self.worlds.len().saturating_mul(self.theorem.nodes().len() + self.worlds.len());
        self.effort = self.effort.saturating_sub(cost);
        if self.effort == 0 {
            return Ok(false);
        }
        self.budget.poll()?;
        let mut changed = self.worlds.clone();
        change(&mut changed);
        let changed = reachable(changed, self.budget)?;
        let model = close(changed.clone(), self.rules, self.budget)?;
        let refutes = super::verify(model, self.theorem, Logic::K, self.budget)?.is_some();
        if refutes {
            self.worlds = changed;
        }
        Ok(refutes)
    }
}
