//! The moves that a branch offers: for completion, and with their edits for building by clicking.

use super::rewrite::Editor;
use crate::base::{Budget, Edit, Span};
use crate::checkers::check::search::{Cursor, moves};
use crate::checkers::draw::proof::{Proof, ProofStep};
use crate::checkers::problem::{Fact, Index, Meaning, Move, NodeKind, Problem, TreeId};
use crate::checkers::syntax::format::NodeIndent;
use crate::checkers::write::Writer;
use crate::language::Reading;
use crate::language::editor::{self, BranchMoves, MOST_MOVES};
use crate::modal::Node;
use crate::statement::WorldNotation;

/// A branch: the one at the root, or at a numbered child of a node.
pub(super) type Fork = Option<(TreeId, usize)>;

/// A subtree that is still to be written.
#[derive(Clone, Copy)]
pub(super) struct Hole {
    fork: Fork,
    /// The `_`, or else the list that lacks the subtree.
    span: Span,
    /// The node that is the `_`, if it has one to itself.
    node: Option<TreeId>,
}

/// The open branches, in the order of the text. `proof` must hide what was inferred.
pub(super) fn holes(proof: &Proof) -> Vec<Hole> {
    let (problem, mut holes) = (proof.problem, Vec::new());
    let mut pending = vec![(proof.root(), None)];
    while let Some((step, fork)) = pending.pop() {
        match step {
            ProofStep::Hole { node, span } => {
                let Some(written) = problem.tree().get(node) else { continue };
                holes.push(Hole {
                    fork,
                    span,
                    node: (written.kind == NodeKind::Hole).then_some(node),
                });
            }
            ProofStep::Written(node) => {
                let children = proof.children(step).into_iter().enumerate().rev();
                pending.extend(children.map(|(number, child)| (child, Some((node, number)))));
            }
            ProofStep::Inferred { .. } => {}
        }
    }
    holes
}

/// The open branch at `offset`; or else the next one, or else the first.
pub(super) fn open_branch(
    text: &str,
    problem: &Problem,
    offset: u32,
    reading: Reading,
    budget: &Budget,
) -> Option<BranchMoves> {
    if !problem.is_readable {
        return None;
    }
    let mut proof = Proof::new(problem, None, budget);
    let holes = holes(&proof);
    let hole = *holes.iter().find(|hole| hole.span.end >= offset).or(holes.first())?;
    go_to(&mut proof, hole.fork);
    let found = new_moves(&mut proof.cursor);
    let moves = found.iter().take(MOST_MOVES).map(|&step| {
        let edits = edits(text, &proof, hole, step);
        describe(&mut proof, step, reading, edits)
    });
    Some(BranchMoves {
        is_exercise: false,
        to_model: None,
        span: hole.span,
        moves: moves.collect(),
        is_partial: found.len() > MOST_MOVES,
    })
}

/// Takes the cursor from the root to `fork`.
pub(super) fn go_to(proof: &mut Proof, fork: Fork) {
    let Some((parent, last_child)) = fork else { return };
    for (node, child) in
        proof.problem.tree().way_to(parent).into_iter().chain([(parent, last_child)])
    {
        let made = proof.move_of(ProofStep::Written(node));
        proof.enter(made, child);
    }
}

/// The moves that add something to the cursor's branch, whatever the entries allow. Closing moves
/// come first, then those that do not split; otherwise the newest is first.
pub(super) fn new_moves(cursor: &mut Cursor) -> Vec<Move> {
    let mut subjects = moves::subjects(&mut cursor.indexes, &cursor.branch);
    subjects.retain(|&index| Move::arity(&cursor.indexes, index).is_some());
    let mut found = moves::on(&mut cursor.indexes, &cursor.branch, &subjects);
    found.retain(|&step| !cursor.repeats(step));
    found.sort_by_key(|step| {
        (Move::arity(&cursor.indexes, step.index), cursor.indexes.rule(step.index).is_some())
    });
    found
}

/// Where there are entries: adds the entry that a node for `step` needs, and raises the bound.
pub(super) fn permit(editor: &mut Editor, writer: &Writer, cursor: &Cursor, step: Move) {
    if !cursor.problem.has_lists() {
        return;
    }
    if !cursor.has_entry(step) {
        editor.edit_entries(writer, &[step], |_, _| true, |_| false);
    }
    editor.allow_decisions(cursor.uses(step.index) + 1);
}

