//! Code actions: quick fixes and refactorings.

use serde::{Deserialize, Serialize};

use super::analysis::Analysis;
use super::guard::{Complaint, Guard, Objection};
use super::{File, checkers, tableau};
use crate::base::{Budget, Diagnostic, Edit, Span, Stop};
use crate::modal::Logic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ActionKind {
    QuickFix,
    Extract,
    Inline,
    Rewrite,
}

pub(crate) struct Action {
    pub title: String,
    pub kind: ActionKind,
    /// The diagnostic that it answers.
    pub answers: Option<Diagnostic>,
    /// Whether an editor may apply it without asking.
    pub is_preferred: bool,
    pub change: Change,
    /// What to offer in its place, if the guard objects to it.
    pub fallback: Option<Box<Action>>,
}

pub(crate) enum Change {
    Edits(Vec<Edit>),
    /// The edits take work, so [`resolve`] makes them when the action is picked.
    Later(Work),
    /// Why the action cannot be done here.
    Refused(String),
}

/// What it takes to make an action's edits for the text that it was offered for. It comes back
/// from the client, so nothing in it can be relied on.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Work {
    task: Task,
    answers: Option<Complaint>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Task {
    Checkers(checkers::offers::Work),
    Tableau(tableau::actions::Work),
    /// The edits are made, and the guard has yet to judge them.
    Judge(Vec<Edit>),
}

/// Where actions are wanted.
pub(crate) struct Request<'a> {
    pub range: Span,
    /// Whether the client takes [`Change::Later`].
    pub can_defer: bool,
    pub budget: &'a Budget,
}

impl Action {
    pub fn new(title: impl Into<String>, kind: ActionKind, change: Change) -> Action {
        let title = title.into();
        Action { title, kind, answers: None, is_preferred: false, change, fallback: None }
    }

    /// This action or its fallback, if the guard allows one. Where the guard would hold up the
    /// list, it is asked when the action is picked.
    fn guarded(mut self, guard: &mut Guard, request: &Request) -> Option<Action> {
        let answers = self.answers.as_ref().map(Complaint::from);
        let edits = match &mut self.change {
            Change::Edits(edits) => edits,
            Change::Later(work) => {
                work.answers = answers;
                return Some(self);
            }
            Change::Refused(_) => return Some(self),
        };
        let judged = if request.can_defer {
            guard.glance(edits, answers)
        } else {
            // A list has less time than a check, so a check that used it up shows nothing.
            let in_time = || request.budget.poll().map_err(Objection::Undecided);
            in_time().and_then(|()| guard.examine(edits, answers)).and_then(|()| in_time())
        };
        match judged {
            Ok(()) => Some(self),
            Err(Objection::Undecided(_)) if request.can_defer => {
                let task = Task::Judge(std::mem::take(edits));
                Some(Action { change: Change::Later(Work { task, answers }), ..self })
            }
            Err(_) => self.fallback?.guarded(guard, request),
        }
    }
}

impl Change {
    pub(super) fn later(task: Task) -> Change {
        Change::Later(Work { task, answers: None })
    }
}

impl Work {
    /// Whether [`resolve`] must be given an analysis.
    pub fn needs_analysis(&self) -> bool {
        match &self.task {
            Task::Checkers(work) => work.needs_analysis(),
            Task::Tableau(work) => work.needs_analysis(),
            Task::Judge(_) => false,
        }
    }
}

/// The actions in the range that make nothing worse.
pub(crate) fn actions(
    file: &File,
    analysis: Option<&Analysis>,
    diagnostics: &[Diagnostic],
    request: &Request,
) -> Vec<Action> {
    let proposed = proposals(file, analysis, diagnostics, request);
    let mut guard = Guard::new(file, request.budget);
    proposed.into_iter().filter_map(|action| action.guarded(&mut guard, request)).collect()
}

/// The fixes that `diagnostics` carry, and then the language's own actions.
pub(super) fn proposals(
    file: &File,
    analysis: Option<&Analysis>,
    diagnostics: &[Diagnostic],
    request: &Request,
) -> Vec<Action> {
    let mut actions = Vec::new();
    for diagnostic in diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(request.range)) {
        for fix in &diagnostic.fixes {
            actions.push(Action {
                answers: Some(diagnostic.clone()),
                is_preferred: true,
                ..Action::new(&fix.title, ActionKind::QuickFix, Change::Edits(fix.edits.clone()))
            });
        }
    }
    actions.extend(match file {
        File::Tableau(file) => tableau::actions::actions(
            file,
            analysis.and_then(Analysis::tableau),
            diagnostics,
            request,
        ),
        File::Checkers(file) => {
            let analysis = analysis.and_then(Analysis::checkers);
            checkers::offers::actions(file.view(), analysis, diagnostics, request)
        }
    });
    actions
}

/// The edits of a [`Change::Later`].
///
/// # Errors
///
/// Says why they cannot be made, or must not be.
pub(crate) fn resolve(
    file: &File,
    analysis: Option<&Analysis>,
    work: Work,
    budget: &Budget,
) -> Result<Vec<Edit>, String> {
    let made = match (file, work.task) {
        (File::Checkers(file), Task::Checkers(work)) => {
            let analysis = analysis.and_then(Analysis::checkers);
            checkers::offers::resolve(file.view(), analysis, work, budget)
        }
        (File::Tableau(file), Task::Tableau(work)) => {
            tableau::actions::resolve(file, analysis.and_then(Analysis::tableau), work, budget)
        }
        (_, Task::Judge(edits)) => Ok(Some(edits)),
        _ => Ok(None),
    };
    let judged = made.map_err(Objection::Undecided).and_then(|edits| {
        let edits = edits.ok_or(Objection::DoesNotFit)?;
        Guard::new(file, budget).examine(&edits, work.answers).map(|()| edits)
    });
    judged.map_err(|objection| objection.describe(&budget.limits))
}

/// The logics for which `proves` holds, and for no weaker one.
pub(super) fn weakest_logics(
    mut proves: impl FnMut(Logic) -> Result<bool, Stop>,
) -> Result<Vec<Logic>, Stop> {
    let mut proving: Vec<Logic> = Vec::new();
    for logic in Logic::all() {
        if !proving.iter().any(|&weaker| logic.extends(weaker)) && proves(logic)? {
            proving.retain(|stronger| !stronger.extends(logic));
            proving.push(logic);
        }
    }
    Ok(proving)
}
