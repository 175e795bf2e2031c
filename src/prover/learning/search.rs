//! The search for a model, depth first, one world at a time.
//!
//! A solver proposes a world, and each of its demands is then met by a known world or a new one.
//! A demand that cannot be met gives a lemma, with which the solver proposes another world.

use rustc_hash::FxHashMap;

use super::cuts::{Cuts, Need};
use super::demands::{Demand, Demands};
use super::sat::Solver;
use super::theory::Theory;
use super::worlds::{Link, Pool, WorldId, Worlds};
use crate::base::{Budget, Stop, bytes_of};
use crate::modal::{Form, Modality};
use crate::proof::LemmaId;
use crate::prover::rules::Rules;

/// Worlds whose depths differ by this much share a solver.
const LAYERS: usize = 256;

/// A lemma that one solver learns goes to the other too, if it has at most this many members.
const SHARED_LENGTH: usize = 3;

/// A world that has been satisfied, or a lemma that says why there is none.
pub(super) type Answer = Result<WorldId, LemmaId>;

/// A world on the path from the root.
#[derive(Default)]
struct Frame {
    /// No other frame has this number.
    number: u64,
    /// The modality of the edge that leads here.
    via: Option<Modality>,
    assumptions: Vec<Form>,
    cuts: Cuts,
    /// So many of the cuts' needs went into the present proposal.
    prepared: usize,

    // The present proposal.
    relevant: Vec<Form>,
    demands: Demands,
    links: Vec<Link>,
    /// Whether a successor has a need that it does not meet.
    is_stale: bool,
    /// If worlds may loop, it is known to others before it is finished.
    world: Option<WorldId>,
    /// The first provisional world that it rests on.
    rests_on: Option<u32>,
}

/// A solver, and the frame that used it last.
struct Layer {
    solver: Solver,
    user: u64,
    bytes: usize,
}

/// What to do for the deepest frame.
enum Step {
    Propose,
    MeetDemands,
    Answer(Answer),
}

pub(super) struct Search<'a, 'b> {
    pub theory: &'a mut Theory<'b>,
    budget: &'a Budget,
    pub worlds: Worlds,
    /// The root has the first to itself.
    layers: Vec<Layer>,
    /// Whether a world's formulas can recur below it. If not, as in K, each depth has formulas of
    /// its own, and so a solver of its own, whose trail outlasts the search of the successors.
    may_loop: bool,
    path: Vec<Frame>,
    /// The depth that the first frame counts as. At 0 it is the root.
    first_depth: usize,
    frames: u64,
    pub proposals: u64,
    /// The unfinished worlds and those that rest on them, as in Tarjan's search for components.
    provisional: Vec<WorldId>,
    /// By operand: how many frames there had been when its demand failed last.
    failures: FxHashMap<Form, u64>,
    /// The memory of the solvers, and of the frames above the deepest.
    bytes: usize,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(root: Form, theory: &'a mut Theory<'b>, budget: &'a Budget) -> Search<'a, 'b> {
        let recurs = |rules: &Rules| rules.reflexive || rules.transitive || rules.look_back();
        Search {
            may_loop: !theory.globals().is_empty() || theory.all_rules().iter().any(recurs),
            layers: vec![Layer { solver: Solver::new(Some(root), theory), user: 0, bytes: 0 }],
            theory,
            budget,
            worlds: Worlds::default(),
            path: Vec::new(),
            first_depth: 0,
            proposals: 0,
            frames: 0,
            provisional: Vec::new(),
            failures: FxHashMap::default(),
            bytes: 0,
        }
    }

    /// Looks for the root, or else for any world with the formula `alone`. It gives up after
    /// `effort` more proposals, and keeps what it has learned.
    pub fn run(&mut self, alone: Option<Form>, effort: u64) -> Result<Option<Answer>, Stop> {
        let limit = self.proposals.saturating_add(effort);
        self.first_depth = usize::from(alone.is_some());
        let (mut frame, mut step) = (self.new_frame(None, Vec::from_iter(alone)), Step::Propose);
        while self.proposals < limit {
            self.budget.watch(self.bytes + self.worlds.bytes() + self.theory.bytes())?;
            step = match step {
                Step::Propose => self.propose(&mut frame)?,
                Step::MeetDemands => self.meet_demands(&mut frame)?,
                Step::Answer(answer) => {
                    let rests_on = frame.rests_on;
                    if !self.ascend(&mut frame) {
                        return Ok(Some(answer));
                    }
                    self.receive(&mut frame, answer, rests_on)
                }
            };
        }
        while self.ascend(&mut frame) {}
        self.withdraw(&mut frame);
        Ok(None)
    }

