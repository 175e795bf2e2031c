//! What a sheet can ask for, and what a hand-in may have besides its answers.

use expect_test::expect;
use proptest::prelude::*;

use super::grading::graded;
use super::{check_errors, verdict};
use crate::base::{Code, Limits};
use crate::engine::sheet::{handout, solve};
use crate::language::Verdict;
use crate::modal::testing::{cases, expressions, seeded};
use crate::tableau::check::{Grade, Sheet};

const SHEET: &str = "exercise \"Axiom T\" in KT: □p → p\nexercise two: ◇p → p\n";
const FIRST: &str =
    "exercise \"Axiom T\" in KT: □p → p\n  1: ¬(□p → p)\n  1: □p\n  1: ¬p\n  1: p\n  ×\n";
const SECOND: &str = "exercise two: ◇p → p\n  W = {w, v}\n  R = {(w, v)}\n  V(p) = {v}\n";

/// Each grade, with its points.
fn marks(sheet: &str, answers: &str) -> String {
    let each =
        graded(sheet, answers).into_iter().map(|it| format!("{} {}", it.grade.word(), it.points));
    Vec::from_iter(each).join(", ")
}

#[test]
fn text_that_is_no_part_of_an_answer_costs_nothing_and_gets_a_note() {
    let remarks = [
        "QED",
        "∎",
        "Q.E.D.",
        "Question 2",
        "2.",
        "(b)",
        "-----",
        "-- Ann",
        "Smith, 12345",
        "Name: Ann",
        "So □p → p is valid.",
        "Therefore p",
        "I think that this is right",
        "Proof:",
        "Countermodel:",
        "Answer: not valid",
        "2. The second one",
        "- thanks for the hint",
        "Привет",
        "😀",
        "help me please",
        "M = <W,R,V>",
    ];
    for remark in remarks {
        let within = if remark.starts_with("Question") { "" } else { remark };
        let under_header = |answer: &str| answer.replacen('\n', &format!("\n{remark}\n"), 1);
        for text in [
            format!("{remark}\n{FIRST}{SECOND}"),
            format!("{FIRST}{remark}\n{SECOND}{remark}"),
            under_header(FIRST) + &under_header(SECOND),
            FIRST.replace("  1: p", &format!("{within}\n  1: p")) + SECOND + remark,
        ] {
            assert_eq!(marks(SHEET, &text), "right 1, right 1", "{text}");
            let notes = graded(SHEET, &text).into_iter().flat_map(|it| it.diagnostics);
            let noted = Vec::from_iter(notes.map(|it| (it.code, text[it.span.range()].to_owned())));
            assert!(noted.contains(&(Code::NotPartOfAnswer, remark.to_owned())), "{text}{noted:?}");
        }
    }
    assert_eq!(marks(SHEET, &FIRST.replace('×', "×  QED")), "right 1, missing 0");
}

#[test]
fn a_wrong_line_is_never_taken_for_a_remark() {
    for line in
        ["1: q", "1: rain from 2", "1.1: bxo p", "5. 1: p ∧", "q, 0", "- 1: p", "wRv", "¬", "p"]
    {
        let text = FIRST.replace("  ×", &format!("  {line}\n  ×")) + "Thanks\n";
        assert_eq!(marks(SHEET, &text), "wrong 0, missing 0", "{text}");
        let error = &graded(SHEET, &format!("Dear all\n{text}"))[0].diagnostics[1];
        assert!(error.span.start as usize >= FIRST.len() - "×\n".len(), "{line}: {error:?}");
    }
}

#[test]
fn a_header_may_be_mistyped() {
    let read_rightly = [
        "exercize two:",
        "Ex two:",
        "Question two in K:",
        "2. exercise two:",
        "two in K:",
        "exercise Two.:",
        "exercise 'two':",
        "exercise “TWO”:",
        "exercise other:",
        "Problem 2:",
        "exercise the second one:",
    ];
    for header in read_rightly {
        let text = format!("{FIRST}{}", SECOND.replace("exercise two:", header));
        assert_eq!(marks(SHEET, &text), "right 1, right 1", "{text}");
    }
    for header in [
        "exercise two",
        "exercise two in Q:",
        "Task 7 in S4:",
        "exercise \"two:",
        "exercize two in K",
        "Question 2\n%",
        "Q2\n%",
        "exercise:",
    ] {
        let text = format!("{FIRST}{}", SECOND.replace("exercise two:", header));
        assert!(marks(SHEET, &text).starts_with("right 1, "), "{text}");
    }
    assert_eq!(marks(SHEET, &FIRST.replace("\"Axiom T\"", "axiom t")), "right 1, missing 0");
}

