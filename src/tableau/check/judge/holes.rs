//! Fills a hole: the prover drafts the lines, and they are judged and elaborated like any others.

use super::elaborate::Elaborator;
use super::outcome::Filled;
use super::replay::DraftReplay;
use super::walk::Walk;
use crate::base::text::counted;
use crate::base::{Budget, Code, Detail, Stop};
use crate::evidence::{Countermodel, Draft, DraftStep};
use crate::prover;
use crate::prover::Closure;
use crate::tableau::check::branch::{Key, Rule};
use crate::tableau::problem::Keyword;

/// What the search makes of a branch.
pub(crate) enum Searched {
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
        if self.voice.problem.header.keyword != Keyword::Theorem {
            let span = self.tableau.rows[row].span;
            let message = "this branch is unfinished; only the hole of a `theorem` is filled";
            self.diagnostics.add(Code::OpenBranch, span, || Detail::new(message).unfinished_work());
            return Ok(());
        }
        let (span, given) = (self.tableau.rows[row].span, self.branch().facts.raw.clone());
        let worlds =
            self.branch().worlds.indices().map(|it| self.branch().prefix_or_root(it)).collect();
        match self.elaborator.search(self.budget)? {
            Searched::Closed(draft, rules) => {
                let lines = draft
                    .steps
                    .iter()
                    .filter(|step| matches!(step, DraftStep::Line { .. } | DraftStep::Edge(_)))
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
            Closure::Closed(mut draft) => {
                if self.branch.has_names() {
                    draft = draft.with_edges(self.branch.worlds.len());
                }
                DraftReplay::run(self, &draft)
                    .map_or(Searched::Bug, |rules| Searched::Closed(draft, rules))
            }
            Closure::Open(model) => {
                let verified = Countermodel::verify(model, statement, budget)?;
                verified.map(Box::new).map_or(Searched::Bug, Searched::Open)
            }
            Closure::Lost => Searched::Bug,
        })
    }
}
