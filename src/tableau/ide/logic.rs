//! The code actions that change a theorem's logic to a weakest one that proves it.

use super::locate::Context;
use crate::base::{Budget, Diagnostic, Edit, Stop};
use crate::evidence::OpenBranch;
use crate::language::editor::{self, Action, ActionKind, Change};
use crate::modal::{Logic, Logics, Statement};
use crate::prover;
use crate::prover::Closure;
use crate::statement::WorldNotation;
use crate::tableau::problem::Prefixes;
use crate::tableau::write::{Surroundings, write_lines};

/// `falsity` is the error that says that the theorem is false, if it is.
pub(super) fn actions(
    context: &Context,
    falsity: Option<&Diagnostic>,
    budget: &Budget,
) -> Vec<Action> {
    let budget = Budget::brief(budget.cancel());
    let kind = if falsity.is_some() { ActionKind::QuickFix } else { ActionKind::Rewrite };
    let action = |title: String, edits| Action {
        answers: falsity.cloned(),
        ..Action::new(title, kind, Change::Edits(edits))
    };
    let offer = |logics: &Logics| {
        let (name, header) = (logics.to_string(), context.voice.set_logics(logics));
        // The statement holds in the new logic, but the tableau may use a rule that it lacks.
        let with_new_proof = new_tableau(context, logics, &budget).map(|tableau| {
            let title = format!("Change the logic to {name}, and replace the proof with one in it");
            Box::new(action(title, vec![header.clone(), tableau]))
        });
        let title = format!("Change the logic to {name}, a weakest one that proves this");
        Action { fallback: with_new_proof, ..action(title, vec![header]) }
    };
    weakest_logics(context, &budget).unwrap_or_default().iter().map(offer).collect()
}

/// The weakest logics that prove the statement, other than its own. With a logic for each
/// modality, one of them changes at a time.
fn weakest_logics(context: &Context, budget: &Budget) -> Result<Vec<Logics>, Stop> {
    const MOST_NAMED: usize = 4;
    let mut statement = Statement::clone(&context.problem.question.statement);
    let (own, branch) = (statement.logics.clone(), OpenBranch::of(statement.denial()));
    let has_others = statement.forms.modalities.count() as usize > own.named.len();
    let slots = (0..own.named.len().min(MOST_NAMED)).map(Some).chain(has_others.then_some(None));
    let mut weakest = Vec::new();
    for slot in slots {
        let with = |logic: Logic| {
            let mut logics = own.clone();
            *slot.map_or(&mut logics.others, |named| &mut logics.named[named].1) = logic;
            logics
        };
        let proving = editor::weakest_logics(|logic| {
            statement.logics = with(logic);
            Ok(matches!(prover::close_branch(&statement, &branch, budget)?, Closure::Closed(_)))
        })?;
        weakest.extend(proving.into_iter().map(with).filter(|logics| *logics != own));
    }
    Ok(weakest)
}

/// Puts the prover's tableau in `logics` in place of the author's.
fn new_tableau(context: &Context, logics: &Logics, budget: &Budget) -> Option<Edit> {
    let (problem, voice) = (context.problem, &context.voice);
    let prefixes = Prefixes::new(problem.tableau()?.prefixes.notation);
    let mut statement = Statement::clone(&problem.question.statement);
    statement.logics = logics.clone();
    let branch = OpenBranch::of(statement.denial());
    let Closure::Closed(mut draft) = prover::close_branch(&statement, &branch, budget).ok()? else {
        return None;
    };
    if prefixes.are_names() {
        draft = draft.with_edges(1);
    }
    let mut lines = String::new();
    let surroundings = Surroundings::of_whole_proof(&problem.question, prefixes);
    let mut speller = voice.speller();
    if speller.style.notation == WorldNotation::Unnamed && draft.origins.len() > 1 {
        speller.style.notation = WorldNotation::Prefixes;
    }
    write_lines(&mut lines, &draft, &speller, surroundings, budget).ok()?;
    Some(context.replace_body(&lines))
}
