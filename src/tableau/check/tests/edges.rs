//! Tableaux with named worlds, edges and frame conditions.

use expect_test::expect;

use super::{check_errors, checked, document, verdict};
use crate::language::Verdict;

#[test]
fn each_rule_with_edges_gives_what_it_should() {
    let accepted = [
        ("K: ◇p, □¬p ⊢ ⊥", "w: ◇p; wRv; v: p; v: ¬p; ×"),
        ("K: ◇p, □¬p ⊢ ⊥", "w: ◇p; v: p; w R v; v: ¬p; ×"),
        ("K: ◇p, □¬p ⊢ ⊥", "◇p, 0; p, 1; ¬p, 1; ×"),
        ("K: <a>p, [a]¬p ⊢ ⊥", "1. <a>p (w) (Ass.) ✓; 2. wR_{a}v (1); 3. p (v) (1); ¬p (v); × (3)"),
        ("K4: ◇◇p, □¬p ⊢ ⊥", "wRv; v: ◇p; vRu; u: p; u: ¬p; ×"),
        ("K5: ◇p, ◇□¬p ⊢ ⊥", "wRv; v: p; wRu; u: □¬p; uRv; v: ¬p; ×"),
        ("KD: □p, □¬p ⊢ ⊥", "wRv; v: p; v: ¬p; ×"),
        ("tense: p ⊢ [F]<P>p", "¬[F]<P>p, s; s < t; ¬<P>p, t; ¬p, s; ×"),
        ("Kt: <P>[F]p ⊢ p", "w: <P>[F]p; v < w; v: [F]p; w: p; ×"),
        ("S4.2: ◇□p ⊢ □◇p", "wRv; v: □p; wRu; u: ¬◇p; vRt; uRt; t: p; t: ¬p; ×"),
        (
            "S4.3: ◇(p ∧ □q), ◇(¬q ∧ □¬p) ⊢ ⊥",
            "wRv; v: p ∧ □q; wRu; u: ¬q ∧ □¬p; - uRv;   u: □¬p;   v: p;   v: ¬p;   ×; - vRu;   v: □q;   u: q;   u: ¬q;   ×",
        ),
        ("K: ◇p ⊢ □p\n  frame wRv & wRu -> v = u", "wRv; v: p; wRu; u: ¬p; u = v; u: p; ×"),
        ("K: □⊥\n  frame wRv -> false", "wRv; ×"),
        ("K: ⊥\n  global □⊥\n  frame exists t. tRt", "w: □⊥; vRv; v: □⊥; v: ⊥; ×"),
        ("K: ⊥\n  frame false", "×"),
        ("K: [all]p ⊢ □p\n  frame w R_all v", "w: ¬□p; v: ¬p; v: p; ×"),
        ("K: □□p ⊢ □p\n  frame wRv -> ∃u. wRu ∧ uRv", "wRv; v: ¬p; wRu; uRv; u: □p; v: p; ×"),
    ];
    for (header, proof) in accepted {
        assert_eq!(verdict(&document(header, proof)), Verdict::Certified, "{header}: {proof}");
    }
    let rejected = [
        ("K: □p, □¬p ⊢ ⊥", "wRv; v: p; v: ¬p; ×"),
        ("K: ◇p, ◇¬p ⊢ ⊥", "wRv; v: p; v: ¬p; ×"),
        ("K: <a>p, [b]¬p ⊢ ⊥", "w R_b v; v: p; v: ¬p; ×"),
        ("K: ◇p ⊢ p", "w: ◇p; v: p; v = w; w: p; ×"),
        ("tense: p ⊢ [F]<F>p", "s < t; ¬<F>p, t; ¬p, s; ×"),
        ("S4.2: ◇p, ◇□¬p ⊢ ⊥", "wRv; v: p; wRu; u: □¬p; vRv; uRv; v: ¬p; ×"),
        ("S4.3: ◇p, ◇□¬p ⊢ ⊥", "wRv; v: p; wRu; u: □¬p; uRv; v: ¬p; ×"),
        ("S4.3: ◇p, ◇□¬p ⊢ ⊥", "wRv; v: p; wRu; u: □¬p; - uRv;   v: ¬p;   ×; - uRv;   v: ¬p;   ×"),
        ("K: □⊥\n  frame wRw -> false", "wRv; ×"),
    ];
    for (header, proof) in rejected {
        assert_eq!(verdict(&document(header, proof)), Verdict::Rejected, "{header}: {proof}");
    }
}

#[test]
fn a_box_reaches_exactly_the_worlds_below_it_on_a_long_path() {
    let step = |k: usize| format!("◇p, {k}; {k}r{}; p, {}; ", k + 1, k + 1);
    let path: String = (0..40).map(step).collect();
    for (from, to) in [(0, 40), (3, 37), (17, 18), (9, 33), (33, 9), (20, 20), (39, 1)] {
        // `q` is true at the end of a side path, which only its own ancestors see.
        let proof = format!("{path}◇q, {to}; q, 99; □¬q, {from}; ¬q, 99; ×");
        let text = document("K4: ⊥\n  global ◇p\n  global ◇q\n  global □¬q", &proof);
        let errors = checked(&text).analysis.result.diagnostics().len();
        assert_eq!(errors == 0, from <= to, "{from} {to}");
    }
}

