//! The goal, the picture and the moves of the problem at the cursor.

use super::{ParsedFile, moves, specified};
use crate::base::{Budget, Cancel};
use crate::checkers::check::{Findings, Outcome};
use crate::checkers::draw::proof::Proof;
use crate::checkers::draw::{self, proof_tree};
use crate::checkers::problem::Problem;
use crate::language::editor::{BranchMoves, Goal, PanelQuery, PanelView};
use crate::picture::Room;

pub(crate) fn goal(
    file: ParsedFile,
    analysis: Option<&Findings>,
    query: PanelQuery,
) -> Option<Goal> {
    if let Some((problem, outcome)) = in_users_format(file, analysis, query) {
        return specified::goal(problem, outcome?, query.focus);
    }
    with_proof(file, analysis, query, |proof| super::goal::goal(proof, query.focus, query.reading))
}

pub(crate) fn picture(
    file: ParsedFile,
    analysis: Option<&Findings>,
    query: PanelQuery,
    room: Room,
) -> Option<PanelView> {
    let result = analysis.and_then(|analysis| analysis.result.problems.get(number(file, query)));
    if let Some((problem, outcome)) = in_users_format(file, analysis, query) {
        let tree = draw::specified::proof_tree(problem, outcome, Some(query.focus), room);
        return Some(PanelView {
            tree,
            result: result.cloned(),
            holes: 0,
            has_inferred: false,
            marks: None,
            has_readings: false,
        });
    }
    with_proof(file, analysis, query, |proof| {
        let tree = proof_tree(proof, Some(query.focus), query.reading, room);
        proof.hide_inferred();
        let holes = if proof.problem.is_essential() { 0 } else { moves::holes(proof).len() };
        let has_inferred = holes > 0 && proof.outcome.is_some_and(|it| !it.filled.is_empty());
        PanelView {
            tree,
            result: result.cloned(),
            holes,
            has_inferred,
            marks: None,
            has_readings: true,
        }
    })
}

pub(crate) fn moves(file: ParsedFile, query: PanelQuery) -> Option<BranchMoves> {
    let problem = file.certificate.problems.get(number(file, query))?;
    if problem.is_essential() {
        return None;
    }
    let budget = Budget::new(*file.tree.limits(), Cancel::default());
    moves::open_branch(file.tree.text(), problem, query.focus.offset, query.reading, &budget)
}

/// The place in the file of the problem that `query` is about.
fn number(file: ParsedFile, query: PanelQuery) -> usize {
    let problems = &file.certificate.problems;
    problems.partition_point(|problem| problem.span.start <= query.focus.offset).saturating_sub(1)
}

fn in_users_format<'a>(
    file: ParsedFile<'a>,
    analysis: Option<&'a Findings>,
    query: PanelQuery,
) -> Option<(&'a Problem, Option<&'a Outcome>)> {
    let number = number(file, query);
    let problem =
        file.certificate.problems.get(number).filter(|it| it.given.specified().is_some())?;
    Some((problem, analysis.and_then(|analysis| analysis.outcomes.get(number))))
}

fn with_proof<T>(
    file: ParsedFile,
    analysis: Option<&Findings>,
    query: PanelQuery,
    look: impl FnOnce(&mut Proof) -> T,
) -> Option<T> {
    let number = number(file, query);
    let outcome = analysis.and_then(|analysis| analysis.outcomes.get(number));
    let budget = Budget::new(*file.tree.limits(), Cancel::default());
    let mut proof = Proof::new(file.certificate.problems.get(number)?, outcome, &budget);
    if !query.shows_inferred {
        proof.hide_inferred();
    }
    Some(look(&mut proof))
}
