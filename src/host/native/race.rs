//! Runs both provers at once, so that the second takes no time from the first.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use crate::base::{Budget, Cancel, Limits, Stop};
use crate::engine::answer::{Attempt, Contest, GaveUp, Prover, Task};

const LOOK_FOR_CANCELLATION: Duration = Duration::from_millis(10);

/// Does what [`Task::run`] does, with a thread for each prover.
pub(crate) fn answer(task: Task, budget: &Budget) -> Attempt {
    let Some(contest) = Contest::new(task) else { return task.run(budget) };
    let race = Race {
        contest,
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
    contest: Contest<'a>,
    limits: Limits,
    started: Instant,
    over: Cancel,
}

type Sender = mpsc::Sender<(Prover, Attempt)>;

impl Race<'_> {
    fn run<'s>(&'s self, scope: &'s Scope<'s, '_>, budget: &Budget) -> Attempt {
        let head_start = Contest::head_start(budget);
        let (sender, results) = mpsc::channel();
        self.start(Prover::Tableau, scope, sender.clone());
        let mut waiting_learner = Some(sender);
        let mut best = None;
        loop {
            match results.recv_timeout(LOOK_FOR_CANCELLATION) {
                Ok((prover, attempt)) if self.contest.is_final(prover, &attempt) => return attempt,
                Ok((_, attempt)) => best = Some(Contest::better(best, attempt)),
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

    fn start<'s>(&'s self, prover: Prover, scope: &'s Scope<'s, '_>, sender: Sender) {
        let work = move || {
            let timeout = self.limits.timeout.saturating_sub(self.started.elapsed());
            let budget = Budget::new(Limits { timeout, ..self.limits }, self.over.clone());
            drop(sender.send((prover, self.contest.attempt(prover, &budget))));
        };
        // Where no thread can start, as under a tight memory limit, one follows the other.
        if thread::Builder::new().spawn_scoped(scope, work.clone()).is_err() {
            work();
        }
    }
}
