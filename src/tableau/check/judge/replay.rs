//! Takes the steps of a draft on a branch, as if they had been written.

use rustc_hash::FxHashMap;

use super::elaborate::{Elaborator, NewLine, Split};
use super::show_edges::EdgeSource;
use crate::evidence::frames::LawUse;
use crate::evidence::{Draft, DraftStep, FrameStep};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::Form;
use crate::tableau::check::branch::{FactId, Key, Mark, Rule, Step, Target, Written};

/// An item of a split that is still to come.
#[derive(Clone, Copy)]
struct DraftItem {
    /// `None` for a split on a frame condition, which the item's first edge names.
    split: Option<Split>,
    number: usize,
    mark: Mark,
    /// How many worlds the draft had created before the split.
    created: usize,
}

pub(super) struct DraftReplay<'r, 'a> {
    elaborator: &'r mut Elaborator<'a>,
    draft: &'r Draft,
    /// By step of the draft, its fact.
    facts: Vec<Option<FactId>>,
    /// By world of the draft, its number on the branch; and the worlds that steps have created.
    worlds: FxHashMap<WorldId, WorldId>,
    created: Vec<WorldId>,
    /// The next item to come is last.
    waiting: Vec<DraftItem>,
}

impl<'r, 'a> DraftReplay<'r, 'a> {
    /// The rule of each step of `draft`. `None` if one has no rule.
    pub fn run(elaborator: &'r mut Elaborator<'a>, draft: &'r Draft) -> Option<Vec<Option<Rule>>> {
        let facts: Vec<Option<FactId>> = elaborator.branch.fact_ids().map(Some).collect();
        let worlds = elaborator.branch.worlds.indices().map(|world| (world, world)).collect();
        let (mut rules, ends) = (vec![None; facts.len()], draft.subtree_ends());
        let mut replay = DraftReplay {
            elaborator,
            draft,
            facts,
            worlds,
            created: Vec::new(),
            waiting: Vec::new(),
        };
        let mut starts_item = false;
        for (at, &step) in draft.steps.iter().enumerate().skip(rules.len()) {
            let item = if starts_item { Some(replay.next_item()?) } else { None };
            let (fact, rule) = match (step, item) {
                (DraftStep::Line { .. }, Some(DraftItem { split, number, .. })) => {
                    let fact = replay.elaborator.enter(split?, number, Written::Nowhere, None);
                    (Some(fact), Some(split?.step.rule))
                }
                (DraftStep::Line { world, form, from }, None) => replay.line(world, form, from)?,
                (DraftStep::Edge(place), item) => {
                    replay.edge(&draft.frame_steps[place as usize], item.is_some())?
                }
                (DraftStep::Split(items), _) => {
                    replay.split(
                        items,
                        [*draft.steps.get(at + 1)?, *draft.steps.get(ends[at + 1])?],
                    )?;
                    (None, None)
                }
                (DraftStep::Close(pair), _) => {
                    replay.elaborator.close([replay.fact(pair[0])?, replay.fact(pair[1])?]);
                    (None, Some(Rule::Close))
                }
                (DraftStep::Excluded(place), _) => {
                    let (used, _) = draft.frame_steps[place as usize].law?;
                    replay.elaborator.apply_law(replay.on_branch(used)?);
                    (None, Some(Rule::Close))
                }
                (DraftStep::Given { .. }, _) => return None,
            };
            starts_item = fact.is_none();
            replay.facts.push(fact);
            rules.push(rule);
        }
        Some(rules)
    }

    fn fact(&self, step: u32) -> Option<FactId> {
        self.facts[step as usize]
    }

    fn world(&self, of_draft: WorldId) -> Option<WorldId> {
        self.worlds.get(&of_draft).copied()
    }

    fn note_world(&mut self, of_draft: WorldId, on_branch: WorldId) {
        self.worlds.insert(of_draft, on_branch);
        self.created.push(of_draft);
    }

    fn on_branch(&self, mut used: LawUse) -> Option<LawUse> {
        let variables = self.elaborator.branch.relations.laws[used.law].rule.variables;
        for world in &mut used.worlds[..variables] {
            *world = self.world(*world)?;
        }
        Some(used)
    }

    fn next_item(&mut self) -> Option<DraftItem> {
        let item = self.waiting.pop()?;
        self.elaborator.branch.undo(item.mark);
        for world in self.created.drain(item.created..) {
            self.worlds.remove(&world);
        }
        Some(item)
    }

    /// `heads` are the first steps of the first two items.
    fn split(&mut self, items: u32, heads: [DraftStep; 2]) -> Option<()> {
        let mut split = None;
        if let [
            DraftStep::Line { world, form: first, from },
            DraftStep::Line { form: second, .. },
        ] = heads
        {
            let (world, sides) = (self.world(world)?, [first, second]);
            let step = match from {
                Some(from) => self.elaborator.branch.splits(self.fact(from)?, world, sides)?,
                None => Step::alone(Rule::Cut),
            };
            split = Some(Split { step, world, sides, is_cited: true });
        }
        let (mark, created) = (self.elaborator.mark(), self.created.len());
        self.waiting.extend((0..items as usize).rev().map(|number| DraftItem {
            split,
            number,
            mark,
            created,
        }));
        Some(())
    }

    fn line(
        &mut self,
        world: WorldId,
        form: Form,
        from: Option<u32>,
    ) -> Option<(Option<FactId>, Option<Rule>)> {
        let stem = self.draft.origins[world.place()].and_then(|origin| self.world(origin.parent));
        let target = self.world(world).map_or(Target::New { stem }, Target::Used);
        let step = match from {
            Some(from) => self.elaborator.branch.gives(self.fact(from)?, target, form)?,
            None => self.elaborator.branch.infer(target, form)?,
        };
        let line = NewLine { target, prefix: None, form, written: Written::Nowhere, number: None };
        let fact = self.elaborator.take(step, line);
        if matches!(target, Target::New { .. }) {
            self.note_world(world, self.elaborator.branch.fact(fact).world);
        }
        Some((Some(fact), Some(step.rule)))
    }

    fn edge(
        &mut self,
        step: &FrameStep,
        starts_item: bool,
    ) -> Option<(Option<FactId>, Option<Rule>)> {
        let edge = step.edge?;
        let Some((used, alternative)) = step.law else {
            let source = EdgeSource::Creator(self.fact(*step.cites.first()?)?);
            let (fact, created) =
                self.elaborator.take_edge(source, [None; 2], Written::Nowhere, None);
            self.note_world(edge.to, created.to);
            return Some((Some(fact), Some(Rule::Diamond)));
        };
        let on_branch = |replay: &Self| {
            Some(WorldEdge { from: replay.world(edge.from)?, to: replay.world(edge.to)?, ..edge })
        };
        let is_granted =
            on_branch(self).is_some_and(|edge| self.elaborator.branch.has(Key::Granted(edge)));
        if starts_item || !is_granted {
            let taken = self.elaborator.take_alternative(self.on_branch(used)?, alternative);
            let rule = &self.elaborator.branch.relations.laws[used.law].rule;
            for variable in rule.variables..rule.variables + rule.alternatives[alternative].created
            {
                self.note_world(used.worlds[variable], taken.worlds[variable]);
            }
        }
        let source = EdgeSource::Known(on_branch(self)?);
        let (fact, _) = self.elaborator.take_edge(source, [None; 2], Written::Nowhere, None);
        Some((Some(fact), Some(Rule::of_law(&self.elaborator.branch.relations.laws[used.law]))))
    }
}
