//! Rebuilds a derivation from essential evidence.
//!
//! No order of rules can lose a proof, so the search never retries one. It keeps only the moves
//! that some closure depends on, makes those that do not split at once, and then splits where the
//! fewest branches stay open. Nested conjunctions count as one clause for that.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::assemble::{Strategy, assemble};
use super::builder::{ChosenMove, Entered};
use super::expand::expand;
use crate::base::{Budget, Stop};
use crate::checkers::problem::{Branch, Derivation, Fact, Index, IndexShape, Indexes, Move};
use crate::modal::Node;
use crate::prover::SearchEnd;

pub(crate) struct Reconstructor {
    entries: Vec<Move>,
    rules: Vec<NeededMove>,
    /// For each fact that a closure depends on, the rules that need it.
    watchers: FxHashMap<Fact, SmallVec<[u32; 4]>>,
    /// The clause of each literal that is an alternative of one.
    clause_of: FxHashMap<Index, u32>,

    /// A closure whose literals are both on the branch.
    closing: Option<u32>,
    /// Rules to apply at once, and clauses with at most one open alternative.
    forced: Queue,
    units: Queue,
    /// The clauses on the branch, and those of them that have been split.
    clauses: Vec<u32>,
    split: Vec<u32>,
    /// The alternatives that would close the branch at once, in order and as a set.
    dead: Vec<Index>,
    is_dead: FxHashSet<Index>,
}

/// A move that a closure depends on.
struct NeededMove {
    step: Move,
    role: RuleRole,
    /// For a clause: its alternatives, and how many of them are dead.
    width: u32,
    dead: u32,
    is_split: bool,
    /// How often it has been part of a closed subtree.
    activity: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum RuleRole {
    Closure,
    /// It does not split, or it continues the split of a clause.
    Forced,
    Clause,
}

#[derive(Default)]
struct Queue {
    rules: Vec<u32>,
    taken: u32,
}

impl Queue {
    fn take(&mut self) -> Option<u32> {
        let rule = *self.rules.get(self.taken as usize)?;
        self.taken += 1;
        Some(rule)
    }

    fn mark(&self) -> [u32; 2] {
        [self.rules.len() as u32, self.taken]
    }

    fn undo(&mut self, [length, taken]: [u32; 2]) {
        self.rules.truncate(length as usize);
        self.taken = taken;
    }
}

/// A chosen rule, and the lengths of the lists just after the choice.
#[derive(Clone, Copy, Default)]
pub(super) struct ChoicePoint {
    rule: u32,
    forced: [u32; 2],
    units: [u32; 2],
    clauses: u32,
    split: u32,
    dead: u32,
}

impl Reconstructor {
    /// Prepares for the well-formed `entries`.
    pub fn new(indexes: &mut Indexes, entries: Vec<Move>) -> Reconstructor {
        let (rules, watchers) = relevant_rules(indexes, &entries);
        let mut this = Reconstructor {
            entries,
            rules,
            watchers,
            clause_of: FxHashMap::default(),
            closing: None,
            forced: Queue::default(),
            units: Queue::default(),
            clauses: Vec::new(),
            split: Vec::new(),
            dead: Vec::new(),
            is_dead: FxHashSet::default(),
        };
        this.gather_clauses(indexes);
        this
    }

    /// A derivation that closes `branch`, or else a fully expanded branch below it that no listed
    /// pair closes.
    pub fn run(
        &mut self,
        indexes: &mut Indexes,
        branch: &mut Branch,
        budget: &Budget,
    ) -> Result<SearchEnd<Derivation, Branch>, Stop> {
        let mark = branch.mark();
        self.entered(indexes, branch, Entered { point: ChoicePoint::default(), child: 0, mark: 0 });
        let result = assemble(self, indexes, branch, budget).and_then(|proof| match proof {
            Some(derivation) => Ok(SearchEnd::Closed(derivation)),
            None => self.complete(indexes, branch.clone(), budget).map(SearchEnd::Open),
        });
        branch.undo(mark);
        result
    }

    /// The moves that some closure depends on.
    pub fn relevant_moves(&self) -> impl Iterator<Item = Move> {
        self.rules.iter().map(|rule| rule.step)
    }

    /// Whether a listed pair closes the branch that `turns` pick below `start`, if `omitted` is
    /// never made. The branch is the same whichever move that is.
    pub fn closes_without(
        &self,
        omitted: Move,
        turns: &FxHashMap<Move, usize>,
        indexes: &mut Indexes,
        start: &Branch,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut branch = start.clone();
        expand(indexes, &mut branch, &self.entries, budget, |indexes, _, step| {
            let child = turns.get(&step).copied().or_else(|| self.idle_child(indexes, start, step));
            child.filter(|_| step != omitted).map_or(0..0, |child| child..child + 1)
        })?;
        let mut closures = self.rules.iter().filter(|rule| rule.role == RuleRole::Closure);
        Ok(closures.any(|rule| rule.step != omitted && branch.allows(indexes, rule.step)))
    }

