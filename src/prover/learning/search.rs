//! The search for a model, depth first, one world at a time.
//!
//! A solver proposes a world, and each of its demands is then met by a known world or a new one.
//! A demand that cannot be met gives a lemma, with which the solver proposes another world.

use rustc_hash::FxHashMap;

use super::demands::{Demand, Demands};
use super::frame::PathWorld;
use super::layers::Layers;
use super::point::Points;
use super::sat::Solved;
use super::theory::Theory;
use super::worlds::{KnownWorldId, Pool, SatisfiedWorlds, SuccessorLink};
use crate::base::{Budget, Stop};
use crate::evidence::LemmaId;
use crate::modal::{Form, Modality};

/// Where formulas recur at all depths, a lesson with at most this many members goes to all solvers.
const SHARED_LENGTH: usize = 3;
/// Replacing a large world takes long. So for each this many of its formulas, one more successor
/// is tried after the first that fails, for what else it may teach.
const FORMULAS_PER_EXTRA_TRY: usize = 64;
/// A world that sees itself needs an edge for each modality.
const MOST_MODALITIES_OF_A_POINT: usize = 8;

/// A world that has been satisfied, or a lemma that says why there is none.
pub(super) type WorldAnswer = Result<KnownWorldId, LemmaId>;

/// What to do for the deepest frame.
enum FrameAction {
    Propose,
    MeetDemands,
    Answer(WorldAnswer),
}

pub(super) struct LearningSearch<'a, 'b> {
    pub theory: &'a mut Theory<'b>,
    budget: &'a Budget,
    pub worlds: SatisfiedWorlds,
    pub layers: Layers,
    points: Option<Points>,
    /// The frames above the deepest.
    path: Vec<PathWorld>,
    path_bytes: usize,
    /// The depth that the first frame counts as. At 0 it is the root.
    first_depth: usize,
    frames: u64,
    pub proposals: u64,
    /// The unfinished worlds and those that rest on them, as in Tarjan's search for components.
    provisional: Vec<KnownWorldId>,
    /// By operand: how many frames there had been when its demand failed last.
    failures: FxHashMap<Form, u64>,
}

impl<'a, 'b> LearningSearch<'a, 'b> {
    pub fn new(
        root: Form,
        theory: &'a mut Theory<'b>,
        budget: &'a Budget,
    ) -> LearningSearch<'a, 'b> {
        let layers = Layers::new(root, theory);
        let has_points = !layers.may_loop && theory.all_rules().len() <= MOST_MODALITIES_OF_A_POINT;
        LearningSearch {
            points: has_points.then(|| Points::new(theory)),
            theory,
            budget,
            worlds: SatisfiedWorlds::default(),
            layers,
            path: Vec::new(),
            path_bytes: 0,
            first_depth: 0,
            frames: 0,
            proposals: 0,
            provisional: Vec::new(),
            failures: FxHashMap::default(),
        }
    }

    /// Looks for the root, or else for any world with the formula `alone`. It gives up after
    /// `effort` more proposals, and keeps what it has learned.
    pub fn run(&mut self, alone: Option<Form>, effort: u64) -> Result<Option<WorldAnswer>, Stop> {
        let limit = self.proposals.saturating_add(effort);
        self.first_depth = usize::from(alone.is_some());
        let (mut frame, mut step) =
            (self.new_frame(None, Vec::from_iter(alone)), FrameAction::Propose);
        while self.proposals < limit {
            self.budget.poll()?;
            self.budget.hold_bytes(self.bytes())?;
            step = match step {
                FrameAction::Propose | FrameAction::MeetDemands
                    if self.has_passed(frame.expiry) =>
                {
                    self.abandon(&mut frame)
                }
                FrameAction::Propose => self.propose(&mut frame)?,
                FrameAction::MeetDemands => self.meet_demand(&mut frame)?,
                FrameAction::Answer(answer) => {
                    let rests_on = frame.rests_on;
                    if !self.ascend(&mut frame) {
                        return Ok(Some(answer));
                    }
                    match answer {
                        Ok(world) => frame.link(world, rests_on),
                        Err(core) => self.note_failure(&mut frame, core),
                    }
                    FrameAction::MeetDemands
                }
            };
        }
        while self.ascend(&mut frame) {}
        self.withdraw(&mut frame);
        Ok(None)
    }