/// Writes a node for `step` at `hole`, with a hole for each child.
fn edits(text: &str, proof: &Proof, hole: Hole, step: Move) -> Vec<Edit> {
    let Cursor { problem, indexes, budget, .. } = &proof.cursor;
    let writer =
        Writer::new(indexes, Some(problem), problem.format(), [step].into_iter(), &budget.limits);
    let node = |indent: NodeIndent| {
        let arity = Move::arity(indexes, step.index).unwrap_or(0);
        let child = format!("\n{}_", " ".repeat(indent.children(arity).columns));
        let mut head = String::new();
        writer.head(&mut head, step);
        format!("({head} [{}])", vec![child; arity].join(","))
    };
    let siblings = hole.fork.map(|(parent, _)| proof.children(ProofStep::Written(parent)).len());
    let mut editor = Editor::new(text, problem);
    match (hole.node, hole.fork) {
        (None, Some((parent, number))) => {
            let count = siblings.unwrap_or(1);
            let indent = editor.indent_of_children(parent, count);
            let mut children = vec![node(indent)];
            children.resize(count - number, "_".to_owned());
            editor.add_written_children(parent, &children, indent);
        }
        _ => {
            let starts_branch = siblings != Some(1);
            let indent =
                NodeIndent { starts_branch, ..NodeIndent::branch(editor.indent(hole.span.start)) };
            editor.replace(hole.span, &node(indent));
        }
    }
    permit(&mut editor, &writer, &proof.cursor, step);
    editor.define_new_names(&writer.speller);
    editor.finish()
}

fn describe(
    proof: &mut Proof,
    step: Move,
    reading: Reading,
    edits: Vec<Edit>,
) -> editor::OfferedMove {
    let arity = Move::arity(proof.indexes(), step.index).unwrap_or(0);
    let added: Vec<_> = (0..arity).map(|child| proof.adds(Some(step), child)).collect();
    let (indexes, printer) = (proof.indexes(), proof.printer());
    let target = match indexes.node(step.index) {
        Some(Node::Box(_)) => Some(prefix_once_written(proof, step.index)),
        Some(Node::Dia(_)) => Some(printer.prefix(step.other)),
        _ => None,
    };
    let line = |fact: &Fact| match *fact {
        Fact::Formula(index) => {
            let (node, world) = indexes.formula(index)?;
            let prefix = target.clone().unwrap_or_else(|| printer.prefix(world));
            Some(format!("{prefix}: {}", printer.formula(node, reading)))
        }
        Fact::Edge(from, to) if target.is_none() => {
            Some(format!("{} R {}", printer.prefix(from), printer.prefix(to)))
        }
        _ => None,
    };
    let branches: Vec<String> = added
        .iter()
        .map(|facts| facts.iter().filter_map(line).collect::<Vec<_>>().join(", "))
        .collect();
    let complement = line(&Fact::Formula(step.other)).filter(|_| arity == 0);
    let (prefix, formula, source) = match indexes.meaning(step.index) {
        Meaning::Formula { node, world } => {
            (printer.prefix(world), printer.formula(node, reading), proof.problem.subformulas[node])
        }
        Meaning::Axiom { axiom, .. } => {
            (String::new(), printer.index(step.index), proof.problem.axioms[axiom as usize].0)
        }
        _ => Default::default(),
    };
    editor::OfferedMove {
        line: WorldNotation::Prefixes.line(&prefix, &formula),
        prefix,
        formula,
        source,
        rule: if arity == 0 { "×".to_owned() } else { proof.rule(step.index, reading) },
        result: complement.unwrap_or_else(|| branches.join(" | ")),
        target,
        closes: arity == 0,
        edits,
    }
}

