//! The search: one world at a time, depth first. A world is first saturated by propagation and
//! decisions, and then each of its demands is met from the cache or by a new world.

mod explain;
mod propagate;

use std::cmp::Reverse;

use self::explain::Cause;
use self::propagate::Conflict;
use super::agenda::{Agenda, Estimates};
use super::cache::{Cache, Contents, DemandKey, FailedDemand, Seen};
use super::forms::{FormId, SearchForm, SearchForms};
use super::sketch::{Sketch, SketchId, Sketches};
use super::trail::{Trail, TrailMark, TrailPlace, Why};
use crate::base::{Budget, Stop};
use crate::modal::Modality;

pub(super) struct TableauSearch<'a> {
    pub forms: &'a SearchForms,
    pub estimates: &'a Estimates,
    pub trail: &'a mut Trail,
    pub sketches: &'a mut Sketches,
    pub budget: &'a Budget,
    pub cache: Cache,
    pub world: SearchWorld,
    pub ancestors: Vec<SearchWorld>,
}

/// A world on the path of the search.
pub(super) struct SearchWorld {
    /// The demand that it is to meet, and the boxes beside that. The root has none.
    key: Option<DemandKey>,
    /// The modality of the edge that leads to it, if its formulas can bind its parent by that.
    pub looks_back: Option<Modality>,
    /// Its number in the cache.
    number: u32,
    base: TrailPlace,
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

enum SearchState {
    Working,
    Closed(Conflict),
    Open(Round),
}

impl SearchWorld {
    pub fn root(base: TrailPlace) -> SearchWorld {
        SearchWorld {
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

impl TableauSearch<'_> {
    /// Closes the branch whose root world holds `seeds`. If it stays open, the cache holds a
    /// model, whose first world is the root.
    pub fn run(&mut self, seeds: &[FormId]) -> Result<Option<SketchId>, Stop> {
        self.cache.start_world(None, None);
        seeds.iter().for_each(|&seed| self.trail.mark(seed, Why::Seed));
        self.assert_globals();
        loop {
            self.budget.tick()?;
            let path = self.ancestors.len() * 2 * size_of::<SearchWorld>();
            let bytes = self.sketches.bytes() + self.trail.bytes() + self.cache.bytes() + path;
            self.budget.hold_bytes(bytes)?;
            match self.advance()? {
                SearchState::Working => {}
                SearchState::Closed(conflict) => {
                    if let Some(proof) = self.backtrack(conflict)? {
                        return Ok(Some(proof));
                    }
                }
                SearchState::Open(round) => {
                    self.keep_world(round);
                    if self.leave_world().is_none() {
                        return Ok(None);
                    }
                }
            }
        }
    }

    fn parent_base(&self) -> Option<TrailPlace> {
        self.ancestors.last().map(|parent| parent.base)
    }

    fn advance(&mut self) -> Result<SearchState, Stop> {
        if let Some(round) = self.world.round.take() {
            return self.meet_demands(round);
        }
        if let Some(conflict) = self.propagate()? {
            return Ok(SearchState::Closed(conflict));
        }
        let agenda = &mut self.world.agenda;
        if let Some(side) = agenda.choose(self.forms, self.estimates, self.trail, self.budget)? {
            return Ok(self.decide(side));
        }
        let demands = self.demands();
        if let Some(conflict) = self.known_failure(&demands)? {
            return Ok(SearchState::Closed(conflict));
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

    fn decide(&mut self, form: FormId) -> SearchState {
        self.world.agenda.decide();
        self.trail.mark(form, Why::Decision);
        SearchState::Working
    }

    fn boxes(&self, modality: Modality) -> Vec<FormId> {
        let is_box = |&form: &FormId| matches!(self.forms.get(form), SearchForm::Box(own, _) if own == modality);
        let mut boxes: Vec<FormId> = self.trail.modal().filter(is_box).collect();
        boxes.sort_unstable();
        boxes
    }

    /// The demands that need a successor: given worlds first, then those that failed most.
    fn demands(&self) -> Vec<FormId> {
        let forms = self.forms;
        // A world in a cluster creates no successors of its own. The cluster's parent creates
        // them, as further members, since all members see each other.
        let cluster = self.world.looks_back.filter(|&via| forms.rules_of(via).euclidean);
        let own = || self.trail.modal().filter(|&form| Some(self.modality(form)) != cluster);
        let is_demand = |&form: &FormId| match forms.get(form) {
            SearchForm::Box(..) => false,
            SearchForm::Dia(_, a) => !(forms.is_reflexive(form) && self.trail.holds(a)),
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
            let is_given = matches!(self.forms.get(demand), SearchForm::Given(_));
            Reverse((is_given, self.cache.failures(demand).len()))
        });
        demands
    }

    fn meet_demands(&mut self, mut round: Round) -> Result<SearchState, Stop> {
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
                    return Ok(SearchState::Closed(conflict));
                }
                self.world.round = Some(round);
                self.enter_world(key, seeds);
                return Ok(SearchState::Working);
            };
            let needs = &self.cache.worlds[world as usize].contents.needs;
            if let Some(&need) =
                needs.iter().find(|&&need| !self.trail.has(need, TrailMark::Asserted))
            {
                return Ok(self.decide(need));
            }
            round.sees.push(world);
        }
        Ok(SearchState::Open(round))
    }

