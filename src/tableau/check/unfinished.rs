//! Work that is unfinished: what is left to do on a branch, or the countermodel that it gives.

use super::branch::Branch;
use super::mistakes::Teacher;
use super::outcome::Outcome;
use super::walk::Walk;
use super::wrong_edge::in_words;
use crate::base::text::listed;
use crate::base::{Budget, Code, Detail, Diagnostic, Diagnostics, Edit, Severity};
use crate::evidence::frames::model_of_branch;
use crate::evidence::{Countermodel, refutation};
use crate::language::{Unfinished, Verdict};
use crate::modal::{Atom, Condition, Connective, Edge, KripkeModel};
use crate::tableau::problem::{Body, Problem};

const LINES_SHOWN: usize = 6;

impl Walk<'_> {
    pub fn report_unfinished(&mut self, segment: usize) {
        let last = self.tableau.segments[segment]
            .rows
            .clone()
            .next_back()
            .map(|row| &self.tableau.rows[row]);
        // An unreadable last row may be the ending, half typed.
        if last.is_some_and(|row| row.content().is_none()) {
            return;
        }
        if !self.diagnostics.has_room(Severity::Error) {
            return self.diagnostics.skip(Severity::Error);
        }
        let (teacher, voice) = (self.teacher(), &self.voice);
        let (at, indentation) = voice.after(segment);
        let ending =
            |text: &str| [Edit::insert(at, format!("{}{indentation}{text}", voice.line_end()))];
        let mut model = None;
        let detail = if let Some(pair) = self.branch().clash() {
            let cross = format!("{}{}", voice.cross(), teacher.closure_citation(pair));
            Detail::new(format!(
                "this branch is not marked as closed, though it closes on {}",
                teacher.quoted(pair[1])
            ))
            .fix(format!("Close it with `{cross}`"), ending(&cross))
        } else if self.branch().excluded(|_| true).is_some() {
            Detail::new(
                "this branch is not marked as closed, though a frame condition excludes its edges",
            )
            .fix(format!("Close it with `{}`", voice.cross()), ending(voice.cross()))
        } else if let Some(found) = self.branch().countermodel(&teacher, self.budget) {
            let message = "this branch is complete and stays open, so the theorem is false; the branch gives this countermodel";
            Detail::new(format!("{message}{}", model.insert(found).lines()))
        } else {
            let start = if last.is_some() {
                "this branch is unfinished"
            } else {
                "this theorem has no proof yet"
            };
            teacher.what_is_left(Detail::new(start)).fix("Leave a hole", ending("_"))
        };
        let span = last.map_or(voice.problem.header.head, |row| row.span);
        self.diagnostics.push(detail.unfinished_work().at(Code::OpenBranch, span));
        if model.is_some() && self.outcome.countermodel.is_none() {
            (self.outcome.countermodel, self.outcome.complete_branch) = (model, Some(segment));
        }
    }
}

/// What a problem lacks, if that is all that is wrong with it. `findings` are those of its check.
pub(super) fn what_is_missing(
    problem: &Problem,
    verdict: Verdict,
    outcome: &Outcome,
    findings: &Diagnostics,
) -> Option<Unfinished> {
    let is_wrong = !problem.has_statement
        || outcome.has_mistakes
        || outcome.complete_branch.is_some()
        || findings.iter().any(Diagnostic::is_mistake);
    if is_wrong {
        return None;
    }
    match &problem.body {
        Body::Tableau(tableau) => {
            let open_branches = tableau.open_branches() + outcome.missing_items;
            (problem.is_readable && open_branches > 0).then_some(Unfinished { open_branches })
        }
        _ if verdict == Verdict::Certified => None,
        _ => (!problem.has_syntax_mistake).then_some(Unfinished { open_branches: 0 }),
    }
}

/// The error on the statement, if a branch is complete and stays open.
pub(super) fn false_theorem(problem: &Problem, outcome: &Outcome) -> Option<Diagnostic> {
    let (tableau, model) = (problem.tableau()?, outcome.countermodel.as_ref()?);
    let rows = tableau.segments[outcome.complete_branch?].rows.clone();
    let last = tableau.rows[rows].last().map_or(problem.header.head, |row| row.span);
    let message = "this theorem is not valid: a branch is complete and stays open, and gives this countermodel";
    let detail =
        Detail::new(format!("{message}{}", model.lines())).related(last, "the open branch");
    Some(detail.at(Code::TheoremFalse, problem.header.statement))
}

impl Teacher<'_> {
    /// Goes on with the lines that a rule can still be applied to.
    pub fn what_is_left(&self, detail: Detail) -> Detail {
        let moves = self.branch.moves(4 * LINES_SHOWN);
        let mut premises: Vec<_> = moves
            .found
            .iter()
            .filter(|one| !one.is_optional())
            .map(|one| one.step.premise)
            .collect();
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

impl Branch<'_> {
    /// The branch as a model, if no rule adds to it and the trusted evaluator agrees.
    fn countermodel(&self, teacher: &Teacher, budget: &Budget) -> Option<Countermodel> {
        let moves = self.moves(64);
        if moves.is_partial || moves.found.iter().any(|one| !one.is_optional()) {
            return None;
        }
        let (due, is_partial) = self.due_edge_moves(1);
        if is_partial || !due.is_empty() {
            return None;
        }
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
        let refutation =
            refutation(self.with_serial_loops(model), self.statement, budget).ok()??;
        let names = worlds.into_iter().map(|world| teacher.world_name(world)).collect();
        Some(Countermodel::named(refutation, names, self.statement))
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
