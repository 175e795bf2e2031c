//! A fair search for a closed tableau with edges.
//!
//! On a branch, it first applies every rule that creates no world and leaves no choice. Then it
//! makes a split, if one is due, and only otherwise creates one world, for the oldest demand. So no
//! rule waits for ever, and every branch closes if the statement is valid. When an item closes
//! without using its first line, its split was needless, and the other items are skipped.

use std::time::Duration;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::proof::{BranchPlace, LineContent, LineSource, SearchLine, Subproof};
use crate::base::{Budget, Stop};
use crate::evidence::frames::{EdgeStore, LawUse, Laws, model_of_branch};
use crate::evidence::{Draft, OpenBranch};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Connective, Form, KripkeModel, Modality, Statement};
use crate::prover::end::SearchEnd;

/// Easy questions are answered before the clock is looked at, and so always in the same way.
const STEPS_OF_A_TURN: usize = 500;

/// A rule that waits, because it splits the branch or creates a world.
#[derive(Clone, Copy)]
enum WaitingRule {
    /// On a disjunction or a diamond.
    Formula(BranchPlace),
    Law(LawUse),
}

/// Rules that wait in order. Those before `next` are done.
#[derive(Default)]
struct RuleQueue {
    items: Vec<WaitingRule>,
    next: usize,
}

const DISJUNCTIONS: usize = 0;
const FRAME_SPLITS: usize = 1;
const DIAMONDS: usize = 2;
const FRAME_WORLDS: usize = 3;

/// A split whose items are being closed.
struct OpenSplit {
    on: WaitingRule,
    closed: Vec<Subproof>,
    /// How large the branch was before it.
    lines: usize,
    edges: usize,
    worlds: u32,
    queues: [(usize, usize); 4],
}

#[derive(Default)]
struct WorldOnBranch {
    /// The edge that first has it.
    creator: Option<BranchPlace>,
    formulas: Vec<BranchPlace>,
}

pub(super) struct Saturation<'a> {
    statement: &'a Statement,
    laws: &'a Laws,
    given: &'a OpenBranch,
    budget: &'a Budget,
    lines: Vec<SearchLine>,
    formulas: FxHashMap<(WorldId, Form), BranchPlace>,
    edges: EdgeStore<BranchPlace>,
    worlds: Vec<WorldOnBranch>,
    /// The consequences of so many lines and worlds have been drawn.
    followed_lines: usize,
    followed_worlds: u32,
    queues: [RuleQueue; 4],
    splits: Vec<OpenSplit>,
    /// The bytes of their closed items.
    held: usize,
    /// Set once the branch is closed.
    end: Option<SearchLine>,
}

impl<'a> Saturation<'a> {
    pub fn new(
        statement: &'a Statement,
        laws: &'a Laws,
        given: &'a OpenBranch,
        budget: &'a Budget,
    ) -> Saturation<'a> {
        let (lines, formulas, edges, worlds, queues, splits, end) = Default::default();
        let (followed_lines, followed_worlds, held) = (0, 0, 0);
        let mut search = Saturation {
            statement,
            laws,
            given,
            budget,
            lines,
            formulas,
            edges,
            worlds,
            followed_lines,
            followed_worlds,
            queues,
            splits,
            held,
            end,
        };
        search.add_worlds(given.origins.len() as u32);
        // Of equal facts the latest is best, since it is the one that a line states.
        for (fact, &(world, form)) in given.facts.iter().enumerate().rev() {
            search.add_formula(world, form, LineSource::Given(Some(fact as u32)), &[]);
        }
        for &(edge, fact) in &given.edges {
            search.add_edge(edge, LineSource::Given(fact), &[]);
        }
        search
    }

    /// Goes on for about `turn`, or until it has an answer.
    pub fn run(&mut self, turn: Duration) -> Result<Option<SearchEnd<Draft, KripkeModel>>, Stop> {
        let deadline = self.budget.time_left().saturating_sub(turn);
        loop {
            for _ in 0..STEPS_OF_A_TURN {
                if let Some(end) = self.step()? {
                    return Ok(Some(end));
                }
            }
            self.budget.poll()?;
            if self.budget.time_left() <= deadline {
                return Ok(None);
            }
        }
    }

    fn step(&mut self) -> Result<Option<SearchEnd<Draft, KripkeModel>>, Stop> {
        let waiting: usize = self.queues.iter().map(|queue| size_of_val(&queue.items[..])).sum();
        let lines = self.lines.len() * (size_of::<SearchLine>() + 32);
        self.budget.watch(
            self.held + waiting + lines + self.edges.bytes() + size_of_val(&self.splits[..]),
        )?;
        if let Some(end) = self.end.take() {
            return Ok(self.go_back(Subproof::of_end(end)).map(SearchEnd::Closed));
        }
        if self.followed_worlds < self.edges.worlds {
            self.followed_worlds += 1;
            self.follow_world(WorldId(self.followed_worlds - 1))?;
        } else if self.followed_lines < self.lines.len() {
            self.followed_lines += 1;
            self.follow_line(self.followed_lines as BranchPlace - 1)?;
        } else if let Some(due) = self.next_due()? {
            self.apply(due);
        } else {
            return Ok(Some(SearchEnd::Open(self.model())));
        }
        Ok(None)
    }

    fn model(&self) -> KripkeModel {
        let true_atoms = self.lines.iter().filter_map(|line| match line.content {
            LineContent::Formula(world, form) => match self.statement.forms.get(form) {
                Connective::Literal(atom, true) => Some((world, atom)),
                _ => None,
            },
            _ => None,
        });
        model_of_branch(&self.edges, true_atoms).0
    }
}

