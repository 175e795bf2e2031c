//! The search: one world at a time, depth first. A world is first saturated by propagation and
//! decisions, and then each of its demands is met from the cache or by a new world.

use std::cmp::Reverse;

use super::agenda::{Agenda, Estimates};
use super::cache::{Cache, Contents, Failure, Key};
use super::explain::Cause;
use super::forms::{Form, FormId, Forms};
use super::propagate::Conflict;
use super::rules::Rules;
use super::sketch::{Sketch, SketchId, Sketches};
use super::trail::{Mark, Place, Trail, Why};
use crate::base::{Budget, Stop};

pub(super) struct Tableau<'a> {
    pub forms: &'a Forms,
    pub estimates: &'a Estimates,
    pub rules: Rules,
    pub trail: &'a mut Trail,
    pub sketches: &'a mut Sketches,
    pub budget: &'a Budget,
    pub cache: Cache,
    pub world: World,
    pub ancestors: Vec<World>,
}

/// A world on the path of the search.
pub(super) struct World {
    /// The demand that it is to meet.
    demand: FormId,
    /// Its number in the cache.
    number: u32,
    base: Place,
    agenda: Agenda,
    /// Set while it is saturated.
    round: Option<Round>,
    has_failed_demand: bool,
}

/// One pass over the demands of a saturated world.
struct Round {
    boxes: Vec<FormId>,
    box_set: u32,
    demands: Vec<FormId>,
    /// The worlds that meet the first demands.
    sees: Vec<u32>,
}

enum Progress {
    Working,
    Closed(Conflict),
    Open(Round),
}

impl World {
    pub fn new(demand: FormId, number: u32, base: Place) -> World {
        World {
            demand,
            number,
            base,
            agenda: Agenda::new(base),
            round: None,
            has_failed_demand: false,
        }
    }
}

