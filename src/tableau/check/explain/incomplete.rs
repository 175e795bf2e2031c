//! What an open branch has not used in full, or else the model that it gives.

use super::mistakes::{Mistake, Teacher};
use crate::base::text::in_words;
use crate::base::text::listed;
use crate::base::{Budget, Code, Detail, Span};
use crate::evidence::Countermodel;
use crate::evidence::WorldId;
use crate::modal::Form;
use crate::tableau::check::branch::{MOST_MOVES, Move, Target};

const LINES_SHOWN: usize = 6;

impl Teacher<'_> {
    pub fn contradictory(&self, open: Span) -> Mistake {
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
    pub fn subject_of(&self, one: &Move) -> (WorldId, Form) {
        match (one.step.premise.map(|id| self.branch.fact(id)), one.target) {
            (Some(premise), _) => (premise.world, premise.form),
            (None, Target::Used(world)) => (world, one.adds[0][0]),
            (None, Target::New { .. }) => (WorldId::ROOT, one.adds[0][0]),
        }
    }

    /// Blames a line that is not used in full, and of which the model `fails`.
    pub fn incomplete(&self, open: Span, mut fails: impl FnMut(&Move) -> bool) -> Mistake {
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

    /// Goes on with the lines that a rule can still be applied to.
    pub fn what_is_left(&self, detail: Detail) -> Detail {
        let moves = self.branch.moves(4 * LINES_SHOWN);
        let mut premises: Vec<_> =
            moves.found.iter().filter(|one| !one.is_optional).map(|one| one.step.premise).collect();
        premises.dedup();
        premises.reverse();
        if premises.is_empty() {
            let (due, _) = self.branch.due_edge_moves(1);
            let premises = due
                .first()
                .map(|one| one.premises.iter().map(|&edge| self.quoted_edge(edge)).collect());
            return detail.and(premises.map(in_words).map(|premises| match &*premises {
                "" => "a frame condition is still to be applied".to_owned(),
                _ => format!("a frame condition is still to be applied to {premises}"),
            }));
        }
        let name =
            |premise: &Option<_>| premise.map_or("a global premise".to_owned(), |id| self.name(id));
        let mut list = listed(&premises, LINES_SHOWN, name);
        if moves.is_partial && premises.len() <= LINES_SHOWN {
            list += ", and perhaps more";
        }
        detail.and(format!("not yet used in full: {list}"))
    }
}
