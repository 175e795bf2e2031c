//! The moves that a branch allows.

use rustc_hash::FxHashMap;

use crate::base::{Budget, Stop, bytes_of};
use crate::checkers::problem::{Branch, Fact, Index, Indexes, Meaning, Move, Pairing};
use crate::modal::Edge;
use crate::modal::{Atom, Node};

/// The most instances of one axiom that are suggested, and the most worlds tried to find them.
const MOST_INSTANCES: usize = 2_000;
const MOST_TRIES: usize = 200_000;

/// What `branch` can decide on, the newest first, and then the axioms.
pub(crate) fn subjects(indexes: &mut Indexes, branch: &Branch) -> Vec<Index> {
    let axioms = (0..indexes.axioms().all().len()).map(|position| indexes.axiom(position));
    branch.formulas().rev().chain(axioms).collect()
}

/// The moves on `subjects` that `branch` allows, in their order. Each is on the branch or an axiom.
/// Of very many instances only the first are listed, so no verdict may rest on this.
pub(crate) fn on(indexes: &mut Indexes, branch: &Branch, subjects: &[Index]) -> Vec<Move> {
    list(indexes, branch, subjects, |tries, found| tries < MOST_TRIES && found < MOST_INSTANCES)
}

/// Like [`on`], with every instance.
pub(super) fn all_on(
    indexes: &mut Indexes,
    branch: &Branch,
    subjects: &[Index],
    budget: &Budget,
) -> Result<Vec<Move>, Stop> {
    let mut within = Ok(());
    let moves = list(indexes, branch, subjects, |_, found| {
        within = within
            .and(budget.tick())
            .and(budget.hold_bytes(Indexes::bytes_for(found) + bytes_of::<Move>(found)));
        within.is_ok()
    });
    within.map(|()| moves)
}

/// `may_go_on` is told how many worlds have been tried for an axiom, and instances found.
fn list(
    indexes: &mut Indexes,
    branch: &Branch,
    subjects: &[Index],
    mut may_go_on: impl FnMut(usize, usize) -> bool,
) -> Vec<Move> {
    // What can be a second index: negative literals by world and atom, and worlds by who sees them.
    let mut partners: FxHashMap<(Index, Option<Atom>), Vec<Index>> = FxHashMap::default();
    let key = |index| match indexes
        .formula(index)
        .map(|(node, world)| (indexes.theorem().node(node), world))?
    {
        (Node::Positive(atom), world) => Some((world, Some(atom))),
        (Node::Dia(_), world) => Some((world, None)),
        _ => None,
    };
    partners.extend(subjects.iter().filter_map(|&index| Some((key(index)?, Vec::new()))));
    // A branch can be long, so it is read only if some subject needs a partner.
    let facts = if partners.is_empty() { &[] } else { branch.facts() };
    for &fact in facts.iter().rev() {
        let found = match fact {
            Fact::Edge(from, to) => Some(((from, None), to)),
            Fact::Formula(index) => match (indexes.node(index), indexes.world(index)) {
                (Some(Node::Negative(atom)), Some(world)) => Some(((world, Some(atom)), index)),
                _ => None,
            },
            Fact::World(_) => None,
        };
        if let Some((list, partner)) =
            found.and_then(|(key, partner)| Some((partners.get_mut(&key)?, partner)))
        {
            list.push(partner);
        }
    }
    let keys: Vec<_> = subjects.iter().map(|&index| key(index)).collect();
    let mut moves = Vec::new();
    for (&index, key) in subjects.iter().zip(keys) {
        match (key, indexes.meaning(index)) {
            (Some(key), _) => {
                moves.extend(partners[&key].iter().map(|&other| Move { index, other }))
            }
            (_, Meaning::Axiom { .. }) => {
                moves.extend(instances(indexes, branch, index, &mut may_go_on))
            }
            _ => moves.push(Move::on(index)),
        }
    }
    moves
}

/// The moves of one kind that `branch` allows.
pub(crate) fn of_kind(indexes: &mut Indexes, branch: &Branch, pairing: Pairing) -> Vec<Move> {
    let mut subjects = subjects(indexes, branch);
    subjects.retain(|&index| Pairing::of(indexes, index) == Some(pairing));
    on(indexes, branch, &subjects)
}

/// The instances of an axiom whose premises are on the branch.
fn instances(
    indexes: &mut Indexes,
    branch: &Branch,
    axiom: Index,
    mut may_go_on: impl FnMut(usize, usize) -> bool,
) -> Vec<Move> {
    let Some(rule) = indexes.rule(axiom).cloned() else { return Vec::new() };
    let worlds: Vec<Index> = branch.worlds().collect();
    let mut found = Vec::new();
    // The places in `worlds` of the values chosen so far; the last one is on trial.
    let mut chosen = vec![0];
    for tries in 0.. {
        let Some(&trial) = chosen.last().filter(|_| may_go_on(tries, found.len())) else { break };
        let holds = |edge: &Edge| {
            let (x, y) = (edge.from as usize, edge.to as usize);
            x.max(y) + 1 != chosen.len()
                || branch.holds(Fact::Edge(worlds[chosen[x]], worlds[chosen[y]]))
        };
        if trial == worlds.len() {
            chosen.pop();
        } else if rule.premises.iter().all(holds) {
            if chosen.len() < rule.variables {
                chosen.push(0);
                continue;
            }
            let values: Vec<Index> =
                chosen.iter().take(rule.variables).map(|&position| worlds[position]).collect();
            found.push(Move { index: axiom, other: indexes.instance(axiom, &values) });
        }
        if let Some(trial) = chosen.last_mut() {
            *trial += 1;
        }
    }
    found.dedup();
    found
}
