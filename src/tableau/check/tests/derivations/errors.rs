//! What a wrong line is told.

use expect_test::expect;

use super::{derivation, exercise};
use crate::tableau::check::tests::{check_errors, checked};

#[test]
fn the_usual_slips_with_axioms() {
    let lines = "1. p  PR; 2. p ∨ q  PL 1; 3. □(p ∨ q)  Nec 2; 4. □p → p  T; 5. □p → □p  Taut; 6. □(□p → □p)  Nec 4; \
        7. □p → q  PL 5; 8. p  Tatu; 9. p  MP 12, ?; 9. ◇p  PL 1";
    check_errors(
        &derivation("axioms", "K: p ⊢ ¬□¬p", lines),
        expect![[r#"
        5 «2» out-of-scope: `Nec` needs a line that rests on no local premise, and line 2 rests on the one in line 1
        6 «T» rule-not-in-logic: `T` needs the axiom T, which `K` lacks
        `PL 1` gives this line
          Write `PL 1` => rejected
        8 «□(□p → □p)» wrong-rule: `Nec` gives `□A` from `A`, if that rests on no local premise, but line 4 is `□p → p` and this line is `□(□p → □p)`
        a citation is off by one: `Nec 5` gives this line
          Write `Nec 5` => rejected
        9 «□p → q» not-tautology: this is no tautological consequence: line 5 is true and this line is false when `□p` is true and `q` is false
        a formula that starts with a box or a diamond counts as an atom, just as it is written
        10 «Tatu» unknown-rule: a proof by axioms has no rule `Tatu`; did you mean `Taut`?
        `PR` gives this line
          Replace with `Taut` => rejected
        11 «12» wrong-citation: no line has the number 12
        12 «9» duplicate-number: a line above has the number 9 too
        12 «9. ◇p  PL 1» open-branch: this derivation is unfinished: its last line must be `¬□¬p`; formulas are compared as they are written
        12 «◇p» not-tautology: this is no tautological consequence: line 1 is true and this line is false when `p` is true and `◇p` is false
        a formula that starts with a box or a diamond counts as an atom, just as it is written
    "#]],
    );
}

#[test]
fn the_usual_slips_in_deduction() {
    let lines = "1. □p  PR; 2. | □  AS; 3. | □p  R 1; 4. | | □  AS; 5. | | p  □E 1; 6. | | □p  □I 4-5; 7. | p  R 5; \
        8. | p  □E 3; 9. □p  □I 2-7; 10. q  AS; 11. | p  R 1; 12. p → p  →I 11, 11; 13. p  Nec 1";
    check_errors(
        &derivation("deduction", "K: □p ⊢ p", lines),
        expect![[r#"
        5 «1» out-of-scope: `R` does not reach into a strict subproof, which is about another world, and line 1 stands outside this one
        7 «1» out-of-scope: `□E` reaches into one strict subproof, and line 5 is inside two that opened after line 1
        8 «4-5» out-of-scope: the subproof from line 4 is still open here; a line that cites it stands outside it, with a bar less or further left
        9 «5» out-of-scope: line 5 is in the subproof 4-6, which is finished, so the line can no longer be cited
        `□E 1` gives this line
          Write `□E 1` => rejected
        10 «3» out-of-scope: `□E` reaches into one strict subproof, and none has opened since line 3
        `□E 1` gives this line
          Write `□E 1` => rejected
        11 «2-7» wrong-citation: a subproof is cited by its first and last lines, and the one from line 2 does not end with line 7 as a line of its own
        12 «q» wrong-rule: an assumption opens a subproof, so it needs one more bar than the proof around it, or more indentation
          Open a subproof => rejected
        13 «R» wrong-rule: this line opens a subproof, which only an assumption does, and its rule is `R`
        14 «→I 11, 11» wrong-citation: `→I` gives `A → B` from `A … B`, so it takes 1 citation, and this line has 2
        15 «Nec» unknown-rule: a proof by deduction has no rule `Nec`; that is a rule of proofs by axioms
    "#]],
    );
}

#[test]
fn the_usual_slips_in_sequents() {
    let lines = "x: ◇p ⊢ x: □p ∧ q  L◇; xRy, y: p ⊢ x: □p ∧ q  R∨; - y: p ⊢ x: □p  R□;   xRy, y: p ⊢ y: p  init; - ⊢ x: q  T;   x: q ⊢ x: r  init";
    check_errors(
        &derivation("sequents", "K: ◇p, r ⊢ □p ∧ q", lines),
        expect![[r#"
        3 «x: ◇p ⊢ x: □p ∧ q» other-statement: the first line must be the statement, and this one lacks `x: r` on the left
          Write the statement => rejected
        4 «R∨» wrong-rule: `R∨` needs a formula `A ∨ B` on the right, and this line has none
        `R∧` gives this step
          Write `R∧` => rejected
        5 «R□» prefix-not-new: `R□` needs a new label, and `y` occurs in this line
        7 «T» wrong-rule: `T` is a rule for sequents without labels, and these have them
        8 «init» wrong-rule: `init` ends a branch with a formula on both sides, or `⊥` on the left, or `⊤` on the right, and this line has none
    "#]],
    );
    let lines = "□p, q ⊢ □□p  R□; □p ⊢ □p  R□; p, q ⊢ p ∧ p  R∧; p ⊢ p";
    check_errors(
        &derivation("sequents", "K: □p, q ⊢ □□p", lines),
        expect![[r#"
        3 «R□» rule-not-in-logic: to have `□p` on the left after `R□` needs the axiom 4, which `K` lacks
          Change the logic to K4 => rejected
        4 «R□» wrong-rule: `R□` goes to a successor, and nothing in this line puts `q` on the left there
        5 «R∧» wrong-rule: `R∧` has 2 premises, each an item that starts with `-`, and this line has 1
    "#]],
    );
}

#[test]
fn an_exercise_is_not_told_what_would_be_right() {
    let lines = "1. p ∧ q  PR; 2. p → r  PR; 3. p  ∧E 2; 4. q  →E 2, 3; 5. r  →E; 6. r  Rr 5; 7. r";
    check_errors(
        &exercise("deduction", "K: p ∧ q, p → r ⊢ r", lines),
        expect![[r#"
        5 «p» wrong-rule: `∧E` gives `A` from `A ∧ B`, or `B` from `A ∧ B`, but line 2 is `p → r` and this line is `p`
        6 «q» wrong-rule: `→E` gives `B` from `A → B` and `A`, but line 2 is `p → r`, line 3 is `p` and this line is `q`
        7 «→E» missing-reason: an exercise needs the numbers of the lines that `→E` uses
        8 «Rr» unknown-rule: a proof by deduction has no rule `Rr`
        9 «r» missing-reason: an exercise needs the name of each line's rule, after two spaces
    "#]],
    );
}

#[test]
fn a_derivation_that_stops_early_is_unfinished_and_not_wrong() {
    for (style, lines, open_branches) in [
        ("axioms", "", 0),
        ("axioms", "1. p  PR; 2.", 0),
        ("deduction", "1. p  PR; 2. | q  AS; 3. | p ∧ p  ∧I 1, 1", 0),
        ("sequents", "", 0),
        ("sequents", "p ⊢ p ∧ p  R∧", 1),
        ("sequents", "p ⊢ p ∧ p  R∧; - p ⊢ p  init", 1),
        ("sequents", "p ⊢ p ∧ p  R∧; - p ⊢ p; - _", 2),
    ] {
        let result = checked(&exercise(style, "K: p ⊢ p ∧ p", lines)).analysis.result;
        assert_eq!(
            result.problems[0].unfinished.map(|it| it.open_branches()),
            Some(open_branches),
            "{style} {lines}"
        );
        assert!(result.is_unfinished() && result.verdict() == crate::Verdict::Rejected);
    }
}

#[test]
fn a_slip_in_the_whole_layout_gets_one_error() {
    check_errors(
        &super::document("K: p ⊢ q → p", "1. p  PR; 2. | q  AS; 3. | p  R 1; 4. q → p  →I 2-3"),
        expect![[r#"
            1 «theorem t» missing-term: these lines name rules, so they need `by deduction` above them
              Write `by deduction` => certified
        "#]],
    );
    check_errors(
        &derivation("sequents", "K: □p ⊢ □p ∨ q", "p ⊢ p  init; □p ⊢ □p  R□; □p ⊢ □p ∨ q  R∨"),
        expect![[r#"
            5 «□p ⊢ □p ∨ q» other-statement: this is the statement, so it must be the first line: sequents are written from the root towards the leaves
        "#]],
    );
    check_errors(
        &derivation("axioms", "K: □(p → p)", "p → p  Taut; □(p → p)  Necesitation: 1"),
        expect![[r#"
            4 «Necesitation» unknown-rule: a proof by axioms has no rule `Necesitation`; did you mean `necessitation`?
            `Nec 1` gives this line
              Replace with `necessitation` => certified
        "#]],
    );
    check_errors(
        &derivation("axioms", "S4.2: ◇□p → □◇p", "◇□p → □◇p  Geach"),
        expect![[r#"
        3 «Geach» unknown-rule: a proof by axioms has no rule `Geach`; only tableaux and labelled sequents can use a frame condition
    "#]],
    );
    check_errors(
        &derivation("deduction", "K: p, q ⊢ p", "1. p  PR; 1. q  PR; 2. p  R 1"),
        expect![[r#"
            4 «1» duplicate-number: a line above has the number 1 too
            5 «p» wrong-rule: `R` gives `A` from `A`, but line 1 is `q` and this line is `p`; from line 1 it gives `q`; two lines have one number, and a citation means the nearer
              Write `q` => rejected
        "#]],
    );
}
