//! The ways in which books write a line.

use super::{assert_verdict, derivation, exercise};
use crate::base::{Edit, Limits};
use crate::language::Verdict;
use crate::tableau::problem::Document;
use crate::tableau::syntax::format::formatted;

#[test]
fn a_justification_has_many_forms() {
    let reasons = [
        "  MP 1, 2",
        "  MP, 2, 1",
        "  MP, 1, 2.",
        "\tMP 1,2",
        " (1, 2, MP)",
        "  (MP 1 2)",
        " [MP 1, 2]",
        "  1, 2 MP",
        " by MP from 1 and 2",
        " :MP 1 2",
        ":->E 1,2",
        "  → E 1, 2",
        "  ⊃E 1, 2",
        "  \\to E 1, 2",
        "  →Elim: 1, 2",
        "  →E(1, 2)",
        "  mp 1, 2 with p for A",
        " MP 1, 2",
    ];
    for reason in reasons {
        let text = |cited: &str| {
            exercise(
                "deduction",
                "K: p, p → q ⊢ q",
                &format!("p  PR; p → q  PR; q{}", reason.replace('2', cited)),
            )
        };
        assert_verdict(&text("2"), Verdict::Certified);
        assert_verdict(&text("1"), Verdict::Rejected);
    }
    for reason in ["4", "(4)", "axiom 4", "Ax 4", "4 with p for A", "by 4"] {
        assert_verdict(
            &exercise("axioms", "K4: □p → □□p", &format!("□p → □□p  {reason}")),
            Verdict::Certified,
        );
    }
    for reason in ["T◇", "T<>", "T_{◇}", "Tdia", "T_\\Diamond"] {
        assert_verdict(
            &exercise("axioms", "KT: p → ◇p", &format!("1. KT ⊢ p → ◇p  {reason}")),
            Verdict::Certified,
        );
    }
    for reason in ["Def 1", "Dual 1", "Def◇", "◇ for ¬□¬", "◇ for ¬□¬, 1"] {
        assert_verdict(
            &exercise("axioms", "K: ¬□¬p ⊢ ◇p", &format!("⊢ ¬□¬p  premise; ⊢_K ◇p  {reason}")),
            Verdict::Certified,
        );
    }
    for reason in ["vI 1", "\\/I 1", "|I 1", "orI 1", "∨ Intro 1", "∨I"] {
        assert_verdict(
            &exercise("deduction", "K: p ⊢ p ∨ q", &format!("p  PR; p ∨ q  {reason}")),
            Verdict::Certified,
        );
    }
}

#[test]
fn an_atom_is_not_taken_for_a_rule() {
    assert_verdict(&derivation("deduction", "K: A, E ⊢ A & E", "A; E; A  & E"), Verdict::Certified);
    assert_verdict(
        &derivation("deduction", "K: X, R ⊢ X & R", "X; R; X &  R  :&I 1 2"),
        Verdict::Certified,
    );
    assert_verdict(&derivation("deduction", "K: □(R) ⊢ □(R)", "□(R)"), Verdict::Certified);
    assert_verdict(&derivation("axioms", "K: T → T", "T →  T"), Verdict::Certified);
    assert_verdict(&derivation("sequents", "K: D ⊢ D", "D ⊢  D"), Verdict::Certified);
    assert_verdict(
        &derivation("sequents", "K: T ⊢ T", "x : T  ⊢  x : T  init"),
        Verdict::Certified,
    );
    assert_verdict(&derivation("axioms", "K: p ⊢ p", "p ⊢ p  PR"), Verdict::Malformed);
}

#[test]
fn a_formula_goes_on_in_the_next_line() {
    let lines = "1. | (p ∧ % why not; |    q)  AS; 2. | q  ∧E 1; 3. p ∧ q →;      q  →I 1–2";
    assert_verdict(&exercise("deduction", "K: p ∧ q → q", lines), Verdict::Certified);
    assert_verdict(&exercise("sequents", "K: p, q ⊢ q", "p,;   q ⇒ q  init"), Verdict::Certified);
    // An unfinished line does not swallow the next.
    let text = derivation("axioms", "K: p → p", "1. p →; 2. p → p  Taut");
    assert_eq!(
        Document::read(text, &Limits::default()).problems[0].derivation().unwrap().lines.len(),
        2
    );
}

/// Twelve lines, so that the numbers have two widths.
const DEPTHS: [(usize, &str); 12] = [
    (0, "p  PR"),
    (1, "q  AS"),
    (1, "p  R 1"),
    (2, "r  AS"),
    (2, "p  R 3"),
    (2, "p  R 5"),
    (2, "r  AS"),
    (2, "p  R 1"),
    (2, "p  R 8"),
    (2, "p  R 9"),
    (1, "r → p  →I 7-10"),
    (0, "q → (r → p)  →I 2-11"),
];

#[test]
fn subproofs_are_shown_in_any_way_and_formatting_keeps_them() {
    let margins: [fn(usize, usize) -> String; 10] = [
        |n, depth| format!("{n}. {}", "| ".repeat(depth)),
        |n, depth| format!("{n:>2} {}", "│".repeat(depth + 1)),
        |n, depth| format!("{}({n}) ", "| ".repeat(depth)),
        |n, depth| format!("{}{n}. ", "  ".repeat(depth)),
        |n, depth| format!("{}{n}) ", "\t".repeat(depth)),
        |n, depth| format!("{n}. {}", " ".repeat(depth)),
        |n, depth| format!("{n:>2}. {}", " ".repeat(depth)),
        |n, depth| format!("{:<4}{}", format!("{n}."), "   ".repeat(depth)),
        |_, depth| "    ".repeat(depth),
        |_, depth| "|".repeat(depth),
    ];
    for margin in margins {
        let lines = (1..).zip(DEPTHS).map(|(n, (depth, line))| margin(n, depth) + line);
        let text = exercise("deduction", "K: p ⊢ q → (r → p)", &Vec::from_iter(lines).join("; "));
        let tidy = formatted(&Document::read(text.clone(), &Limits::default())).unwrap();
        for text in [&text, &tidy] {
            assert_verdict(text, Verdict::Certified);
            let document = Document::read(text.clone(), &Limits::default());
            let depths =
                document.problems[0].derivation().unwrap().lines.iter().map(|line| line.depth);
            assert_eq!(Vec::from_iter(depths), DEPTHS.map(|(depth, _)| depth), "{text}");
            assert_eq!(formatted(&document).as_ref(), Some(&tidy));
        }
    }
}

