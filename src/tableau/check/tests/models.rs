use expect_test::expect;
use proptest::prelude::*;

use super::{check_errors, checked, under, verdict};
use crate::language::Verdict;
use crate::modal::testing::{Rows, expressions, meets, seeded};
use crate::modal::{Claim, Condition, Logic};

const SETS: &str = "W = {w, v}; R = {(w, v), (v, v)}; V(p) = {v}";

fn statement(text: &str) -> String {
    let result = checked(text).analysis.result;
    assert_eq!(result.verdict(), Verdict::Certified, "{text}{:?}", result.diagnostics());
    assert_eq!(result.problems[0].claim(), Claim::Model);
    result.problems[0].wording().statement.clone()
}

#[test]
fn each_spelling_gives_the_same_model() {
    let spellings = [
        SETS,
        "W = {w, v}; R = {⟨w, v⟩, <v, v>}; V(p) = {v}",
        "W = w, v; R = wRv, vRv; V(p) = v",
        "V(p) = {v}, V(q) = ∅; wRv, v R v; W={w,v}",
        "W = {w,;   v  % the last; }; R = {;   (w, v);   (v, v),; }; v(p) = {v}.",
        r"W = \{w, v\}; R = \{\langle w, v \rangle, vRv\}; V(p) = \{v\}",
    ];
    for sets in spellings {
        let text = under(
            "model",
            "K:",
            &format!("{sets}; w |= box p; M, v |/= dia ~p; □p → p at {{v}}; ◇p at _; ⊥ at ∅"),
        );
        assert_eq!(statement(&text), "w ⊨ □p; v ⊭ ◇¬p; □p → p at {v}; ◇p at {w, v}; ⊥ at {}");
    }
}

#[test]
fn relations_go_by_their_modalities() {
    let cases = [
        ("S5:", "W = {1, 2}; V(p) = {1}; ◇p at _", "◇p at {1, 2}"),
        ("S5:", "W = {1, 2}; R = 1R1, 2R2; V(p) = {1}; ◇p at _", "◇p at {1}"),
        ("K:", "W = {1, 2}; V(p) = {1}; ◇p at _", "◇p at {}"),
        ("K:", "W = {1, 2}; R = 2r1; V(p) = {1}; <a>p at _", "<a>p at {2}"),
        (
            "K:",
            "W = {1, 2}; R_a = {(2, 1)}; R_{b} = {1 R_{b} 1}; V(p) = {1}; <a>p at _; <b>p at _",
            "<a>p at {2}; <b>p at {1}",
        ),
        ("K:", "W = {1, 2}; R = {(1, 1)}; R_a = {(2, 1)}; V(p) = {1}; <a>p at _", "<a>p at {2}"),
        ("tense:", "W = {s, t}; s < t; V(p) = {s}; <P>p at _", "<P>p at {t}"),
    ];
    for (header, body, expected) in cases {
        assert_eq!(statement(&under("model", header, body)), expected);
    }
}

