//! Fills a hole: the prover drafts the lines, and they are judged and elaborated like any others.

use super::branch::{FactId, Key, Written};
use super::elaborate::{Elaborator, NewLine, Split};
use super::outcome::Filled;
use super::rules::{Rule, Step, Target};
use super::walk::Walk;
use crate::base::text::counted;
use crate::base::{Budget, Code, Detail, Stop};
use crate::evidence::{Countermodel, Draft, DraftStep};
use crate::prover;
use crate::prover::Closure;
use crate::tableau::problem::PrefixId;

/// What the search makes of a branch.
pub(super) enum Searched {
    /// The script closes the branch. The rules are those of the draft's steps.
    Closed(Draft, Vec<Option<Rule>>),
    Open(Box<Countermodel>),
    Bug,
}

impl Walk<'_> {
    pub fn fill(&mut self, row: usize) -> Result<(), Stop> {
        // Below a wrong line, neither a proof nor a model would say anything.
        if self.branch().has(Key::Flawed) {
            return Ok(());
        }
        let (span, given) = (self.tableau.rows[row].span, self.branch().facts.raw.clone());
        let worlds = self
            .branch()
            .worlds
            .iter()
            .map(|world| world.prefix.unwrap_or(PrefixId::ROOT))
            .collect();
        match self.elaborator.search(self.budget)? {
            Searched::Closed(draft, rules) => {
                let lines = draft
                    .steps
                    .iter()
                    .filter(|step| matches!(step, DraftStep::Line { .. }))
                    .count();
                self.diagnostics.add(Code::Hole, span, || match lines {
                    0 => "this hole can be filled: the branch is closed already".to_owned(),
                    _ => {
                        format!("this hole can be filled, with {}", counted(lines, "line", "lines"))
                    }
                });
                self.held += size_of_val(&given[..]) + size_of_val(&draft.steps[..]);
                self.budget.hold_bytes(self.held + self.elaborator.script.bytes())?;
                self.outcome.filled.push(Filled { row, draft, given, worlds, rules });
            }
            Searched::Open(model) => {
                let message = "no tableau closes this branch, since the theorem is false; this is a countermodel";
                self.diagnostics.add(Code::UnfillableHole, span, || {
                    Detail::new(format!("{message}{}", model.lines()))
                });
                self.outcome.countermodel.get_or_insert(*model);
            }
            Searched::Bug => {
                let message =
                    "the search for this hole gave a wrong answer, which is a bug in modalcert";
                self.diagnostics.add(Code::KernelRefused, span, || message);
            }
        }
        Ok(())
    }
}

impl Elaborator<'_> {
    pub fn search(&mut self, budget: &Budget) -> Result<Searched, Stop> {
        let statement = self.branch.statement;
        Ok(match prover::close_branch(statement, &self.branch.to_open(), budget)? {
            Closure::Closed(draft) => {
                self.replay(&draft).map_or(Searched::Bug, |rules| Searched::Closed(draft, rules))
            }
            Closure::Open(model) => {
                let verified = Countermodel::verify(model, statement, budget)?;
                verified.map(Box::new).map_or(Searched::Bug, Searched::Open)
            }
            Closure::Lost => Searched::Bug,
        })
    }

    /// Takes the steps of `draft`, and gives the rule of each. `None` if one has no rule.
    fn replay(&mut self, draft: &Draft) -> Option<Vec<Option<Rule>>> {
        let given = self.branch.facts.len();
        let mut facts: Vec<Option<FactId>> = self.branch.fact_ids().map(Some).collect();
        let mut rules = vec![None; given];
        // By world of the draft: its number on the branch.
        let mut worlds: Vec<Option<u32>> = vec![None; draft.origins.len()];
        for world in 0..self.branch.worlds.len() {
            worlds[world] = Some(world as u32);
        }
        let (ends, mut created) = (draft.subtree_ends(), Vec::new());
        // The splits whose second item is still to come, and the item that the next line starts.
        let (mut waiting, mut item) = (Vec::new(), None);
        for (at, &step) in draft.steps.iter().enumerate().skip(given) {
            let (mut fact, mut rule) = (None, None);
            match (step, item.take()) {
                (DraftStep::Line { .. }, Some((split, number))) => {
                    fact = Some(self.enter(split, number, Written::Nowhere, None));
                    rule = Some(split.step.rule);
                }
                (DraftStep::Line { world, form, from }, None) => {
                    let known = |world: u32| worlds[world as usize];
                    let stem =
                        draft.origins[world as usize].and_then(|origin| known(origin.parent));
                    let target = known(world).map_or(Target::New { stem }, Target::Used);
                    let step = match from {
                        Some(from) => self.branch.gives(facts[from as usize]?, target, form)?,
                        None => self.branch.infer(target, form)?,
                    };
                    let id = self.take(
                        step,
                        NewLine {
                            target,
                            prefix: None,
                            form,
                            written: Written::Nowhere,
                            number: None,
                        },
                    );
                    if matches!(target, Target::New { .. }) {
                        worlds[world as usize] = Some(self.branch.fact(id).world);
                        created.push(world);
                    }
                    (fact, rule) = (Some(id), Some(step.rule));
                }
                (DraftStep::Split, _) => {
                    let heads = [*draft.steps.get(at + 1)?, *draft.steps.get(ends[at + 1])?];
                    let [
                        DraftStep::Line { world, form: first, from },
                        DraftStep::Line { form: second, .. },
                    ] = heads
                    else {
                        return None;
                    };
                    let (world, sides) = (worlds[world as usize]?, [first, second]);
                    let step = match from {
                        Some(from) => self.branch.splits(facts[from as usize]?, world, sides)?,
                        None => Step::alone(Rule::Cut),
                    };
                    let split = Split { step, world, sides, is_cited: true };
                    waiting.push((split, self.mark(), created.len()));
                    item = Some((split, 0));
                }
                (DraftStep::Close(pair), _) => {
                    self.close([facts[pair[0] as usize]?, facts[pair[1] as usize]?]);
                    rule = Some(Rule::Close);
                    if let Some((split, mark, kept)) = waiting.pop() {
                        self.branch.undo(mark);
                        created.drain(kept..).for_each(|world| worlds[world as usize] = None);
                        item = Some((split, 1));
                    }
                }
                (DraftStep::Given { .. }, _) => return None,
            }
            facts.push(fact);
            rules.push(rule);
        }
        Some(rules)
    }
}