#[test]
fn errors_name_the_authors_worlds_and_edges() {
    check_errors(
        &document("K5: ◇◇p ⊢ ◇p", "wRv; v: ◇p; vRu; u: p; wRu; u: ¬p; ×"),
        expect![[r#"
        6 «wRu» wrong-edge: `wRu` needs `vRw` and `vRu`, and the branch lacks `vRw`
        K5 lacks this edge; it would hold in K4, K45, KB5, KD4, KD45, S4 and S5
          Change the logic to K45 => certified
    "#]],
    );
    check_errors(
        &document("K: ◇◇p ⊢ ◇p", "0r1; ◇p, 1; 1r2; p, 2; 0r2; ¬p, 2; ×"),
        expect![[r#"
        6 «0r2» wrong-edge: no rule gives `0r2`
        K lacks this edge; it would hold in K4, K45, KB5, KD4, KD45, S4 and S5
          Change the logic to K4 => certified
    "#]],
    );
    check_errors(
        &document("K: ◇◇p ⊢ ◇p", "0r1; ◇p, 1; 1r2; p, 2; ¬p, 2; ×"),
        expect![[r#"
        6 «2» world-not-accessible: `2` is not accessible from `0` in K: the branch has no `0r2`; did you mean `1`?
        as it is, it would be accessible in K4, K45, KB5, KD4, KD45, S4 and S5
          Use the world `1` => rejected
    "#]],
    );
    check_errors(
        &document("K: ◇p, ◇q, □¬q ⊢ ⊥", "1. wRv; 2. p (v); 3. q (v); _"),
        expect![[r#"
            4 «v» prefix-not-new: `v` is already used, by line 1; it is the witness of `◇p (w)`, and each ◇ needs a new world, such as `u`
              Use the world `u` => certified
        "#]],
    );
    check_errors(
        &document("S4.2: ◇p, ◇□¬p ⊢ ⊥", "1. wRv; 2. v: p; 3. wRu; 4. u: □¬p; 5. uRv; v: ¬p; ×"),
        expect![[r#"
        6 «v» prefix-not-new: `v` is already used, by line 1; what a frame condition says exists must be a new world, such as `t`
          Use the world `t` => rejected
    "#]],
    );
    check_errors(
        &document("S4.3: ◇p, ◇□¬p ⊢ ⊥", "wRv; v: p; wRu; u: □¬p; - uRv;   v: ¬p;   ×"),
        expect![[r#"
        6 «uRv» wrong-split: this split has 2 items; it still lacks `vRu`
          Add the other items => rejected
    "#]],
    );
    check_errors(
        &document("K4: ◇◇p ⊢ ◇p", "1. wRv; 2. v: ◇p; 3. vRu; 4. u: p; 5. wRu from 1, 2; u: ¬p; ×"),
        expect![[r#"
        6 «1, 2» wrong-citation: this citation is wrong; it comes from line 1 and line 3
          Cite lines 1, 3 => certified
    "#]],
    );
    check_errors(
        &document("K: ◇p ⊢ p", "◇p, 0; 1: p; _"),
        expect![[r#"
        3 «1: p» unexpected-term: a tableau keeps to one notation, and this one writes `A, w`
          Write it in that notation => rejected
    "#]],
    );
    check_errors(
        &document("K: ◇p ⊢ □p", "◇p, 0; 0r1; p, 1; 0r2; ¬p, 2"),
        expect![[r#"
            6 «¬p, 2» open-branch: this branch is complete and stays open, so the theorem is false; the branch gives this countermodel
            world 0 makes no atom true, and sees 1, 2
            world 1 makes p true, and sees no world
            world 2 makes no atom true, and sees no world
              End it with `open`, under `countermodel` => certified
        "#]],
    );
}

#[test]
fn a_condition_that_is_not_geometric_or_too_large_is_refused() {
    check_errors(
        &document("K: □p\n  frame wRv -> ~vRw", "_"),
        expect![[r#"
        2 «~» invalid-frame: this condition is not geometric: it has a negation; move that to the other side of the arrow, so that `¬wRw` becomes `wRw -> false`
    "#]],
    );
    check_errors(
        &document("K: □p\n  frame wRv <-> vRw", "_"),
        expect![[r#"
        2 «<->» invalid-frame: this condition is not geometric: it has a biconditional; write a condition for each direction
    "#]],
    );
    check_errors(
        &document("K: □p\n  frame wRv | vRw -> wRw", "_"),
        expect![[r#"
        2 «wRv | vRw» invalid-frame: this condition is not geometric: only edges and identities joined by `&` can stand before the arrow, and this is a disjunction
    "#]],
    );
    check_errors(
        &document("K: □p\n  frame wRv -> vRu -> wRu", "_"),
        expect![[r#"
        2 «wRv -> vRu -> wRu» invalid-frame: this condition is not geometric: it has two arrows; join the premises by `&`
    "#]],
    );
    check_errors(
        &document("K: □p\n  frame wRv -> forall u. vRu", "_"),
        expect![[r#"
        2 «forall u. vRu» invalid-frame: this condition is not geometric: only edges and identities joined by `&` can stand in an alternative, after its `exists`, and this is `forall`
    "#]],
    );
    check_errors(
        &document("K: □p\n  frame exists v. wRv -> wRw", "_"),
        expect![[r#"
        2 «exists v. wRv » invalid-frame: this condition is not geometric: only edges and identities joined by `&` can stand before the arrow, and this is `exists`
    "#]],
    );
    check_errors(
        &document("K: □p\n  frame wRv & p -> vRw", "_"),
        expect![[r#"
        2 «p -> vRw» invalid-frame: expected an edge such as `wRv` or `w R_a v`, or an identity `w = v`, found `p -> vRw`
    "#]],
    );
    check_errors(
        &document("K: □p\n  frame wRv ->", "_"),
        expect![[r#"
        2 «» invalid-frame: expected an edge such as `wRv` or `w R_a v`, or an identity `w = v` here
    "#]],
    );
    check_errors(
        &document("K: □p\n  frame aRb & cRd & eRf & gRh -> aRi", "_"),
        expect![[r#"
        2 «aRb & cRd & eRf & gRh -> aRi» invalid-frame: a frame condition may have at most 8 variables, and this one has 9
    "#]],
    );
}

#[test]
fn the_frame_lines_of_a_countermodel_are_tested_and_add_no_edge() {
    let model = |header, worlds| document(header, worlds).replacen("theorem", "countermodel", 1);
    let symmetric = "K: ◇p ⊢ p\n  frame wRv -> vRw";
    assert_eq!(verdict(&model(symmetric, "w: sees v; v: p sees w")), Verdict::Certified);
    check_errors(
        &model(symmetric, "w: sees v; v: p"),
        expect![[r#"
        3 «w» wrong-model: this model does not meet the frame condition `wRv → vRw`: it has `w R v`, and lacks `v R w`
    "#]],
    );
    check_errors(
        &model("S4.2: ◇p ⊢ p", "w: sees v, u; v: p; u:"),
        expect![[r#"
        2 «w» wrong-model: this model does not meet the frame condition `wRv ∧ wRu → ∃t. vRt ∧ uRt`: it has `w R v` and `w R u`, and lacks a world `x` with `v R x` and `u R x`
    "#]],
    );
    check_errors(
        &model("K: ◇p ⊢ p\n  frame w = v", "w: sees v; v: p"),
        expect![[r#"
        3 «w» wrong-model: this model does not meet the frame condition `w = v`: it lacks `w = v`
    "#]],
    );
    // Only the name of a logic adds edges.
    assert_eq!(verdict(&model("tense: <F><P>p ⊢ <F>p", "s: p sees [F] t; t:")), Verdict::Certified);
}

#[test]
fn a_theorem_is_cited_only_where_its_frame_conditions_hold() {
    let citing = |logic: &str| {
        let cited = "theorem g in S4.2: ◇□p → □◇p\n  _\n";
        format!("{cited}theorem t in {logic}: ◇□p → □◇p\n  w: ◇□p → □◇p from g\n  ×\n")
    };
    assert_eq!(verdict(&citing("S4.2")), Verdict::Certified);
    check_errors(
        &citing("S4"),
        expect![[r#"
        4 «g» wrong-citation: `g` is a theorem of S4.2, which assumes something that S4 does not state
    "#]],
    );
}

#[test]
fn a_logic_may_be_for_a_relation_that_only_a_frame_line_has() {
    let text = document(
        "S5(b): [a]p → p\n  frame w R_b v -> w R_a v",
        "¬([a]p → p), 0; [a]p, 0; ¬p, 0; p, 0; ×",
    );
    assert_eq!(checked(&text).analysis.result.diagnostics(), []);
}

#[test]
fn a_message_says_why_an_edge_is_not_for_a_diamond_and_never_contradicts_itself() {
    check_errors(
        &document("K: ◇q, ◇p ∧ r ⊢ ⊥", "1. 0r1; 2. ◇p, 0; p, 1; _"),
        expect![[r#"
        4 «1» prefix-not-new: `1` is already used, by line 1; that edge stands above the diamond, so this ◇ needs a new world, such as `2`
          Use the world `2` => rejected
    "#]],
    );
    check_errors(
        &document("T: □p ⊢ p", "1. □p, 0; 2. ¬p, 0; p, 0 (1, 2); ×"),
        expect![[r#"
        4 «1, 2» wrong-citation: this citation is wrong; it comes from line 1
          Cite line 1 => certified
    "#]],
    );
    check_errors(
        &document("K: p ∨ ¬p ⊢ p", "1. p ∨ ¬p, 0; p, 0; ×"),
        expect![[r#"
        3 «p» missing-split: `p, 0` is only one side of line 1; split the branch
          Split the branch here => rejected
    "#]],
    );
}
