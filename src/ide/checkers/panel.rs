//! The goal and the picture of the problem at the cursor.

use super::File;
use crate::check::Analysis;
use crate::checkers::NodeKind;
use crate::ide::goal::Goal;
use crate::ide::picture::{Query, View};
use crate::render::view::proof::Proof;
use crate::render::view::proof_tree::proof_tree;

pub(crate) fn goal(file: File, analysis: Option<&Analysis>, query: Query) -> Option<Goal> {
    with_proof(file, analysis, query, |proof| super::goal::goal(proof, query.focus, query.reading))
}

pub(crate) fn picture(
    file: File,
    analysis: Option<&Analysis>,
    query: Query,
    steps: usize,
) -> Option<View> {
    let outcome = analysis.and_then(|analysis| analysis.outcomes.get(number(file, query)));
    with_proof(file, analysis, query, |proof| View {
        tree: proof_tree(proof, Some(query.focus), query.reading, steps),
        verdict: outcome.map(|outcome| (outcome.verdict, outcome.summary())),
        holes: proof.problem.tree.iter().filter(|node| node.kind == NodeKind::Hole).count(),
    })
}

/// The place in the file of the problem that `query` is about.
fn number(file: File, query: Query) -> usize {
    let problems = &file.certificate.problems;
    problems.partition_point(|problem| problem.span.start <= query.focus.offset).saturating_sub(1)
}

fn with_proof<T>(
    file: File,
    analysis: Option<&Analysis>,
    query: Query,
    look: impl FnOnce(&mut Proof) -> T,
) -> Option<T> {
    let number = number(file, query);
    let diagnostics = analysis.map(|it| it.result.diagnostics()).unwrap_or_default();
    let outcome = analysis.and_then(|analysis| analysis.outcomes.get(number));
    Some(look(&mut Proof::new(file.certificate.problems.get(number)?, outcome, &diagnostics)))
}
