//! Clicks answer any exercise rightly, and nothing but a right answer to the sheet's own question
//! is graded `right`.

use proptest::prelude::*;

use super::properties::{damaged, header, without_citations, written};
use super::{checked, verdict};
use crate::base::{Edit, Limits};
use crate::language::Verdict;
use crate::language::editor::OfferedMove;
use crate::modal::Claim;
use crate::modal::testing::{Case, cases, expressions, seeded};
use crate::statement::Notation;
use crate::tableau::check::{Grade, GradedExercise, Sheet};
use crate::tableau::ide::first_open_branch;

pub(super) fn graded(sheet: &str, answers: &str) -> Vec<GradedExercise> {
    let sheet = Sheet::read(sheet, Limits::default()).unwrap();
    sheet.grade(&[sheet.take_in(answers).unwrap()])
}

fn grades(sheet: &str, answers: &str) -> Vec<Grade> {
    graded(sheet, answers).into_iter().map(|graded| graded.grade).collect()
}

fn as_exercise(text: &str) -> String {
    text.replacen("theorem", "exercise", 1)
}

/// The exercise after at most 60 clicks, and whether it has no branch left.
fn clicked(case: &Case, first_line: &str, choices: &[usize]) -> (String, bool) {
    let mut text = as_exercise(&header(case)) + first_line;
    for step in 0.. {
        let Some(branch) = first_open_branch(&text, Limits::default()) else { return (text, true) };
        assert!(!branch.moves.is_empty(), "no move is offered in\n{text}");
        if step == 60 {
            break;
        }
        let rank = |one: &OfferedMove| {
            (!one.closes, one.rule != "open", one.result.contains('|'), one.target.is_some())
        };
        let best = (0..branch.moves.len()).min_by_key(|&at| rank(&branch.moves[at])).unwrap();
        let choice = choices.get(step).map_or(best, |choice| choice % branch.moves.len());
        text = Edit::apply_all(&branch.moves[choice].edits, &text);
    }
    (text, false)
}

/// The negated conclusion in one of the notations, or nothing.
fn first_line(case: &Case, notation: usize) -> String {
    let conclusion = case.conclusion.text();
    match notation {
        0 => format!("  1. ¬({conclusion}), 0\n"),
        1 => format!("  1. ¬({conclusion}) (w)\n"),
        2 => format!("  w: F {conclusion}\n"),
        _ => "  _\n".to_owned(),
    }
}

fn is_valid(case: &Case) -> bool {
    written(case, Notation::Unicode).starts_with("theorem")
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn clicks_keep_to_the_rules_and_end_in_a_right_answer(
        case in cases(3),
        notation in 0..5usize,
        choices in prop::collection::vec(0..99usize, 0..8),
    ) {
        let (text, is_done) = clicked(&case, &first_line(&case, notation), &choices);
        let expected = if is_done { Grade::Right } else { Grade::Unfinished };
        let result = checked(&text).analysis.result;
        prop_assert_eq!(grades(&as_exercise(&header(&case)), &text), [expected], "{}{:?}", text, result.diagnostics());
        if is_done {
            prop_assert_eq!(result.problems[0].claim() == Claim::Valid, is_valid(&case), "{}", text);
        }
    }

    #[test]
    fn a_wrong_or_borrowed_answer_is_never_right(
        case in cases(3),
        formula in expressions(3, 1),
        damages in prop::collection::vec((0..10usize, 0..99usize, 0..99usize), 8),
        is_cited: bool,
    ) {
        let (sheet, (answer, _)) = (as_exercise(&header(&case)), clicked(&case, "  _\n", &[]));
        let answer = if is_cited { answer } else { without_citations(&answer) };
        let body = |text: &str, case: &Case| text.split_inclusive('\n').skip(1 + case.globals.len()).collect::<String>();
        let mut attempts = vec![
            sheet.clone() + &body(&answer, &case).replace("open", "×"),
            sheet.clone() + &body(&without_citations(&answer), &case).replace('×', "open"),
            header(&case) + "  _",
        ];
        for damage in damages {
            let mut other = case.clone();
            let text = as_exercise(&damaged(&answer, &mut other, damage, &formula));
            // A right answer to the other question, under its own header and under the sheet's.
            if header(&other) != header(&case) {
                let (borrowed, _) = clicked(&other, "  _\n", &[]);
                attempts.push(sheet.clone() + &body(&borrowed, &other));
                attempts.push(borrowed);
            }
            attempts.push(text);
        }
        let asked = checked(&sheet).analysis.result;
        for text in attempts {
            // Neither a remark nor another name makes an answer right.
            let disguised = format!("Hello\n{}\nQED\n", text.replacen(" t ", " mine ", 1));
            let is_right = grades(&sheet, &text) == [Grade::Right];
            prop_assert_eq!(grades(&sheet, &disguised) == [Grade::Right], is_right, "{}", disguised);
            if !is_right {
                continue;
            }
            let result = checked(&text).analysis.result;
            prop_assert_eq!(result.problems[0].wording(), asked.problems[0].wording(), "{}", text);
            prop_assert!(text.starts_with("exercise") && verdict(&text) == Verdict::Certified, "{}", text);
            prop_assert_eq!(result.problems[0].claim() == Claim::Valid, is_valid(&case), "{}", text);
            prop_assert!(result.problems[0].claim() != Claim::Valid || !case.has_countermodel(2));
        }
    }
}

