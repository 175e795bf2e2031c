//! What a student is told and offered must lead somewhere.

use expect_test::expect;

use super::{after_action, check_hover, is_strictly_certified, open, query};
use crate::base::Edit;
use crate::modal::Logic;

#[test]
fn a_line_in_the_wrong_world_is_sent_to_the_world_that_waits_for_it() {
    for (edge, line) in [("0r1", "p, $00"), ("0r1 (1)", "p, $00 (1)"), ("0r1", "p, $00 (1)")] {
        let text = format!(
            "theorem t: ◇p ⊢ ◇(p ∨ q)\n  1. ◇p, 0\n  ¬◇(p ∨ q), 0\n  {edge}\n  {line}\n  ¬(p ∨ q), 1\n  ¬p, 1\n  ×\n"
        );
        assert!(is_strictly_certified(&after_action(&text, "Use the world `1`")), "{text}");
        let report = crate::check(&text.replace("$0", ""), &Default::default());
        assert_eq!(report.diagnostics.len(), 1, "{report:?}");
    }
}

#[test]
fn mending_the_line_comes_before_changing_the_logic() {
    let text = "theorem t: □p ⊢ □p\n  □p, 0\n  ¬□p, 0\n  0r1\n  ¬p, 1\n  p$0, 0\n  ×\n";
    let titles = after_action(text, "?");
    assert!(titles.starts_with("Use the world `1`\n"), "{titles}");
    assert!(titles.ends_with("Change the logic to KT\n"), "{titles}");
}

#[test]
fn a_world_of_w_r_and_v_sees_what_r_says() {
    for keyword in ["exercise", "countermodel"] {
        check_hover(
            &format!("{keyword} a in S4: p → □◇p\n  W = {{$0w, v, u}}\n  R = {{(w, v), (v, u)}}"),
            expect![[r#"
                The world w
                sees v"#]],
        );
    }
}

/// Makes moves until there is none: the first on offer, though a `careful` student makes new
/// worlds last.
fn clicked_through(start: &str, is_careful: bool) -> String {
    let mut text = start.to_owned();
    for _ in 0..150 {
        let Some(branch) = crate::tableau::ide::first_open_branch(&text, Default::default()) else {
            return text;
        };
        let rank = |rule: &str| ["◇", "¬□", "D"].iter().position(|it| *it == rule && is_careful);
        let chosen =
            branch.moves.iter().min_by_key(|it| (rank(&it.rule).map(|it| it / 2), it.source));
        text = Edit::apply_all(&chosen.expect(&text).edits, &text);
    }
    panic!("the moves lead nowhere:\n{text}")
}

#[test]
fn the_moves_of_an_exercise_end_in_a_proof_or_a_model() {
    let statements = [
        "□◇p → ◇□p",
        "□◇p ∧ □◇¬p ⊢ q",
        "□(□p → p) → □p",
        "◇□p → □◇p",
        "□(p → ◇¬p), □(¬p → ◇p), ◇p ⊢ ⊥",
        "□◇□p ⊢ ◇◇q",
    ];
    for logic in Logic::all() {
        for statement in statements {
            let text = clicked_through(&format!("exercise e in {logic}: {statement}\n"), true);
            assert!(is_strictly_certified(&text), "{text}");
        }
    }
    for question in ["S4: □◇p → ◇□p", "S4: □◇p ∧ □◇¬p ⊢ q", "K: q\n  global ◇p ∧ ◇¬p"]
    {
        let text = clicked_through(&format!("exercise e in {question}\n"), false);
        assert!(is_strictly_certified(&text), "{text}");
    }
}

#[test]
fn a_student_can_turn_to_a_model_and_keeps_the_lines_so_far() {
    let turned = |text: &str| {
        let branch = open(text).1.moves(query(0, false)).unwrap();
        branch.to_model.map(|to_model| Edit::apply_all(&to_model.edits, text))
    };
    expect![[r#"
        exercise e in KT: □p → □□q
          W = {}  % the worlds, as in {w, v}
          R = {}  % who sees whom, as in {(w, v)}
          V(p) = {}  % the worlds where p is true
          V(q) = {}  % the worlds where q is true
          %  1: ¬(□p → □□q)
    "#]]
    .assert_eq(&turned("exercise e in KT: □p → □□q\n  1: ¬(□p → □□q)\n").unwrap());
    for header in ["K: [a]p → <b>p", "tense: [F]p → <P>p", "K: p → □p ∧ q"] {
        let started = turned(&format!("exercise e in {header}")).unwrap();
        let answered = started.replace("W = {}", "W = {w, v}").replace("V(p) = {}", "V(p) = {w}");
        assert!(is_strictly_certified(&answered), "{answered}");
    }
    assert_eq!(turned("theorem t: p\n"), None);
}

#[test]
fn the_mark_of_a_closure_is_completed_without_numbers_first() {
    let (_, file, offset) = open("theorem t: p ⊢ p\n  1. 1: p\n  2. 1: ¬p\n  x$0");
    let items = file.completions(offset, Default::default()).unwrap().items;
    assert_eq!(Vec::from_iter(items.iter().map(|item| item.pieces.concat())), ["× ", "× 1, 2"]);
}