    /// Has the solver find a world for `frame`, in place of the last one.
    fn propose(&mut self, frame: &mut PathWorld) -> Result<FrameAction, Stop> {
        self.withdraw(frame);
        if let Some(core) = self.solve(frame)? {
            return Ok(FrameAction::Answer(Err(core)));
        }
        // Its successors are not worth a search before its parent agrees.
        if let Some(via) = frame.via
            && let Some(parent) = self.path.last_mut()
            && !parent.complies(via, &frame.relevant, &mut self.worlds, self.theory)
        {
            return Ok(self.abandon(frame));
        }
        let pool = self.layers.pool(self.depth(), frame.via, self.theory);
        frame.demands = Demands::of(&frame.relevant, pool.cluster, &frame.cuts, self.theory);
        let Demands { legacies, open } = &mut frame.demands;
        open.sort_by_cached_key(|demand| {
            (!legacies[demand.legacy].is_far, self.failures.get(&demand.operand).copied())
        });
        if self.layers.may_loop {
            let world = self.worlds.add(pool, &frame.assumptions, &frame.relevant, self.theory);
            self.worlds.get_mut(world).provisional = Some(self.provisional.len() as u32);
            self.provisional.push(world);
            frame.world = Some(world);
        }
        Ok(FrameAction::MeetDemands)
    }

    /// Gives `frame` its relevant formulas, or else returns the lemma that denies its assumptions.
    fn solve(&mut self, frame: &mut PathWorld) -> Result<Option<LemmaId>, Stop> {
        let depth = self.depth();
        self.proposals += 1;
        self.layers.take(depth, frame, self.theory);
        for lesson in frame.lessons.drain(..) {
            self.budget.tick()?;
            if self.layers.may_loop && self.theory.lemmas().clause(lesson).len() <= SHARED_LENGTH {
                self.layers.share(lesson, self.theory);
            } else {
                self.layers.at(depth).solver.add_lemma(lesson, self.theory);
            }
        }
        let (solver, cuts) = (&mut self.layers.at(depth).solver, &mut frame.cuts);
        cuts.prepare(solver, self.theory);
        let answer =
            solver.solve(&frame.assumptions, &cuts.forms, u64::MAX, self.theory, self.budget)?;
        if answer == Solved::Satisfied {
            let globals = self.theory.globals().iter().map(|&(global, _)| global);
            frame.relevant = solver.relevant(globals.chain(cuts.forms.iter().copied()));
            cuts.choose(&frame.relevant);
        }
        self.layers.count_bytes(depth);
        match answer {
            Solved::Satisfied => Ok(None),
            Solved::Refuted(lemma) => Ok(Some(lemma)),
            Solved::OutOfConflicts => Err(Stop::Timeout),
        }
    }

    /// Links `frame` to a world for its next demand, or else begins the search for one.
    fn meet_demand(&mut self, frame: &mut PathWorld) -> Result<FrameAction, Stop> {
        let demand = match frame.demands.open.last() {
            _ if self.has_passed(frame.deadline) => return Ok(FrameAction::Propose),
            Some(&demand) => demand,
            None if !frame.lessons.is_empty() || frame.is_stale => return Ok(FrameAction::Propose),
            None => return Ok(FrameAction::Answer(Ok(self.finish(frame)))),
        };
        let via = frame.demands.legacies[demand.legacy].modality;
        if self.meets_itself(frame, via, demand) {
            frame.demands.open.pop();
            return Ok(FrameAction::MeetDemands);
        }
        let pool = self.layers.pool(self.depth() + 1, Some(via), self.theory);
        let sieve = &mut frame.demands.legacies[demand.legacy].sieve;
        if let Some(known) = self.worlds.find(pool, sieve, demand.operand, self.theory) {
            let binding = self.worlds.get(known).binding.clone();
            frame.complies(via, &binding, &mut self.worlds, self.theory);
            frame.link(known, self.worlds.get(known).provisional);
            return Ok(FrameAction::MeetDemands);
        }
        let assumptions = frame.demands.assumptions(demand);
        if let Some(point) = self.point(pool, &assumptions)? {
            frame.link(point, None);
            return Ok(FrameAction::MeetDemands);
        }
        let mut child = self.new_frame(Some(via), assumptions);
        child.expiry = frame.expiry.into_iter().chain(frame.deadline).min();
        self.path_bytes += frame.bytes();
        self.path.push(std::mem::replace(frame, child));
        Ok(FrameAction::Propose)
    }

