//! Under an exercise, reports each step that is right but that the textbook does not take.

use super::walk::Walk;
use crate::base::Span;
use crate::evidence::WorldId;
use crate::modal::Form;
use crate::tableau::check::branch::{FactId, Key, Rule, Step};
use crate::tableau::check::exercise::Proctor;
use crate::tableau::problem::Line;

impl Walk<'_> {
    fn proctor(&self) -> Option<Proctor<'_>> {
        let branch = self.branch();
        Some(Proctor { branch, textbook: branch.textbook.as_ref()?, tableau: self.tableau })
    }

    /// The step that counts for `line`, which `step` gives.
    pub fn textbook_line(&mut self, row: usize, line: &Line, step: Step) -> Step {
        let Some(proctor) = self.proctor() else { return step };
        let allowed = proctor.line(row, line, self.target(line), step);
        allowed.unwrap_or_else(|| self.refuse(line.signed_span, step))
    }

    pub fn textbook_split(
        &mut self,
        rows: &[usize],
        world: WorldId,
        sides: [Form; 2],
        step: Step,
    ) -> Step {
        let Some(proctor) = self.proctor() else { return step };
        let allowed = proctor.split(rows, world, sides, step);
        allowed.unwrap_or_else(|| self.refuse(self.tableau.rows[rows[0]].span, step))
    }

    pub fn textbook_edge(&mut self, row: usize, step: Step) {
        if self.proctor().is_some_and(|proctor| !proctor.allows_edge(row, step)) {
            self.refuse(self.tableau.rows[row].span, step);
        }
    }

    pub fn textbook_closure(&mut self, row: usize, pair: [FactId; 2]) -> [FactId; 2] {
        let Some(proctor) = self.proctor() else { return pair };
        let allowed = proctor.closure(row, pair);
        if self.has_written_statement(row) && allowed.is_none() {
            self.refuse(self.tableau.rows[row].span, Step::alone(Rule::Close));
        }
        allowed.unwrap_or(pair)
    }

    /// Whether the branch that ends at `row` has the lines that an exercise starts with.
    pub fn has_written_statement(&mut self, row: usize) -> bool {
        let branch = self.branch();
        let missing = branch.textbook.as_ref().and_then(|_| branch.unwritten_denial().next());
        if let Some(missing) = missing {
            self.refuse(self.tableau.rows[row].span, Step::from(Rule::Close, missing));
        }
        missing.is_none()
    }

    /// Reports that `step` is right, but no step of a textbook, and gives it back.
    fn refuse(&mut self, span: Span, step: Step) -> Step {
        // Below a wrong line, the branch also has what that line was meant to be.
        if self.branch().has(Key::Flawed) {
            return step;
        }
        let is_unwritten = |&id: &FactId| self.branch().unwritten_denial().any(|it| it == id);
        let unwritten = step.premise.filter(is_unwritten);
        // One error is enough for all that the missing first lines would have given.
        if unwritten.is_none() || !std::mem::replace(&mut self.has_missed_statement, true) {
            self.report(|teacher| teacher.not_textbook(span, step.rule, unwritten));
        }
        step
    }
}
