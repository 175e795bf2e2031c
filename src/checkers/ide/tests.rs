//! The goal and the picture, at a `$0` cursor.

use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::goal::goal;
use crate::base::{Budget, Lines, Span};
use crate::checkers::check::check_text;
use crate::checkers::draw::proof::Proof;
use crate::checkers::draw::proof_tree;
use crate::language::editor::Focus;
use crate::language::{Options, Reading, Verdict};
use crate::modal::testing::seeded;
use crate::picture::Room;
use crate::picture::{DrawnKind, DrawnLine, svg_of_proof};

const DETAILED: &str = include_str!("../../../editors/tests/axiom-k.mod");
const HOLES: &str = include_str!("../../../tests/pictures/holes.mcert");
const FALSE: &str = include_str!("../../../tests/pictures/false.mcert");
const ESSENTIAL: &str = r#"modalProblem "e" (dia (-- p) !! box (++ p)) (simpfitcert 1 [eind]
  [closure (lind (rind eind)) (bind (lind eind) (rind eind))]
  [boxinfo (lind eind) (rind eind)] [] [])."#;
const LABELLED: &str = r#"modalProblem "T" [pr refl (some x\ n (rel x x))] (dia (-- p) !! ++ p)
  (modtab-cert (dectree eind [dectree (modal refl (lind eind)) [dectree (rind eind) []]])
    (diabox-map [diabox-entry (lind eind) default-ind])
    (init-map [init-entry (rind eind) (bind (lind eind) default-ind)])
    (axiom-map [axiom-entry (modal refl _) [default-ind]])
    (snum znum) (state [refl] [eigen-entry default-ind zero] []))."#;

fn focus_at(text: &str, offset: u32) -> Focus {
    let lines = Lines::new(text);
    Focus { offset, line: lines.span(lines.line(offset)), step: None }
}

/// Gives `look` each problem of `text`, checked or not.
fn with_proofs(text: &str, is_checked: bool, mut look: impl FnMut(&mut Proof)) {
    let options = Options { advice: true, ..Options::default() };
    let (_, certificate, analysis) = check_text(text.to_owned(), &options);
    for (problem, outcome) in certificate.problems.iter().zip(&analysis.outcomes) {
        look(&mut Proof::new(problem, is_checked.then_some(outcome), &Budget::default()));
    }
}

/// The goal of the first problem, with the cursor before `at`.
fn goal_at(text: &str, at: &str, is_checked: bool, reading: Reading) -> String {
    let (focus, mut shown) = (focus_at(text, text.find(at).unwrap() as u32), None);
    with_proofs(text, is_checked, |proof| _ = shown.get_or_insert(goal(proof, focus, reading)));
    let (goal, mut rows) = (shown.unwrap(), Vec::new());
    let role = |role: Option<_>| role.map_or(String::new(), |role| format!(" [{role:?}]"));
    rows.extend([goal.description].into_iter().chain(goal.error));
    for world in goal.worlds {
        let formulas = world.formulas.into_iter().map(|formula| formula.text + &role(formula.role));
        rows.push(format!("{}: {}", world.prefix, formulas.collect::<Vec<_>>().join(", ")));
    }
    rows.extend(goal.relation.iter().map(|e| format!("{} R {}{}", e.from, e.to, role(e.role))));
    rows.join("\n")
}

/// A sound written proof has the same goal before and after its check.
fn check_goal(text: &str, at: &str, reading: Reading, expected: Expect) {
    expected.assert_eq(&goal_at(text, at, true, reading));
    assert_eq!(goal_at(text, at, false, reading), goal_at(text, at, true, reading));
}

