//! A branch that stays open: the model that it gives, or the line that it has not used in full.

use super::branch::{Branch, Key};
use super::mistakes::{Mistake, Teacher};
use super::moves::Move;
use super::rules::Target;
use super::walk::Walk;
use crate::base::text::in_words;
use crate::base::{Budget, Code, Detail, Span, Stop};
use crate::evidence::frames::model_of_branch;
use crate::evidence::{Countermodel, refutation};
use crate::modal::{
    Atom, Condition, Connective, Edge, Evaluator, Form, KripkeModel, Refutation, Refuted, Ruling,
    Unrefuted,
};
use crate::statement::CANONICAL;
use crate::tableau::problem::Keyword;

/// How many moves are looked at, to see whether a branch is complete.
const MOST_MOVES: usize = 1_000;

/// A model as a branch gives it, before the evaluator has seen it.
struct BranchModel {
    model: KripkeModel,
    /// By world of the model, that of the branch. Identical worlds are one.
    worlds: Vec<u32>,
}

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

impl Teacher<'_> {
    fn contradictory(&self, open: Span) -> Mistake {
        let why = match self.branch.clash().filter(|_| !self.voice.problem.is_exercise()) {
            Some([only, same]) if only == same => format!("it has {}", self.quoted(only)),
            Some([a, b]) => format!("it has {} and {}", self.quoted(a), self.quoted(b)),
            None => "no model has all that stands on it".to_owned(),
        };
        Mistake::new(
            Code::IncompleteBranch,
            open,
            Detail::new(format!("this branch is not open: {why}")),
        )
    }

    /// The world and the formula that a move is about: its premise, or a global premise.
    fn subject_of(&self, one: &Move) -> (u32, Form) {
        match (one.step.premise.map(|id| self.branch.fact(id)), one.target) {
            (Some(premise), _) => (premise.world, premise.form),
            (None, Target::Used(world)) => (world, one.adds[0][0]),
            (None, Target::New { .. }) => (0, one.adds[0][0]),
        }
    }

    /// Blames a line that is not used in full, and of which the model `fails`.
    fn incomplete(&self, open: Span, mut fails: impl FnMut(&Move) -> bool) -> Mistake {
        let (branch, voice) = (self.branch, self.voice);
        let due =
            branch.moves(MOST_MOVES).found.into_iter().filter(|one| !one.is_optional && fails(one));
        // A formula can fail just because a part of it does, and parts have smaller numbers.
        let Some(one) = due.min_by_key(|one| (self.subject_of(one).1, one.step.premise)) else {
            return self.unmet_condition(open);
        };
        let (span, name) = match one.step.premise {
            Some(premise) => (self.span_of(premise), self.name(premise)),
            None => {
                let place = branch.statement.globals.iter().position(|&it| it == one.adds[0][0]);
                let question = &voice.problem.question;
                (
                    place.map(|at| question.terms.span(question.globals[at])),
                    "this global premise".to_owned(),
                )
            }
        };
        let lacking = match (one.target, &one.adds[..]) {
            _ if voice.problem.is_exercise() => None,
            (Target::New { .. }, _) => Some("it needs a new world".to_owned()),
            (Target::Used(world), [forms]) => {
                let lines = forms.iter().map(|&form| voice.quoted(self.prefix_of(world), form));
                Some(format!("it still gives {}", in_words(lines.collect())))
            }
            _ => Some("it needs a split".to_owned()),
        };
        let detail =
            Detail::new(format!("{name} is not used in full, so the open branch is not complete"));
        Mistake::new(
            Code::IncompleteBranch,
            span.unwrap_or(open),
            detail.and(lacking).related(open, "the open branch"),
        )
    }

    fn unmet_condition(&self, open: Span) -> Mistake {
        let (due, _) = self.branch.due_edge_moves(1);
        let (span, why) = match due.first() {
            Some(one) => (
                one.premise.and_then(|id| self.span_of(id)).unwrap_or(open),
                "a frame condition is still to be applied",
            ),
            None => (open, "its model does not refute the statement"),
        };
        let detail = Detail::new(format!("the open branch is not complete: {why}"));
        Mistake::new(
            Code::IncompleteBranch,
            span,
            detail.related((span != open).then_some(open), "the open branch"),
        )
    }

    /// The model of the branch, if it is complete and stays open.
    pub fn countermodel(&self, budget: &Budget) -> Option<Countermodel> {
        let (refutation, worlds) = self.branch.complete_model(budget)?;
        let names = worlds.into_iter().map(|world| self.world_name(world)).collect();
        Some(Countermodel::named(refutation, names, self.branch.statement))
    }
}

impl Branch<'_> {
    /// Whether some rule is found that a complete branch must still apply.
    fn lacks_a_step(&self) -> bool {
        self.moves(MOST_MOVES).found.iter().any(|one| !one.is_optional)
            || !self.due_edge_moves(1).0.is_empty()
    }

    /// Its model and the worlds in that, if no rule is left and the trusted evaluator agrees.
    pub fn complete_model(&self, budget: &Budget) -> Option<(Refutation, Vec<u32>)> {
        if self.clash().is_some() || self.lacks_a_step() {
            return None;
        }
        let BranchModel { model, worlds } = self.model()?;
        Some((refutation(model, self.statement, budget).ok()??, worlds))
    }

    /// `None` past a limit.
    fn model(&self) -> Option<BranchModel> {
        let true_atoms = self.facts.iter().filter_map(|fact| match self.forms().get(fact.form) {
            Connective::Literal(atom, true) => Some((fact.world, atom)),
            _ => None,
        });
        let (model, worlds) = match self.has_frames() {
            true => self
                .relations
                .with_closure(|closure| model_of_branch(&closure.edges, true_atoms))?,
            false => (self.model_of_tree(true_atoms), (0..self.worlds.len() as u32).collect()),
        };
        Some(BranchModel { model: self.with_serial_loops(model), worlds })
    }

    /// The evaluator adds the edges that the cube's conditions give.
    fn model_of_tree(&self, true_atoms: impl Iterator<Item = (u32, Atom)>) -> KripkeModel {
        let mut model =
            KripkeModel { valuation: vec![Vec::new(); self.worlds.len()], edges: Vec::new() };
        true_atoms.for_each(|(world, atom)| model.valuation[world as usize].push(atom));
        for (to, world) in (0..).zip(&self.worlds) {
            if let Some(origin) = world.origin {
                model.edges.push(Edge { from: origin.parent, modality: origin.modality, to });
            }
        }
        model
    }

    /// A world that needs a successor and has no box to satisfy can be its own.
    fn with_serial_loops(&self, mut model: KripkeModel) -> KripkeModel {
        for modality in self.statement.modalities() {
            let logic = self.statement.logic(modality);
            // Without T, the evaluator gives a world a successor only by B or 5, if one sees it.
            let looks_back =
                logic.implies(Condition::Symmetric) || logic.implies(Condition::Euclidean);
            let mut has_one = vec![logic.implies(Condition::Reflexive); model.valuation.len()];
            for edge in model.edges.iter().filter(|edge| edge.modality == modality) {
                has_one[edge.from as usize] = true;
                has_one[edge.to as usize] |= looks_back;
            }
            let lacking = (0..)
                .zip(has_one)
                .filter(|&(_, has_one)| !has_one && logic.implies(Condition::Serial));
            model.edges.extend(lacking.map(|(world, _)| Edge { from: world, modality, to: world }));
        }
        model
    }
}