// Adding to the branch.
impl Saturation<'_> {
    fn add_worlds(&mut self, count: u32) {
        self.edges.worlds += count;
        self.worlds.resize_with(self.edges.worlds as usize, WorldOnBranch::default);
    }

    fn add_formula(
        &mut self,
        world: WorldId,
        form: Form,
        source: LineSource,
        needs: &[BranchPlace],
    ) {
        let place = self.lines.len() as BranchPlace;
        if *self.formulas.entry((world, form)).or_insert(place) != place {
            return;
        }
        let own = &mut self.worlds[world.place()];
        own.formulas.push(place);
        let needs = needs.iter().copied().chain(own.creator).collect();
        self.lines.push(SearchLine { content: LineContent::Formula(world, form), source, needs });
        let opposite =
            if form == Form::FALSE { Some(&place) } else { self.formulas.get(&(world, !form)) };
        // The ⊤ of a given edge is no line that says so.
        if let Some(&opposite) = opposite.filter(|_| form != Form::TRUE && self.end.is_none()) {
            let needs = smallvec![opposite, place];
            self.end =
                Some(SearchLine { content: LineContent::End, source: LineSource::Formula, needs });
        }
    }

    fn add_edge(&mut self, edge: WorldEdge, source: LineSource, needs: &[BranchPlace]) {
        if self.edges.has(edge) {
            return;
        }
        let (place, mut needs) = (self.lines.len() as BranchPlace, SmallVec::from_slice(needs));
        for world in
            [edge.from, edge.to].into_iter().filter(|&it| it.place() >= self.given.origins.len())
        {
            let creator = *self.worlds[world.place()].creator.get_or_insert(place);
            needs.extend(Some(creator).filter(|&creator| creator != place));
        }
        self.edges.add(edge, place);
        self.lines.push(SearchLine { content: LineContent::Edge(edge), source, needs });
    }

    /// The lines of its premises, and those that created its worlds.
    fn needs_of(&self, used: LawUse) -> SmallVec<[BranchPlace; 4]> {
        let premises = self.laws.premises_of(used).filter_map(|edge| self.edges.get(edge).copied());
        let worlds = &used.worlds[..self.laws[used.law].rule.variables];
        premises
            .chain(worlds.iter().filter_map(|&world| self.worlds[world.place()].creator))
            .collect()
    }

    fn take_alternative(&mut self, used: LawUse, alternative: usize) {
        let (laws, mut needs, first) = (self.laws, self.needs_of(used), self.lines.len());
        let (used, created) = laws.creating(used, alternative, WorldId(self.edges.worlds));
        self.add_worlds(created);
        for edge in laws.conclusion_of(used, alternative) {
            // The first line makes the choice, and the others rest on it.
            if self.lines.len() > first && !laws[used.law].is_horn() {
                needs.push(first as BranchPlace);
            }
            self.add_edge(edge, LineSource::Law(used, alternative), &needs);
        }
    }
}