#[test]
fn a_split_adds_one_formula_to_each_branch() {
    check_goal(
        DETAILED,
        "  dectree Both",
        Reading::Tableau,
        expect![[r#"
        The ∨ rule splits the branch on 1.1: ¬p1 ∨ q1.
        1: (□p1 ∧ ◇¬q1) ∧ □(¬p1 ∨ q1), □p1 ∧ ◇¬q1, □(¬p1 ∨ q1), □p1, ◇¬q1
        1.1: ¬q1, p1, ¬p1 ∨ q1 [Used], ¬p1 [Left], q1 [Right]"#]],
    );
}

#[test]
fn a_sequent_drops_what_its_rules_consumed() {
    check_goal(
        DETAILED,
        "dectree (lind Box)",
        Reading::Sequent,
        expect![[r#"
        The branch closes on 1.1: q1 and 1.1: ¬q1.
        1: ◇(p1 ∧ ¬q1), ◇¬p1
        1.1: q1 [Used], ¬p1, ¬q1 [Used]
        1 R 1.1"#]],
    );
}

#[test]
fn each_part_of_a_modal_step_has_its_own_goal() {
    check_goal(
        LABELLED,
        "refl (lind",
        Reading::Tableau,
        expect![[r#"
        The axiom refl applies to the worlds [1].
        1: □p ∧ ¬p, □p, ¬p
        1 R 1 [Added]"#]],
    );
    check_goal(
        LABELLED,
        "eind)) [",
        Reading::Tableau,
        expect![[r#"
        The □ rule applies 1: □p to world 1.
        1: □p ∧ ¬p, □p [Used], ¬p, p [Added]
        1 R 1 [Used]"#]],
    );
}

#[test]
fn an_entry_leads_to_the_step_that_uses_it() {
    expect![[r#"
        The □ rule applies 1: □p to world 1.1.
        1: □p ∧ ◇¬p, □p [Used], ◇¬p
        1.1: ¬p, p [Added]"#]]
    .assert_eq(&goal_at(ESSENTIAL, "boxinfo", true, Reading::Tableau));
}

#[test]
fn a_failing_leaf_shows_its_error() {
    expect![[r#"
        This step on 1: ¬q does not work here.
        this leaf pairs `1: ¬q` with `1: r`, which are not complementary; `q` is at `rind (rind (rind eind))`
        1: (¬p ∧ p) ∨ (¬q ∧ r ∧ q), ¬q ∧ r ∧ q, ¬q [Used], r ∧ q, r [Used], q"#]].assert_eq(&goal_at(HOLES, "(lind (rind eind))", true, Reading::Tableau));
}

#[test]
fn a_swapped_leaf_ends_its_branch_and_cites_both_literals() {
    let text = DETAILED.replace("(lind Box) (rind Both)", "(rind Both) (lind Box)");
    for is_checked in [true, false] {
        with_proofs(&text, is_checked, |proof| {
            let lines =
                proof_tree(proof, None, Reading::Tableau, Room::of_steps(100)).tableau.lines;
            let last = lines.last().unwrap();
            assert_eq!(
                (last.kind, last.failed, last.cites.len()),
                (DrawnKind::Open, is_checked, 2)
            );
        });
    }
}

#[test]
fn a_half_written_file_keeps_its_goals() {
    let text = DETAILED.replace("(lind Box) (rind Both) []]", "(lind ");
    let goal = |text| goal_at(text, "dectree Both", true, Reading::Tableau);
    assert_eq!(goal(&text), goal(DETAILED));
}

#[test]
fn a_click_on_any_line_makes_that_line_current() {
    for text in [DETAILED, ESSENTIAL, LABELLED, HOLES] {
        with_proofs(text, true, |proof| {
            let targets = proof_tree(proof, None, Reading::Tableau, Room::of_steps(100)).targets;
            for (place, target) in targets.iter().enumerate().skip(1) {
                let focus = Focus { step: target.step, ..focus_at(text, target.span.start) };
                let drawn = proof_tree(proof, Some(focus), Reading::Tableau, Room::of_steps(100));
                assert!(drawn.tableau.lines[place].current, "line {place} of {text}");
            }
        });
    }
}

/// `count` excluded middles under a conjunction that leans right, the last with a wrong leaf.
fn comb(count: usize) -> String {
    let steps = (0..count).map(|n| {
        format!("dectree A{n} none [\ndectree (lind A{n}) none [\ndectree (lind (lind A{n})) (rind (lind A{n})) []],\n")
    });
    let names = (0..count).map(|n| format!(", A{} = rind A{n}", n + 1));
    format!(
        "modalProblem \"comb\" ({} ++ q) (fitcert [] ({}dectree A{count} none []{}) []) :- A0 = eind{}.",
        "(++ p !! -- p) && ".repeat(count),
        steps.collect::<String>(),
        "]".repeat(count),
        names.collect::<String>(),
    )
}

#[test]
fn a_large_proof_folds_around_the_cursor_and_keeps_its_failure_in_sight() {
    let text = comb(20_000);
    with_proofs(&text, true, |proof| {
        for at in ["dectree A0 ", "dectree (lind A9000)", "dectree A20000 "] {
            let focus = focus_at(&text, text.find(at).unwrap() as u32);
            let drawn = proof_tree(proof, Some(focus), Reading::Tableau, Room::of_steps(30));
            let lines = &drawn.tableau.lines;
            assert!(lines.len() < 150 && lines.iter().any(|line| line.current), "{at}");
            let failed: Vec<_> =
                lines.iter().zip(&drawn.targets).filter(|(line, _)| line.failed).collect();
            let [(_, target)] = failed[..] else { panic!("{} failures at {at}", failed.len()) };
            assert!(text[target.span.range()].starts_with("dectree A20000 "));
            assert!(goal(proof, focus, Reading::Tableau).worlds[0].formulas.len() <= 104);
        }
    });
}

#[test]
fn a_line_has_one_number_and_one_reason_however_the_proof_is_folded() {
    let proved =
        crate::prove("box (p -> q) & box (q -> r) & box box p -> box (p -> r) & box box box p", &{
            crate::ProveOptions { logic: "S4".parse().unwrap(), ..Default::default() }
        });
    let Ok(crate::Answer::Valid { certificate: labelled }) = proved else { panic!("{proved:?}") };
    for text in [&comb(70), &labelled, HOLES] {
        with_proofs(text, true, |proof| {
            let mut facts = |focus, budget| -> Vec<(crate::base::LineNumber, String, Vec<_>)> {
                let lines = proof_tree(proof, focus, Reading::Tableau, Room::of_steps(budget))
                    .tableau
                    .lines;
                let fact = |line: &DrawnLine| {
                    let mut cited = line.hidden_cites.clone();
                    cited.extend(line.cites.iter().map(|&drawn| lines[drawn].number.unwrap()));
                    cited.sort_unstable();
                    Some((line.number?, line.label(), cited))
                };
                lines.iter().filter_map(fact).collect()
            };
            let whole = facts(None, 1_000);
            assert!(
                whole.iter().zip(1..).all(|(fact, number)| fact.0.whole == number),
                "{whole:?}"
            );
            for (offset, _) in text.match_indices("dectree").step_by(3) {
                for fact in facts(Some(focus_at(text, offset as u32)), 6) {
                    assert_eq!(fact, whole[fact.0.whole as usize - 1]);
                }
            }
        });
    }
}

#[test]
fn a_hole_stays_open_until_its_steps_are_asked_for_and_then_they_are_marked() {
    let text = r#"modalProblem "n" (++ p !! -- p) (fitcert [] (dectree eind none [_]) [])."#;
    let focus = focus_at(text, text.find('_').unwrap() as u32);
    with_proofs(text, true, |proof| {
        let look = |proof: &mut Proof| {
            let lines =
                proof_tree(proof, Some(focus), Reading::Tableau, Room::of_steps(100)).tableau.lines;
            let marks: Vec<_> = lines.iter().map(|line| (line.kind, line.inferred)).collect();
            (marks[2..].to_vec(), goal(proof, focus, Reading::Tableau).description)
        };
        let (marks, description) = look(proof);
        assert_eq!(marks, [(DrawnKind::Fact, false), (DrawnKind::Closed, true)]);
        assert!(description.starts_with("Inferred"), "{description}");
        proof.hide_inferred();
        let open = vec![(DrawnKind::Fact, false), (DrawnKind::Open, false)];
        assert_eq!(look(proof), (open, "This branch is open.".to_owned()));
    });
}

#[test]
fn an_error_is_worded_in_the_reading_of_the_goal_beside_it() {
    let error = |text: &str, at, reading| {
        goal_at(text, at, true, reading).lines().nth(1).unwrap().to_owned()
    };
    let own_world =
        DETAILED.replace("(lind (lind eind)) Box", "(lind (lind eind)) (lind (lind eind))");
    let errors = [
        error(&own_world, "(lind (lind eind)) (", Reading::Tableau),
        error(&own_world, "(lind (lind eind)) (", Reading::Sequent),
        error(&DETAILED.replace("(lind Box) (", "(rind Box) ("), "(rind Box)", Reading::Tableau),
        error(
            &ESSENTIAL.replace("[boxinfo (lind eind) (rind eind)]", "[]"),
            "simpfit",
            Reading::Tableau,
        ),
    ];
    expect![[r#"
        the second index must be the ◇ that creates a world for `1: □p1`, but `lind (lind eind)` is the □ itself
        the second index must be the □ that creates a world for `1: ◇¬p1`, but `lind (lind eind)` is the ◇ itself
        `rind Box` names nothing: `Box` is `1: ◇¬q1`, and the body of a ◇ is its `lind`
        a branch stays open, with the literals `1.1: ¬p`; `boxinfo (lind eind) (rind eind)` would close it"#]].assert_eq(&errors.join("\n"));
    let (_, _, analysis) = check_text(own_world, &Options::default());
    assert_eq!(analysis.result.diagnostics()[0].related.len(), 1);
}

#[test]
fn a_formula_of_eighty_characters_is_drawn_in_full() {
    let nested = format!("{}++ p{}", "box (".repeat(78), ")".repeat(78));
    for theorem in [nested, vec!["dia (-- p)"; 14].join(" !! "), format!("-- {}", "a".repeat(80))] {
        with_proofs(
            &format!("modalProblem \"n\" ({theorem}) (fitcert [] _ [])."),
            false,
            |proof| {
                let line = proof_tree(proof, None, Reading::Tableau, Room::of_steps(1))
                    .tableau
                    .lines
                    .remove(0);
                assert!(
                    line.text.chars().count() > 60 && !line.text.contains('…'),
                    "{}",
                    line.text
                );
            },
        );
    }
}

#[test]
fn a_certified_proof_has_only_closed_leaves_each_linked_to_a_pair() {
    for text in [DETAILED, ESSENTIAL, LABELLED] {
        with_proofs(text, true, |proof| {
            assert_eq!(proof.outcome.map(|outcome| outcome.verdict), Some(Verdict::Certified));
            let lines =
                proof_tree(proof, None, Reading::Tableau, Room::of_steps(100)).tableau.lines;
            let is_leaf = |&place: &usize| lines.iter().all(|line| line.parent != Some(place));
            for leaf in (0..lines.len()).filter(is_leaf).map(|place| &lines[place]) {
                let DrawnLine { kind: DrawnKind::Closed, cites, .. } = leaf else {
                    panic!("{leaf:?}")
                };
                let (a, b) = (&lines[cites[0]], &lines[cites[1]]);
                assert!(a.prefix == b.prefix && a.text != b.text);
                assert_eq!(a.text.trim_start_matches('¬'), b.text.trim_start_matches('¬'));
            }
        });
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_position_of_a_damaged_file_has_a_goal_and_a_picture(
        text in prop::sample::select(&[DETAILED, ESSENTIAL, LABELLED, HOLES, FALSE][..]),
        damage in prop::collection::vec((any::<prop::sample::Index>(), "|_|eind|none|\\(|\\]|\\[_\\]|lind|rind|refl|box|&&"), 0..3),
        is_checked: bool,
        budget in 1..12_usize,
        step in prop::option::of(0..9_usize),
    ) {
        let mut words: Vec<&str> = text.split_inclusive([' ', '(', '[']).collect();
        let damage: Vec<_> = damage.into_iter().map(|(at, word)| (at, word + " ")).collect();
        for (at, word) in &damage {
            *at.get_mut(&mut words) = word;
        }
        let text = words.concat();
        let whole = Span::from(0..text.len());
        with_proofs(&text, is_checked, |proof| {
            for offset in (0..=whole.end).step_by(13) {
                let focus = Focus { step, ..focus_at(&text, offset) };
                assert!(whole.covers(goal(proof, focus, Reading::Sequent).span));
                let drawn = proof_tree(proof, Some(focus), Reading::Tableau, Room::of_steps(budget));
                assert!(drawn.targets.iter().all(|target| whole.covers(target.span)));
                assert_eq!(svg_of_proof(&drawn.tableau).matches("data-node").count(), drawn.targets.len());
            }
        });
    }
}
