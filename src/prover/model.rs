//! Turning the open worlds of a search into a small model.

use rustc_hash::FxHashMap;

use super::cache::OpenWorld;
use super::rules::Rules;
use crate::base::{Budget, Stop, bytes_of};
use crate::evidence::refutation;
use crate::modal::{Atom, Edge, KripkeModel, Modality, Statement};

/// Shrinking evaluates the statement again and again. It stops after about this many nodes.
const SHRINKING_EFFORT: usize = 400_000;

/// A world, with the edges that the search gave it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Point {
    atoms: Vec<Atom>,
    sees: Vec<(usize, Modality)>,
}

/// `rules` are those of each modality.
pub(super) fn extract(
    open: &[OpenWorld],
    statement: &Statement,
    rules: &[Rules],
    budget: &Budget,
) -> Result<KripkeModel, Stop> {
    let mut points = unshare_clusters(open, rules, budget)?;
    // A world that looks back depends on who sees it, unless all worlds are in one cluster.
    let is_one_cluster = matches!(rules, [only] if only.euclidean);
    if is_one_cluster || !rules.iter().any(|rules| rules.look_back()) {
        points = share(points, budget)?;
    }
    let mut shrinking = Shrinking { points, statement, rules, budget, effort: SHRINKING_EFFORT };
    shrinking.run()?;
    Ok(model_of(shrinking.points, rules))
}

/// The worlds that the first one leads to. The search reuses a world wherever it fits, but a
/// world in two clusters would join them, so each cluster gets a copy of its own.
fn unshare_clusters(
    open: &[OpenWorld],
    rules: &[Rules],
    budget: &Budget,
) -> Result<Vec<Point>, Stop> {
    // Each point's open world, and for a member of a cluster the open world above the cluster.
    let mut origins: Vec<(u32, Option<u32>)> = vec![(0, None)];
    let mut numbers = FxHashMap::from_iter([(origins[0], 0)]);
    let (mut points, mut cluster_edges) = (Vec::new(), Vec::new());
    while let Some(&(world, _)) = origins.get(points.len()) {
        budget.watch(bytes_of::<Point>(origins.len()))?;
        let contents = &open[world as usize].contents;
        let mut point = Point { atoms: contents.atoms.to_vec(), sees: Vec::new() };
        let mut beyond = Vec::new();
        for seen in &contents.sees {
            let origin = (seen.world, rules[seen.modality.0 as usize].euclidean.then_some(world));
            let number = *numbers.entry(origin).or_insert_with(|| {
                origins.push(origin);
                origins.len() - 1
            });
            let list = if seen.is_in_cluster_only { &mut beyond } else { &mut point.sees };
            list.push((number, seen.modality));
        }
        // A world that only the cluster sees gets its edge from any member that this world sees.
        for (number, modality) in beyond {
            if let Some(&(member, _)) = point.sees.iter().find(|seen| seen.1 == modality) {
                cluster_edges.push((member, (number, modality)));
            }
        }
        points.push(point);
    }
    for (member, edge) in cluster_edges {
        points[member].sees.push(edge);
    }
    Ok(points)
}

/// Makes one of the worlds that have the same atoms and successors. The root stays apart.
fn share(mut points: Vec<Point>, budget: &Budget) -> Result<Vec<Point>, Stop> {
    let mut representative: Vec<usize> = (0..points.len()).collect();
    let mut seen = FxHashMap::default();
    for (number, point) in points.iter_mut().enumerate().rev() {
        budget.tick()?;
        point.sees.iter_mut().for_each(|(seen, _)| *seen = representative[*seen]);
        point.sees.sort_unstable();
        point.sees.dedup();
        point.atoms.sort_unstable();
        representative[number] = *seen.entry(&*point).or_insert(number);
    }
    reachable(points, budget)
}