// The rules that create no world and leave no choice.
impl Saturation<'_> {
    fn follow_world(&mut self, world: WorldId) -> Result<(), Stop> {
        for &global in &self.statement.globals {
            self.add_formula(world, global, LineSource::Global, &[]);
        }
        self.note(self.laws.using_world(world, &self.edges, |_| true, self.budget)?);
        Ok(())
    }

    fn follow_line(&mut self, place: BranchPlace) -> Result<(), Stop> {
        match self.lines[place as usize].content {
            LineContent::Formula(world, form) => self.follow_formula(place, world, form),
            LineContent::Edge(edge) => {
                for formula in self.worlds[edge.from.place()].formulas.clone() {
                    self.pass_on(formula, edge, place);
                }
                self.note(self.laws.using_edge(edge, &self.edges, |_| true, self.budget)?);
            }
            LineContent::End => {}
        }
        Ok(())
    }

    fn follow_formula(&mut self, place: BranchPlace, world: WorldId, form: Form) {
        let mut along = vec![Modality::IDENTITY];
        match self.statement.forms.get(form) {
            Connective::And(a, b) => {
                self.add_formula(world, a, LineSource::Formula, &[place]);
                self.add_formula(world, b, LineSource::Formula, &[place]);
            }
            Connective::Or(..) => self.queues[DISJUNCTIONS].items.push(WaitingRule::Formula(place)),
            Connective::Dia(..) => self.queues[DIAMONDS].items.push(WaitingRule::Formula(place)),
            Connective::Box(modality, _) => along.push(modality),
            Connective::Constant(_) | Connective::Literal(..) => {}
        }
        let edges = along.into_iter().flat_map(|modality| self.edges.leaving(modality, world));
        for (edge, edge_place) in edges.copied().collect::<Vec<_>>() {
            self.pass_on(place, edge, edge_place);
        }
    }

    /// Takes the operand of a box along an edge, and any formula along an identity.
    fn pass_on(&mut self, formula: BranchPlace, edge: WorldEdge, edge_place: BranchPlace) {
        let (_, form) = self.formula_at(formula);
        let passed = match self.statement.forms.get(form) {
            _ if edge.modality == Modality::IDENTITY => form,
            Connective::Box(modality, operand) if modality == edge.modality => operand,
            _ => return,
        };
        self.add_formula(edge.to, passed, LineSource::Formula, &[formula, edge_place]);
    }

    fn note(&mut self, uses: Vec<LawUse>) {
        for used in uses {
            let law = &self.laws[used.law];
            match &law.rule.alternatives[..] {
                [] => {
                    let (source, needs) = (LineSource::Law(used, 0), self.needs_of(used));
                    self.end.get_or_insert(SearchLine { content: LineContent::End, source, needs });
                }
                _ if !law.is_horn() => {
                    let creates = law.rule.alternatives.iter().any(|one| one.created > 0);
                    self.queues[if creates { FRAME_WORLDS } else { FRAME_SPLITS }]
                        .items
                        .push(WaitingRule::Law(used));
                }
                _ if self.laws.conclusion_of(used, 0).all(|edge| self.edges.has(edge)) => {}
                _ => self.take_alternative(used, 0),
            }
        }
    }

    fn formula_at(&self, place: BranchPlace) -> (WorldId, Form) {
        match self.lines[place as usize].content {
            LineContent::Formula(world, form) => (world, form),
            _ => (WorldId::ROOT, Form::TRUE),
        }
    }
}