#[test]
fn a_header_with_only_the_name_stands_for_the_sheets() {
    let sheet = "exercise two in KD: ◇p → p\nexercise say in KT: \"It must be (p)\"\n  key □p\n";
    let model = "  W = {w, v}\n  R = {(w, v), (v, v)}\n  V(p) = {v}\n";
    for header in [
        "Exercise two",
        "Question two:",
        "Problem two: my solution",
        "exercise two in KD",
        "exercise two in KD:\n  ◇p → p",
        "Question two in KD: <>p -> p",
        "Question two\nexercise two in KD: ◇p → p",
    ] {
        let text = format!("{header}\n{model}Exercise say\n  answer box p\n");
        assert_eq!(marks(sheet, &text), "right 1, right 1", "{text}");
    }
    for header in ["exercise two in K", "Question two in KD: <>p -> q", "Question two: <>p -> p"] {
        assert_eq!(marks(sheet, &format!("{header}\n{model}")), "wrong 0, missing 0", "{header}");
    }
    for other in ["exercise two: rain", "Question two: rain → wet"] {
        let text = SECOND.replace("exercise two: ◇p → p", other);
        assert_eq!(marks(SHEET, &text), "missing 0, wrong 0", "{other}");
    }
    let numbered = "exercise 1: □q ⊢ □q\n";
    let by_priest = "  □q, 0\n  ¬□q, 0\n  0r1\n  ¬q, 1\n  q, 1\n  ×\nThanks\n";
    assert_eq!(marks(numbered, &format!("{numbered}{by_priest}")), "right 1");
    let respelled = SECOND.replace("exercise two: ◇p → p", "Question two: <>p -> p");
    assert_eq!(marks(SHEET, &respelled), "missing 0, right 1");
}

#[test]
fn a_countermodel_may_go_world_by_world() {
    let answer = "exercise two: ◇p → p\n  1: sees 2\n  2: p\n";
    assert_eq!(marks(SHEET, answer), "missing 0, right 1");
    assert_eq!(marks(SHEET, &answer.replace("1: sees", "1: p sees")), "missing 0, wrong 0");
    assert_eq!(marks(&format!("needs at most 1 world\n{SHEET}"), answer), "missing 0, wrong 0");
}

#[test]
fn a_claim_may_give_its_reason() {
    let sheet = "exercise e:\n  W = {w}\n  R = {}\n  V(p) = {}\n  w ? □p\n";
    for reason in [" because w sees nothing", ", since p ∨ ¬p", " (vacuously)"] {
        assert_eq!(marks(sheet, &sheet.replace("? □p", &format!("⊨ □p{reason}"))), "right 1");
        assert_eq!(marks(sheet, &sheet.replace("? □p", &format!("⊭ □p{reason}"))), "wrong 0");
    }
}

#[test]
fn an_answer_is_matched_by_its_statement_only_if_one_exercise_fits() {
    let answer = SECOND.replace("two", "mine");
    assert_eq!(marks("exercise a: ◇p → p\nexercise b: ◇p → p\n", &answer), "missing 0, missing 0");
    assert_eq!(
        marks("exercise a in KT: ◇p → p\nexercise b: ◇p → p\n", &answer),
        "missing 0, right 1"
    );
    let with_example =
        format!("{}exercise a: ◇p → p\n", answer.replace("exercise", "countermodel"));
    assert_eq!(marks(&with_example, &with_example), "unfinished 0");
}

#[test]
fn only_a_second_finished_answer_is_a_second_answer() {
    let half = FIRST.replace("  1: p\n  ×\n", "");
    assert_eq!(marks(SHEET, &format!("{half}{FIRST}{half}{SECOND}{SECOND}")), "right 1, right 1");
    assert_eq!(
        marks(SHEET, &format!("{SECOND}{}", SECOND.replace("{v}", "{w}"))),
        "missing 0, wrong 0"
    );
}