/// The worlds that the first one leads to, breadth first.
fn reachable(mut points: Vec<Point>, budget: &Budget) -> Result<Vec<Point>, Stop> {
    let mut numbers = vec![None; points.len()];
    numbers[0] = Some(0);
    let (mut order, mut kept) = (vec![0], Vec::new());
    while let Some(&old) = order.get(kept.len()) {
        budget.tick()?;
        let mut point = std::mem::take(&mut points[old]);
        for (seen, _) in &mut point.sees {
            let old = *seen;
            *seen = *numbers[old].get_or_insert_with(|| {
                order.push(old);
                order.len() - 1
            });
        }
        kept.push(point);
    }
    Ok(kept)
}

/// Lists the model. Where seriality asks for a successor that nothing else gives, the world has no
/// formula of that modality, so it may see itself.
fn model_of(points: Vec<Point>, rules: &[Rules]) -> KripkeModel {
    let mut model = KripkeModel::default();
    for (from, point) in (0..).zip(points) {
        let edge = |(to, modality): (usize, Modality)| Edge { from, modality, to: to as u32 };
        model.edges.extend(point.sees.into_iter().map(edge));
        model.valuation.push(point.atoms);
    }
    for (modality, rules) in (0..).map(Modality).zip(rules) {
        if !rules.serial || rules.reflexive {
            continue;
        }
        let mut has_successor = vec![false; model.valuation.len()];
        for edge in model.edges.iter().filter(|edge| edge.modality == modality) {
            has_successor[edge.from as usize] = true;
            has_successor[edge.to as usize] |= rules.look_back();
        }
        for (world, _) in (0..).zip(has_successor).filter(|&(_, has_one)| !has_one) {
            model.edges.push(Edge { from: world, modality, to: world });
        }
    }
    model.edges.sort_unstable();
    model.edges.dedup();
    model
}

/// Greedily drops edges, worlds and atoms, for as long as the statement stays false.
struct Shrinking<'a> {
    points: Vec<Point>,
    statement: &'a Statement,
    rules: &'a [Rules],
    budget: &'a Budget,
    effort: usize,
}

impl Shrinking<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        self.drop_each(|point| &mut point.sees)?;
        let mut gone = self.points.len();
        while gone > 1 && self.effort > 0 {
            gone = gone.min(self.points.len()) - 1;
            for kept in 0..gone {
                let redirect = |points: &mut [Point]| {
                    let edges = points.iter_mut().flat_map(|point| &mut point.sees);
                    edges.filter(|edge| edge.0 == gone).for_each(|edge| edge.0 = kept);
                };
                if self.attempt(redirect)? {
                    break;
                }
            }
        }
        self.drop_each(|point| &mut point.sees)?;
        self.drop_each(|point| &mut point.atoms)
    }

    fn drop_each<T>(&mut self, list: fn(&mut Point) -> &mut Vec<T>) -> Result<(), Stop> {
        let (mut point, mut member) = (0, 0);
        while point < self.points.len() && self.effort > 0 {
            if member >= list(&mut self.points[point]).len() {
                (point, member) = (point + 1, 0);
            } else if !self.attempt(|points| drop(list(&mut points[point]).remove(member)))? {
                member += 1;
            }
        }
        Ok(())
    }

    /// Keeps `change` if the statement is still false after it.
    fn attempt(&mut self, change: impl FnOnce(&mut [Point])) -> Result<bool, Stop> {
        let (worlds, nodes) = (self.points.len(), self.statement.forms.count() / 2);
        self.effort = self.effort.saturating_sub(worlds.saturating_mul(nodes + worlds));
        if self.effort == 0 {
            return Ok(false);
        }
        self.budget.poll()?;
        let mut changed = self.points.clone();
        change(&mut changed);
        let changed = reachable(changed, self.budget)?;
        let model = model_of(changed.clone(), self.rules);
        let refutes = refutation(model, self.statement, self.budget)?.is_some();
        if refutes {
            self.points = changed;
        }
        Ok(refutes)
    }
}
