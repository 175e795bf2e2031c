//! A right tableau is accepted in every order that its rules allow, with or without citations.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::properties::header;
use super::{checked, document, under, verdict};
use crate::base::{Budget, Limits};
use crate::evidence::{DraftStep, OpenBranch};
use crate::language::Verdict;
use crate::modal::testing::{Case, Expression, cases, expressions, seeded};
use crate::prover::{Closure, close_branch};
use crate::statement::{Notation, WorldNotation};
use crate::tableau::problem::Document;
use crate::tableau::write::Subject;

/// The tableau that the prover writes under `header`, if it finds one.
fn proof(header: String, worlds: WorldNotation) -> Option<String> {
    let (document, budget) = (Document::read(header, &Limits::default()), Budget::default());
    let question = &document.problems[0].question;
    let branch = OpenBranch::of(question.statement.denial());
    let Ok(Closure::Closed(draft)) = close_branch(&question.statement, &branch, &budget) else {
        return None;
    };
    // Where no box gives a serial world its successor, the prover splits on `◇⊤`.
    let is_cut = |step: &DraftStep| matches!(*step, DraftStep::Line { form, from: None, .. } if !question.statement.globals.contains(&form));
    if draft.steps.iter().any(is_cut) && !question.statement.globals.is_empty() {
        return None;
    }
    Subject { question, name: "t", notation: Notation::Unicode, worlds }
        .with_tableau(&draft, &budget)
        .ok()
}

