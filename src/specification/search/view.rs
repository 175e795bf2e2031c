//! The steps of a search, in words: for messages, hovers, the trace and the panel.

use std::sync::MutexGuard;

use super::attempts::{EndedSearch, SearchEnding};
use super::notes::print_call;
use super::rules::ProofSearch;
use super::steps::{Inference, KernelRule};
use super::store::StoredFormula;
use crate::base::{Budget, Span};
use crate::modal::NodeId;
use crate::specification::clauses::{ClauseSite, Clerk, Program};
use crate::specification::terms::{Heap, Value};

/// How many of a sequent's latest stored formulas a line of text shows.
pub(super) const STORED_SHOWN: usize = 6;

pub(crate) struct ShownFormula {
    /// `1.1: □p` for a subformula of the theorem in a world, and first-order otherwise.
    pub text: String,
    /// That subformula and the world's prefix.
    pub prefixed: Option<(NodeId, String)>,
}

pub(crate) struct ShownEntry {
    pub index: String,
    pub formula: ShownFormula,
    /// Whether the step decides on it or closes with it.
    pub is_used: bool,
}

pub(crate) struct ShownSequent {
    /// The latest of Θ, and the one that the step uses, in order.
    pub stored: Vec<ShownEntry>,
    pub omitted: usize,
    /// The first of Γ, or the formula in focus.
    pub working: Vec<ShownFormula>,
    pub is_focused: bool,
}

/// Steps go by their numbers, from 0. Each comes after its parent.
pub(crate) struct Viewer<'a> {
    pub(super) searched: &'a EndedSearch,
    pub(super) search: MutexGuard<'a, ProofSearch>,
    pub(super) program: &'a Program,
    pub(super) subformula: Box<dyn Fn(NodeId) -> String + 'a>,
}

impl EndedSearch {
    /// `program` is the one that was run, and `subformula` prints a part of the theorem.
    pub fn viewer<'a>(
        &'a self,
        program: &'a Program,
        subformula: impl Fn(NodeId) -> String + 'a,
    ) -> Viewer<'a> {
        let mut search = self.lock();
        let heap = search.heap();
        (heap.bytes_of_input, heap.bytes_elsewhere) = (heap.bytes(), 0);
        Viewer { searched: self, search, program, subformula: Box::new(subformula) }
    }
}

impl<'a> Viewer<'a> {
    pub fn count(&self) -> usize {
        self.search.steps.len()
    }

    /// By step: the one that it is drawn under. That is its conclusion's, except that the edge
    /// which a diamond needs, and closes at once, makes no fork.
    pub fn drawn_parents(&self) -> Vec<Option<usize>> {
        let steps = &self.search.steps;
        let asks = |step: usize, clerks: &[Clerk]| {
            clerks.iter().any(|&it| steps[step].rule == KernelRule::Asks(it))
        };
        let drawn_parent = |step: usize| {
            let (parent, before) = (steps[step].conclusion.parent as usize, step.checked_sub(1)?);
            let follows_edge = before == parent + 1
                && asks(parent, &[Clerk::AndPos, Clerk::AndPosLeftFirst])
                && asks(before, &[Clerk::Init]);
            Some(if follows_edge { before } else { parent })
        };
        (0..steps.len()).map(drawn_parent).collect()
    }

    /// The step that could not be taken, if the search ended at one.
    pub fn failed_step(&self) -> Option<usize> {
        self.count().checked_sub(1).filter(|_| !matches!(self.searched.ending, SearchEnding::Found))
    }

    /// The part of the evidence that `step` has reached.
    pub fn part(&self, step: usize) -> Option<Span> {
        self.search.solver.parts.span(self.search.steps[step].part)
    }