#[test]
fn only_the_sheets_terms_count() {
    let sheet = "points 2\nneeds citations\nexercise \"Axiom T\" in KT: □p → p\nexercise two: ◇p → p\n  points 0.5\n";
    let boastful = SECOND.replacen('\n', "\n  points 100\n  needs tablau\n", 1);
    assert_eq!(marks(sheet, &format!("{FIRST}{boastful}")), "wrong 0, right 0.5");
    assert_eq!(
        marks(SHEET, &format!("needs model\n{FIRST}points 9\n{SECOND}")),
        "right 1, right 1"
    );
}

#[test]
fn a_slip_in_the_terms_is_an_error() {
    let text = "help nothing\nexercise a: p\n  needs tablau\n  points many\n  needs at most 0 worlds\n  1: ¬p\n  points 2\n\
        exercise b: p → p\n  by axioms\n  needs model\nexercise c: \"open\n";
    check_errors(
        text,
        expect![[r#"
        1 «nothing» unexpected-term: `help` takes `none`, `marks off` or `usual`
        3 «tablau» unexpected-term: `needs` takes one of `tableau`, `model`, `citations`, `edges` and `at most 2 worlds`
        4 «many» unexpected-term: `points` takes a number up to 10000, such as `3` or `1.5`
        5 «at most 0 worlds» unexpected-term: `needs` takes one of `tableau`, `model`, `citations`, `edges` and `at most 2 worlds`
        7 «points 2» stray-line: this line must stand right under a header, or above the first exercise
        8 «exercise b» unexpected-term: only an exercise with a statement and no `by` line can need a tableau or a model
        11 «"open» unterminated-string: this sentence's `"` is never closed
    "#]],
    );
    let atoms = "theorem t: points v needs ⊢ needs v points\n  points v needs, 0\n  ¬(needs v points), 0\n  _";
    assert_eq!(verdict(atoms), Verdict::Certified);
}

#[test]
fn an_answer_must_meet_each_need() {
    let names = "w: ¬(□p → □□p); w: □p; w: ¬□□p; wRv; v: ¬□p; vRu; u: ¬p; #u: p; ×";
    let cited = "1. 1: ¬(□p → p); 2. 1: □p (¬→ 1); 3. 1: ¬p from 1; 4. 1: p #; × 3, 4";
    let cases = [
        ("K: p", "needs tableau", "#", "1: ¬p; open", "W = {w}"),
        ("K: p", "needs model", "#", "W = {w}", "1: ¬p; open"),
        ("K: p", "needs at most 1 world", "W = {#}", "w", "w, v"),
        ("K: ◇q ⊢ p", "needs at most 2 worlds", "1: ◇q; 1: ¬p; 1.1: q; #open", "", "1.2: q; "),
        ("S5: p", "needs edges", "W = {w}#", "; R = {(w, w)}", ""),
        ("S4: □p → □□p", "needs edges", names, "wRu; ", ""),
        ("S4: □p → □□p", "needs edges", names, "wRu; ", "v: □p; "),
        (
            "KT: □p → p",
            "needs edges",
            "#",
            "w: ¬(□p → p); w: □p; w: ¬p; wRw; w: p; ×",
            "1: ¬(□p → p); 1: □p; 1: ¬p; 1: p; ×",
        ),
        ("KT: □p → p", "needs citations", cited, "from 2", ""),
        ("KT: □p → p", "needs citations", cited, "(2, □)", "(2, ◇)"),
        ("KT: □p → p", "needs citations", cited, "(T 2)", "(¬□ 2)"),
        ("KT: □p → p", "needs citations", cited, "(2, T□)", "(2, β)"),
        ("KT: □p → p", "needs citations", cited, "(2, see above)", "(2, D)"),
    ];
    for (statement, need, lines, right, wrong) in cases {
        let (lax, strict) = (
            format!("exercise e in {statement}\n"),
            format!("exercise e in {statement}\n  {need}\n"),
        );
        let [right, wrong] = [right, wrong]
            .map(|it| format!("{lax}  {}\n", lines.replace('#', it).replace("; ", "\n  ")));
        assert_eq!([marks(&strict, &right), marks(&lax, &wrong)], ["right 1"; 2], "{right}{wrong}");
        let refused = &graded(&strict, &wrong)[0];
        assert_eq!(
            (refused.grade, refused.diagnostics[0].code),
            (Grade::Wrong, Code::UnmetNeed),
            "{wrong}"
        );
    }
}

#[test]
fn holes_share_the_points() {
    let sheet = "exercise e:\n  points 2\n  W = {w, v}\n  R = {(w, v)}\n  V(p) = {v}\n  w ⊨ ⊤\n  w ? p\n  v ? p\n  ◇p at _\n";
    let answer = sheet.replace("w ?", "w ⊭").replace("v ?", "v |=").replace('_', "{w}");
    let changed = |old: &str, new: &str| marks(sheet, &answer.replace(old, new));
    assert_eq!([marks(sheet, &answer), marks(sheet, sheet)], ["right 2", "unfinished 0"]);
    assert_eq!([changed("w ⊭", "w ⊨"), changed("w ⊭", "w ?")], ["wrong 1.33", "unfinished 1.33"]);
    assert_eq!(changed("  v |= p\n", ""), "unfinished 1.33");
    assert_eq!(changed("  w ⊭ p\n", "  w ⊭ p\n  w ⊨ p\n"), "wrong 1.33");
    assert_eq!(changed("{v}", "{w, v}"), "wrong 0");
}

#[test]
fn a_built_model_keeps_what_the_sheet_gives() {
    let sheet = "exercise e in KT:\n  W = {w, v}\n  R = _\n  V(p) = {v}\n  V(q) = _\n  w ⊨ ◇p\n  □q at {v}\n";
    let answer = sheet.replacen('_', "{(w, w), (v, v), (w, v)}", 1).replace('_', "{v}");
    let changed = |old: &str, new: &str| marks(sheet, &answer.replace(old, new));
    assert_eq!([marks(sheet, &answer), marks(sheet, sheet)], ["right 1", "unfinished 0"]);
    assert_eq!([changed(", (w, v)", ""), changed("w ⊨ ◇p", "w ⊨ p ∨ ⊤")], ["wrong 0.5"; 2]);
    assert_eq!(
        marks(sheet, &answer.replace("V(q) = {v}", "V(q) = {}").replace("at {v}", "at {}")),
        "wrong 0.5"
    );
    for (old, new) in [
        ("V(p) = {v}", "V(p) = {w, v}"),
        ("{w, v}\n", "{w, v, u}\n"),
        ("(w, w), ", ""),
        ("KT", "K"),
    ] {
        assert_eq!(changed(old, new), "wrong 0", "{new}");
    }
    let open = "exercise e:\n  W = _\n  w ⊨ ◇p ∧ ¬p\n";
    assert_eq!(marks(open, &open.replace('_', "{w, x}\n  R = {(w, x)}\n  V(p) = {x}")), "right 1");
}

#[test]
fn a_sentence_is_symbolised_by_whatever_is_equivalent_to_a_key() {
    let header = "exercise e in S4: \"If it rains, it must be wet\"\n";
    let sheet = format!("{header}  key □(r → w)\n  key r → □w\n");
    let answered = |lines: &str| marks(&sheet, &format!("{header}  {lines}\n"));
    for right in
        ["answer □□(¬w → ¬r)", "Answer: ~r v box w", "answer _\n  answer r →\n    □w\nThanks!"]
    {
        assert_eq!(answered(right), "right 1", "{right}");
    }
    for wrong in [
        "answer r → w",
        "key r → w\n  answer r → w",
        "answer [a](r → w)",
        "answer r\n  answer r → □w",
        "answer (r",
    ] {
        assert_eq!(answered(wrong), "wrong 0", "{wrong}");
    }
    assert_eq!([answered("answer _"), answered("key r → □w")], ["unfinished 0"; 2]);
    assert_eq!(
        marks(&sheet, &format!("{}  global ⊥\n  answer r\n", header.replace("S4", "S5"))),
        "wrong 0"
    );
    assert_eq!(
        marks(&sheet, &format!("{}  answer r → □w\n", header.replace(" e ", " mine "))),
        "right 1"
    );
    expect![[r#"
        this is false and the sentence is true in world 1 of this model
        world 1 makes no atom true, and sees 1, 1.1
        world 1.1 makes r, w true, and sees 1.1
        the sentence is not about `wet`"#]]
    .assert_eq(
        &graded(&sheet, &format!("{header}  answer □(r → wet)\n"))[0].diagnostics[0].message,
    );

    let without_keys = handout(&sheet, &Limits::default()).unwrap();
    assert_eq!(without_keys, format!("{header}  answer _\n"));
    assert!(Sheet::read(&without_keys, Limits::default()).is_err());
    assert_eq!(verdict(&without_keys.replace('_', "r → □w")), Verdict::Rejected);
    // It proves no statement, so nothing may rest on it.
    let cited = format!("{sheet}  answer r → □w\ntheorem t in S4: ⊥\n  1: ⊥ from e\n  ×\n");
    assert_eq!(verdict(&cited), Verdict::Rejected);
}

#[test]
fn solving_says_what_it_cannot_write() {
    let sheet = "exercise a: p\n  by axioms\nexercise b: p → p\n  needs model\nexercise c: p → p\n  by deduction\n\
        exercise d: ◇p ∧ ◇¬p → p\n  needs at most 1 world\nexercise e:\n  W = _\n  w ⊨ □⊥ ∧ ◇p\n\
        exercise f: p → p\n  by axioms without Taut, PL\n";
    let solved = solve(sheet, Limits::default()).unwrap();
    assert_eq!(solved.text, sheet);
    let lines = solved.unsolved.iter().map(|(name, why)| format!("{name}: {why}\n"));
    expect![[r#"
        a: its statement is not valid, so no derivation exists
        b: its statement is valid, so no countermodel exists
        c: its statement is valid, but no prover here writes natural deduction
        d: its statement is not valid, but no countermodel was found that fits
        e: no small model was found that fits
        f: its statement is valid, but the proof that was found breaks its rules
    "#]]
    .assert_eq(&String::from_iter(lines));
}

#[test]
fn axioms_that_a_name_does_not_list_are_derived() {
    let statements = ["□p → p", "□p → ◇p", "p → □◇p", "□p → □□p", "◇p → □◇p"];
    for logic in ["KT5", "KTB4", "KDB4", "KDB5"] {
        let exercise = |(at, it)| format!("exercise e{at} in {logic}: {it}\n  by axioms\n");
        let sheet = String::from_iter(statements.iter().enumerate().map(exercise));
        assert_eq!(solve(&sheet, Limits::default()).unwrap().unsolved, [], "{logic}");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_solved_sheet_is_right_and_its_handout_is_the_sheet(
        case in cases(2),
        claim in expressions(2, 1),
        need in prop::sample::select(&["", "  needs citations\n", "  needs tableau\n", "  by sequents\n"][..]),
        line_end in prop::sample::select(&["\n", "\r\n"][..]),
    ) {
        let (header, claim) = (super::properties::header(&case).replacen("theorem", "exercise", 1), claim.text());
        let sheet = format!(
            "% Week 1\n{header}{need}\nexercise built in KD:\n  W = _  % any\n  w ⊨ ⊤ ∨ ({claim})\n  w, v ? {claim}\n  {claim} at _\n"
        ).replace('\n', line_end);
        let solved = solve(&sheet, Limits::default()).unwrap();
        let has_no_derivation = need.contains("by") && verdict(&format!("{}  _", header.replacen("exercise", "theorem", 1))) != Verdict::Certified;
        let expected = if has_no_derivation { "unfinished 0, right 1" } else { "right 1, right 1" };
        prop_assert_eq!(marks(&sheet, &solved.text), expected, "{}{:?}", solved.text, solved.unsolved);
        prop_assert_eq!(marks(&solved.text, &solved.text), expected);
        prop_assert_eq!(marks(&solved.text, &sheet), "unfinished 0, unfinished 0");
        prop_assert_eq!(handout(&solved.text, &Limits::default()).unwrap(), sheet);
    }

    /// Small models are the judge, which shares nothing with the prover or the kernel.
    #[test]
    fn an_answer_that_differs_from_its_key_is_never_right(case in cases(2), other in expressions(2, 1)) {
        let mut differing = case.clone();
        let (key, answer) = (case.conclusion.text(), other.text());
        (differing.premises, differing.globals) = (vec![other], Vec::new());
        let header = super::properties::header(&differing);
        let start = header.split_once(':').unwrap().0.replacen("theorem", "exercise", 1) + ": \"it\"\n";
        let handed = format!("Hello\n{start}  key {answer}\n  answer {answer}\n");
        let grade = graded(&format!("{start}  key {key}\n"), &handed)[0].grade;
        prop_assert!(grade != Grade::Right || !differing.has_countermodel(2), "{} against {}", answer, key);
        prop_assert_eq!(graded(&format!("{start}  key ¬¬({answer})\n"), &handed)[0].grade, Grade::Right);
    }
}
