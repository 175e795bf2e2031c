//! Code actions: quick fixes and refactorings, as a language proposes them.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::base::{Budget, Code, Diagnostic, Edit, Span, Stop};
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
    /// The edits take work, so they are made when the action is picked.
    Later(DeferredWork),
    /// Why the action cannot be done here.
    Refused(String),
}

/// What it takes to make an action's edits for the text that it was offered for. It comes back
/// from the client, so nothing in it can be relied on.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct DeferredWork {
    pub task: PutOff,
    pub answers: Option<Complaint>,
    /// Whether the task needs the result of a check.
    pub needs_analysis: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum PutOff {
    /// The edits are still to be made, and only the language knows what this says.
    Make(Recipe),
    /// The edits are made, and the guard has yet to judge them.
    Judge(Vec<Edit>),
}

/// A language's own description of some edits.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Recipe(serde_json::Value);

/// The diagnostic that an edit is offered for.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Complaint {
    pub code: Code,
    pub span: Span,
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
}

impl Change {
    pub fn later(recipe: impl Serialize, needs_analysis: bool) -> Change {
        let recipe = Recipe(serde_json::to_value(recipe).unwrap_or_default());
        Change::Later(DeferredWork { task: PutOff::Make(recipe), answers: None, needs_analysis })
    }
}

impl Recipe {
    /// What [`Change::later`] was given, unless the client has changed it.
    pub fn read<T: DeserializeOwned>(self) -> Option<T> {
        serde_json::from_value(self.0).ok()
    }
}

impl From<&Diagnostic> for Complaint {
    fn from(diagnostic: &Diagnostic) -> Complaint {
        Complaint { code: diagnostic.code, span: diagnostic.span }
    }
}

/// The logics for which `proves` holds, and for no weaker one.
pub(crate) fn weakest_logics(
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
