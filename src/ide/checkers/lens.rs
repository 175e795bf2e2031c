//! The code lens above each problem: its size.

use super::File;
use crate::base::text::counted;
use crate::check::{Analysis, Outcome};
use crate::checkers::{NodeKind, Problem};
use crate::ide::lens::Lens;

pub(crate) fn lenses(file: File, analysis: Option<&Analysis>) -> Vec<Lens> {
    let lenses = file.certificate.problems.iter().enumerate().map(|(number, problem)| {
        let outcome = analysis.and_then(|analysis| analysis.outcomes.get(number));
        Lens { span: problem.head, name: problem.name.clone(), sizes: sizes(problem, outcome) }
    });
    lenses.collect()
}

fn sizes(problem: &Problem, outcome: Option<&Outcome>) -> Vec<String> {
    let mut sizes = Vec::new();
    if !problem.tree().is_empty() {
        let nodes = problem.tree().iter().filter(|node| node.kind == NodeKind::Step).count();
        sizes.push(counted(nodes, "step", "steps"));
    }
    let entries = problem.entries().count();
    if problem.tree().is_empty() || entries > 0 {
        sizes.push(counted(entries, "entry", "entries"));
    }
    if let Some(outcome) = outcome.filter(|outcome| outcome.proof().is_some())
        && (problem.tree().is_empty() || !outcome.filled.is_empty())
    {
        sizes.push(counted(outcome.size, "step checked", "steps checked"));
    }
    sizes
}
