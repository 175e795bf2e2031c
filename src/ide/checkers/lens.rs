//! The code lens above each problem: its verdict and size.

use crate::base::text::counted;
use crate::check::Outcome;
use crate::checkers::{NodeKind, Problem};

/// `summary` is the verdict in words, which may be of an earlier text when there is no `outcome`.
pub(crate) fn title(problem: &Problem, outcome: Option<&Outcome>, summary: &str) -> String {
    let nodes = problem.tree.iter().filter(|node| node.kind == NodeKind::Step).count();
    let entries = problem.entries().count();
    let has_inferred = |outcome: &&Outcome| problem.tree.is_empty() || !outcome.filled.is_empty();
    let inferred = outcome.filter(has_inferred).filter(|outcome| outcome.proof().is_some());
    let sizes = [
        (!problem.tree.is_empty()).then(|| counted(nodes, "step", "steps")),
        (problem.tree.is_empty() || entries > 0).then(|| counted(entries, "entry", "entries")),
        inferred.map(|outcome| counted(outcome.size, "step checked", "steps checked")),
    ];
    std::iter::once(summary.to_owned())
        .chain(sizes.into_iter().flatten())
        .collect::<Vec<_>>()
        .join(" · ")
}