    pub fn clause(&self, step: usize) -> Option<ClauseSite<'a>> {
        let Inference { rule, clause, .. } = self.search.steps[step];
        let is_answered = matches!(rule, KernelRule::Asks(_)) && self.failed_step() != Some(step);
        is_answered.then(|| self.program.site(clause))
    }

    pub fn rule(&self, step: usize) -> &'static str {
        match self.search.steps[step].rule {
            KernelRule::Asks(Clerk::Cut)
                if self.search.failed_calls.len() > 1 && self.failed_step() == Some(step) =>
            {
                "decide"
            }
            KernelRule::Asks(clerk) => clerk.rule(),
            KernelRule::TrueNeg => "t⁻",
            KernelRule::None => "no rule for",
        }
    }

    /// The rule and what it works on: `decide ⟨line 2, 1: □p⟩`.
    pub fn summary(&mut self, number: usize) -> String {
        let (step, rule) = (self.search.steps[number], self.rule(number));
        let clerk = match step.rule {
            KernelRule::Asks(clerk) if self.failed_step() != Some(number) => Some(clerk),
            _ => None,
        };
        let subject = match (clerk, self.search.theta.get(step.entry)) {
            (Some(Clerk::Cut), _) => self.formula(step.answer(0)).text,
            (Some(Clerk::Decide | Clerk::Store), Some(stored)) => {
                self.entry(stored, false).to_string()
            }
            _ if step.formula == Value::NIL => return rule.to_owned(),
            _ => self.formula(step.formula).text,
        };
        let outcome = match (clerk, self.search.theta.get(step.entry)) {
            (Some(Clerk::Init), Some(stored)) => format!(", with {}", self.entry(stored, false)),
            (Some(Clerk::All), _) => format!(", making {}", self.world(step.made)),
            (Some(Clerk::Some), _) => format!(", at {}", self.world(step.answer(0))),
            (Some(Clerk::OrPos), _) => {
                (if step.goes_right { ", right" } else { ", left" }).to_owned()
            }
            _ => String::new(),
        };
        // A rule that is named after its connective would look like a part of the formula.
        let joint = if rule.is_ascii() { "" } else { "on " };
        format!("{rule} {joint}{subject}{outcome}")
    }

    /// The call of the step's clerk, with what that answered.
    pub fn call(&mut self, number: usize) -> Option<String> {
        let step = self.search.steps[number];
        let KernelRule::Asks(clerk) = step.rule else { return None };
        let is_answered = self.failed_step() != Some(number);
        let mut arguments = vec![step.conclusion.evidence];
        arguments.extend(clerk.is_given_formula().then_some(step.formula));
        Some(self.heap().tentatively(|heap| {
            for answer in 0..(clerk.arity() - arguments.len()) as u32 {
                arguments.push(if is_answered { step.answer(answer) } else { heap.variable() });
            }
            print_call(heap, clerk, &arguments)
        }))
    }

    /// The conclusion of a step, with at most about `most` formulas on each side.
    pub fn sequent(&mut self, number: usize, most: usize) -> ShownSequent {
        let Inference { conclusion, entry, .. } = self.search.steps[number];
        let theta = &self.search.theta;
        let is_own = |used: &StoredFormula| {
            (used.step as usize) < number && self.failed_step() != Some(number)
        };
        let used = theta.get(entry).filter(is_own);
        let mut stored: Vec<StoredFormula> = theta.members(conclusion.theta).take(most).collect();
        stored.extend(used.filter(|used| stored.last().is_some_and(|last| used.step < last.step)));
        let omitted = theta.count(conclusion.theta) - stored.len();
        let show =
            |one: StoredFormula| self.entry(one, used.is_some_and(|used| used.step == one.step));
        let stored = stored.into_iter().rev().map(show).collect();

        let (mut working, mut rest) = (Vec::new(), conclusion.formulas);
        if conclusion.is_focused {
            working.push(self.formula(rest));
        }
        while let &[first, tail] = self.heap().arguments(rest)
            && !conclusion.is_focused
            && working.len() < most
        {
            working.push(self.formula(first));
            rest = tail;
        }
        ShownSequent { stored, omitted, working, is_focused: conclusion.is_focused }
    }

    /// `⊢ ⟨line 1, 1: p⟩ ⇓ 1: □q`
    pub fn sequent_line(&mut self, step: usize) -> String {
        let ShownSequent { stored, omitted, working, is_focused } =
            self.sequent(step, STORED_SHOWN);
        let side = |formulas: Vec<String>| {
            if formulas.is_empty() { "·".to_owned() } else { formulas.join(", ") }
        };
        let more = (omitted > 0).then(|| format!("({omitted} more)"));
        let theta =
            side(more.into_iter().chain(stored.iter().map(ShownEntry::to_string)).collect());
        let arrow = if is_focused { '⇓' } else { '⇑' };
        format!("⊢ {theta} {arrow} {}", side(working.into_iter().map(|one| one.text).collect()))
    }

    /// The heap, with a moment for a term to be reduced in.
    pub(super) fn heap(&mut self) -> &mut Heap {
        let heap = self.search.heap();
        heap.budget = Budget::brief(&Default::default());
        heap
    }

    pub(super) fn entry(&mut self, stored: StoredFormula, is_used: bool) -> ShownEntry {
        ShownEntry {
            index: self.heap().print(stored.index, 60),
            formula: self.formula(stored.formula),
            is_used,
        }
    }

    pub(super) fn world(&mut self, world: Value) -> String {
        self.heap().prefix(world).unwrap_or_else(|| self.heap().print(world, 30))
    }
}

/// `⟨line 2, 1: □p⟩`, as the paper writes a stored formula.
impl std::fmt::Display for ShownEntry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "⟨{}, {}⟩", self.index, self.formula.text)
    }
}
