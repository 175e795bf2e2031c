//! Judges a branch that is said to stay open.

use super::walk::Walk;
use crate::base::{Code, Detail, Stop};
use crate::evidence::Countermodel;
use crate::modal::{Evaluator, Refuted, Ruling, Unrefuted};
use crate::statement::CANONICAL;
use crate::tableau::check::branch::{BranchModel, Key};
use crate::tableau::check::explain::Mistake;
use crate::tableau::problem::Keyword;

impl Walk<'_> {
    /// Judges the ending `open` at `row`.
    pub fn open(&mut self, row: usize) -> Result<(), Stop> {
        let (problem, span) = (self.voice.problem, self.tableau.rows[row].span);
        if problem.header.keyword == Keyword::Theorem {
            let detail = Detail::new(
                "an open branch refutes a statement, so it cannot stand under `theorem`",
            )
            .fix("Make it a `countermodel`", [problem.header.with_keyword(Keyword::Countermodel)]);
            self.report(|_| Mistake::new(Code::WrongKeyword, span, detail));
        }
        // Below a wrong line, a model would say nothing.
        if self.branch().has(Key::Flawed) || !self.has_written_statement(row) {
            return Ok(());
        }
        if self.branch().clash().is_some() || self.branch().excluded(|_| true).is_some() {
            self.report(|teacher| teacher.contradictory(span));
            return Ok(());
        }
        // A model can be right by luck. To say so would also tell a student the answer.
        if problem.is_exercise() && self.branch().lacks_a_step() {
            self.report(|teacher| teacher.incomplete(span, |_| true));
            return Ok(());
        }
        let Some(BranchModel { model, worlds }) = self.branch().model() else { return Ok(()) };
        let (statement, budget) = (self.branch().statement, self.budget);
        match Refuted::verify(model.clone(), statement, |bytes| budget.watch(bytes)) {
            Ok(refuted) if self.refuted.is_none() => {
                self.refuted = Some(Ruling::refuted(&refuted, &problem.question, CANONICAL));
                let names = worlds.iter().map(|&world| self.teacher().world_name(world)).collect();
                self.outcome.countermodel =
                    Some(Countermodel::named(refuted.into_model(), names, statement));
            }
            Ok(_) => {}
            Err(Unrefuted::Stopped(stop)) => return Err(stop),
            Err(Unrefuted::Flawed(_)) => {
                let mut evaluator = Evaluator::new(model, statement, |bytes| budget.watch(bytes))?;
                self.report(|teacher| {
                    teacher.incomplete(span, |one| {
                        let (world, form) = teacher.subject_of(one);
                        let known = evaluator.as_mut().zip(worlds.binary_search(&world).ok());
                        known.is_none_or(|(evaluator, world)| {
                            evaluator
                                .holds(&statement.forms, form, world as u32, |it| budget.watch(it))
                                != Ok(true)
                        })
                    })
                });
            }
        }
        Ok(())
    }
}
