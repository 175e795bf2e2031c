//! Proofs by axioms, by deduction and by sequents, through each command of the real binary.

use std::fs;

use expect_test::expect;
use serde_json::Value;

use crate::support::command::run;
use crate::support::documents::derivation;

const EXAMPLE: &str = include_str!("../../examples/derivations.tableau");

#[track_caller]
fn printed(command: &str, arguments: &[&str], input: &str) -> String {
    let (status, output, errors) = run(command, arguments, input.as_bytes());
    assert_eq!(status, 0, "{command} {arguments:?}\n{input}\n{output}{errors}");
    output
}

#[test]
fn what_is_proved_is_certified_as_a_proof_of_the_question() {
    let questions = [
        ("K", "□(p → q), ◇p ⊢ ◇q"),
        ("KD", "□p → ◇(p ∨ q)"),
        ("KT5", "□p ↔ □□p"),
        ("KB4", "◇p → □◇p"),
        ("S5(a), KD45(b)", "[b][a]p ⊢ <b>p"),
    ];
    for (logic, statement) in questions {
        for style in ["axioms", "sequents"] {
            let proof = printed("prove", &["--logic", logic, "--evidence", style, statement], "");
            assert!(proof.contains(&format!("by {style}")), "{proof}");
            assert!(proof.lines().count() < 40, "{proof}");
            printed("check", &["--strict", "--logic", logic, "--proves", statement, "-"], &proof);
            assert_eq!(printed("fmt", &["-"], &proof), proof);
        }
    }
}

#[test]
fn a_false_statement_gets_a_countermodel_and_axioms_refuse_a_frame_condition() {
    let (status, model, _) = run("prove", &["--evidence", "axioms", "□p → p"], b"");
    assert!(status == 1 && model.contains("countermodel"), "{model}");
    let dense = |style| run("prove", &["--frame", "dense", "--evidence", style, "□□p → □p"], b"");
    let (status, _, errors) = dense("axioms");
    assert!(status == 2 && errors.contains("frame condition"), "{errors}");
    assert!(dense("sequents").1.contains("  frame\n"));
}

#[test]
fn every_style_converts_to_every_other_kind_of_proof() {
    for to in ["lemmas", "tableau", "axioms", "sequents", "detailed"] {
        let converted = printed("convert", &["--to", to, "-"], EXAMPLE);
        let report = printed("check", &["--strict", "-"], &converted);
        assert_eq!(report.matches("certified in").count(), 4, "{converted}");
        assert!(!converted.contains("by deduction"), "{converted}");
    }
}

#[test]
fn each_style_has_its_picture() {
    expect![[r#"
        by-axioms
        certified in K. Proof by axioms, of 7 lines.

        1. p ∧ q → p                        Taut
        2. □(p ∧ q → p)                     Nec 1
        3. □(p ∧ q → p) → (□(p ∧ q) → □p)   K
        4. □(p ∧ q) → □p                    MP 2, 3
        5. p ∧ q → q                        Taut
        6. □(p ∧ q) → □q                    RK 5
        7. □(p ∧ q) → □p ∧ □q               PL 4, 6

        by-deduction
        certified in K. Proof by deduction, of 11 lines.

         1. ┌ □(p ∧ q)           AS
         2. │ ┌ □                AS
         3. │ │ p ∧ q            □E 1
         4. │ │ p                ∧E 3
         5. │ □p                 □I 2-4
         6. │ ┌ □                AS
         7. │ │ p ∧ q            □E 1
         8. │ │ q                ∧E 7
         9. │ □q                 □I 6-8
        10. │ □p ∧ □q            ∧I 5, 9
        11. □(p ∧ q) → □p ∧ □q   →I 1-10

        by-sequents
        certified in K. Proof by sequents, of 9 lines.

           ───────────────── init        ───────────────── init
           y: p, y: q ⊢ y: p             y: p, y: q ⊢ y: q
           ───────────────── L∧          ───────────────── L∧
            y: p ∧ q ⊢ y: p               y: p ∧ q ⊢ y: q
        ─────────────────────── L□    ─────────────────────── L□
        xRy, x: □(p ∧ q) ⊢ y: p       xRy, x: □(p ∧ q) ⊢ y: q
        ─────────────────────── R□    ─────────────────────── R□
          x: □(p ∧ q) ⊢ x: □p           x: □(p ∧ q) ⊢ x: □q
          ───────────────────────────────────────────────── R∧
                       x: □(p ∧ q) ⊢ x: □p ∧ □q

        without-labels
        certified in S5 (reflexive, euclidean). Proof by sequents, of 5 lines.

         ─────── init    ───── init
         □p ⊢ □p         p ⊢ p
        ──────── L◇      ────── T
        ◇□p ⊢ □p         □p ⊢ p
        ─────────────────────── cut
                ◇□p ⊢ p
    "#]]
    .assert_eq(&printed("render", &["--to", "text", "-"], EXAMPLE));
}

#[test]
fn an_answer_must_keep_the_style_and_the_forbidden_rules() {
    let header = "exercise e in K: ¬□p ⊢ ◇¬p\n";
    let by_conversion = "  1. ¬□p  PR\n  2. ◇¬p  MC 1\n";
    let by_definition = "  1. ¬□p  PR\n  2. | □¬¬p  AS\n  3. | | □  AS\n  4. | | ¬¬p  □E 2\n  \
        5. | | p  DNE 4\n  6. | □p  □I 3-5\n  7. | ⊥  ¬E 1, 6\n  8. ¬□¬¬p  ¬I 2-7\n  9. ◇¬p  Def◇ 8\n";
    let (asked, laxer) = ("  by deduction without MC\n", "  by deduction\n");
    let answers = [
        (format!("{header}{asked}{by_definition}"), "right"),
        (format!("{header}{asked}{by_conversion}"), "wrong"),
        (format!("{header}{laxer}{by_conversion}"), "wrong"),
        (format!("{header}  1: ¬□p\n  1: ¬◇¬p\n  1.1: ¬p\n  1.1: ¬¬p\n  ×\n"), "wrong"),
        (format!("{header}{asked}{}", by_definition.replace("  ¬E 1, 6", "")), "wrong"),
        (format!("{header}{asked}  1. ¬□p  PR\n"), "unfinished"),
        // `theorem` would let the checker find the citations.
        (
            format!("{header}{asked}{by_definition}")
                .replace("exercise", "theorem")
                .replace("E 1, 6", "E"),
            "wrong",
        ),
    ];
    let folder = tempfile::tempdir().unwrap();
    let [sheet, answer] = ["sheet.tableau", "answer.tableau"].map(|name| folder.path().join(name));
    fs::write(&sheet, format!("{header}{asked}")).unwrap();
    for (text, result) in answers {
        fs::write(&answer, &text).unwrap();
        let line =
            printed("grade", &["--json", sheet.to_str().unwrap(), answer.to_str().unwrap()], "");
        let graded: Value = serde_json::from_str(&line).unwrap();
        assert_eq!(graded["exercises"][0]["result"], result, "{text}\n{line}");
    }
}

#[test]
fn the_families_of_the_benchmark_are_certified() {
    for family in ["axioms", "deduction", "sequents", "labelled"] {
        for has_reasons in [true, false] {
            printed("check", &["--strict", "-"], &derivation(family, 500, has_reasons));
        }
    }
}