#[test]
fn the_question_is_always_the_sheets() {
    let sheet = "exercise a in KT: □p → p";
    let proof = "\n  1: ¬(□p → p)\n  1: □p\n  1: ¬p\n  1: p\n  ×\n";
    let graded = |header: &str| grades(sheet, &format!("{header}{proof}"))[0];
    for same in [
        "exercise a in T: (box p) -> p",
        "Name: A student\nEXERCISE \"a\" in KT: □p ⊃ p",
        "theorem a in KT: □p → p",
    ] {
        assert_eq!(graded(same), Grade::Right, "{same}");
    }
    let others = [
        "exercise a in S4: □p → p",
        "exercise a in KT: □p → p\n  global p",
        "exercise a in KT: □p → p\n  frame wRv -> vRw",
        "exercise a in KT: □p ⊢ p",
        "exercise a in KT: ¬□p ∨ p",
    ];
    for other in others {
        assert_eq!(graded(other), Grade::Wrong, "{other}");
    }
    assert_eq!(graded("exercise b in KT: □p → p"), Grade::Right);
    assert_eq!(graded(&format!("{sheet}\n{sheet}")), Grade::Right);
    assert_eq!(graded(&format!("{sheet}\n  W = {{w}}\n{sheet}")), Grade::Wrong);
    assert_eq!(grades(sheet, sheet), [Grade::Unfinished]);
    assert_eq!(grades(sheet, "theorem a in KT: □p → p\n  _"), [Grade::Unfinished]);
    assert_eq!(grades("exercise a: p", "countermodel a: p\n  1:"), [Grade::Wrong]);
}

#[test]
fn a_misspelled_name_is_missing_and_is_pointed_out() {
    let remark = |answer: &str| {
        let graded = graded("exercise duality: p\nexercise dualism: p\n", answer).remove(0);
        assert_eq!(graded.grade, Grade::Missing);
        graded.diagnostics[0].message.clone()
    };
    assert!(remark("exercise dualty: p\n  W = {w}").ends_with("did you mean `duality`?"));
    assert!(
        remark("exercise dualism: p\n  W = {w}").starts_with("no answer has the name `duality`")
    );
    assert!(remark("W = {w}").starts_with("no line starts an answer"));
}

#[test]
fn the_model_is_always_the_sheets() {
    let sheet = "exercise m:\n  W = {w, v}\n  R = {(w, v)}\n  V(p) = {v}\n  ◇p at _\n  p at _\n";
    let answer = sheet.replacen('_', "{w}", 1).replacen('_', "{v}", 1);
    let changed = |old: &str, new: &str| grades(sheet, &answer.replace(old, new))[0];
    assert_eq!(
        [changed("{w, v}", "v, w"), changed("{(w, v)}", "wRv"), changed("◇", "dia ")],
        [Grade::Right; 3]
    );
    assert_eq!([changed("at {w}", "at _"), changed("  p at {v}\n", "")], [Grade::Unfinished; 2]);
    let wrong = [
        ("at {w}", "at {v}"),
        ("{w, v}", "{w, v, u}"),
        ("{(w, v)}", "{(w, v), (w, w)}"),
        ("V(p) = {v}", "V(p) = {v}, V(q) = {w}"),
        ("◇p at", "◇⊤ at"),
        ("◇p at {w}", "w ⊨ ◇p"),
        ("m:", "m: p"),
    ];
    for (old, new) in wrong {
        assert_eq!(changed(old, new), Grade::Wrong, "{new}");
    }
    assert_eq!(grades(sheet, &sheet.replace("exercise", "model")), [Grade::Unfinished]);
}

#[test]
fn a_syntax_error_makes_only_its_own_exercise_wrong() {
    let sheet = "exercise a: p\nexercise b: (p ∧ q)\nexercise c: p\n";
    let right = |name: &str| format!("exercise {name}: p\n  1: ¬p\n  open\n");
    let many = format!("exercise b: (p ∧ q)\n{}", "  ) ?\n".repeat(300));
    let damaged = [
        "exercise b: (p ∧ q\n",
        "exercise b: p ∧\n",
        "exercise b in K (p ∧ q)\n  1: ¬(p ∧ q)\n",
        "exercise b in Q: p ∧ q\n",
        "exercise b: (p ∧ q)\n  W = {w,\n",
        "exercise b: (p ∧ q)\n  1: ¬(p ∧\n  \"\n",
        &many,
    ];
    for middle in damaged {
        let answers = right("a") + middle + &right("c");
        assert_eq!(grades(sheet, &answers), [Grade::Right, Grade::Wrong, Grade::Right], "{middle}");
    }
}
