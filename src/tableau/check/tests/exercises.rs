use expect_test::expect;

use super::{check_errors, checked, under, verdict};
use crate::base::Code;
use crate::language::Verdict;

#[test]
fn each_textbook_rule_is_allowed() {
    let accepted = [
        ("K: ¬¬p ⊢ p", "1: ¬¬p; 1: ¬p; 1: p; ×"),
        ("K: p ⊢ ¬¬p", "1: T p; 1: F ¬¬p; 1: T ¬p; 1: F p; ×"),
        ("K: ¬(p ∨ q) ⊢ ¬q", "1: ¬(p ∨ q); 1: ¬¬q; 1: ¬q; ×"),
        ("K: p → q ⊢ p → q", "1. 1: p -> q; 2. 1: ~(p -> q); × 1, 2"),
        ("K: ⊥ ⊢ p", "1. 1: ⊥; 1: ¬p; × 1"),
        ("K: ⊤", "1: ¬⊤; ×"),
        ("K: ¬(p ∧ q), p ⊢ ¬q", "1: ¬(p ∧ q); 1: p; 1: ¬¬q; - 1: ¬q;   ×; - 1: ¬p;   ×"),
        ("K: p ↔ q, p ⊢ q", "1: p ↔ q; 1: p; 1: ¬q; - 1: p;   1: q;   ×; - 1: ¬q;   1: ¬p;   ×"),
        ("K: p ↔ q ⊢ q → p", "1: p ↔ q; 1: ¬(q → p); 1: q → p; ×"),
        ("K: p ↔ p", "1: ¬(p ↔ p); - 1: p;   1: ¬p;   ×; - 1: ¬p;   1: p;   ×"),
        ("K: ¬□p ⊢ ◇¬p", "1: ¬□p; 1: ¬◇¬p; 1: ◇¬p; ×"),
        ("K: ¬◇p ⊢ □¬p", "¬◇p, 0; ¬□¬p, 0; □¬p, 0; ×"),
        (
            "K: ¬□p ⊢ ◇¬p",
            "1. ¬□p (w); 2. ¬◇¬p (w); 3. wRv (1); 4. ¬p (v) (1); 5. ¬¬p (v) (2, 3); ×",
        ),
        ("KT: □p ⊢ p", "1: □p; 1: ¬p; 1: p; ×"),
        ("KT: □p ⊢ p", "□p, 0; ¬p, 0; 0r0; p, 0; ×"),
        ("KD: □p ⊢ ◇p", "1: □p; 1: ¬◇p; 1: ◇p; ×"),
        ("KD: ¬◇p ⊢ ¬□p", "1: ¬◇p; 1: ¬¬□p; 1: ¬□p; ×"),
        ("KD: □p ⊢ ◇p", "1: □p; 1: ¬◇p; 1.1: p; 1.1: ¬p; ×"),
        ("KB: ◇□p ⊢ p", "1: ◇□p; 1: ¬p; 1.1: □p; 1: p; ×"),
        ("K4: □p ⊢ □□p", "1: □p; 1: ¬□□p; 1.1: ¬□p; 1.1: □p; ×"),
        ("S5: ◇□p ⊢ □p", "1: ◇□p; 1: ¬□p; 2: □p; 1: □p; ×"),
        ("K: □p\n  global p", "1: ¬□p; 1.1: ¬p; 1.1: p from global; ×"),
        (
            "K: ◇p, ◇¬p ⊢ ⊥\n  frame wRv & wRu -> v = u",
            "w: ◇p; w: ◇¬p; w: ¬⊥; wRv; v: p; wRu; u: ¬p; v = u; u: p; ×",
        ),
        // The checker's own premise is the second line, which has the same normal form.
        ("K: p ∧ q, ¬(¬p ∨ ¬q) ⊢ p", "1: p ∧ q; 1: ¬(¬p ∨ ¬q); 1: ¬p; 1: p; ×"),
        ("K: ◇p ⊢ □p", "1: ◇p; 1: ¬□p; 1.1: p; 1.2: ¬p; open"),
        ("K: p → ¬q", "1: ¬(p → ¬q); 1: p; 1: ¬¬q; open"),
        ("K: □p ⊢ p", "W = {w}"),
    ];
    for (header, proof) in accepted {
        let text = under("exercise", header, proof);
        assert_eq!(
            verdict(&text),
            Verdict::Certified,
            "{text}{:?}",
            checked(&text).analysis.result.diagnostics()
        );
    }
}