    /// Gives every solver a lemma.
    pub fn share(&mut self, lemma: LemmaId) {
        for layer in &mut self.layers {
            layer.solver.add_lemma(lemma, self.theory);
        }
    }

    fn new_frame(&mut self, via: Option<Modality>, assumptions: Vec<Form>) -> Frame {
        self.frames += 1;
        Frame { number: self.frames, via, assumptions, ..Frame::default() }
    }

    fn depth(&self) -> usize {
        self.first_depth + self.path.len()
    }

    /// Has the solver find a world for `frame`, in place of the last one.
    fn propose(&mut self, frame: &mut Frame) -> Result<Step, Stop> {
        self.withdraw(frame);
        self.proposals += 1;
        let layer = self.take_layer(frame);
        let (layer, theory) = (&mut self.layers[layer], &mut *self.theory);
        frame.prepared = frame.cuts.prepare(frame.prepared, &mut layer.solver, theory);
        let answer =
            layer.solver.solve(&frame.assumptions, &frame.cuts.forms, theory, self.budget)?;
        self.bytes = self.bytes - layer.bytes + layer.solver.bytes();
        layer.bytes = layer.solver.bytes();
        if let Err(core) = answer {
            return Ok(Step::Answer(Err(core)));
        }
        let globals = theory.globals().iter().map(|&(global, _)| global);
        frame.relevant = layer.solver.relevant(globals.chain(frame.cuts.forms.iter().copied()));
        frame.cuts.choose(&frame.relevant);

        // Its successors are not worth a search before its parent agrees.
        if let Some(via) = frame.via
            && let Some(parent) = self.path.last_mut()
            && !parent.complies(via, &frame.relevant, &mut self.worlds, theory)
        {
            self.ascend(frame);
            frame.demands.open.pop();
            return Ok(Step::MeetDemands);
        }
        let pool = self.pool(self.depth(), frame.via);
        frame.demands = Demands::of(&frame.relevant, pool.cluster, &frame.cuts, self.theory);
        let Demands { legacies, open } = &mut frame.demands;
        open.sort_by_cached_key(|demand| {
            (!legacies[demand.legacy].is_far, self.failures.get(&demand.operand).copied())
        });
        if self.may_loop {
            let world = self.worlds.add(pool, &frame.assumptions, &frame.relevant, self.theory);
            self.worlds.get_mut(world).provisional = Some(self.provisional.len() as u32);
            self.provisional.push(world);
            frame.world = Some(world);
        }
        Ok(Step::MeetDemands)
    }

    /// Links `frame` to known worlds, until a demand needs a new one.
    fn meet_demands(&mut self, frame: &mut Frame) -> Result<Step, Stop> {
        let mut assumptions = Vec::new();
        while let Some(&demand) = frame.demands.open.last() {
            self.budget.tick()?;
            let via = frame.demands.legacies[demand.legacy].modality;
            if self.meets_itself(frame, via, demand) {
                frame.demands.open.pop();
                continue;
            }
            frame.demands.assumptions(demand, &mut assumptions);
            let pool = self.pool(self.depth() + 1, Some(via));
            let Some(known) = self.worlds.find(pool, &assumptions, self.theory) else {
                let child = self.new_frame(Some(via), assumptions);
                self.bytes += frame.bytes();
                self.path.push(std::mem::replace(frame, child));
                return Ok(Step::Propose);
            };
            let binding = self.worlds.get(known).binding.clone();
            frame.complies(via, &binding, &mut self.worlds, self.theory);
            frame.link(known, self.worlds.get(known).provisional);
        }
        Ok(if frame.is_stale { Step::Propose } else { Step::Answer(Ok(self.finish(frame))) })
    }

