//! The choice of prover and language.
//!
//! Where the user asks for no evidence, the tableau prover's proofs are preferred: they are in
//! Checkers' language, or readable. The learning prover decides more. It joins on a second thread,
//! so that it takes no time from the first, and only after a head start, so that easy questions
//! always get the same answer.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use super::task::{EvidenceKind, Finding, GaveUp, Task};
use super::{document, module};
use crate::base::{Budget, Cancel, Limits, Stop};
use crate::checkers::write::Evidence;

const HEAD_START: Duration = Duration::from_millis(250);
const LOOK_FOR_CANCELLATION: Duration = Duration::from_millis(10);

/// Nobody reads a longer tableau, and lemmas are checked faster.
const MOST_READABLE_LINES: usize = 2000;

type Attempt = Result<Finding, GaveUp>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Prover {
    Tableau,
    Learning,
}

impl Task<'_> {
    pub fn run(self, budget: &Budget) -> Result<Finding, GaveUp> {
        match self.evidence {
            Some(EvidenceKind::Detailed) => module::decide(self, Evidence::Detailed, budget),
            Some(EvidenceKind::Essential) => module::decide(self, Evidence::Essential, budget),
            Some(EvidenceKind::Tableau) => document::by_tableau(self, budget),
            Some(EvidenceKind::Lemmas) => document::by_lemmas(self, budget),
            None => race(self, budget),
        }
    }

    /// The statement alone, with a hole for its proof, in the language of the evidence.
    pub fn stated(self, limits: &Limits) -> Result<String, GaveUp> {
        match self.evidence {
            Some(EvidenceKind::Tableau | EvidenceKind::Lemmas) => Ok(document::stated(self)),
            None if module::obstacle(self.question).is_some() => Ok(document::stated(self)),
            _ => module::stated(self, limits),
        }
    }
}

fn race(task: Task, budget: &Budget) -> Attempt {
    let race = Race {
        task,
        is_for_checkers: module::obstacle(task.question).is_none(),
        limits: Limits { timeout: budget.time_left(), ..budget.limits },
        started: Instant::now(),
        over: Cancel::default(),
    };
    thread::scope(|scope| {
        let attempt = race.run(scope, budget);
        race.over.cancel();
        attempt
    })
}

struct Race<'a> {
    task: Task<'a>,
    is_for_checkers: bool,
    limits: Limits,
    started: Instant,
    over: Cancel,
}

impl Race<'_> {
    fn run<'s>(&'s self, scope: &'s Scope<'s, '_>, budget: &Budget) -> Attempt {
        let (sender, results) = mpsc::channel();
        self.start(Prover::Tableau, scope, sender.clone());
        let mut waiting_learner = Some(sender);
        let head_start = HEAD_START.min(self.limits.timeout / 4);
        let mut best = None;
        loop {
            match results.recv_timeout(LOOK_FOR_CANCELLATION) {
                Ok((prover, Ok(finding))) if self.is_final(prover, &finding) => return Ok(finding),
                Ok((_, attempt)) => best = Some(better(best, attempt)),
                Err(RecvTimeoutError::Timeout) if budget.is_cancelled() => {
                    return Err(Stop::Cancelled.into());
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return best.unwrap_or(Err(GaveUp::Bug("both provers failed")));
                }
            }
            if (best.is_some() || self.started.elapsed() >= head_start)
                && let Some(sender) = waiting_learner.take()
            {
                self.start(Prover::Learning, scope, sender);
            }
        }
    }

    fn start<'s>(
        &'s self,
        prover: Prover,
        scope: &'s Scope<'s, '_>,
        sender: mpsc::Sender<(Prover, Attempt)>,
    ) {
        let work = move || drop(sender.send((prover, self.attempt(prover))));
        // Without threads, as under a tight memory limit, one prover after the other still works.
        if thread::Builder::new().spawn_scoped(scope, work.clone()).is_err() {
            work();
        }
    }

    fn attempt(&self, prover: Prover) -> Attempt {
        let timeout = self.limits.timeout.saturating_sub(self.started.elapsed());
        let budget = &Budget::new(Limits { timeout, ..self.limits }, self.over.clone());
        match prover {
            Prover::Tableau if self.is_for_checkers => {
                module::decide(self.task, Evidence::Detailed, budget)
            }
            Prover::Tableau => document::by_tableau(self.task, budget),
            Prover::Learning => document::by_lemmas(self.task, budget),
        }
    }

    /// Whether the other prover has nothing better to offer.
    fn is_final(&self, prover: Prover, finding: &Finding) -> bool {
        match (finding, prover) {
            (Finding::Model { .. }, _) => true,
            (Finding::Proof { size, .. }, Prover::Tableau) => {
                self.is_for_checkers || *size <= MOST_READABLE_LINES
            }
            (Finding::Proof { .. }, Prover::Learning) => !self.is_for_checkers,
        }
    }
}

/// An answer; or else a bug, which should be heard of; or else a limit that both provers have.
fn better(earlier: Option<Attempt>, later: Attempt) -> Attempt {
    let rank = |attempt: &Attempt| match attempt {
        Ok(_) => 3,
        Err(GaveUp::Bug(_)) => 2,
        Err(GaveUp::Stopped(_)) => 1,
        Err(_) => 0,
    };
    earlier.filter(|earlier| rank(earlier) > rank(&later)).unwrap_or(later)
}