// Splits and new worlds.
impl Saturation<'_> {
    fn has(&self, world: WorldId, form: Form) -> bool {
        form == Form::TRUE || self.formulas.contains_key(&(world, form))
    }

    fn is_done(&self, waiting: WaitingRule) -> Result<bool, Stop> {
        let (world, form) = match waiting {
            WaitingRule::Law(used) => return self.laws.is_met(used, &self.edges, self.budget),
            WaitingRule::Formula(place) => self.formula_at(place),
        };
        Ok(match self.statement.forms.get(form) {
            Connective::Or(a, b) => self.has(world, a) || self.has(world, b),
            Connective::Dia(modality, operand) => {
                self.edges.leaving(modality, world).any(|(edge, _)| self.has(edge.to, operand))
            }
            _ => true,
        })
    }

    /// A disjunction with a side that closes at once is no real choice, so it goes first.
    fn is_forced(&self, waiting: WaitingRule) -> bool {
        let WaitingRule::Formula(place) = waiting else { return false };
        let (world, form) = self.formula_at(place);
        let Connective::Or(a, b) = self.statement.forms.get(form) else { return false };
        (self.has(world, !a) || self.has(world, !b)) && !self.has(world, a) && !self.has(world, b)
    }

    fn next_due(&mut self) -> Result<Option<WaitingRule>, Stop> {
        const MOST_LOOKED_AT: usize = 200;
        let RuleQueue { items, next } = &self.queues[DISJUNCTIONS];
        if let Some(&forced) =
            items[*next..].iter().take(MOST_LOOKED_AT).find(|&&one| self.is_forced(one))
        {
            return Ok(Some(forced));
        }
        // A frame condition can ask for worlds without end, so it gets only every third one.
        let creating = if self.edges.worlds.is_multiple_of(3) {
            [FRAME_WORLDS, DIAMONDS]
        } else {
            [DIAMONDS, FRAME_WORLDS]
        };
        for queue in [DISJUNCTIONS, FRAME_SPLITS].into_iter().chain(creating) {
            while let Some(&waiting) = self.queues[queue].items.get(self.queues[queue].next) {
                self.queues[queue].next += 1;
                if !self.is_done(waiting)? {
                    return Ok(Some(waiting));
                }
            }
        }
        Ok(None)
    }

    fn items_of(&self, waiting: WaitingRule) -> usize {
        match waiting {
            WaitingRule::Law(used) => self.laws[used.law].rule.alternatives.len(),
            WaitingRule::Formula(place) => match self.statement.forms.get(self.formula_at(place).1)
            {
                Connective::Or(..) => 2,
                _ => 1,
            },
        }
    }

    fn apply(&mut self, due: WaitingRule) {
        if self.items_of(due) > 1 {
            self.splits.push(OpenSplit {
                on: due,
                closed: Vec::new(),
                lines: self.lines.len(),
                edges: self.edges.entries().len(),
                worlds: self.edges.worlds,
                queues: self.queues.each_ref().map(|queue| (queue.items.len(), queue.next)),
            });
        }
        self.start_item(due, 0);
    }

    fn start_item(&mut self, due: WaitingRule, item: usize) {
        let place = match due {
            WaitingRule::Law(used) => return self.take_alternative(used, item),
            WaitingRule::Formula(place) => place,
        };
        let (from, form) = self.formula_at(place);
        match self.statement.forms.get(form) {
            Connective::Or(a, b) => {
                self.add_formula(from, [a, b][item], LineSource::Formula, &[place])
            }
            Connective::Dia(modality, operand) => {
                let to = WorldId(self.edges.worlds);
                self.add_worlds(1);
                self.add_edge(WorldEdge { from, modality, to }, LineSource::Formula, &[place]);
                self.add_formula(to, operand, LineSource::Formula, &[place]);
            }
            _ => {}
        }
    }

    /// The branch has closed with `proof`. Starts the next item that is needed, or else gives the
    /// whole tableau.
    fn go_back(&mut self, mut proof: Subproof) -> Option<Draft> {
        while let Some(mut split) = self.splits.pop() {
            let is_needed = proof.grow(&self.lines, split.lines);
            self.undo(&split);
            self.held -= split.closed.iter().map(Subproof::bytes).sum::<usize>();
            if !is_needed {
                continue;
            }
            split.closed.push(proof);
            if split.closed.len() < self.items_of(split.on) {
                self.held += split.closed.iter().map(Subproof::bytes).sum::<usize>();
                self.start_item(split.on, split.closed.len());
                self.splits.push(split);
                return None;
            }
            proof = Subproof::of_split(split.closed);
        }
        proof.grow(&self.lines, 0);
        Some(proof.into_draft(self.given, self.laws))
    }

    fn undo(&mut self, split: &OpenSplit) {
        for line in self.lines.drain(split.lines..) {
            if let LineContent::Formula(world, form) = line.content {
                self.formulas.remove(&(world, form));
                self.worlds[world.place()].formulas.pop();
            }
        }
        self.edges.truncate(split.edges, split.worlds);
        self.worlds.truncate(split.worlds as usize);
        (self.followed_lines, self.followed_worlds) = (split.lines, split.worlds);
        for (queue, (length, next)) in self.queues.iter_mut().zip(split.queues) {
            queue.items.truncate(length);
            queue.next = next;
        }
    }
}