impl Tableau<'_> {
    /// Closes the branch whose root world holds `seeds`. If it stays open, the cache holds a
    /// model, whose first world is the root.
    pub fn run(&mut self, seeds: &[FormId]) -> Result<Option<SketchId>, Stop> {
        self.cache.start_world(None);
        seeds.iter().for_each(|&seed| self.trail.mark(seed, Why::Seed));
        loop {
            self.budget.tick()?;
            let path = self.ancestors.len() * 2 * size_of::<World>();
            let bytes = self.sketches.bytes() + self.trail.bytes() + self.cache.bytes() + path;
            self.budget.hold(bytes / 16)?;
            match self.advance()? {
                Progress::Working => {}
                Progress::Closed(conflict) => {
                    if let Some(proof) = self.backtrack(conflict)? {
                        return Ok(Some(proof));
                    }
                }
                Progress::Open(round) => {
                    self.keep_world(round);
                    if self.leave_world().is_none() {
                        return Ok(None);
                    }
                }
            }
        }
    }

    pub(super) fn parent_base(&self) -> Option<Place> {
        self.ancestors.last().map(|parent| parent.base)
    }

    fn advance(&mut self) -> Result<Progress, Stop> {
        if let Some(round) = self.world.round.take() {
            return self.meet_demands(round);
        }
        if let Some(conflict) = self.propagate()? {
            return Ok(Progress::Closed(conflict));
        }
        let agenda = &mut self.world.agenda;
        if let Some(side) = agenda.choose(self.forms, self.estimates, self.trail, self.budget)? {
            return Ok(self.decide(side));
        }
        let demands = self.demands();
        if let Some(conflict) = self.known_failure(&demands)? {
            return Ok(Progress::Closed(conflict));
        }
        let mut boxes: Vec<_> = if demands.is_empty() { Vec::new() } else { self.boxes() };
        boxes.sort_unstable();
        let box_set = self.cache.box_set(&boxes);
        self.meet_demands(Round { boxes, box_set, demands, sees: Vec::new() })
    }

    fn decide(&mut self, form: FormId) -> Progress {
        self.world.agenda.decide();
        self.trail.mark(form, Why::Decision);
        Progress::Working
    }

    fn boxes(&self) -> Vec<FormId> {
        self.trail.modal().filter(|&form| matches!(self.forms.get(form), Form::Box(_))).collect()
    }

    /// The demands that need a successor: given worlds first, then those that failed most.
    fn demands(&self) -> Vec<FormId> {
        if self.rules.euclidean && !self.ancestors.is_empty() {
            return Vec::new();
        }
        let is_demand = |&form: &FormId| match self.forms.get(form) {
            Form::Box(_) => false,
            Form::Dia(a) => !(self.rules.reflexive && self.trail.holds(a)),
            _ => true,
        };
        let mut demands: Vec<_> = self.trail.modal().filter(is_demand).collect();
        if self.rules.serial
            && !self.rules.reflexive
            && demands.iter().all(|&demand| self.forms.is_in_cluster(demand))
            && self.trail.modal().next().is_some()
        {
            demands.push(self.forms.successor);
        }
        demands.sort_by_cached_key(|&demand| {
            let is_given = matches!(self.forms.get(demand), Form::Given(_));
            Reverse((is_given, self.cache.failures(demand).len()))
        });
        demands
    }

    fn meet_demands(&mut self, mut round: Round) -> Result<Progress, Stop> {
        while let Some(&demand) = round.demands.get(round.sees.len()) {
            self.budget.tick()?;
            let key = (demand, round.box_set);
            let mut seeds = Vec::new();
            let known =
                self.cache.world_for(key).filter(|&world| self.admits(world)).or_else(|| {
                    seeds = self.seeds(demand, &round.boxes);
                    self.cache
                        .world_holding(seeds.iter().map(|seed| seed.0))
                        .filter(|&world| self.admits(world))
                });
            seeds.iter().try_for_each(|_| self.budget.tick())?;
            let Some(world) = known else {
                if let Some(conflict) = self.known_failure(&[demand])? {
                    return Ok(Progress::Closed(conflict));
                }
                self.world.round = Some(round);
                self.enter_world(key, seeds);
                return Ok(Progress::Working);
            };
            let needs = &self.cache.worlds[world as usize].contents.needs;
            if let Some(&need) = needs.iter().find(|&&need| !self.trail.has(need, Mark::Asserted)) {
                return Ok(self.decide(need));
            }
            round.sees.push(world);
        }
        Ok(Progress::Open(round))
    }

    /// Whether the current world can give `world` what that needs of a parent.
    fn admits(&self, world: u32) -> bool {
        let needs = &self.cache.worlds[world as usize].contents.needs;
        !needs.iter().any(|&need| self.trail.has(need, Mark::Refuted))
    }

    /// What the world for `demand` starts with: the demand's own formulas first.
    fn seeds(&self, demand: FormId, boxes: &[FormId]) -> Vec<(FormId, Why)> {
        let forms = self.forms;
        let mut seeds: Vec<_> = match forms.get(demand) {
            Form::Given(number) => {
                forms.given[number as usize].forms.iter().map(|&form| (form, Why::Seed)).collect()
            }
            other => other.operands().map(|operand| (operand, Why::Seed)).collect(),
        };
        for &from in boxes {
            // Without transitivity, the root of a euclidean frame need not see the whole cluster.
            let reaches = forms.is_in_cluster(from) || !forms.is_in_cluster(demand);
            if let (Form::Box(operand), true) = (forms.get(from), reaches) {
                seeds.extend(self.rules.transitive.then_some((from, Why::Carried)));
                seeds.push((operand, Why::Inherited(from)));
            }
        }
        seeds
    }

    /// The smallest cached proof that closes the world of one of `demands`.
    fn known_failure(&mut self, demands: &[FormId]) -> Result<Option<Conflict>, Stop> {
        let mut best: Option<(u32, FormId, usize)> = None;
        for &demand in demands {
            for (number, failure) in self.cache.failures(demand).iter().enumerate() {
                self.budget.tick()?;
                let size = self.sketches.size(failure.proof);
                if best.is_none_or(|(least, ..)| size < least)
                    && failure.boxes.iter().all(|&form| self.trail.has(form, Mark::Asserted))
                    && failure.needs.iter().all(|&form| self.trail.has(form, Mark::Refuted))
                {
                    best = Some((size, demand, number));
                }
            }
        }
        best.map(|(_, demand, number)| self.conflict_from(demand, number)).transpose()
    }

    fn conflict_from(&mut self, demand: FormId, failure: usize) -> Result<Conflict, Stop> {
        self.world.has_failed_demand = true;
        let Failure { boxes, needs, proof } = &self.cache.failures(demand)[failure];
        let asserted = boxes.iter().chain([&demand]);
        let mut premises: smallvec::SmallVec<_> =
            asserted.filter_map(|&form| self.trail.find(form, Mark::Asserted)).collect();
        let (next, mut returns) = (*proof, self.sketches.nothing());
        for need in needs.clone() {
            if let Some(refuted) = self.trail.find(need, Mark::Refuted) {
                premises.push(refuted);
                let next = self.refutation(refuted)?;
                returns = self.sketches.add(Sketch::OnReturn { need, next, others: returns });
            }
        }
        Ok(Conflict { proof: self.sketches.add(Sketch::Enter { demand, next, returns }), premises })
    }

    fn enter_world(&mut self, key @ (demand, _): Key, seeds: Vec<(FormId, Why)>) {
        self.trail.base = self.trail.end();
        let world = World::new(demand, self.cache.start_world(Some(key)), self.trail.base);
        self.ancestors.push(std::mem::replace(&mut self.world, world));
        seeds.into_iter().for_each(|(form, why)| self.trail.mark(form, why));
    }

    /// Goes back to the parent, if there is one, and gives the world that was left.
    fn leave_world(&mut self) -> Option<World> {
        let left = std::mem::replace(&mut self.world, self.ancestors.pop()?);
        self.trail.undo(left.base);
        self.trail.base = self.world.base;
        Some(left)
    }

    fn keep_world(&mut self, round: Round) {
        let mut holds: Box<[_]> = self.trail.holding().collect();
        holds.sort_unstable();
        let meets: Vec<_> = holds.iter().copied().filter(|&f| self.forms.is_demanded(f)).collect();
        let atoms = holds.iter().filter_map(|&form| match self.forms.get(form) {
            Form::Literal(atom, true) => Some(atom),
            _ => None,
        });
        let needs = self.trail.modal().flat_map(|form| self.rules.needs(self.forms, form));
        let (mut sees, mut cluster) = (Vec::new(), Vec::new());
        for (demand, world) in round.demands.into_iter().zip(round.sees) {
            if self.forms.is_in_cluster(demand) { &mut cluster } else { &mut sees }.push(world);
        }
        if let Some(&first) = sees.first() {
            self.cache.worlds[first as usize].contents.sees.extend(cluster);
        }
        let contents = Contents { atoms: atoms.collect(), sees, needs: needs.collect(), holds };
        self.cache.keep_world(self.world.number, contents, &meets);
    }

    /// Undoes the last decision that `conflict` depends on, and refutes it. Without one, the
    /// result is the proof for the root.
    fn backtrack(&mut self, mut conflict: Conflict) -> Result<Option<SketchId>, Stop> {
        loop {
            self.world.round = None;
            match self.explain(conflict)? {
                (Cause::Decision(at, premises), proof) => {
                    let form = self.trail.entry(at).form;
                    let earliest = premises.last().map_or(0, |last| last + 1);
                    // Lemmas of this world alone are cheap to find again, and staying with the
                    // same splits keeps the tree small.
                    let earliest = if self.world.has_failed_demand { earliest } else { at };
                    self.world.agenda.retract(earliest, at, self.forms, self.trail);
                    self.trail.add_lemma(form, proof, &premises);
                    return Ok(None);
                }
                (Cause::World(boxes), proof) => {
                    let Some(World { demand, number, .. }) = self.leave_world() else {
                        return Ok(Some(proof));
                    };
                    self.cache.drop_world(number);
                    let needs = match self.rules.look_back() {
                        true => self.sketches.needs(proof, self.budget)?.into(),
                        false => Box::default(),
                    };
                    let failure = self.cache.failures(demand).len();
                    self.cache.add_failure(demand, Failure { boxes: boxes.into(), needs, proof });
                    conflict = self.conflict_from(demand, failure)?;
                }
            }
        }
    }
}
