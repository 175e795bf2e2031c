//! The code actions that an editor is offered: those that a language proposes and the guard allows.

use super::guard::{EditGuard, Objection};
use crate::base::{Budget, Diagnostic, Edit};
use crate::language::editor::{
    Action, ActionKind, Analysis, Change, Complaint, DeferredWork, PutOff, Request, Version,
};

/// The actions in the range that make nothing worse.
pub(crate) fn actions(
    file: &dyn Version,
    analysis: Option<&dyn Analysis>,
    diagnostics: &[Diagnostic],
    request: &Request,
) -> Vec<Action> {
    let proposed = proposals(file, analysis, diagnostics, request);
    let mut guard = EditGuard::new(file, request.budget);
    proposed.into_iter().filter_map(|action| guarded(action, &mut guard, request)).collect()
}

/// The fixes that `diagnostics` carry, then the language's own actions, and last the fixes that
/// change the statement.
fn proposals(
    file: &dyn Version,
    analysis: Option<&dyn Analysis>,
    diagnostics: &[Diagnostic],
    request: &Request,
) -> Vec<Action> {
    let (mut actions, mut last) = (Vec::new(), Vec::new());
    for diagnostic in diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(request.range)) {
        for fix in &diagnostic.fixes {
            let list = if fix.changes_statement { &mut last } else { &mut actions };
            list.push(Action {
                answers: Some(diagnostic.clone()),
                is_preferred: !fix.changes_statement,
                ..Action::new(&fix.title, ActionKind::QuickFix, Change::Edits(fix.edits.clone()))
            });
        }
    }
    actions.extend(file.actions(analysis, diagnostics, request));
    actions.extend(last);
    actions
}

/// The action or its fallback, if the guard allows one. Where the guard would hold up the
/// list, it is asked when the action is picked.
fn guarded(mut action: Action, guard: &mut EditGuard, request: &Request) -> Option<Action> {
    let answers = action.answers.as_ref().map(Complaint::from);
    let edits = match &mut action.change {
        Change::Edits(edits) => edits,
        Change::Later(work) => {
            work.answers = answers;
            return Some(action);
        }
        Change::Refused(_) => return Some(action),
    };
    let judged = if request.can_defer {
        guard.glance(edits, answers)
    } else {
        // A list has less time than a check, so a check that used it up shows nothing.
        let in_time = || request.budget.poll().map_err(Objection::Undecided);
        in_time().and_then(|()| guard.examine(edits, answers)).and_then(|()| in_time())
    };
    match judged {
        Ok(()) => Some(action),
        Err(Objection::Undecided(_)) if request.can_defer => {
            let task = PutOff::Judge(std::mem::take(edits));
            Some(Action {
                change: Change::Later(DeferredWork { task, answers, needs_analysis: false }),
                ..action
            })
        }
        Err(_) => guarded(*action.fallback?, guard, request),
    }
}

/// The edits of a [`Change::Later`].
///
/// # Errors
///
/// Says why they cannot be made, or must not be.
pub(crate) fn resolve(
    file: &dyn Version,
    analysis: Option<&dyn Analysis>,
    work: DeferredWork,
    budget: &Budget,
) -> Result<Vec<Edit>, String> {
    let made = match work.task {
        PutOff::Make(recipe) => file.make_edits(analysis, recipe, budget),
        PutOff::Judge(edits) => Ok(Some(edits)),
    };
    let judged = made.map_err(Objection::Undecided).and_then(|edits| {
        let edits = edits.ok_or(Objection::DoesNotFit)?;
        EditGuard::new(file, budget).examine(&edits, work.answers).map(|()| edits)
    });
    judged.map_err(|objection| objection.describe(&budget.limits))
}
