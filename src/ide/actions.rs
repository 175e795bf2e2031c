//! Code actions: quick fixes and refactorings.

use serde::{Deserialize, Serialize};

use super::analysis::Analysis;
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
pub(crate) enum Work {
    Checkers(checkers::offers::Work),
    Tableau(tableau::actions::Work),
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
        Action { title: title.into(), kind, answers: None, is_preferred: false, change }
    }
}

impl Work {
    /// Whether [`resolve`] must be given an analysis.
    pub fn needs_analysis(&self) -> bool {
        match self {
            Work::Checkers(work) => work.needs_analysis(),
            Work::Tableau(work) => work.needs_analysis(),
        }
    }
}

/// The fixes that `diagnostics` carry, and then the language's own actions.
pub(crate) fn actions(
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

/// The edits of a [`Change::Later`]; `None` if they cannot be made.
pub(crate) fn resolve(
    file: &File,
    analysis: Option<&Analysis>,
    work: Work,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Stop> {
    match (file, work) {
        (File::Checkers(file), Work::Checkers(work)) => {
            let analysis = analysis.and_then(Analysis::checkers);
            checkers::offers::resolve(file.view(), analysis, work, budget)
        }
        (File::Tableau(file), Work::Tableau(work)) => {
            tableau::actions::resolve(file, analysis.and_then(Analysis::tableau), work, budget)
        }
        _ => Ok(None),
    }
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
