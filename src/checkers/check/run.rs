//! From one problem to its verdict.

use super::outcome::Outcome;
use super::search::Cursor;
use super::specified;
use super::walk::Walk;
use crate::base::{Budget, Code, Detail, Diagnostics, Edit, Stop};
use crate::checkers::check::clerks;
use crate::checkers::problem::{Index, Problem};
use crate::checkers::write;
use crate::evidence::clerks::KernelRefusal;
use crate::language::{FrameClass, Options, Verdict};
use crate::modal::Ruling;
use crate::modal::{Modality, Names};
use crate::statement::CANONICAL;

pub(crate) fn check_problem(problem: &Problem, options: &Options, budget: &Budget) -> Outcome {
    let mut walk = Walk::new(problem, options.reading(), budget);
    if !problem.is_readable {
        return walk.finish(Verdict::Malformed);
    }
    check_assumptions(problem, options, &mut walk.diagnostics);
    if let Some(given) = problem.given.specified() {
        let mut outcome = walk.finish(Verdict::Rejected);
        specified::check(problem, given, budget, &mut outcome);
        return outcome;
    }
    let walked = walk.run();
    if walk.has_failed() {
        return walk.finish(Verdict::Rejected);
    }
    let kernel = walked
        .map_err(KernelRefusal::Stopped)
        .and_then(|()| clerks::certify(&walk.cursor.indexes, &walk.derivation, budget));
    let verdict = match kernel {
        Ok(proved) => {
            let ruling = Some(Ruling::proved_theorem(&proved, CANONICAL));
            return Outcome { ruling, ..walk.finish(Verdict::Certified) };
        }
        Err(KernelRefusal::Stopped(stop)) => {
            walk.diagnostics
                .add(Code::LimitReached, problem.constructor, || gave_up(stop, &walk.cursor));
            Verdict::Unknown
        }
        Err(KernelRefusal::Rejected(rejection)) => {
            let mut outcome = walk.finish(Verdict::Rejected);
            outcome.note_refusal(problem, rejection);
            return outcome;
        }
    };
    walk.finish(verdict)
}

fn gave_up(stop: Stop, cursor: &Cursor) -> Detail {
    let limit = stop.describe(&cursor.budget.limits);
    match cursor.sufficient_bound.zip(cursor.problem.bound()) {
        Some((enough, (bound, at))) => Detail::new(format!(
            "the maps allow a proof with the bound {enough}, and the search for one within {bound} gave up: {limit}"
        ))
        .fix("Raise the bound", [Edit::replace(at, write::bound(enough))]),
        None => Detail::new(format!("the search for this proof gave up: {limit}")),
    }
}

/// The axioms must be within the requested logic, and `state` must agree with them.
fn check_assumptions(problem: &Problem, options: &Options, diagnostics: &mut Diagnostics) {
    let (indexes, axioms) = (&problem.indexes, problem.indexes.axioms());
    let frames = options.requested_frames(&Names::default()).as_ref().map(FrameClass::of);
    for (axiom, &(_, span)) in axioms.all().iter().zip(&problem.axioms) {
        if let Some(frames) = frames.as_ref().filter(|it| !it.meet_axiom(axiom, Modality(0))) {
            let logic = frames.logic_name(Modality(0));
            let condition = axioms.describe(axiom);
            diagnostics.add(Code::AssumesTooMuch, span, || {
                format!("this axiom assumes `{condition}`, which {logic} does not give")
            });
        }
    }
    let Some(labelled) = problem.given.labelled() else { return };
    let names: Vec<&str> = axioms.all().iter().rev().map(|axiom| axiom.name.as_str()).collect();
    let declared = problem.loose_indexes.iter().take(names.len()).rev().map(|name| name.index);
    if let Some((_, span)) =
        labelled.state_axioms.as_ref().filter(|(listed, _)| !declared.eq(listed.iter().copied()))
    {
        diagnostics.add(Code::StateMismatch, *span, || {
            let shown = crate::base::text::listed(&names, 8, |name| {
                crate::base::text::abbreviated(name, 40)
            });
            Detail::new(format!(
                "this list must repeat the names of the axioms, last first: `[{shown}]`"
            ))
            .fix("List the axioms", [Edit::replace(*span, format!("[{}]", names.join(", ")))])
        });
    }
    let names_root = || {
        (0..indexes.count() as u32)
            .any(|index| indexes.shape(Index(index)).parts().any(|part| part == Index::ROOT_WORLD))
    };
    if let Some(span) = labelled.unbound_root.filter(|_| names_root()) {
        diagnostics.add(Code::StateMismatch, span, || {
            Detail::new("the evidence names `default-ind`, so this list must bind it: `[eigen-entry default-ind zero]`")
                .fix("Bind `default-ind`", [Edit::replace(span, "[eigen-entry default-ind zero]")])
        });
    }
}