#[track_caller]
fn is_accepted_both_ways(text: &str) {
    for text in [text, &text.replacen("theorem", "exercise", 1)] {
        assert_eq!(
            verdict(text),
            Verdict::Certified,
            "{text}{:?}",
            checked(text).analysis.result.diagnostics()
        );
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn a_short_tableau_from_the_prover_passes_as_an_exercise(case in cases(3), has_names: bool) {
        let worlds = if has_names { WorldNotation::Priest } else { WorldNotation::Prefixes };
        if let Some(text) = proof(header(&case), worlds).filter(|text| text.lines().count() < 40) {
            is_accepted_both_ways(&text);
        }
    }
}

#[test]
fn formulas_with_one_normal_form_are_written_as_they_are_stated() {
    for statement in [
        "◇p ↔ ¬□¬p",
        "¬¬¬¬p → ¬¬p ∧ ⊤",
        "(p ↔ q) ↔ (p → q) ∧ (¬q ∨ p)",
        "¬(¬◇□p ∧ ¬□◇¬p)",
        "((p ↔ q) ↔ r) ↔ (p ↔ (q ↔ r))",
    ] {
        is_accepted_both_ways(
            &proof(format!("theorem t: {statement}"), WorldNotation::Prefixes).unwrap(),
        );
    }
    let text = proof("theorem t: ◇p ↔ ¬□¬p".to_owned(), WorldNotation::Prefixes).unwrap();
    assert!(text.contains("¬(◇p → ¬□¬p)") && text.contains("¬(¬□¬p → ◇p)"), "{text}");
}

/// A row of a tableau that is built from its end: what it says, and the rows that must come before.
struct Planned {
    text: String,
    needs: Vec<usize>,
}

/// One branch that expands every conjunction, diamond and box. Each edge is apart from its witness.
#[derive(Default)]
struct Plan {
    rows: Vec<Planned>,
    worlds: usize,
}

impl Plan {
    fn add(&mut self, text: String, needs: &[usize]) -> usize {
        self.rows.push(Planned { text, needs: needs.to_vec() });
        self.rows.len() - 1
    }

    /// Each of `formulas` comes with the rows that its line needs. `is_serial` gives a further world.
    fn expand(
        &mut self,
        world: usize,
        mut formulas: Vec<(Expression, Vec<usize>)>,
        is_serial: bool,
    ) {
        let (mut boxes, mut diamonds) = (Vec::new(), Vec::new());
        while let Some((formula, needs)) = formulas.pop() {
            let row = self.add(format!("{}, {world}", formula.text()), &needs);
            match formula {
                Expression::Binary("∧", a, b) => {
                    formulas.extend([(*a, vec![row]), (*b, vec![row])])
                }
                Expression::Modal(true, _, a) => boxes.push((*a, row)),
                Expression::Modal(false, _, a) => diamonds.push((Some(*a), row)),
                _ => {}
            }
        }
        diamonds.extend(boxes.first().filter(|_| is_serial).map(|&(_, row)| (None, row)));
        for (witness, premise) in diamonds {
            self.worlds += 1;
            let edge = self.add(format!("{world}r{}", self.worlds), &[premise]);
            let inherited = boxes.iter().map(|(operand, row)| (operand.clone(), vec![*row, edge]));
            let formulas = inherited.chain(witness.map(|operand| (operand, vec![premise])));
            self.expand(self.worlds, formulas.collect(), is_serial);
        }
    }

    /// The rows in an order that `below` picks among the legal ones. The first row stays first.
    fn shuffled(&self, mut below: impl FnMut(usize) -> usize) -> String {
        let mut order = vec![0];
        while order.len() < self.rows.len() {
            let is_ready = |row: &usize| {
                !order.contains(row) && self.rows[*row].needs.iter().all(|it| order.contains(it))
            };
            let ready = Vec::from_iter((0..self.rows.len()).filter(is_ready));
            order.push(ready[below(ready.len())]);
        }
        Vec::from_iter(order.into_iter().map(|row| &*self.rows[row].text)).join("; ")
    }
}

/// Formulas with many diamonds and boxes whose operands are often the same.
fn crowded() -> impl Strategy<Value = Expression> {
    expressions(0, 1).prop_recursive(3, 12, 2, |inner| {
        prop_oneof![
            1 => (inner.clone(), inner.clone()).prop_map(|(a, b)| Expression::Binary("∧", a.into(), b.into())),
            3 => (prop::bool::weighted(0.35), inner).prop_map(|(is_box, a)| Expression::Modal(is_box, 0, a.into())),
        ]
    })
}

#[test]
fn edges_and_witnesses_may_come_in_any_order() {
    let (mut runner, mut edges) = (TestRunner::new(seeded(0)), 0);
    for logic in ["K", "KD", "S4", "S4.2", "KD45"].into_iter().cycle().take(300) {
        let premises =
            prop::collection::vec(crowded(), 2..6).new_tree(&mut runner).unwrap().current();
        let header = format!(
            "{logic}: {} ⊢ ⊤",
            Vec::from_iter(premises.iter().map(Expression::text)).join(", ")
        );
        let mut plan = Plan::default();
        plan.add("¬⊤, 0".to_owned(), &[]);
        plan.expand(0, premises.into_iter().map(|it| (it, Vec::new())).collect(), logic == "KD");
        edges += plan.worlds;
        for _ in 0..4 {
            let rows = plan.shuffled(|bound| runner.rng().next_u32() as usize % bound);
            is_accepted_both_ways(&document(&header, &format!("{rows}; ×")));
        }
    }
    assert!(edges > 1000, "{edges}");
}

/// A numbered row in Priest's notation.
struct CitingRow<'t> {
    number: &'t str,
    cites: Vec<&'t str>,
    /// `None` for an edge.
    world: Option<&'t str>,
}

impl CitingRow<'_> {
    /// `None` for a row that starts an item, cites nothing or closes a branch.
    fn of(row: &str) -> Option<CitingRow<'_>> {
        let (text, cites) = row.strip_suffix(')')?.rsplit_once("  (")?;
        let number = text.trim_start().split_once(". ").filter(|it| !it.0.starts_with('-'))?.0;
        let world = text.trim_end().rsplit_once(", ").map(|it| it.1);
        Some(CitingRow { number, cites: cites.split(", ").collect(), world })
    }

    /// Whether it needs nothing of the row above it. A box may reach along any edge.
    fn may_precede(&self, above: &CitingRow, is_serial: bool) -> bool {
        let is_independent = match (above.world, self.world) {
            (Some(first), Some(second)) => first == second && self.cites == above.cites,
            (None, Some(_)) => self.cites == above.cites && !is_serial,
            (Some(_), None) => self.cites.len() == 1 && self.cites != above.cites,
            (None, None) => false,
        };
        is_independent && !self.cites.contains(&above.number)
    }
}

