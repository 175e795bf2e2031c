mod course;
mod derivations;
mod edges;
mod exercises;
mod frames;
mod grading;
mod models;
mod notation;
mod open;
mod orders;
mod properties;

use expect_test::{Expect, expect};

use super::CheckedText;
use crate::base::{Cancel, Code, Edit, Lines, Severity};
use crate::language::{Options, Verdict};

fn checked(text: &str) -> CheckedText {
    CheckedText::new(text.to_owned(), &Options::default(), &Cancel::default())
}

/// `proof` has `;` between its lines, each of which is indented by two more spaces.
fn document(header: &str, proof: &str) -> String {
    under("theorem", header, proof)
}

fn under(keyword: &str, header: &str, proof: &str) -> String {
    format!("{keyword} t in {header}\n  {}\n", proof.replace("; ", "\n  "))
}

fn verdict(text: &str) -> Verdict {
    let result = checked(text).analysis.result;
    assert!(result.diagnostics().iter().all(|one| one.code != Code::KernelRefused), "{text}");
    result.verdict()
}

/// Shows each error with the text that it marks, and the verdict after its first fix.
#[track_caller]
fn check_errors(text: &str, expected: Expect) {
    let (result, lines) = (checked(text).analysis.result, Lines::new(text));
    let mut shown = String::new();
    for error in result.diagnostics().iter().filter(|one| one.severity <= Severity::Warning) {
        let (line, marked) = (lines.position(error.span.start).0, &text[error.span.range()]);
        shown += &format!("{line} «{marked}» {}: {}\n", error.code.name(), error.message);
        if let Some(fix) = error.fixes.first() {
            shown +=
                &format!("  {} => {}\n", fix.title, verdict(&Edit::apply_all(&fix.edits, text)));
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn each_rule_gives_what_it_should() {
    let accepted = [
        ("K: p ∧ (q ∧ r) ∧ s ⊢ r", "1: r; ×"),
        ("K: ¬¬p ⊢ p", "×"),
        ("K: ¬(p ∨ q) ⊢ ¬p ∧ ¬q", "×"),
        ("K: ⊥ ⊢ p", "1. 1: ⊥; × 1"),
        ("K: ⊤", "x"),
        ("K: p ↔ q, p ⊢ q", "1: p → q; 1: q; ×"),
        ("K: p ∨ q, ¬p ⊢ q", "1. 1: p ∨ q; 2. 1: ¬p; 3. 1: q from 2, 1; × 3"),
        ("K: p ∨ q ⊢ q ∨ p", "1: ¬q; 1: ¬p; - 1: q;   ×; - 1: p;   ×"),
        ("K: p ↔ q, ¬(p ↔ q) ⊢ r", "×"),
        ("K: p ↔ q, ¬p ⊢ ¬q", "- 1: q;   1: p;   ×; - 1: ¬p;   1: ¬q;   ×"),
        ("K: ¬(p ↔ q), p ⊢ ¬q", "- 1: ¬p;   ×; - 1: ¬q;   ×"),
        ("K: p → q, ¬p → q ⊢ q", "- 1: p;   1: q;   ×; - 1: ¬p;   1: q;   ×"),
        ("K: □(p ∧ q) ⊢ □p", "1.7: F p; 1.7: T p ∧ q; 1.7: T p; ×"),
        ("KD: □p, □¬p ⊢ ⊥", "1.1: p; 1.1: ¬p; ×"),
        ("KD: □p ⊢ ◇p", "1: ◇p; ×"),
        ("KT: □p ⊢ p", "1: p; ×"),
        ("KB: ◇□p ⊢ p", "1.1: □p; 1: p; ×"),
        ("K4: □p ⊢ □□□p", "1.1: ¬□□p; 1.1.1: ¬□p; 1.1.1: □p; ×"),
        ("K5: ◇□p ⊢ □p", "1.1: □p; 1: □p; ×"),
        ("K5: ◇□p ⊢ □□p", "1.1: □p; 1.2: ¬□p; 1.2.1: ¬p; 1.2.1: p; ×"),
        ("KB5: ◇q, □p ⊢ p", "1.1: q; 1: p; ×"),
        ("S5: ◇◇□p ⊢ □p", "5: ◇□p; 2.2: □p; 9: ¬p; 9: p; ×"),
        (
            "S4(a), KB(b): [a]<b>[b]p ⊢ [a][a]p",
            "1.1: ¬[a]p; 1.1.1: ¬p; 1.1.1: <b>[b]p; 1.1.1.1: [b]p; 1.1.1: p; ×",
        ),
        ("K: □p\n  global p", "1.1: ¬p; 1.1: p from global; ×"),
        ("K: from, T ⊢ T ∧ from", "- 1: ¬T;   1: T;   ×; - 1: F from;   1: T from;   ×"),
    ];
    for (header, proof) in accepted {
        assert_eq!(verdict(&document(header, proof)), Verdict::Certified, "{header}");
    }
    let rejected = [
        ("K: p ∧ q ⊢ p", "×"),
        ("K: p ∨ q ⊢ p", "1: p; ×"),
        ("K: p ↔ q ⊢ q", "- 1: p;   ×; - 1: ¬p;   ×"),
        ("K: p ⊢ p", "1: q ∨ ¬q; ×"),
        ("K: □p, □¬p ⊢ ⊥", "1.1: p; 1.1: ¬p; ×"),
        ("K: ◇◇p, □¬p ⊢ ⊥", "1.1: ◇p; 1.1.1: p; 1.1.1: ¬p; ×"),
        ("K5: □p ⊢ □□p", "1.1: ¬□p; 1.1: □p; ×"),
        ("K45: ◇□p ⊢ p", "1.1: □p; 1: p; ×"),
        ("KB5: □p ⊢ p", "1: p; ×"),
        ("S4: ◇p, □¬p ⊢ ⊥", "2: p; 2: ¬p; ×"),
        ("S5: <a>p, [a]¬p, [b]q ⊢ ⊥", "2: p; 2: ¬p; ×"),
        ("K4: [a]p ⊢ [b][a]p", "1.1: ¬[a]p; 1.1: [a]p; ×"),
        ("K: ⊥\n  global p ∧ ¬p", "1: p; 1: ¬p; ×"),
        ("K: □⊥\n  global ⊥", "1.2: ⊥ from global; 1.2.1: ⊥; ×"),
    ];
    for (header, proof) in rejected {
        assert_eq!(verdict(&document(header, proof)), Verdict::Rejected, "{header}");
    }
}

#[test]
fn a_prefix_must_be_new_used_or_accessible() {
    check_errors(
        &document("S4: box p |- box box p", "1.1: ~box p; 1.2: box p; x"),
        expect![[r#"
            3 «1.2» prefix-not-used: `1.2` is not used above, and a box reaches only prefixes that are already used; did you mean `1.1`?
              Use the prefix `1.1` => certified
        "#]],
    );
    check_errors(
        &document("K: ◇p, ◇q, □¬q ⊢ ⊥", "1. 1.1: p; 2. 1.1: q; _"),
        expect![[r#"
            3 «1.1» prefix-not-new: `1.1` is already used, by line 1; ◇ needs a new prefix, such as `1.2`
              Use the prefix `1.2` => certified
        "#]],
    );
    check_errors(
        &document("K: ◇p, □¬p ⊢ ⊥", "1.1: p; 1.2: ¬p; ×"),
        expect![[r#"
            3 «1.2» prefix-not-used: `1.2` is not used above, and a box reaches only prefixes that are already used; did you mean `1.1`?
              Use the prefix `1.1` => certified
        "#]],
    );
    check_errors(
        &document("K: □p ⊢ □□p", "1.1: ¬□p; 1.1.1: ¬p; 1.1.1: p; ×"),
        expect![[r#"
            4 «1.1.1» world-not-accessible: `1.1.1` is not accessible from `1` in K; did you mean `1.1`?
            as it is, it would be accessible in K4, K45, KB5, KD4, KD45, S4 and S5
              Use the prefix `1.1` => rejected
        "#]],
    );
    check_errors(
        &document("K: ◇(p ∧ q), □¬p ⊢ ⊥", "1.1: p ∧ q; 1: p; 1.1: ¬p; ×"),
        expect![[r#"
        3 «1» wrong-prefix: only □ and ◇ lead to another prefix, so `1.1: p ∧ q` gives `1.1: p`
          Use the prefix `1.1` => certified
    "#]],
    );
}

#[test]
fn a_rule_of_another_logic_names_those_that_have_it() {
    check_errors(
        &document("K4: □p ⊢ p", "1. 1: □p; 2. 1: p from 1; ×"),
        expect![[r#"
        3 «1: p» rule-not-in-logic: this is the T rule, applied to line 1, which K4 lacks; KT, KTB, S4 and S5 allow it here
          Change the logic to S4 => certified
    "#]],
    );
    check_errors(
        &document("KT(a), K(b): [b]p ⊢ <b>p", "1: <b>p; ×"),
        expect![[r#"
            1 «KT(a), K(b)» doubtful-reading: the statement has no `[a]`, so KT is given to nothing
            2 «1: <b>p» rule-not-in-logic: this is the D rule, applied to `1: [b]p`, which K lacks; KD, KT, KDB, KD4, KD5, KD45, KTB, S4 and S5 allow it here
              Change the logic to KD => certified
        "#]],
    );
}

#[test]
fn signs_splits_and_citations() {
    check_errors(
        &document("K: p -> p", "1: F p -> p; 1: T p; 1: T ~~~~p & q; x"),
        expect![[r#"
        4 «T ~~~~p & q» no-rule: no rule gives `1: T ~~~~p & q` from a line above
    "#]],
    );
    check_errors(
        &document("K: p → p", "1. 1: F p → p; 2. 1: T p from 1; 3. 1: T p from 1; ×"),
        expect![[r#"
        5 «×» not-complementary: this branch does not close: no prefix has both a formula and its negation; not yet used in full: line 1
          Leave a hole => certified
    "#]],
    );
    check_errors(
        &document("K: □p → □p ∨ q", "1: □p → □p ∨ q; 1: □p; 1: ¬□p; ×"),
        expect![[r#"
        2 «□p → □p ∨ q» wrong-sign: the sign is wrong: a tableau assumes that the conclusion is false, so the line is `1: ¬(□p → □p ∨ q)`
          Write `1: ¬(□p → □p ∨ q)` => certified
    "#]],
    );
    check_errors(
        &document("K: p ∨ q, ¬p ∧ ¬q ⊢ ⊥", "1: p; 1: ¬p; ×"),
        expect![[r#"
            2 «p» missing-split: `1: p` is only one side of `1: p ∨ q`; split the branch, or first show `1: ¬q`
              Split the branch here => certified
        "#]],
    );
    check_errors(
        &document("K: p → q, p ⊢ q", "- 1: p;   ×; - 1: q;   ×"),
        expect![[r#"
            2 «p» wrong-sign: the sign is wrong: `1: p → q` splits into `1: q` and `1: ¬p`
              Write `1: ¬p` => certified
        "#]],
    );
    check_errors(
        &document("K: p → q, p ⊢ q", "- 1: ¬p;   ×"),
        expect![[r#"
        2 «1: ¬p» wrong-split: a split has two items, and this one has no second; that would start with `1: q`
          Add the second item => certified
    "#]],
    );
    check_errors(
        &document("K: p ∧ q ⊢ p", "1. 1: p ∧ q; 2. 1: ¬p; 3. 1: p from 2; × 1, 3"),
        expect![[r#"
            4 «2» wrong-citation: line 2 does not give this line; it comes from line 1
              Cite line 1 => rejected
            5 «1, 3» wrong-citation: these lines do not contradict each other; the branch closes on line 2 and line 3
              Cite 2, 3 => rejected
        "#]],
    );
    check_errors(
        &document("K: p ∧ q ⊢ p", "1. 1: p ∧ q; 1. 1: p; ×"),
        expect![[r#"
        3 «1» duplicate-number: this branch already has a line 1
          Number it 2 => certified
    "#]],
    );
}

#[test]
fn a_branch_that_does_not_close() {
    check_errors(
        &document("K: ◇p ⊢ p", "1.1: p; ×"),
        expect![[r#"
        3 «×» different-worlds: `1: ¬p` and `1.1: p` are in different worlds, so they do not contradict each other
    "#]],
    );
    check_errors(
        &document("K: □p, ◇q ⊢ ◇p", "1. 1: □p; 2. 1: ◇q; 3. 1.1: q"),
        expect![[r#"
        4 «3. 1.1: q» open-branch: this branch is unfinished; not yet used in full: `1: ¬◇p`, line 1
          Leave a hole => certified
    "#]],
    );
    check_errors(
        &document("KD: ◇p ⊢ □p", "1.1: p; 1.2: ¬p"),
        expect![[r#"
            3 «1.2: ¬p» open-branch: this branch is complete and stays open, so the theorem is false; the branch gives this countermodel
            world 1 makes no atom true, and sees 1.1, 1.2
            world 1.1 makes p true, and sees 1.1
            world 1.2 makes no atom true, and sees 1.2
              End it with `open`, under `countermodel` => certified
        "#]],
    );
    check_errors(
        &document("K: p ∧ q ⊢ p", "1: p"),
        expect![[r#"
        2 «1: p» open-branch: this branch is not marked as closed, though it closes on `1: p`
          Close it with `×` => certified
    "#]],
    );
    check_errors(
        &document("KT: □p ⊢ □□p", "_"),
        expect![[r#"
        2 «_» unfillable-hole: no tableau closes this branch, since the theorem is false; this is a countermodel
        world 1 makes p true, and sees 1, 1.1
        world 1.1 makes p true, and sees 1.1, 1.1.1
        world 1.1.1 makes no atom true, and sees 1.1.1
    "#]],
    );
}

#[test]
fn independent_mistakes_are_each_reported_once() {
    let proof = "1: r; 1: s; 1: ¬(p ∨ q; - 1: p;   1.1: ¬q;   ×; - 1: q;   1: t;   ×";
    check_errors(
        &document("K: p ∨ q, u ⊢ p ∨ q ∨ u", proof),
        expect![[r#"
        2 «r» no-rule: no rule gives `1: r` from a line above
        3 «s» no-rule: no rule gives `1: s` from a line above
        4 «(» unclosed-bracket: this `(` is never closed
        9 «t» no-rule: no rule gives `1: t` from a line above
    "#]],
    );
}

#[test]
fn an_earlier_theorem_can_be_cited_where_it_holds() {
    let with = |first: &str, logic: &str, line: &str| {
        format!(
            "theorem {first}\ntheorem b in {logic}: □□p ⊢ □p\n  1.1: ¬p\n  1.1: □p\n  {line}\n  1.1: p\n  ×\n"
        )
    };
    let (t, line) = ("\"T %1\" in KT: □p → p\n  _", "1.1: □p → p  from \"T %1\" % why");
    assert_eq!(verdict(&with(t, "S4", line)), Verdict::Certified);
    check_errors(
        &with(t, "K4", line),
        expect![[r#"
        6 «"T %1"» wrong-citation: `"T %1"` is a theorem of KT, which assumes something that K4 does not
    "#]],
    );
    check_errors(
        &with("T in K: □p → p\n  ×", "K", "1.1: □p → p  from T"),
        expect![[r#"
        2 «×» not-complementary: this branch does not close: no prefix has both a formula and its negation; not yet used in full: `1: ¬(□p → p)`
          Leave a hole => rejected
        6 «T» wrong-citation: `T` is not certified, so it cannot be cited
    "#]],
    );
    check_errors(
        &with("T in K: p ⊢ □p → p\n  _", "K", "1.1: □p → p  from T"),
        expect![[r#"
        6 «T» wrong-citation: `T` has premises, so its conclusion need not hold in every world
    "#]],
    );
    check_errors(
        &with("T in KT: □q → q\n  _", "KT", "1.1: □p → p  from T"),
        expect![[r#"
            6 «□p → p» wrong-citation: `T` states `□q → q`, and only that can be cited
        "#]],
    );
    check_errors(
        &with("axiom in KT: □p → p\n  _", "KT", "1.1: □p → p  from axoim"),
        expect![[r#"
        6 «axoim» wrong-citation: no theorem above is called `axoim`; did you mean `axiom`?
          Replace with `axiom` => certified
    "#]],
    );
    let refuted = "countermodel T: □p → p\n  1:\ntheorem b: □p → p\n  1: □p → p from T\n  ×\n";
    assert_eq!(verdict(refuted), Verdict::Rejected);
}

#[test]
fn a_countermodel_is_evaluated_on_the_closure_of_its_edges() {
    let model = |header: &str, worlds: &str| {
        document(header, worlds).replacen("theorem", "countermodel", 1)
    };
    assert_eq!(verdict(&model("K4: ◇◇p ⊢ □p", "w: sees v; v: sees u; u: p")), Verdict::Certified);
    assert_eq!(
        verdict(&model("S5: [a]p ⊢ [b]p", "1: p sees [a] 2, [b] 3; 2: p; 3:")),
        Verdict::Certified
    );
    check_errors(
        &model("K4: □(p ∧ q) ⊢ r", "1: sees 2; 2: p, q sees 3; 3: p, qq"),
        expect![[r#"
            1 «q» wrong-model: a premise must hold in the first world, but `□(p ∧ q)` is false in world 1, since `q` is false in world 3
            the edge `1 R 3` is not listed, but K4 adds it, being transitive
            4 «qq» unknown-atom: the statement has no atom `qq`
        "#]],
    );
    check_errors(
        &model("KB: p → □◇p", "1: p sees 1.1; 1.1:"),
        expect![[r#"
            1 «□◇p» wrong-model: the conclusion must fail in the first world, but `p → □◇p` is true in world 1, since `□◇p` is true in world 1
            the edge `1.1 R 1` is not listed, but KB adds it, being symmetric
        "#]],
    );
    check_errors(
        &model("KD: p", "1: sees 2; 2:"),
        expect![[r#"
        3 «2» wrong-model: world 2 sees no world, but KD is serial
          Let it see itself => certified
    "#]],
    );
    check_errors(
        &model("K: p\n  global q", "1: q; 2:"),
        expect![[r#"
        2 «q» wrong-model: a global premise must hold in every world, but `q` is false in world 2
    "#]],
    );
    check_errors(
        &model("K: [a]p ∨ [b]p", "1: sees 2, [c] 2, [a] 3; 2: ¬p; 2:"),
        expect![[r#"
        2 «2» missing-term: say by which modality this world is seen: `[a]`, `[b]`
        2 «c» undefined-name: the statement has no modality `[c]`; it has `[a]`, `[b]`
        2 «3» undefined-name: the world `3` has no line of its own
          Add the world `3` => malformed
        3 «¬p» unexpected-term: list only the atoms that are true; all others are false
        4 «2» duplicate-name: the world `2` is listed twice
    "#]],
    );
}

const LEMMAS: &str = "\
theorem k: □(p → q), □p ⊢ □q
  let a = p → q
  1. ¬a, ¬p, q by a
  2. ¬□a, ¬□p, □q by □ 1
";

#[test]
fn lemmas_are_certified_and_a_wrong_one_is_blamed_alone() {
    assert_eq!(verdict(LEMMAS), Verdict::Certified);
    let long = "theorem t: p ∨ q ∨ (r ↔ s), ¬p, s ⊢ q ∨ r\n let a = p ∨ q ∨ (r ↔ s)\n let c = q ∨ r\n 5. ¬a, p, ¬s, c by c a";
    assert_eq!(verdict(long), Verdict::Certified);
    let global = "theorem t in KD: ◇p\n global p\n 1. p by global\n 2. ◇p by box 1";
    assert_eq!(verdict(global), Verdict::Certified);
    check_errors(
        &global.replace("KD", "K"),
        expect![[r#"
        4 «2. ◇p by box 1» wrong-lemma: a world that makes this lemma false need not have a successor: no member is a box, and the logic is not serial
    "#]],
    );
    check_errors(
        &LEMMAS.replace("¬a, ¬p, q by a", "¬a, q by a"),
        expect![[r#"
            3 «1. ¬a, q by a» wrong-lemma: with every member of this lemma false, its hints lead to no conflict; they propagate `¬p`
        "#]],
    );
    check_errors(
        &LEMMAS.replace("¬□p, □q by", "□q by"),
        expect![[r#"
        4 «2. ¬□a, □q by □ 1» wrong-lemma: a world that makes this lemma false need not have a successor that makes lemma 1 false: nothing denies its member `¬p` there
    "#]],
    );
    check_errors(
        &LEMMAS.replace("□q by", "□q, p by"),
        expect![[r#"
        4 «2. ¬□a, ¬□p, □q, p by □ 1» open-branch: the last lemma must state the theorem: its members are the conclusion and negated premises, and `p` is neither
    "#]],
    );
    check_errors(
        &LEMMAS.replace("let a", "let q").replace("□ 1", "□ 2"),
        expect![[r#"
        2 «q» duplicate-name: `q` is taken, as an atom, a name, a number or a keyword
        4 «2» undefined-name: no lemma above has the number 2
    "#]],
    );
}

#[test]
fn a_logic_on_the_command_line_bounds_proofs_and_models() {
    let within = |text: &str, logic: &str| {
        let options = Options { logic: logic.parse().ok(), ..Options::default() };
        CheckedText::new(text.to_owned(), &options, &Cancel::default()).analysis.result.verdict()
    };
    let (proof, model) = ("theorem t in KT: □p → p\n _", "countermodel c in KT: □p\n 1:");
    assert_eq!([within(proof, "S4"), within(proof, "K4")], [Verdict::Certified, Verdict::Rejected]);
    assert_eq!([within(model, "KD"), within(model, "S4")], [Verdict::Certified, Verdict::Rejected]);
}

#[test]
fn depth_needs_no_stack() {
    let conjunction = (0..20_000).map(|n| format!("p{n}")).collect::<Vec<_>>().join(" ∧ ");
    assert_eq!(
        verdict(&document(&format!("K: {conjunction} ⊢ p19999"), "1: p19999; ×")),
        Verdict::Certified
    );
    let deep = "◇".repeat(50_000);
    assert_eq!(verdict(&document(&format!("K: {deep}p ⊢ {deep}p"), "×")), Verdict::Certified);
}

#[test]
fn a_missing_comma_in_priests_notation_has_a_fix() {
    let text = "theorem t in K: □p ⊢ □p\n□p, 0\n¬□p  0\n×\n";
    let errors = checked(text).analysis.result.diagnostics();
    let fix = errors.iter().flat_map(|error| &error.fixes).next().unwrap();
    assert_eq!(fix.title, "Put a comma before the world");
    assert_eq!(verdict(&Edit::apply_all(&fix.edits, text)), Verdict::Certified);
}
