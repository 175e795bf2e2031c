//! The search: one world at a time, depth first. A world is first saturated by propagation and
//! decisions, and then each of its demands is met from the cache or by a new world.

mod explain;
mod propagate;

use std::cmp::Reverse;

use self::explain::Cause;
use self::propagate::Conflict;
use super::agenda::{Agenda, Estimates};
use super::cache::{Cache, Contents, Failure, Key, Seen};
use super::forms::{Form, FormId, Forms};
use super::sketch::{Sketch, SketchId, Sketches};
use super::trail::{Mark, Place, Trail, Why};
use crate::base::{Budget, Stop};
use crate::modal::Modality;

pub(super) struct Tableau<'a> {
    pub forms: &'a Forms,
    pub estimates: &'a Estimates,
    pub trail: &'a mut Trail,
    pub sketches: &'a mut Sketches,
    pub budget: &'a Budget,
    pub cache: Cache,
    pub world: World,
    pub ancestors: Vec<World>,
}

/// A world on the path of the search.
pub(super) struct World {
    /// The demand that it is to meet, and the boxes beside that. The root has none.
    key: Option<Key>,
    /// The modality of the edge that leads to it, if its formulas can bind its parent by that.
    pub looks_back: Option<Modality>,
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
    /// For each modality that has a demand: its boxes, sorted, and the number of that set.
    boxes: Vec<(Modality, Vec<FormId>, u32)>,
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
    pub fn root(base: Place) -> World {
        World {
            key: None,
            looks_back: None,
            number: 0,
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
        self.cache.start_world(None, None);
        seeds.iter().for_each(|&seed| self.trail.mark(seed, Why::Seed));
        self.assert_globals();
        loop {
            self.budget.tick()?;
            let path = self.ancestors.len() * 2 * size_of::<World>();
            let bytes = self.sketches.bytes() + self.trail.bytes() + self.cache.bytes() + path;
            self.budget.hold_bytes(bytes)?;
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

    fn parent_base(&self) -> Option<Place> {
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
        if self.world.looks_back.is_some() && self.can_loop_back() {
            self.cache.revise_needs(self.world.number, self.needs());
        }
        let mut boxes: Vec<(Modality, Vec<FormId>, u32)> = Vec::new();
        for modality in demands.iter().map(|&demand| self.modality(demand)).collect::<Vec<_>>() {
            if boxes.iter().all(|(known, ..)| *known != modality) {
                let set = self.boxes(modality);
                let number = self.cache.box_set(&set);
                boxes.push((modality, set, number));
            }
        }
        self.meet_demands(Round { boxes, demands, sees: Vec::new() })
    }

    /// Without global premises, modal depth falls along every edge that looks back.
    fn can_loop_back(&self) -> bool {
        !self.forms.globals.is_empty()
    }

    fn assert_globals(&mut self) {
        for &global in &self.forms.globals {
            self.trail.mark(global, Why::Global);
        }
    }

    fn modality(&self, form: FormId) -> Modality {
        self.forms.get(form).modality().unwrap_or_default()
    }

    /// What this world needs of its parent.
    fn needs(&self) -> Box<[FormId]> {
        let Some(via) = self.world.looks_back else { return Box::default() };
        self.trail.modal().flat_map(|form| self.forms.needs(form, via)).collect()
    }

    fn decide(&mut self, form: FormId) -> Progress {
        self.world.agenda.decide();
        self.trail.mark(form, Why::Decision);
        Progress::Working
    }

    fn boxes(&self, modality: Modality) -> Vec<FormId> {
        let is_box =
            |&form: &FormId| matches!(self.forms.get(form), Form::Box(own, _) if own == modality);
        let mut boxes: Vec<FormId> = self.trail.modal().filter(is_box).collect();
        boxes.sort_unstable();
        boxes
    }

    /// The demands that need a successor: given worlds first, then those that failed most.
    fn demands(&self) -> Vec<FormId> {
        let forms = self.forms;
        // A member of a cluster leaves the formulas of that modality to its parent.
        let cluster = self.world.looks_back.filter(|&via| forms.rules_of(via).euclidean);
        let own = || self.trail.modal().filter(|&form| Some(self.modality(form)) != cluster);
        let is_demand = |&form: &FormId| match forms.get(form) {
            Form::Box(..) => false,
            Form::Dia(_, a) => !(forms.is_reflexive(form) && self.trail.holds(a)),
            _ => true,
        };
        let mut demands: Vec<_> = own().filter(is_demand).collect();
        for (modality, rules) in (0..).map(Modality).zip(&forms.rules) {
            let is_of_it = |form: FormId| self.modality(form) == modality;
            if rules.serial
                && !rules.reflexive
                && !demands.iter().any(|&demand| is_of_it(demand) && !forms.is_in_cluster(demand))
                && own().any(is_of_it)
            {
                demands.push(forms.successor(modality));
            }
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
            let modality = self.modality(demand);
            let beside = round.boxes.iter().find(|(own, ..)| *own == modality);
            let (boxes, box_set) = beside.map_or((&[][..], 0), |(_, set, number)| (set, *number));
            let key = (demand, box_set);
            let mut seeds = Vec::new();
            let mut known = self.cache.world_for(key).filter(|&world| self.admits(world));
            if known.is_none() && self.can_loop_back() {
                known = self.ancestor_for(key);
            }
            if known.is_none() {
                seeds = self.seeds(demand, boxes);
                let holding = self.cache.world_holding(modality, seeds.iter().map(|seed| seed.0));
                known = holding.filter(|&world| self.admits(world));
            }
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

    /// A world on the path that meets `key`. Worlds that look back can share a key and differ in
    /// their needs, and the cache knows only the latest of them.
    fn ancestor_for(&mut self, key: Key) -> Option<u32> {
        if !self.forms.rules_of(self.modality(key.0)).look_back() {
            return None;
        }
        let mut path = self.ancestors.iter().chain([&self.world]);
        let world = path.find(|world| world.key == Some(key) && self.admits(world.number))?.number;
        self.cache.assume(world);
        Some(world)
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
            if let (Form::Box(modality, operand), true) = (forms.get(from), reaches) {
                if forms.rules_of(modality).transitive {
                    seeds.push((from, Why::Carried));
                }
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
        let via = self.modality(demand);
        let world = World {
            key: Some(key),
            looks_back: self.forms.rules_of(via).look_back().then_some(via),
            number: self.cache.start_world(Some(key), Some(via)),
            ..World::root(self.trail.base)
        };
        self.ancestors.push(std::mem::replace(&mut self.world, world));
        seeds.into_iter().for_each(|(form, why)| self.trail.mark(form, why));
        self.assert_globals();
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
        let seen = |(demand, world): (FormId, u32)| Seen {
            world,
            modality: self.modality(demand),
            is_in_cluster_only: self.forms.is_in_cluster(demand),
        };
        let sees = round.demands.into_iter().zip(round.sees).map(seen).collect();
        let contents = Contents { atoms: atoms.collect(), sees, needs: self.needs(), holds };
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
                    let Some(World { key: Some((demand, _)), number, looks_back, .. }) =
                        self.leave_world()
                    else {
                        return Ok(Some(proof));
                    };
                    self.cache.drop_world(number);
                    let needs = match looks_back {
                        Some(_) => self.sketches.needs(proof, self.budget)?.into(),
                        None => Box::default(),
                    };
                    let failure = self.cache.failures(demand).len();
                    self.cache.add_failure(demand, Failure { boxes: boxes.into(), needs, proof });
                    conflict = self.conflict_from(demand, failure)?;
                }
            }
        }
    }
}