    fn meets_itself(&mut self, frame: &PathWorld, via: Modality, demand: Demand) -> bool {
        let Some(world) = frame.world else { return false };
        self.theory.rules(via).reflexive && self.worlds.holds(world, demand.operand, self.theory)
    }

    /// A new world for the `assumptions` that sees only itself.
    fn point(&mut self, pool: Pool, assumptions: &[Form]) -> Result<Option<KnownWorldId>, Stop> {
        let depth = self.depth();
        let backoff = &mut self.layers.at(depth).points;
        let (Some(points), true) = (&mut self.points, backoff.is_due()) else { return Ok(None) };
        let atoms = points.find(assumptions, self.theory, self.budget)?;
        backoff.record(atoms.is_some());
        let Some(mut relevant) = atoms else { return Ok(None) };
        relevant.extend(assumptions);
        relevant.sort_unstable();
        relevant.dedup();
        let world = self.worlds.add(pool, assumptions, &relevant, self.theory);
        let modalities = (0..self.theory.all_rules().len() as u32).map(Modality);
        let links = modalities.map(|modality| SuccessorLink { modality, is_far: false, to: world });
        self.worlds.finish(world, &mut Vec::from_iter(links));
        Ok(Some(world))
    }

    /// The lemma `core` rules out a successor for the present demand.
    fn note_failure(&mut self, frame: &mut PathWorld, core: LemmaId) {
        let Some(demand) = frame.demands.open.pop() else { return };
        self.failures.insert(demand.operand, self.frames);
        let extra_tries = (frame.relevant.len() / FORMULAS_PER_EXTRA_TRY) as u64;
        frame.deadline.get_or_insert(self.proposals + extra_tries);
        if !self.theory.lemmas().clause(core).contains(&!demand.operand) {
            // The boxes are to blame, so the other successors would fail alike.
            frame.deadline = Some(0);
        }
        frame.lessons.push(frame.demands.refute(demand, core, self.theory));
    }

    fn finish(&mut self, frame: &mut PathWorld) -> KnownWorldId {
        let pool = self.layers.pool(self.depth(), frame.via, self.theory);
        let add = || self.worlds.add(pool, &frame.assumptions, &frame.relevant, self.theory);
        let world = frame.world.unwrap_or_else(add);
        self.worlds.finish(world, &mut frame.links);
        if let Some(place) = self.worlds.get(world).provisional
            && frame.rests_on.is_none_or(|first| first >= place)
        {
            frame.rests_on = None;
            for settled in self.provisional.drain(place as usize..) {
                self.worlds.get_mut(settled).provisional = None;
            }
        }
        world
    }

    /// Gives up the proposal of `frame`, and the worlds that may rest on it.
    fn withdraw(&mut self, frame: &mut PathWorld) {
        if let Some(world) = frame.world.take()
            && let Some(place) = self.worlds.get(world).provisional
        {
            for world in self.provisional.drain(place as usize..) {
                self.worlds.give_up(world);
            }
        }
        frame.links.clear();
        (frame.is_stale, frame.rests_on, frame.deadline) = (false, None, None);
    }

    /// Leaves a demand unmet, of a parent whose proposal is going to be replaced anyway.
    fn abandon(&mut self, frame: &mut PathWorld) -> FrameAction {
        self.withdraw(frame);
        self.ascend(frame);
        frame.demands.open.pop();
        FrameAction::MeetDemands
    }

    fn has_passed(&self, deadline: Option<u64>) -> bool {
        deadline.is_some_and(|deadline| self.proposals >= deadline)
    }

    fn new_frame(&mut self, via: Option<Modality>, assumptions: Vec<Form>) -> PathWorld {
        self.frames += 1;
        PathWorld { number: self.frames, via, assumptions, ..PathWorld::default() }
    }

    /// Replaces `frame` by its parent, if it has one.
    fn ascend(&mut self, frame: &mut PathWorld) -> bool {
        let Some(parent) = self.path.pop() else { return false };
        self.path_bytes -= parent.bytes();
        *frame = parent;
        true
    }

    fn depth(&self) -> usize {
        self.first_depth + self.path.len()
    }

    fn bytes(&self) -> usize {
        let points = self.points.as_ref().map_or(0, Points::bytes);
        self.path_bytes + self.layers.bytes + points + self.worlds.bytes() + self.theory.bytes()
    }
}