    /// Makes the moves that were left out. Each has a child that adds nothing a closure needs.
    fn complete(
        &self,
        indexes: &mut Indexes,
        mut branch: Branch,
        budget: &Budget,
    ) -> Result<Branch, Stop> {
        expand(indexes, &mut branch, &self.entries, budget, |indexes, branch, step| {
            self.idle_child(indexes, branch, step).map_or(0..0, |child| child..child + 1)
        })?;
        Ok(branch)
    }

    /// A child of `step` that helps no closure, or else its first. `None` if it has no child, or
    /// if `branch` has made it.
    fn idle_child(&self, indexes: &mut Indexes, branch: &Branch, step: Move) -> Option<usize> {
        let arity = Move::arity(indexes, step.index)?;
        if arity == 0 || branch.repeats(indexes, step).is_some() {
            return None;
        }
        let is_idle = |&child: &usize| {
            step.adds(indexes, child).iter().all(|fact| !self.watchers.contains_key(fact))
        };
        Some((0..arity).find(is_idle).unwrap_or(0))
    }

    /// Finds the outermost conjunctions and their alternatives.
    fn gather_clauses(&mut self, indexes: &Indexes) {
        let is_and = |index| matches!(indexes.node(index), Some(Node::And(..)));
        let splits: FxHashMap<Index, usize> = self
            .rules
            .iter()
            .map(|rule| rule.step.index)
            .zip(0..)
            .filter(|&(index, _)| is_and(index))
            .collect();
        for (&root, &clause) in &splits {
            if matches!(indexes.shape(root), IndexShape::Left(of) | IndexShape::Right(of) if splits.contains_key(&of))
            {
                self.rules[clause].role = RuleRole::Forced;
                continue;
            }
            let (mut pending, mut width) = (vec![root], 0);
            while let Some(index) = pending.pop() {
                if splits.contains_key(&index) {
                    pending.extend(
                        [IndexShape::Left(index), IndexShape::Right(index)]
                            .into_iter()
                            .filter_map(|shape| indexes.find(shape)),
                    );
                } else {
                    width += 1;
                    self.clause_of.insert(index, clause as u32);
                }
            }
            self.rules[clause].width = width;
        }
    }

    /// `fact`, at `position`, is new on the branch.
    fn notice(&mut self, indexes: &Indexes, branch: &Branch, fact: Fact, position: usize) {
        let Some(watchers) = self.watchers.get(&fact) else { return };
        for &id in watchers {
            let NeededMove { step, role, width, dead, .. } = self.rules[id as usize];
            let is_ready = step
                .needs(indexes)
                .iter()
                .all(|&need| branch.position(need).is_some_and(|at| at <= position));
            match role {
                RuleRole::Closure if is_ready => self.closing = Some(id),
                RuleRole::Closure => {
                    let partner =
                        if fact == Fact::Formula(step.index) { step.other } else { step.index };
                    let Some(&clause) =
                        self.clause_of.get(&partner).filter(|_| self.is_dead.insert(partner))
                    else {
                        continue;
                    };
                    self.dead.push(partner);
                    let rule = &mut self.rules[clause as usize];
                    rule.dead += 1;
                    if rule.width - rule.dead <= 1 && branch.has(rule.step.index) {
                        self.units.rules.push(clause);
                    }
                }
                _ if !is_ready => {}
                RuleRole::Forced => self.forced.rules.push(id),
                RuleRole::Clause if width - dead <= 1 => self.units.rules.push(id),
                RuleRole::Clause => self.clauses.push(id),
            }
        }
    }

    /// The clause to split when nothing is forced. One that the branch has already cut into comes
    /// first: a split elsewhere would have to be made again in each of its children.
    fn best_clause(&self) -> Option<u32> {
        let open =
            self.clauses.iter().rev().copied().filter(|&id| !self.rules[id as usize].is_split);
        open.min_by_key(|&id| {
            let rule = &self.rules[id as usize];
            (if rule.dead > 0 { rule.width - rule.dead } else { u32::MAX }, Reverse(rule.activity))
        })
    }
}

impl Strategy for Reconstructor {
    type Point = ChoicePoint;

