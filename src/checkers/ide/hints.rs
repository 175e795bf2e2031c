//! Inlay hints: the prefixed formula after each node and entry.

use super::ParsedFile;
use crate::base::Span;
use crate::checkers::check::search::Entries;
use crate::checkers::problem::{Index, IndexPrinter, Meaning, Move, NodeKind, TreeNode};
use crate::language::Reading;
use crate::language::editor::{MOST_HINTS, StepHint};
use crate::modal::Node;

pub(crate) fn hints(file: ParsedFile, range: Span, reading: Reading) -> Vec<StepHint> {
    let mut hints = Vec::new();
    for problem in file.certificate.problems.iter().filter(|problem| problem.span.meets(range)) {
        let printer = problem.printer(&problem.indexes).with_width(60);
        let tree: &[TreeNode] = problem.tree();
        let first = tree.partition_point(|node| node.head.end < range.start);
        let nodes = tree[first..]
            .iter()
            .take_while(|node| node.head.end <= range.end)
            .filter(|node| node.kind == NodeKind::Step);
        // In the labelled formats, a node's second index is plain only if one entry fits it.
        let maps = problem.tree().root().map(|_| Entries::of(problem));
        let second =
            |node: &TreeNode| match maps.as_ref().map(|maps| maps.partners(node.index.index)) {
                Some(&[only]) => only,
                _ => node.other.index,
            };
        let nodes = nodes.map(|node| (node.head.end, node.index.index, second(node)));
        let entries = problem
            .entries()
            .map(|(_, entry)| (entry.span.end, entry.first.index, entry.second.index));
        let places = nodes.chain(entries).filter(|&(offset, ..)| range.touches(offset));
        let labelled = places.filter_map(|(offset, first, second)| {
            Some(StepHint { offset, label: label(printer, first, second, reading)?, edit: None })
        });
        hints.extend(labelled.take(MOST_HINTS - hints.len()));
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// What a move on `first` with `second` does, in a few words. Completion lists moves so too.
pub(super) fn label(
    printer: IndexPrinter,
    first: Index,
    second: Index,
    reading: Reading,
) -> Option<String> {
    let indexes = printer.indexes;
    if let Meaning::Axiom { axiom, .. } = indexes.meaning(first) {
        let condition = indexes.axioms().describe(&indexes.axioms().all()[axiom as usize]);
        let worlds =
            indexes.instantiated_rule(second).map(|_| format!(" at {}", printer.worlds(second)));
        return Some(condition + &worlds.unwrap_or_default());
    }
    let formula = printer.prefixed(first, reading)?;
    Some(match (indexes.node(first)?, printer.prefixed(second, reading)) {
        (Node::Dia(_), _) if indexes.is_world(second) => {
            format!("{formula} in {}", printer.prefix(second))
        }
        (Node::Positive(_) | Node::Negative(_), Some(partner)) => {
            let closes =
                [Move { index: first, other: second }, Move { index: second, other: first }]
                    .into_iter()
                    .any(|step| {
                        matches!(indexes.node(step.index), Some(Node::Positive(_)))
                            && step.is_well_formed(indexes)
                    });
            format!("{formula} {} {partner}", if closes { "×" } else { "with" })
        }
        _ => formula,
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::checkers::ide::fixture::*;

    fn labels(text: &str, reading: Reading) -> String {
        at_cursor(text, |file, start| {
            hints(file, Span::new(start, u32::MAX), reading)
                .into_iter()
                .map(|hint| hint.label + "\n")
                .collect()
        })
    }

    #[test]
    fn only_complementary_literals_of_one_world_get_a_cross() {
        let wrong = with(
            DETAILED,
            "(dectree (lind World) (rind Split)",
            "$0(dectree (lind World) (lind Split)",
        );
        assert_eq!(labels(&wrong, Reading::Tableau), "1.1: ¬q with 1.1: ¬p\n");
        let apart = "modalProblem \"n\" (box (++ p) !! -- p) (fitcert [] (dectree (lind (lind eind)) (rind eind) []) []).";
        assert_eq!(labels(apart, Reading::Sequent), "1.1: p with 1: ¬p\n");
    }

    #[test]
    fn nodes_and_entries_in_the_range_have_their_formulas() {
        expect![[r#"
            1: □(¬p ∨ q) in 1.1
            1.1: ¬p ∨ q
            1.1: ¬p × 1.1: p
            1.1: ¬q × 1.1: q
        "#]]
        .assert_eq(&labels(&marked(DETAILED, "$0(dectree (rind eind)"), Reading::Tableau));
        expect![[r#"
            transitive at [1, 1.1, 1.1.1]
            1: ◇¬p
            1.1.1: p × 1.1.1: ¬p
            1: ◇¬p in 1
            1: ◇¬p in 1.1.1
            1: p × 1: ¬p
            1.1.1: p × 1.1.1: ¬p
            reflexive at [1]
            transitive at [1, 1.1, 1.1.1]
        "#]]
        .assert_eq(&labels(&marked(LABELLED, "$0(dectree trans-ind"), Reading::Sequent));
    }
}