#[test]
fn formatting_aligns_the_columns() {
    let text = "theorem t: p ⊢ q → p\nby deduction\n9.   p :PR % given\n   |---\n10.||q   AS\n11. |  |   p (R 9)\n\n12. | q → p\t→I 10-11\n13.\n\
        theorem s: p ⊢ p ∧ p\n      by sequents\n p ⊢ p ∧ p  R∧\n -   p ⊢ p  W\n       p ⊢ p    init\n - _\n";
    let text = text.replace("9.   p", "9. | p").replace("10.||", "10. ||");
    let edits = crate::tableau::syntax::format::edits(
        &Document::read(text.clone(), &Limits::default()),
        &Default::default(),
    );
    expect_test::expect![[r#"
        theorem t: p ⊢ q → p
          by deduction
          9.  | p      :PR % given
           |---
          10. | | q    AS
          11. | | p    (R 9)

          12. | q → p  →I 10-11
          13.
        theorem s: p ⊢ p ∧ p
          by sequents
          p ⊢ p ∧ p  R∧
          - p ⊢ p    W
            p ⊢ p    init
          - _
    "#]]
    .assert_eq(&Edit::apply_all(&edits.unwrap(), &text));
}

#[test]
fn the_by_line_stands_with_the_others_of_the_header() {
    assert_verdict("theorem t: □p\n by axioms\n global p\n p\n □p", Verdict::Certified);
    assert_verdict("theorem t: p ⊢ p\n By Natural Deduction\n p", Verdict::Certified);
    for text in [
        "countermodel t: p\n by axioms\n p",
        "theorem t: p ⊢ p\n by axiom\n p",
        "theorem t: p ⊢ p\n by axioms without Foo\n p",
    ] {
        assert_verdict(text, Verdict::Malformed);
    }
    // A tableau may still have an atom `by`.
    assert_verdict("theorem t: by ⊢ by\n by, 0\n ¬by, 0\n ×", Verdict::Certified);
}

#[test]
fn other_books_names_are_known() {
    let axioms = "p → p  Taut; □(p → p)  (1) × N; □(p → p)  Generalization: 1; \
        □(q → q)  Uniform Substitution: 2; ◇p ↔ ¬□¬p  Df◇; □(q → q)  Propositional logic: 4, 5";
    assert_verdict(&exercise("axioms", "K: □(q → q)", axioms), Verdict::Certified);
    let deduction = "p ∧ q  Hyp; p  ∧E1 1; q  ∧E₂ 1; | ¬p  Hyp; | ⊥  _|_I 2, 4; p  RAA 4-5";
    assert_verdict(&exercise("deduction", "K: p ∧ q ⊢ p", deduction), Verdict::Certified);
    let sequents = "p ∧ q ⊢ q  ∧L₂; q ⊢ q  init";
    assert_verdict(&exercise("sequents", "K: p ∧ q ⊢ q", sequents), Verdict::Certified);
    assert_verdict(&exercise("axioms", "K: by → by", "by → by  Taut"), Verdict::Certified);
}

#[test]
fn no_part_of_a_justification_is_passed_over() {
    let cases = [
        (
            "deduction",
            "K: [a]p, [b]p ⊢ [a]p",
            "[a]p  PR; | [a]  AS; | p  #E 1; [a]p  [a]I 2-3",
            "[a]",
            "[b]",
        ),
        ("axioms", "KT(a), KT(b): [a]p → p", "[a]p → p  T_#", "a", "b"),
        ("axioms", "K(a), K(b): [a]p → [a]p", "p → p  Taut; [a]p → [a]p  RK_# 1", "a", "b"),
        ("sequents", "K: □p ⊢ □p", "□p ⊢ □p  R#; p ⊢ p  init", "[]", "[zz]"),
        (
            "sequents",
            "KT(a), KT(b): [a]p ⊢ p",
            "x: [a]p ⊢ x: p  Ref_#; xR_a x, x: [a]p ⊢ x: p  L□; x: p ⊢ x: p  init",
            "a",
            "b",
        ),
        ("deduction", "K: p, p → q ⊢ q", "p  PR; p → q  PR; q  MP applied to #", "1, 2", "7, 8"),
        ("deduction", "K: p ∧ q ⊢ p", "p ∧ q  PR; p  ∧E 1#", "", ", DNE 7"),
        ("deduction", "K: q, p ∧ q ⊢ p", "q  PR; p ∧ q  PR; p  ∧E#", "2", "1"),
        ("deduction", "K: p ⊢ p ∨ q", "p  PR; p ∨ q  #I 1", "|", "_|_"),
    ];
    for (style, header, lines, right, wrong) in cases {
        assert_verdict(&exercise(style, header, &lines.replace('#', right)), Verdict::Certified);
        assert_verdict(&exercise(style, header, &lines.replace('#', wrong)), Verdict::Rejected);
    }
}
