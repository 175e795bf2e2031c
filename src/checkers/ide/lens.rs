//! The code lens above each problem: its size, and how its theorem is read.

use super::ParsedFile;
use crate::base::text::counted;
use crate::checkers::check::{Findings, Outcome};
use crate::checkers::problem::{NodeKind, Problem};
use crate::language::editor::{Lens, READING_WIDTH};
use crate::statement::{differs_beyond_spelling, print_theorem};

pub(crate) fn lenses(file: ParsedFile, analysis: Option<&Findings>) -> Vec<Lens> {
    let lenses = file.certificate.problems.iter().enumerate().map(|(number, problem)| {
        let outcome = analysis.and_then(|analysis| analysis.outcomes.get(number));
        Lens {
            span: problem.head,
            name: problem.name.clone(),
            sizes: sizes(problem, outcome),
            reading: reading(file, problem),
        }
    });
    lenses.collect()
}

fn reading(file: ParsedFile, problem: &Problem) -> Option<String> {
    if !problem.has_sound_theorem {
        return None;
    }
    let printed = print_theorem(problem.indexes.theorem(), READING_WIDTH);
    differs_beyond_spelling(&file.tree.text()[problem.theorem_span().range()], &printed)
        .then_some(printed)
}

fn sizes(problem: &Problem, outcome: Option<&Outcome>) -> Vec<String> {
    if problem.given.specified().is_some() {
        let steps = outcome.map(|outcome| outcome.size).filter(|&steps| steps > 0);
        return Vec::from_iter(steps.map(|steps| counted(steps, "step checked", "steps checked")));
    }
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