/// The prefix of the world that the `box` at `index` creates. Worlds are numbered as the text names
/// them, so each `box` that it has yet to name would get the same one.
fn prefix_once_written(proof: &Proof, index: Index) -> String {
    let (named, printer) = (&proof.problem.indexes, proof.printer());
    match proof.indexes().parent_world(index) {
        Some(parent) if index.number() >= named.count() => {
            format!("{}.{}", printer.prefix(parent), named.child_worlds(parent) + 1)
        }
        _ => printer.prefix(index),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::Options;
    use crate::Verdict;
    use crate::check;
    use crate::checkers::ide::fixture::*;

    fn offer(text: &str, offset: u32) -> Option<BranchMoves> {
        at_cursor(text, |file, _| {
            let problem = &file.certificate.problems[0];
            open_branch(file.tree.text(), problem, offset, Reading::Tableau, &Budget::default())
        })
    }

    /// Clicks the first move until no branch is open. Returns the text, and what was clicked.
    fn click_through(start: &str) -> (String, String) {
        let (mut text, mut clicks, mut offset) = (start.to_owned(), String::new(), 0);
        while let Some(BranchMoves { is_exercise: false, span, moves, .. }) = offer(&text, offset) {
            let editor::OfferedMove { prefix, formula, rule, result, edits, .. } = &moves[0];
            clicks += &format!("{prefix}: {formula}  ({rule})  {result}\n");
            (text, offset) = (Edit::apply_all(edits, &text), span.start);
            assert!(clicks.len() < 5_000, "{clicks}");
        }
        let strict = Options { strict: true, ..Options::default() };
        assert_eq!(check(&text, &strict).verdict, Verdict::Certified, "{text}");
        (text, clicks)
    }

    #[test]
    fn axiom_k_is_proved_by_clicks_alone_and_comes_out_formatted() {
        let start = "modalProblem \"K\"\n  (dia (++ p && -- q) !! dia (-- p) !! box (++ q))\n  (fitcert []\n    _\n    []).\n";
        let (text, clicks) = click_through(start);
        expect![[r#"
            1: □(¬p ∨ q) ∧ □p ∧ ◇¬q  (∧)  1: □(¬p ∨ q), 1: □p ∧ ◇¬q
            1: □p ∧ ◇¬q  (∧)  1: □p, 1: ◇¬q
            1: ◇¬q  (◇)  1.1: ¬q
            1: □p  (□)  1.1: p
            1: □(¬p ∨ q)  (□)  1.1: ¬p ∨ q
            1.1: ¬p ∨ q  (∨)  1.1: ¬p | 1.1: q
            1.1: ¬p  (×)  1.1: p
            1.1: ¬q  (×)  1.1: q
        "#]]
        .assert_eq(&clicks);
        let formatted =
            at_cursor(&text, |file, _| crate::checkers::syntax::format::formatted(file.tree));
        assert_eq!(formatted.unwrap(), text);
    }

    #[test]
    fn every_kind_of_open_branch_offers_moves() {
        let start = "modalProblem \"n\" (++ p && ++ p !! -- p) (fitcert [] (dectree eind none CHILDREN) []).";
        for children in [
            "_",
            "[]",
            "[dectree (lind eind) none _]",
            "[dectree (lind eind) none [_ | _]]",
            "[dectree (lind eind) none [_]]",
        ] {
            click_through(&start.replace("CHILDREN", children));
        }
        assert!(offer(DETAILED, 0).is_none() && offer(ESSENTIAL, 0).is_none());
    }

    #[test]
    fn with_axioms_a_click_adds_its_entry_and_raises_the_bound() {
        let start = "modalProblem \"D\" [pr d (some x\\ all y\\ n (rel x y))] (dia (-- p) !! dia (++ p))
            (modlab-cert _ (diabox-map []) (init-map []) (axiom-map []) znum (state [d] [eigen-entry default-ind zero] [])).";
        expect![[r#"
            1: □p ∧ □¬p  (∧)  1: □p, 1: □¬p
            : d  (d)  1 R 1.1
            1: □¬p  (□)  1.1: ¬p
            1: □p  (□)  1.1: p
            1.1: ¬p  (×)  1.1: p
        "#]]
        .assert_eq(&click_through(start).1);
    }

    #[test]
    fn a_box_is_offered_with_the_prefix_that_it_will_get() {
        let text = "modalProblem \"n\" (box (++ p) !! box (++ q)) (fitcert [] (dectree eind none [_]) []).";
        let results: Vec<String> =
            offer(text, 0).unwrap().moves.into_iter().map(|one| one.result).collect();
        assert_eq!(results, ["1.1: ¬q", "1.1: ¬p"]);
    }
}