    fn choose(
        &mut self,
        indexes: &mut Indexes,
        branch: &Branch,
    ) -> Option<ChosenMove<ChoicePoint>> {
        let (id, step) = loop {
            let id = self
                .closing
                .take()
                .or_else(|| self.forced.take())
                .or_else(|| self.units.take())
                .or_else(|| self.best_clause())?;
            let rule = &mut self.rules[id as usize];
            if rule.role == RuleRole::Clause && !std::mem::replace(&mut rule.is_split, true) {
                self.split.push(id);
            }
            if branch.repeats(indexes, rule.step).is_none() {
                break (id, rule.step);
            }
        };
        // An open child goes first: if it turns out not to need the split, the other is saved.
        let left = matches!(indexes.node(step.index), Some(Node::And(..)))
            .then(|| indexes.left(step.index));
        let [clauses, split, dead] =
            [self.clauses.len(), self.split.len(), self.dead.len()].map(|length| length as u32);
        Some(ChosenMove {
            step,
            first_child: usize::from(left.is_some_and(|left| self.is_dead.contains(&left))),
            point: ChoicePoint {
                rule: id,
                forced: self.forced.mark(),
                units: self.units.mark(),
                clauses,
                split,
                dead,
            },
        })
    }

    fn entered(
        &mut self,
        indexes: &Indexes,
        branch: &Branch,
        Entered { point, mark, .. }: Entered<ChoicePoint>,
    ) {
        self.closing = None;
        self.forced.undo(point.forced);
        self.units.undo(point.units);
        self.clauses.truncate(point.clauses as usize);
        for id in self.split.drain(point.split as usize..) {
            self.rules[id as usize].is_split = false;
        }
        for literal in self.dead.drain(point.dead as usize..) {
            self.is_dead.remove(&literal);
            self.rules[self.clause_of[&literal] as usize].dead -= 1;
        }
        for (position, &fact) in branch.facts().iter().enumerate().skip(mark) {
            self.notice(indexes, branch, fact, position);
        }
    }

    fn kept(&mut self, point: ChoicePoint) {
        let rule = &mut self.rules[point.rule as usize];
        rule.activity = rule.activity.saturating_add(1);
    }
}

/// Works back from the closures. A move matters when each of its children adds a needed fact.
fn relevant_rules(
    indexes: &mut Indexes,
    entries: &[Move],
) -> (Vec<NeededMove>, FxHashMap<Fact, SmallVec<[u32; 4]>>) {
    let mut relevant: Vec<Move> = Vec::new();
    let mut listed: FxHashSet<Move> = FxHashSet::default();
    let mut instances_adding: FxHashMap<Fact, Vec<Move>> = FxHashMap::default();
    for &entry in entries.iter().filter(|&&entry| listed.insert(entry)) {
        match Move::arity(indexes, entry.index).unwrap_or(0) {
            0 => relevant.push(entry),
            _ if indexes.formula(entry.index).is_some() => {}
            arity => (0..arity)
                .flat_map(|child| entry.adds(indexes, child))
                .for_each(|fact| instances_adding.entry(fact).or_default().push(entry)),
        }
    }

    let mut watchers: FxHashMap<Fact, SmallVec<[u32; 4]>> = FxHashMap::default();
    let mut known: FxHashSet<Move> = FxHashSet::default();
    let mut done = 0;
    while let Some(&step) = relevant.get(done) {
        for fact in step.needs(indexes) {
            let watching = watchers.entry(fact).or_default();
            let is_new = watching.is_empty();
            if watching.last() != Some(&(done as u32)) {
                watching.push(done as u32);
            }
            if !is_new {
                continue;
            }
            let own = match fact {
                Fact::Formula(index) => Move::making(indexes, index).map(|(step, _)| step),
                Fact::World(world) => indexes.formula(world).map(|_| Move::on(world)),
                Fact::Edge(from, to) => (indexes.world(to) == Some(from)).then_some(Move::on(to)),
            };
            let allowed = own.filter(|step| step.other == Index::NONE || listed.contains(step));
            for maker in allowed
                .into_iter()
                .chain(instances_adding.get(&fact).into_iter().flatten().copied())
            {
                let arity = Move::arity(indexes, maker.index).unwrap_or(0);
                let is_needed = |child| {
                    maker.adds(indexes, child).iter().any(|fact| watchers.contains_key(fact))
                };
                if (0..arity).all(is_needed) && known.insert(maker) {
                    relevant.push(maker);
                }
            }
        }
        done += 1;
    }

    let rule = |step: Move| {
        let width = Move::arity(indexes, step.index).unwrap_or(0);
        let role = [RuleRole::Closure, RuleRole::Forced, RuleRole::Clause][width.min(2)];
        NeededMove { step, role, width: width as u32, dead: 0, is_split: false, activity: 0 }
    };
    (relevant.into_iter().map(rule).collect(), watchers)
}
