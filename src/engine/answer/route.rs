//! The choice of prover and language.
//!
//! Where the user asks for no evidence, the tableau prover's proofs are preferred: they are in
//! Checkers' language, or readable. The learning prover decides more, so both get to try. The
//! tableau prover has a head start, so that easy questions always get the same answer.
//!
//! Where the user asks for evidence that only the tableau prover writes, the other may still find a
//! countermodel.
//!
//! Here they take turns. A host that has threads lets them run at once, by the same [`Contest`].

use std::collections::VecDeque;
use std::time::Duration;

use super::task::{EvidenceKind, Finding, GaveUp, Task};
use super::{document, module};
use crate::base::{Budget, Limits, Stop};
use crate::checkers::write::Evidence;

const HEAD_START: Duration = Duration::from_millis(250);

/// Nobody reads a longer tableau, and lemmas are checked faster.
const MOST_READABLE_LINES: usize = 2000;

pub(crate) type Attempt = Result<Finding, GaveUp>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prover {
    Tableau,
    Learning,
}

impl Task<'_> {
    pub fn run(self, budget: &Budget) -> Result<Finding, GaveUp> {
        match Contest::new(self) {
            Some(contest) => contest.take_turns(budget),
            None => document::by_lemmas(self, budget),
        }
    }

    /// The statement alone, with a hole for its proof, in the language of the evidence.
    pub fn stated(self, limits: &Limits) -> Result<String, GaveUp> {
        match self.evidence {
            Some(kind) if kind.is_of_documents() => Ok(document::stated(self)),
            None if module::obstacle(self.question).is_some() => Ok(document::stated(self)),
            _ => module::stated(self, limits),
        }
    }
}

/// A question that both provers try.
#[derive(Clone, Copy)]
pub(crate) struct Contest<'a> {
    task: Task<'a>,
    is_for_checkers: bool,
}

impl<'a> Contest<'a> {
    /// `None` if lemmas or axioms are asked for, which one prover alone is best at.
    pub fn new(task: Task<'a>) -> Option<Contest<'a>> {
        let is_for_checkers = module::obstacle(task.question).is_none();
        let needs_lemmas =
            matches!(task.evidence, Some(EvidenceKind::Lemmas | EvidenceKind::Axioms));
        (!needs_lemmas).then_some(Contest { task, is_for_checkers })
    }

    /// How long the tableau prover works alone.
    pub fn head_start(budget: &Budget) -> Duration {
        HEAD_START.min(budget.time_left() / 4)
    }

    /// A search cannot be paused, so each turn starts afresh, and is twice as long as the last.
    fn take_turns(self, budget: &Budget) -> Attempt {
        let first_turn = Contest::head_start(budget);
        let mut queue =
            VecDeque::from([(Prover::Tableau, first_turn), (Prover::Learning, first_turn)]);
        let mut best = None;
        while let Some((prover, turn)) = queue.pop_front() {
            let left = budget.time_left();
            let timeout = if queue.is_empty() { left } else { turn.min(left) };
            let own = Budget::new(Limits { timeout, ..budget.limits }, budget.cancel().clone());
            match self.attempt(prover, &own) {
                attempt if self.is_final(prover, &attempt) => return attempt,
                Err(GaveUp::Stopped(Stop::Cancelled)) => return Err(Stop::Cancelled.into()),
                Err(GaveUp::Stopped(Stop::Timeout)) if timeout < left => {
                    queue.push_back((prover, turn.saturating_mul(2)));
                }
                attempt => best = Some(Contest::better(best, attempt)),
            }
        }
        best.unwrap_or(Err(Stop::Timeout.into()))
    }

    pub fn attempt(self, prover: Prover, budget: &Budget) -> Attempt {
        let task = self.task;
        match (prover, task.evidence) {
            (Prover::Learning, None) => document::by_lemmas(task, budget),
            (Prover::Learning, Some(_)) => document::only_a_model(task, budget),
            (_, Some(EvidenceKind::Essential)) => module::decide(task, Evidence::Essential, budget),
            (_, Some(EvidenceKind::Detailed)) => module::decide(task, Evidence::Detailed, budget),
            (_, None) if self.is_for_checkers => module::decide(task, Evidence::Detailed, budget),
            (_, Some(EvidenceKind::Sequents)) => document::by_sequents(task, budget),
            _ => document::by_tableau(task, budget),
        }
    }

    /// Whether the other prover has nothing better to offer.
    pub fn is_final(self, prover: Prover, attempt: &Attempt) -> bool {
        let is_asked_for = prover == Prover::Tableau && self.task.evidence.is_some();
        match (attempt, prover) {
            (Ok(Finding::Model { .. }), _) => true,
            (Err(GaveUp::Stopped(Stop::Timeout | Stop::Memory)), _) => false,
            _ if is_asked_for => true,
            (Ok(Finding::Proof { size, .. }), Prover::Tableau) => {
                self.is_for_checkers || *size <= MOST_READABLE_LINES
            }
            (Ok(Finding::Proof { .. }), Prover::Learning) => !self.is_for_checkers,
            (Err(_), _) => false,
        }
    }

    /// An answer; or else a bug, which should be heard of; or else a limit that both provers have.
    pub fn better(earlier: Option<Attempt>, later: Attempt) -> Attempt {
        let rank = |attempt: &Attempt| match attempt {
            Ok(_) => 3,
            Err(GaveUp::Bug(_)) => 2,
            Err(GaveUp::Stopped(_)) => 1,
            Err(_) => 0,
        };
        earlier.filter(|earlier| rank(earlier) > rank(&later)).unwrap_or(later)
    }
}