/// `text`, after many legal swaps of neighbouring rows, and without its citations.
fn reordered(text: &str, mut below: impl FnMut(usize) -> usize) -> String {
    let mut rows = Vec::from_iter(text.lines());
    for _ in 0..8 * rows.len() {
        let at = 1 + below(rows.len() - 1);
        if let (Some(above), Some(own)) = (CitingRow::of(rows[at - 1]), CitingRow::of(rows[at]))
            && own.may_precede(&above, text.contains("KD"))
        {
            rows.swap(at - 1, at);
        }
    }
    let bare = |row: &str| row.rsplit_once("  (").map_or(row, |it| it.0).to_owned() + "\n";
    rows.into_iter().map(bare).collect()
}

#[test]
fn the_provers_tableaux_are_accepted_in_other_orders_and_without_citations() {
    let (mut runner, mut proofs) = (TestRunner::new(seeded(0)), 0);
    let frames = ["", "", "  frame dense\n", "  frame convergent\n", "  frame connected\n"];
    for frame in frames.into_iter().cycle().take(500) {
        let case = cases(3).new_tree(&mut runner).unwrap().current();
        let header = header(&Case { globals: Vec::new(), ..case }) + frame;
        let Some(text) =
            proof(header, WorldNotation::Priest).filter(|text| text.lines().count() < 40)
        else {
            continue;
        };
        is_accepted_both_ways(&reordered(&text, |bound| runner.rng().next_u32() as usize % bound));
        proofs += 1;
    }
    assert!(proofs > 100, "{proofs}");
}

#[test]
fn a_row_with_several_readings_gets_the_one_that_is_right() {
    for (header, proof) in [
        // The second edge is for density, although a diamond would give it too.
        ("K: □□p ⊢ □p\n  frame dense", "□□p, 0; ¬□p, 0; 0r1; 0r2; ¬p, 1; □p, 2; 2r1; p, 1; ×"),
        // `wRt` could be the second edge of the convergence, but `uRt` is.
        (
            "S4.2: ◇□p ⊢ □◇p",
            "◇□p, w; ¬□◇p, w; wRw; wRv; □p, v; wRu; ¬◇p, u; vRt; wRt; uRt; p, t; ¬p, t; ×",
        ),
        (
            "S4.2: ◇□p ⊢ □◇p",
            "◇□p, w; ¬□◇p, w; wRw; 1. wRv; □p, v; 2. wRu; ¬◇p, u; 3. vRt (1, 2); wRt (1, 3); uRt (1, 2); p, t; ¬p, t; ×",
        ),
        ("T(2): [2]p ⊢ p", "1. [2]p (w); ¬p (w); 3. wR_2w; p (w) (1, 3); ×"),
        // Only the last line tells whose witness `2` is.
        ("K: ◇p, ◇◇p, □¬p ⊢ ⊥", "◇p, 0; ◇◇p, 0; □¬p, 0; ¬⊥, 0; ◇p, 1; p, 2; ¬p, 2; ×"),
        ("K: <a>p, <b>p, [b]¬p ⊢ ⊥", "1: <a>p; 1: <b>p; 1: [b]¬p; 1: ¬⊥; 1.1: p; 1.1: ¬p; ×"),
    ] {
        is_accepted_both_ways(&document(header, proof));
    }
}

#[test]
fn a_world_is_the_witness_of_one_diamond_that_stands_above_its_edge() {
    for (header, proof) in [
        ("K: ◇p, ◇¬p ⊢ ⊥", "0r1; - p, 1;   ¬p, 1;   ×; - ¬p, 1;   p, 1;   ×"),
        ("K: ◇q, ◇p ∧ □¬p ⊢ ⊥", "◇q, 0; 0r1; ◇p, 0; p, 1; ¬p, 1; ×"),
    ] {
        assert_eq!(verdict(&document(header, proof)), Verdict::Rejected, "{proof}");
    }
    let open = "□q, 0; ¬□p, 0; 0r1; q, 1; 0r2; q, 2; ¬p, 2; open";
    assert_eq!(verdict(&under("exercise", "KD: □q ⊢ □p", open)), Verdict::Certified);
}