    fn meets_itself(&mut self, frame: &Frame, via: Modality, demand: Demand) -> bool {
        self.theory.rules(via).reflexive
            && frame
                .world
                .is_some_and(|world| self.worlds.holds(world, demand.operand, self.theory))
    }

    /// Hands `frame` the answer to its present demand.
    fn receive(&mut self, frame: &mut Frame, answer: Answer, rests_on: Option<u32>) -> Step {
        match (answer, frame.demands.open.last()) {
            (Err(core), Some(&demand)) => {
                self.failures.insert(demand.operand, self.frames);
                let lemma = frame.demands.refute(demand, core, self.theory);
                let layer = self.take_layer(frame);
                if self.may_loop && self.theory.lemmas().clause(lemma).len() <= SHARED_LENGTH {
                    self.share(lemma);
                } else {
                    self.layers[layer].solver.add_lemma(lemma, self.theory);
                }
                Step::Propose
            }
            (Ok(world), _) => {
                frame.link(world, rests_on);
                Step::MeetDemands
            }
            (Err(_), None) => Step::Propose,
        }
    }

    /// Replaces `frame` by its parent, if it has one.
    fn ascend(&mut self, frame: &mut Frame) -> bool {
        let Some(parent) = self.path.pop() else { return false };
        self.bytes -= parent.bytes();
        *frame = parent;
        true
    }

    fn finish(&mut self, frame: &mut Frame) -> WorldId {
        let pool = self.pool(self.depth(), frame.via);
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
    fn withdraw(&mut self, frame: &mut Frame) {
        if let Some(place) = frame.world.take().and_then(|world| self.worlds.get(world).provisional)
        {
            for world in self.provisional.drain(place as usize..) {
                self.worlds.give_up(world);
            }
        }
        frame.links.clear();
        (frame.is_stale, frame.rests_on) = (false, None);
    }

    /// The number of the layer for the deepest frame, whose solver is ready for it.
    fn take_layer(&mut self, frame: &Frame) -> usize {
        let number = self.layer_at(self.depth());
        if number == self.layers.len() {
            self.layers.push(Layer { solver: Solver::new(None, self.theory), user: 0, bytes: 0 });
        }
        let layer = &mut self.layers[number];
        if std::mem::replace(&mut layer.user, frame.number) != frame.number
            && !frame.relevant.is_empty()
        {
            layer.solver.return_to(&frame.relevant);
        }
        number
    }

    fn layer_at(&self, depth: usize) -> usize {
        match depth {
            0 => 0,
            _ if self.may_loop => 1,
            _ => 1 + (depth - 1) % LAYERS,
        }
    }

    fn pool(&self, depth: usize, via: Option<Modality>) -> Pool {
        Pool {
            layer: if self.may_loop { 0 } else { self.layer_at(depth) },
            cluster: via.filter(|&via| self.theory.rules(via).euclidean),
        }
    }
}

impl Frame {
    /// Meets the present demand.
    fn link(&mut self, to: WorldId, rests_on: Option<u32>) {
        if let Some(demand) = self.demands.open.pop() {
            let legacy = &self.demands.legacies[demand.legacy];
            self.links.push(Link { modality: legacy.modality, is_far: legacy.is_far, to });
            self.rests_on = self.rests_on.into_iter().chain(rests_on).min();
        }
    }

    /// Whether this world has all that a successor with `forms` needs. It cuts on what it lacks.
    fn complies(
        &mut self,
        via: Modality,
        forms: &[Form],
        worlds: &mut Worlds,
        theory: &Theory,
    ) -> bool {
        let Some(world) = self.world.filter(|_| theory.rules(via).look_back()) else { return true };
        let mut complies = true;
        for need in forms.iter().flat_map(|&form| Need::of(form, via, theory)).flatten() {
            let is_met = match need {
                Need::Operand(form) | Need::Same(form) => worlds.holds(world, form, theory),
                Need::Boxed(form) => self.cuts.is_in_cluster(via, form, theory),
            };
            if !is_met {
                self.cuts.add(via, need);
                complies = false;
            }
        }
        self.is_stale |= !complies;
        complies
    }

    /// An estimate, which does not change while the frame waits for a successor.
    fn bytes(&self) -> usize {
        size_of::<Frame>() + bytes_of::<Form>(self.assumptions.len() + 6 * self.relevant.len())
    }
}