#[test]
fn a_wrong_claim_blames_a_subformula_and_a_world() {
    let claims = "w ⊨ □(p ∧ ¬p); v ⊭ ◇p; p at {w}; ◇p at {v}; w ⊭ q";
    check_errors(
        &under("model", "K:", &format!("{SETS}; {claims}")),
        expect![[r#"
            5 «p» wrong-claim: this says that the formula holds, but `□(p ∧ ¬p)` is false in world w, since `p` is true in world v
            6 «p» wrong-claim: this says that the formula fails, but `◇p` is true in world v, since `p` is true in world v
            7 «p» wrong-claim: the set has w, but `p` is false in world w
            8 «p» wrong-claim: the set lacks w, but `◇p` is true in world w, since `p` is true in world v
            9 «q» unknown-atom: the model gives `q` no value, so it is false everywhere; if that is meant, write `V(q) = ∅`
        "#]],
    );
}

#[test]
fn a_relation_is_taken_as_written() {
    let text = [
        "model a in KT:\n  W = {w, v}\n  R = {(w, w)}",
        "model b in KB:\n  W = {w, v}\n  R = {(w, v)}",
        "countermodel c in K4: p\n  W = {w, v, u}\n  R = wRv, vRu",
        "model d in K5:\n  W = {w, v}\n  R = wRv",
        "model e in KD:\n  W = {w, v}\n  R = wRv",
        "model f in KT:\n  W = {w}",
        "model g in S4.3:\n  W = {w, v, u}\n  R = wRw, vRv, uRu, wRv, wRu",
        "model h:\n  W = {w}\n  R_a = wRw\n  w ⊨ □⊥",
    ];
    check_errors(
        &text.join("\n"),
        expect![[r#"
            3 «R» wrong-model: KT is reflexive, and this model is not: it lacks `v R v`
            6 «R» wrong-model: KB is symmetric, and this model is not: it has `w R v`, and lacks `v R w`
            9 «R» wrong-model: K4 is transitive, and this model is not: it has `w R v` and `v R u`, and lacks `w R u`
            12 «R» wrong-model: K5 is euclidean, and this model is not: it has `w R v`, and lacks `v R v`
            14 «v» wrong-model: world v sees no world, but KD is serial
            17 «w» wrong-model: KT is reflexive, and this model is not: it lacks `w R w`
            19 «w» wrong-model: this model does not meet the frame condition `wRv ∧ wRu → vRu ∨ uRv`: it has `w R v` and `w R u`, and lacks `v R u`, or `u R v`
            23 «R_a» doubtful-reading: the formulas also need `R`, which is read as empty; if it is, write `R = ∅`
        "#]],
    );
}

#[test]
fn a_slip_in_the_sets_is_an_error_at_its_place() {
    let lines = [
        "W = {w, v, w}",
        "R = {(w, u)}",
        "R = {(v, v)}",
        "V(p) = {v w}",
        "V(q) = {w",
        "V(r) = _",
        "V(s) = {w}, V(s) = {v}",
        "R_a = {(w v)}",
        "w = v",
        "u ⊨ p",
        "w ⊨ p ∧",
        "p at {w} and so on",
    ];
    check_errors(
        &under("model", "K:", &lines.join("; ")),
        expect![[r#"
            2 «w» duplicate-name: `w` is given twice
            3 «u» undefined-name: `u` is not in `W`
            4 «R» duplicate-name: `R` is given twice
            5 «w}» unexpected-term: expected `,` or `}`, found `w}`
            6 «{» unclosed-bracket: this `{` is never closed
            8 «s» duplicate-name: `s` is given twice
            9 «v)}» unexpected-term: expected `,` between the two worlds, found `v)}`
            10 «w = v» unexpected-term: expected a set such as `W = {w, v}`, `R = {(w, v)}` or `V(p) = {v}`, or a claim such as `w ⊨ □p` or `□p at {w}`
            11 «u» undefined-name: `u` is not in `W`
            12 «» missing-term: a formula is missing after `∧`
            13 «and» unexpected-term: expected the end of the line, found `and`
        "#]],
    );
    check_errors(
        "model m: □p\n  W = {w}\nmodel n:\n  R = wRv",
        expect![[r#"
        1 «□p» unexpected-term: a `model` has no statement, and its sets start on the next line; to refute a statement, write `countermodel`
        3 «model n» wrong-model: this model has no world; list them, as in `W = {w, v}`
          Add a world => malformed
    "#]],
    );
}

#[test]
fn a_countermodel_in_sets_may_refute_in_any_world() {
    let text = under("countermodel", "K: □p ⊢ p", "W = {v, w}; R = {(w, v), (v, v)}; V(p) = {v}");
    let analysis = checked(&text).analysis;
    assert_eq!(analysis.result.verdict(), Verdict::Certified);
    assert_eq!(
        analysis.outcomes[0].countermodel.as_ref().unwrap().lines(),
        "\nworld w makes no atom true, and sees v\nworld v makes p true, and sees v"
    );
    assert_eq!(verdict(&(text + "  w ⊨ p")), Verdict::Rejected);
    check_errors(
        &under("countermodel", "K: p ⊢ ◇p", SETS),
        expect![[r#"
        1 «p» wrong-model: the conclusion must fail in some world where the premises hold, but `◇p` is true in world v, since `p` is true in world v
    "#]],
    );
    check_errors(
        &under("countermodel", "K: p, ¬p ⊢ ⊥", SETS),
        expect![[r#"
        1 «p» wrong-model: some world must make all premises true, but `¬p` is false in world v, since `p` is true in world v
    "#]],
    );
    check_errors(
        &under("countermodel", "K: ¬p\n  global p", SETS),
        expect![[r#"
        2 «p» wrong-model: a global premise must hold in every world, but `p` is false in world w
    "#]],
    );
}

#[test]
fn a_listed_countermodel_is_told_of_the_edges_that_its_logic_adds_or_lacks() {
    check_errors(
        &under("countermodel", "KT: □p ⊢ q", "1: sees 2; 2: p"),
        expect![[r#"
        1 «p» wrong-model: a premise must hold in the first world, but `□p` is false in world 1, since `p` is false in world 1
        the edge `1 R 1` is not listed, but KT adds it, being reflexive
    "#]],
    );
    check_errors(
        &under("countermodel", "K4: □p ∨ q ⊢ r", "1: sees 2; 2: p sees 3; 3:"),
        expect![[r#"
            1 «□p ∨ q» wrong-model: a premise must hold in the first world, but `□p ∨ q` is false in world 1
            the edge `1 R 3` is not listed, but K4 adds it, being transitive
        "#]],
    );
    check_errors(
        &under("countermodel", "S5: ◇p ⊢ p", "1:; 2: p"),
        expect![[r#"
        1 «◇p» wrong-model: a premise must hold in the first world, but `◇p` is false in world 1
        world 1 does not see world 2: in S5 too, only edges join worlds
    "#]],
    );
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_claim_is_certified_exactly_if_it_is_true_and_the_relation_meets_the_logic(
        formula in expressions(3, 1),
        rows in prop::collection::vec(0..8u64, 3),
        atoms in [0..8u64, 0..8u64],
        logic in prop_oneof![Just(0), 0..15usize],
        slip in prop_oneof![Just(0), 0..8u64],
    ) {
        let (rows, logic): (Rows, _) = (rows, Logic::all().nth(logic).unwrap());
        let members = |set: u64| (0..3).filter(move |world| set >> world & 1 == 1);
        let set = |set: u64| Vec::from_iter(members(set).map(|it| it.to_string())).join(", ");
        let edges = (0..3).flat_map(|from| members(rows[from]).map(move |to| format!("({from}, {to})")));
        let truth = formula.extension(&[&rows], atoms) & 7;
        let body = format!(
            "W = {{0, 1, 2}}; R = {{{}}}; V(p) = {{{}}}; V(q) = {{{}}}; {} at {{{}}}",
            Vec::from_iter(edges).join(", "), set(atoms[0]), set(atoms[1]), formula.text(), set(truth ^ slip)
        );
        let is_frame = Condition::ALL.into_iter().all(|it| !logic.implies(it) || meets(&rows, it));
        let text = under("model", &format!("{logic}:"), &body);
        let expected = if is_frame && slip == 0 { Verdict::Certified } else { Verdict::Rejected };
        prop_assert_eq!(verdict(&text), expected, "{}", text);
    }
}