#[test]
fn each_short_cut_is_refused_though_a_theorem_may_take_it() {
    let short_cuts = [
        ("K: p ⊢ p", "×"),
        ("K: p, q ⊢ p", "1: p; 1: ¬p; ×"),
        ("K: p ∧ q ⊢ p", "1: p; 1: ¬p; ×"),
        ("K: p ⊢ ¬¬p", "1: p; 1: ¬p; ×"),
        ("K: p ⊢ ¬¬p", "1: p; 1: ¬¬¬p; ×"),
        ("K: p → q ⊢ ¬p ∨ q", "1: p → q; 1: ¬(¬p ∨ q); ×"),
        ("K: p → q ⊢ ¬p ∨ q", "1: p → q; 1: ¬(¬p ∨ q); 1: ¬p ∨ q; ×"),
        ("K: p ∧ (q ∧ r) ⊢ r", "1: p ∧ (q ∧ r); 1: ¬r; 1: r; ×"),
        ("K: p → q, p ⊢ q", "1: p → q; 1: p; 1: ¬q; 1: q; ×"),
        ("K: p → q, p ⊢ q", "1. 1: p → q; 2. 1: p; 1: ¬q; 1: q from 1, 2; ×"),
        ("K: p ⊢ p", "1: p; 1: ¬p; - 1: q;   ×; - 1: ¬q;   ×"),
        ("K: ¬(p → ¬q) ⊢ q", "1: ¬(p → ¬q); 1: ¬q; 1: q; ×"),
        ("K: ¬p → q, ¬q ⊢ p", "1: ¬p → q; 1: ¬q; 1: ¬p; - 1: p;   ×; - 1: q;   ×"),
        ("K: ¬¬◇⊥ ⊢ p", "¬¬◇⊥, 0; ¬p, 0; 0r1; ◇⊥, 0; ⊥, 1; ×"),
        ("K: ◇¬p ⊢ ¬□p", "1: ◇¬p; 1: ¬¬□p; 1: ¬□p; ×"),
        ("K4: ¬◇p ⊢ □□¬p", "1: ¬◇p; 1: ¬□□¬p; 1.1: ¬□¬p; 1.1: □¬p; ×"),
        ("K: □¬¬p\n  global p", "1: ¬□¬¬p; 1.1: ¬¬¬p; 1.1: ¬¬p from global; ×"),
        ("K: p ∧ q, ¬(¬p ∨ ¬q) ⊢ p", "1. 1: p ∧ q; 2. 1: ¬(¬p ∨ ¬q); 1: ¬p; 1: p from 2; ×"),
        ("K: p ∨ ¬p", "let a = p ∨ ¬p; 1. a by a"),
        ("K: q ∨ ¬q", "1: ¬(q ∨ ¬q); 1: q ∨ ¬q from known; ×"),
    ];
    for (header, proof) in short_cuts {
        let text =
            |keyword| "theorem known: q ∨ ¬q\n  _\n".to_owned() + &under(keyword, header, proof);
        assert_eq!(verdict(&text("theorem")), Verdict::Certified, "{}", text("theorem"));
        let result = checked(&text("exercise")).analysis.result;
        let errors = Vec::from_iter(
            result.diagnostics().iter().filter(|it| it.is_mistake()).map(|it| it.code),
        );
        assert_eq!(
            (result.verdict(), &errors[..]),
            (Verdict::Rejected, &[Code::NotTextbook][..]),
            "{}",
            text("exercise")
        );
    }
}

#[test]
fn an_open_branch_keeps_to_the_rules_and_is_not_right_by_luck() {
    for (header, proof) in
        [("K: □p → p", "1: ¬(□p → p); open"), ("K: p", "open"), ("K: p", "1: ¬p; - 1: q;   open")]
    {
        assert_eq!(verdict(&under("countermodel", header, proof)), Verdict::Certified);
        assert_eq!(verdict(&under("exercise", header, proof)), Verdict::Rejected, "{proof}");
    }
}

#[test]
fn an_error_says_what_is_wrong_and_not_what_is_right() {
    let proof = "1. 1: □(p → q); 2. 1: □p; 3. 1: ¬□q; 4. 1.1: q from 3; 5. 1.2: p from 2; \
                 6. 1.1: p → q from 2; 7. 1: p from 2; - 1.1: ¬p;   _";
    check_errors(
        &under("exercise", "K: □(p → q), □p ⊢ □q", proof),
        expect![[r#"
        5 «q» wrong-sign: this line has the wrong sign
        6 «1.2» prefix-not-used: this world is not used above, and no rule creates it here
        7 «2» wrong-citation: this does not follow from what it cites
        8 «1: p» rule-not-in-logic: this line needs a rule that the logic lacks
        9 «1.1: ¬p» wrong-split: this split still lacks an item
    "#]],
    );
    let model = "W = {w, v}; R = wRv; V(p) = {v}; ◇p at _; □p at {w}";
    check_errors(
        &under("exercise", "K:", model),
        expect![[r#"
            5 «_» open-branch: this hole is yours to fill, with a set of worlds
            6 «□p» wrong-claim: the set lacks v, but `□p` is true in world v
        "#]],
    );
}

#[test]
fn a_model_may_be_listed_world_by_world() {
    for (header, model, expected) in [
        ("K: □p ⊢ p", "1: sees 1.1; 1.1: p", Verdict::Certified),
        ("S4: p → □p", "w: p sees v; v:", Verdict::Certified),
        ("K: □p → p", "1:", Verdict::Certified),
        ("K: p ∧ q → ◇p", "1: p, q", Verdict::Certified),
        ("KT: □p ⊢ p", "1: sees 1.1; 1.1: p", Verdict::Rejected),
        // This only starts a tableau, although it could be read as a right model.
        ("K: p ⊢ ◇p", "1: p", Verdict::Rejected),
    ] {
        let text = under("exercise", header, model);
        assert_eq!(verdict(&text), expected, "{text}");
    }
}
