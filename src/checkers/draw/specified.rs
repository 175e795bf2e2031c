//! The steps that the interpreter took for evidence in a user's format, as a tree of lines.

use crate::base::text::{abbreviated, counted};
use crate::base::{Code, LineNumber, Span};
use crate::checkers::check::Outcome;
use crate::checkers::problem::Problem;
use crate::language::editor::{ClickTarget, Focus, ProofTree};
use crate::picture::model::of_countermodel;
use crate::picture::{DrawnKind, DrawnLine, Room};
use crate::specification::Viewer;

/// The step that `focus` is on, or else the one that failed, or else the first.
pub(crate) fn step_at(steps: &Viewer, focus: Focus) -> Option<usize> {
    let starts_on_line =
        |&step: &usize| steps.part(step).is_some_and(|part| focus.line.touches(part.start));
    let at_cursor = steps.uses(focus.offset).and_then(|(_, uses)| uses.first().copied());
    let on_line =
        || at_cursor.filter(starts_on_line).or_else(|| (0..steps.count()).find(starts_on_line));
    let step = focus.step.or_else(on_line).or(steps.failed_step()).unwrap_or(0);
    steps.count().checked_sub(1).map(|last| step.min(last))
}

/// Where a step is written.
pub(crate) fn source(problem: &Problem, steps: &Viewer, step: usize) -> Span {
    let part = steps.part(step).unwrap_or(problem.evidence);
    problem.given.specified().map_or(part, |specified| specified.first_line(part))
}

/// Why the search ended, if it found nothing.
pub(crate) fn failure(outcome: &Outcome) -> Option<&str> {
    let codes = [Code::NoAnswer, Code::UnsupportedGoal, Code::LimitReached];
    outcome
        .diagnostics
        .iter()
        .find(|error| codes.contains(&error.code))
        .map(|error| &*error.message)
}

/// Draws as many steps in a row as there is `room` for, around the one that `focus` is on.
pub(crate) fn proof_tree(
    problem: &Problem,
    outcome: Option<&Outcome>,
    focus: Option<Focus>,
    room: Room,
) -> ProofTree {
    let (most, model) = (room.steps, outcome.and_then(|it| it.countermodel.as_ref()));
    let mut tree = ProofTree {
        title: abbreviated(&problem.name, 100),
        caption: "The derivation, with the clause that answers each step".to_owned(),
        statements: Vec::new(),
        tableau: Default::default(),
        targets: Vec::new(),
        countermodel: model.map(|model| of_countermodel(model, room)),
    };
    let Some((outcome, mut steps)) = outcome.and_then(|it| Some((it, it.viewer(problem)?))) else {
        return tree;
    };
    let current = focus.and_then(|focus| step_at(&steps, focus));
    let middle = current.or(steps.failed_step()).unwrap_or(0);
    let end = (middle.saturating_sub(most / 2) + most).min(steps.count());
    let (start, parents) = (end.saturating_sub(most), steps.drawn_parents());
    // The first line stands for all the steps before `start`.
    let line_of = |step: usize| (step + usize::from(start > 0)).saturating_sub(start);
    let folded =
        |count, when| DrawnLine::fold(format!("{} {when}", counted(count, "step", "steps")));
    let mut lines = Vec::from_iter((start > 0).then(|| (start - 1, folded(start, "before"))));
    for step in start..end {
        let (failed, text) = (steps.failed_step() == Some(step), steps.summary(step));
        let is_leaf = parents.get(step + 1) != Some(&Some(step));
        let line = DrawnLine {
            parent: parents[step].map(line_of),
            kind: match (is_leaf, failed) {
                (false, _) => DrawnKind::Fact,
                (true, false) => DrawnKind::Closed,
                (true, true) => DrawnKind::Open,
            },
            number: Some(LineNumber::from(step as u32 + 1)),
            text,
            rule: steps.clause(step).map(|site| site.to_string()).unwrap_or_default(),
            detail: match failure(outcome).filter(|_| failed) {
                Some(message) => message.to_owned(),
                None => steps.call(step).unwrap_or_default(),
            },
            failed,
            current: current == Some(step),
            ..DrawnLine::default()
        };
        lines.push((step, line));
    }
    if let Some(parent) = parents.get(end) {
        lines.push((
            end,
            DrawnLine { parent: parent.map(line_of), ..folded(steps.count() - end, "after") },
        ));
    }
    for (step, line) in lines {
        tree.targets.push(ClickTarget { span: source(problem, &steps, step), step: Some(step) });
        tree.tableau.lines.push(line);
    }
    tree
}
