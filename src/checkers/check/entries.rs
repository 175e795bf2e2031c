//! Entries that can never be used: ill-formed ones, and those that no branch reaches. Each is a
//! warning if the proof stands without it, and an error if the proof fails.

use super::explain::{Explainer, Fault, IndexPair};
use super::search::{Cursor, reachable};
use crate::base::{Code, Detail, Diagnostics, Severity, Span};
use crate::checkers::problem::{Branch, Entry, Fact, Indexes, Meaning, Move, Pairing};
use crate::language::Reading;

/// `is_open` says that the entries left a branch open, and not only that a written node failed.
pub(super) fn check_entries(
    cursor: &mut Cursor,
    has_failed: bool,
    is_open: bool,
    reading: Reading,
    diagnostics: &mut Diagnostics,
) {
    let problem = cursor.problem;
    if !problem.has_lists() {
        return;
    }
    // The verdict is known, so a limit costs only the remarks on reach.
    let reached = reachable(&mut cursor.indexes, &cursor.entries.listed, cursor.budget).ok();
    let (indexes, explainer) = (&cursor.indexes, Explainer::new(problem, &cursor.indexes, reading));
    // Under a written node that failed, an entry out of reach only echoes that failure.
    let minds_reach = cursor.entries.patterns.is_empty() && (is_open || !has_failed);
    let severity = |matters: bool| if matters { Severity::Error } else { Severity::Warning };
    for (pairing, entry @ &Entry { span, first, second }) in problem.entries() {
        let step = problem.entry_move(pairing, entry);
        let culprit =
            [first, second].into_iter().find_map(|written| match indexes.meaning(written.index) {
                Meaning::Nothing { culprit } => Some((written, culprit)),
                _ => None,
            });
        let noun = problem.format().entry(pairing).text();
        if let Some((written, culprit)) = culprit {
            // The lint has said so as a warning.
            if has_failed {
                diagnostics.add(Code::InvalidIndex, explainer.faulty_part(written), || {
                    explainer.names_nothing(written, culprit)
                });
            }
        } else if problem.is_pattern(entry) {
            let holes = [first, second].into_iter().filter(|&written| problem.is_hole(written));
            let holes: Vec<Span> = holes.map(|hole| hole.span).collect();
            // The instances of a combined `axiom-entry` have no text of their own.
            for &hole in if holes.is_empty() { std::slice::from_ref(&span) } else { &holes } {
                diagnostics.add(Code::Hole, hole, || {
                    format!("this {noun} stands for every one that it matches")
                });
            }
        } else if !cursor.entries.is_listed(step)
            || Pairing::of(indexes, step.index) != Some(pairing)
        {
            let pair = IndexPair { noun, span, first, second };
            Fault::report(diagnostics, severity(has_failed), || {
                Some(explainer.mismatch(pairing, pair, reached.as_ref()))
            });
        } else if let Some(reached) = reached.as_ref().filter(|_| minds_reach)
            && let Some(fact) = lacking(indexes, reached, step)
        {
            diagnostics.add_as(severity(is_open), Code::UnreachableEntry, span, || {
                unreachable(&explainer, reached, noun, fact)
            });
        }
    }
    for (pairing, hole) in
        Pairing::ALL.into_iter().filter_map(|pairing| Some((pairing, problem.list(pairing).more?)))
    {
        diagnostics.add(Code::Hole, hole, || {
            format!(
                "this hole stands for every {} that the proof needs",
                problem.format().entry(pairing).text()
            )
        });
    }
}

fn lacking(indexes: &Indexes, reached: &Branch, step: Move) -> Option<Fact> {
    step.needs(indexes).into_iter().find(|&fact| !reached.holds(fact))
}

fn unreachable(explainer: &Explainer, reached: &Branch, noun: &str, fact: Fact) -> Detail {
    let Explainer { problem, indexes, printer } = *explainer;
    let no_edge = |from, to| {
        format!(
            "no listed axiom instance adds an edge from {} to {}",
            printer.prefix(from),
            printer.prefix(to)
        )
    };
    let cause = match fact {
        Fact::Edge(from, to) => no_edge(from, to),
        Fact::Formula(index) | Fact::World(index) => match reached.next_towards(indexes, index) {
            Some((step, _)) => {
                let want = match lacking(indexes, reached, step) {
                    Some(Fact::Edge(from, to)) => no_edge(from, to),
                    _ => format!("`{}` is missing", printer.entry(problem.format(), step)),
                };
                format!("no branch gets {}, because {want}", printer.quoted(index))
            }
            None => format!("no branch creates world {}", printer.prefix(index)),
        },
    };
    Detail::new(format!("this {noun} can never be used: {cause}"))
}
