//! Judges a split: its two items, and what they cite.

use super::elaborate::Split;
use super::walk::{Start, Walk};
use crate::base::{Code, Detail, Severity};
use crate::evidence::WorldId;
use crate::modal::Form;
use crate::tableau::check::branch::{Step, Target};
use crate::tableau::check::explain::Mistake;
use crate::tableau::problem::Line;

impl Walk<'_> {
    /// How each item of `segment` starts. The branch is at the end of the segment.
    pub fn judge_split(&mut self, segment: usize) -> Vec<Start> {
        let tableau = self.tableau;
        let rows: Vec<usize> = tableau.segments[segment]
            .items
            .iter()
            .map(|&item| tableau.segments[item].rows.start)
            .collect();
        let mut starts = vec![Start::Wrong(None); rows.len()];
        if let Some(&bare) = rows.iter().find(|&&row| tableau.rows[row].is_ending()) {
            let message = "an item starts with the formula that it assumes";
            self.report(|_| {
                Mistake::new(Code::WrongSplit, tableau.rows[bare].span, Detail::new(message))
                    .following()
            });
        }
        if tableau.splits_on_frame(&tableau.segments[segment]) {
            return self.judge_frame_split(&rows);
        }
        let lines: Option<Vec<&Line>> = rows.iter().map(|&row| tableau.rows[row].line()).collect();
        match (lines.as_deref(), &rows[..]) {
            (Some(&[first, second]), &[first_row, second_row]) => {
                match self.split(&[(first_row, first), (second_row, second)]) {
                    Ok(split) => starts.fill(Start::Right(split)),
                    Err(meant) => starts = meant.map(Start::Wrong).into(),
                }
            }
            (Some(&[only]), &[row]) => starts[0] = self.lone_item(row, only),
            (Some(_), &[_, _, third, ..]) => {
                let message =
                    "a split has two items; for a longer disjunction, split again in the second";
                self.report(|_| {
                    Mistake::new(Code::WrongSplit, tableau.rows[third].span, Detail::new(message))
                });
            }
            _ => {}
        }
        starts
    }

    /// An item whose second has not been written. It is right if some second item would make it so.
    fn lone_item(&mut self, row: usize, line: &Line) -> Start {
        let Target::Used(world) = self.target(line) else {
            self.report(|teacher| teacher.lone_item(row, line));
            return Start::Wrong(None);
        };
        let teacher = self.teacher();
        let fitting = teacher.split_with(row, line);
        let sides = [line.form, fitting.map_or(!line.form, |(_, _, other)| other)];
        let step = match fitting {
            Some((_, premise, _)) => self.branch().splits(premise, world, sides),
            None => self.branch().infer_split(world, sides),
        };
        let cites_rightly = |step: &Step| {
            line.citation.is_none()
                || (step.premise.is_some() && step.premise == teacher.cited(row))
        };
        let Some(step) = step.filter(cites_rightly) else {
            self.report(|teacher| teacher.lone_item(row, line));
            return Start::Wrong(Some((world, line.form)));
        };
        // A wrongly indented second item is not a missing one.
        if self.tableau.misindented.is_none() && !self.tableau.stays_open {
            if self.diagnostics.has_room(Severity::Error) {
                let Mistake { code, span, detail, .. } = teacher.lone_item(row, line);
                self.diagnostics.push(detail.unfinished_work().at(code, span));
            } else {
                self.diagnostics.skip(Severity::Error);
            }
        }
        let step = self.textbook_split(&[row], world, sides, step);
        Start::Right(Split { step, world, sides, is_cited: line.citation.is_some() })
    }

    /// The split, or else what each item seems to mean.
    fn split(
        &mut self,
        items: &[(usize, &Line); 2],
    ) -> Result<Split, [Option<(WorldId, Form)>; 2]> {
        let sides = items.map(|(_, line)| line.form);
        let inferred = match items.map(|(_, line)| self.target(line)) {
            [Target::Used(world), other] if other == Target::Used(world) => {
                self.branch().infer_split(world, sides).map(|step| (world, step))
            }
            _ => None,
        };
        let Some((world, mut step)) = inferred else {
            let mut meant = [None; 2];
            self.report(|teacher| teacher.wrong_split(items, &mut meant));
            return Err(meant);
        };
        let mut is_cited = false;
        for &(row, _) in items.iter().filter(|(_, line)| line.citation.is_some()) {
            let branch = self.branch();
            let cited = match *self.tableau.rows[row].cites() {
                [only] => branch
                    .all_numbered(only.value)
                    .find_map(|premise| branch.splits(premise, world, sides)),
                _ => None,
            };
            match cited {
                Some(own) if is_cited => is_cited = own == step,
                Some(own) => (step, is_cited) = (own, true),
                None => drop(self.report(|teacher| teacher.wrong_citation(row, step))),
            }
        }
        let step = self.textbook_split(&items.map(|(row, _)| row), world, sides, step);
        Ok(Split { step, world, sides, is_cited })
    }
}
