//! The code actions at a place, each with its edits made now or put off.

use serde::{Deserialize, Serialize};

use super::actions::OfferedRewrite;
use super::{ParsedFile, actions, names, setup};
use crate::base::{Budget, Diagnostic, Edit, Stop};
use crate::checkers::check::Findings;
use crate::language::editor::{Action, ActionKind, Change, Request};

/// For a client that cannot put edits off, a larger problem is rewritten only from its head.
const LARGEST_EAGER: u32 = 1 << 18;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Work {
    /// A rewrite of the problem at this place in the file.
    Rewrite(usize, actions::Rewrite),
    /// Names the index at this offset.
    Extract(u32),
}

impl Work {
    fn later(self) -> Change {
        Change::later(self, matches!(self, Work::Rewrite(..)))
    }
}

pub(crate) fn actions(
    file: ParsedFile,
    analysis: Option<&Findings>,
    diagnostics: &[Diagnostic],
    request: &Request,
) -> Vec<Action> {
    let mut actions = Vec::new();
    if let Some(analysis) = analysis {
        let offers = actions::offers(file.certificate, analysis, diagnostics, request.range);
        actions.extend(offers.into_iter().filter_map(|one| rewrite(file, analysis, one, request)));
    }
    actions.extend(setup::actions(file, diagnostics, request));
    let offset = request.range.start;
    if names::can_extract(file, offset) {
        let change = if request.can_defer {
            Some(Work::Extract(offset).later())
        } else {
            names::extract(file, offset).map(Change::Edits)
        };
        if let Some(change) = change {
            actions.push(Action::new("Extract a named index", ActionKind::Extract, change));
        }
    }
    if names::name_at(file, offset).is_some() {
        let change = names::inline(file, offset).map_or_else(Change::Refused, Change::Edits);
        actions.push(Action::new("Inline this named index", ActionKind::Inline, change));
    }
    actions
}

/// A repair is made now, since it may turn out impossible. What touches a whole problem can wait.
fn rewrite(
    file: ParsedFile,
    analysis: &Findings,
    offer: OfferedRewrite,
    request: &Request,
) -> Option<Action> {
    let is_whole =
        matches!(offer.action, actions::Rewrite::Convert(_) | actions::Rewrite::RemoveUnused);
    let problem = &file.certificate.problems[offer.problem];
    let work = Work::Rewrite(offer.problem, offer.action);
    let change = if is_whole && request.can_defer {
        work.later()
    } else if is_whole && problem.span.len() > LARGEST_EAGER && !problem.head.meets(request.range) {
        return None;
    } else {
        match resolve(file, Some(analysis), work, request.budget) {
            Ok(edits) => Change::Edits(edits?),
            Err(_) if request.can_defer => work.later(),
            Err(_) => return None,
        }
    };
    let kind = if offer.answers.is_some() { ActionKind::QuickFix } else { ActionKind::Rewrite };
    Some(Action { answers: offer.answers, ..Action::new(offer.title, kind, change) })
}

pub(crate) fn resolve(
    file: ParsedFile,
    analysis: Option<&Findings>,
    work: Work,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Stop> {
    match (work, analysis) {
        (Work::Extract(offset), _) => Ok(names::extract(file, offset)),
        (Work::Rewrite(problem, action), Some(analysis)) => {
            actions::edits(file.tree.text(), file.certificate, analysis, problem, action, budget)
        }
        (Work::Rewrite(..), None) => Ok(None),
    }
}
