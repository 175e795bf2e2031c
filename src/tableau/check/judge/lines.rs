//! Judges a row with a formula.

use super::elaborate::NewLine;
use super::outcome::Justification;
use super::walk::Walk;
use crate::evidence::{Label, Origin};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::Form;
use crate::tableau::check::branch::{Fact, Key, Rule, Step, Target, Written};
use crate::tableau::check::explain::OWN_WORLD;
use crate::tableau::problem::{Cited, Line, Number};
use smallvec::SmallVec;

impl Walk<'_> {
    pub fn line(&mut self, row: usize, line: &Line) {
        let target = self.target(line);
        let Some(step) = self.step_for(row, line, target) else {
            self.suspect_worlds_of(row);
            return self.wrong_line(row, line, target);
        };
        let step = self.textbook_line(row, line, step);
        self.take(row, line, step);
    }

    fn take(&mut self, row: usize, line: &Line, step: Step) {
        self.outcome.reasons[row] = Some(Justification::of(step, self.branch()));
        let (target, prefix, number) = (self.target(line), Some(line.prefix), self.own_number(row));
        if let (Target::Used(world), Rule::Diamond) = (target, step.rule)
            && let Some(unspent) = self.branch().unspent(world)
        {
            let diamond = self.branch().diamond_to_spend_on(world, line.form);
            let of_edge = Step { premise: diamond, ..Step::alone(Rule::Diamond) };
            self.outcome.reasons[unspent.row] = Some(Justification::of(of_edge, self.branch()));
            self.readings.settle(unspent.row);
        }
        self.elaborator.take(
            step,
            NewLine { target, prefix, form: line.form, written: Written::Row(row), number },
        );
    }

    /// The step that gives `line` from what it cites, or from anything if it cites nothing.
    fn step_for(&mut self, row: usize, line: &Line, target: Target) -> Option<Step> {
        let (branch, is_used) = (self.branch(), matches!(target, Target::Used(_)));
        let Some(citation) = &line.citation else {
            return match is_used {
                true => branch.infer(target, line.form),
                false => self.step_to_new_world(row, line, target),
            };
        };
        let edge_of = |cited: &Number| branch.edge_of(branch.numbered(cited.value)?);
        let mut cites: SmallVec<[Number; 2]> = self.tableau.rows[row].cites().into();
        let mut edges: SmallVec<[WorldEdge; 2]> = SmallVec::new();
        if branch.relations.are_stored {
            edges.extend(cites.iter().filter_map(edge_of));
            cites.retain(|cited| edge_of(cited).is_none());
        }
        match citation.source {
            Cited::Lines(_) => match *cites {
                [only] => branch
                    .all_numbered(only.value)
                    .find_map(|premise| branch.gives(premise, target, line.form))
                    .filter(|&step| branch.uses_edges(step, target, &edges)),
                [first, second] if edges.is_empty() => branch
                    .numbered_pairs(first.value, second.value)
                    .flat_map(|[a, b]| [(a, b), (b, a)])
                    .find_map(|(premise, other)| {
                        let step = branch.gives(premise, target, line.form)?;
                        let [found, cited] = [step.other?, other].map(|id| branch.fact(id));
                        let is_same = (found.world, found.form) == (cited.world, cited.form);
                        is_same.then_some(Step { other: Some(other), ..step })
                    }),
                _ => None,
            },
            Cited::Global => {
                (is_used && branch.is_global(line.form)).then_some(Step::alone(Rule::Global))
            }
            Cited::Theorem { problem, conclusion } => {
                let theorem = &self.voice.document.problems[problem].unplaced().question.statement;
                let is_proved =
                    self.is_survey || self.proved.get(problem).is_some_and(Option::is_some);
                let may_cite = is_proved
                    && (self.cited.contains(&problem) || branch.statement.may_cite(theorem));
                let is_right = may_cite && is_used && conclusion == line.form;
                is_right.then(|| {
                    self.cited.insert(problem);
                    Step::alone(Rule::Theorem)
                })
            }
            Cited::UnknownName => None,
        }
    }

    fn wrong_line(&mut self, row: usize, line: &Line, target: Target) {
        if line.citation.is_some()
            && let Some(step) = self.branch().infer(target, line.form)
        {
            // The line is right by luck if what it cites points to another mistake.
            let mistake = self.report(|teacher| teacher.miscited_line(row, line, step));
            self.take(row, line, step);
            if let Some((world, form)) = mistake.and_then(|mistake| mistake.meant) {
                self.elaborator.branch.file(Key::Flawed, 0);
                self.add_meant(row, line, world, form);
            }
            return;
        }
        let mistake = self.report(|teacher| teacher.wrong_line(row, line));
        self.elaborator.branch.file(Key::Flawed, 0);
        let (origin, meant) =
            mistake.map_or((None, None), |mistake| (mistake.origin, mistake.meant));
        self.keep_wrong_line(row, line, origin, meant);
    }

    /// Adds a wrong line as it is written, and also as it was `meant`. If its prefix is new, its
    /// world gets `origin`.
    pub fn keep_wrong_line(
        &mut self,
        row: usize,
        line: &Line,
        origin: Option<Origin>,
        meant: Option<(WorldId, Form)>,
    ) {
        let world = match self.target(line) {
            Target::Used(world) => world,
            Target::New { stem } => {
                let origin = origin.unwrap_or(Origin {
                    parent: stem.unwrap_or(WorldId::ROOT),
                    modality: Default::default(),
                });
                self.elaborator.branch.add_world(Some(line.prefix), Some(origin), Label::ROOT)
            }
        };
        let number = self.own_number(row);
        self.elaborator.add(Fact { world, form: line.form, written: Written::Row(row), number });
        match meant {
            Some((world, form)) => self.add_meant(row, line, world, form),
            None => self.elaborator.branch.file(Key::Obscure, 0),
        }
    }

    /// Lets the line at `row`, which is on the branch, also say `form` of `world`.
    fn add_meant(&mut self, row: usize, line: &Line, world: WorldId, form: Form) {
        let own = self.branch().world_of(line.prefix).filter(|_| world == OWN_WORLD);
        let number = self.tableau.rows[row].number.map(|number| number.value);
        self.elaborator.add(Fact {
            world: own.unwrap_or(world),
            form,
            written: Written::Row(row),
            number,
        });
    }
}