    /// A world on the path that meets `key`. Worlds that look back can share a key and differ in
    /// their needs, and the cache knows only the latest of them.
    fn ancestor_for(&mut self, key: DemandKey) -> Option<u32> {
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
        !needs.iter().any(|&need| self.trail.has(need, TrailMark::Refuted))
    }

    /// What the world for `demand` starts with: the demand's own formulas first.
    fn seeds(&self, demand: FormId, boxes: &[FormId]) -> Vec<(FormId, Why)> {
        let forms = self.forms;
        let mut seeds: Vec<_> = match forms.get(demand) {
            SearchForm::Given(number) => {
                forms.given[number as usize].forms.iter().map(|&form| (form, Why::Seed)).collect()
            }
            other => other.operands().map(|operand| (operand, Why::Seed)).collect(),
        };
        for &from in boxes {
            // Without transitivity, the root of a euclidean frame need not see the whole cluster.
            let reaches = forms.is_in_cluster(from) || !forms.is_in_cluster(demand);
            if let (SearchForm::Box(modality, operand), true) = (forms.get(from), reaches) {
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
                    && failure.boxes.iter().all(|&form| self.trail.has(form, TrailMark::Asserted))
                    && failure.needs.iter().all(|&form| self.trail.has(form, TrailMark::Refuted))
                {
                    best = Some((size, demand, number));
                }
            }
        }
        best.map(|(_, demand, number)| self.conflict_from(demand, number)).transpose()
    }

    fn conflict_from(&mut self, demand: FormId, failure: usize) -> Result<Conflict, Stop> {
        self.world.has_failed_demand = true;
        let FailedDemand { boxes, needs, proof } = &self.cache.failures(demand)[failure];
        let asserted = boxes.iter().chain([&demand]);
        let mut premises: smallvec::SmallVec<_> =
            asserted.filter_map(|&form| self.trail.find(form, TrailMark::Asserted)).collect();
        let (next, mut returns) = (*proof, self.sketches.nothing());
        for need in needs.clone() {
            if let Some(refuted) = self.trail.find(need, TrailMark::Refuted) {
                premises.push(refuted);
                let next = self.refutation(refuted)?;
                returns = self.sketches.add(Sketch::OnReturn { need, next, others: returns });
            }
        }
        Ok(Conflict { proof: self.sketches.add(Sketch::Enter { demand, next, returns }), premises })
    }

    fn enter_world(&mut self, key @ (demand, _): DemandKey, seeds: Vec<(FormId, Why)>) {
        self.trail.base = self.trail.end();
        let via = self.modality(demand);
        let world = SearchWorld {
            key: Some(key),
            looks_back: self.forms.rules_of(via).look_back().then_some(via),
            number: self.cache.start_world(Some(key), Some(via)),
            ..SearchWorld::root(self.trail.base)
        };
        self.ancestors.push(std::mem::replace(&mut self.world, world));
        seeds.into_iter().for_each(|(form, why)| self.trail.mark(form, why));
        self.assert_globals();
    }

    /// Goes back to the parent, if there is one, and gives the world that was left.
    fn leave_world(&mut self) -> Option<SearchWorld> {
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
            SearchForm::Literal(atom, true) => Some(atom),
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
                    let Some(SearchWorld { key: Some((demand, _)), number, looks_back, .. }) =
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
                    self.cache
                        .add_failure(demand, FailedDemand { boxes: boxes.into(), needs, proof });
                    conflict = self.conflict_from(demand, failure)?;
                }
            }
        }
    }
}
