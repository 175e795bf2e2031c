use expect_test::expect;

use super::{check_errors, checked, under, verdict};
use crate::language::Verdict;
use crate::modal::Claim;

#[test]
fn an_open_branch_gives_a_countermodel_in_every_notation() {
    let accepted = [
        ("K: □p → p", "1: ¬(□p → p); 1: □p; 1: ¬p; open"),
        ("K: ◇p ⊢ □p", "◇p, 0; ¬□p, 0; 0r1; p, 1; 0r2; ¬p, 2; ↑"),
        (
            "KT: p → □p",
            "1. ¬(p → □p) (w); 2. p (w) (1); 3. ¬□p (w) (1); 4. wRv (3); 5. ¬p (v) (3); ○",
        ),
        ("KD: □p ⊢ p", "1: T □p; 1: F p; 1.1: T p; open"),
        ("KD: □p, p ⊢ q", "1: □p; open"),
        ("KD45: □p ⊢ p", "1: □p; 1.1: p; open"),
        ("S5: ◇r, r ⊢ □r", "1: ◇r; 2: ¬r; open"),
        ("K: p ∨ q ⊢ p", "- 1: p;   ×; - 1: q;   open"),
        ("K: p ∨ (q ∨ r) ⊢ s", "- 1: p;   open; - 1: q ∨ r;   - 1: q;   - 1: r;     _"),
        ("K: p ∨ q ⊢ s", "- 1: p;   open"),
        ("K(a), KT(b): [b]p ⊢ [a]p", "w: [b]p; w: p; w R_a v; v: ¬p; open"),
        ("tense: <F>p ⊢ <P>p", "s: <F>p; s < t; t: p; open"),
        ("K4: □◇p, ◇p ⊢ q", "1: □◇p; 1.1: p; 1.1: ◇p; 1.1.1: p; 1.1.1: ◇p; open"),
        ("K: q\n  global ◇p", "1: ◇p; 1.1: p; 1.1: ◇p; 1.1.1: p; 1.1.1: ◇p; open"),
        ("K: □q\n  global p", "1: p from global; 1.1: ¬q; 1.1: p; open"),
        ("K: ◇p, ◇q ⊢ r\n  frame wRv & wRu -> v = u", "w: ◇p; wRv; v: p; wRu; u: q; v = u; open"),
    ];
    for (header, proof) in accepted {
        let text = under("countermodel", header, proof);
        let result = checked(&text).analysis.result;
        assert_eq!(result.diagnostics(), [], "{text}");
        let problem = &result.problems[0];
        assert_eq!((problem.verdict(), problem.claim()), (Verdict::Certified, Claim::Invalid));
        assert_eq!(problem.unfinished, None, "{text}");
        assert_eq!(verdict(&under("theorem", header, proof)), Verdict::Rejected, "{text}");
    }
}

#[test]
fn the_error_is_on_the_line_that_is_not_used_in_full() {
    let wrong = [
        ("K: □(p ∧ q), ◇r ⊢ s", "1. 1: □(p ∧ q); 2. 1.1: r; 3. 1.1: p ∧ q; 4. 1.1: p; open"),
        ("K: □p, ◇q, ◇r ⊢ s", "1. 1: □p; 2. 1.1: q; 3. 1.1: p; 4. 1.2: r; open"),
        ("K: ¬q ∨ r, ◇p ⊢ s", "1: ¬q ∨ r; 1: ◇p; open"),
        ("S4: □p ⊢ □□q", "1: □p; 1: p; 1.1: ¬□q; 1.1: p; 1.1.1: ¬q; open"),
        ("K: p ∨ q ⊢ r", "1: ¬r; open"),
        ("K: □q\n  global p", "1: p; 1.1: ¬q; open"),
        ("S4.3: ◇p, ◇q ⊢ r", "w: ◇p; wRv; v: p; wRu; u: q; open"),
        ("K: p ⊢ p", "1: p; open"),
        ("K: p ∨ q ⊢ r", "- 1: p;   open; - 1: q;   1: s"),
    ];
    let text: String = (0..)
        .zip(wrong)
        .map(|(at, (header, proof))| {
            under("countermodel", header, proof).replacen(" t ", &format!(" t{at} "), 1)
        })
        .collect();
    check_errors(
        &text,
        expect![[r#"
        4 «3. 1.1: p ∧ q» incomplete-branch: line 3 is not used in full, so the open branch is not complete; it still gives `1.1: q`
        8 «1. 1: □p» incomplete-branch: line 1 is not used in full, so the open branch is not complete; it still gives `1.2: p`
        15 «1: ◇p» incomplete-branch: `1: ◇p` is not used in full, so the open branch is not complete; it needs a new world
        18 «1: □p» incomplete-branch: `1: □p` is not used in full, so the open branch is not complete; it still gives `1.1.1: p`
        24 «p ∨ q» incomplete-branch: `1: p ∨ q` is not used in full, so the open branch is not complete; it needs a split
        28 «p» incomplete-branch: this global premise is not used in full, so the open branch is not complete; it still gives `1.1: p`
        36 «wRu» incomplete-branch: the open branch is not complete: a frame condition is still to be applied
        41 «open» incomplete-branch: this branch is not open: it has `1: ¬p` and `1: p`
        46 «s» no-rule: no rule gives `1: s` from a line above
    "#]],
    );
}

#[test]
fn the_keyword_must_fit_the_ending() {
    check_errors(
        &under("theorem", "K: p", "1: ¬p; open"),
        expect![[r#"
        3 «open» wrong-keyword: an open branch refutes a statement, so it cannot stand under `theorem`
          Make it a `countermodel` => certified
    "#]],
    );
    check_errors(
        &under("countermodel", "K: p ⊢ p", "1. 1: p; ×"),
        expect![[r#"
        1 «countermodel t» wrong-keyword: every branch closes, so the statement is valid and has no countermodel
          Make it a `theorem` => certified
    "#]],
    );
    check_errors(
        &under("countermodel", "K: □p → p", "1: ¬(□p → p); 1: □p; 1: ¬p"),
        expect![[r#"
        4 «1: ¬p» open-branch: this branch is complete, but is not marked as open
          End it with `open` => certified
    "#]],
    );
}

#[test]
fn a_diamond_is_used_in_full_once_a_world_that_it_sees_has_its_operand() {
    check_errors(
        &under("theorem", "S5: ◇r, ◇(r ∧ s) ⊢ t", "1: ◇r; 2: r ∧ s; 2: r; 2: s"),
        expect![[r#"
            5 «2: s» open-branch: this branch is complete and stays open, so the theorem is false; the branch gives this countermodel
            world 1 makes no atom true, and sees 1, 2
            world 2 makes r, s true, and sees 1, 2
              End it with `open`, under `countermodel` => certified
        "#]],
    );
    check_errors(
        &under("theorem", "K: ◇r, r ⊢ t", "1: ◇r; 1: r"),
        expect![[r#"
        3 «1: r» open-branch: this branch is unfinished; not yet used in full: `1: ◇r`
          Leave a hole => rejected
    "#]],
    );
}

#[test]
fn the_new_words_still_name_worlds_and_atoms() {
    let documents = [
        "countermodel c: □p ⊢ p\n  model: sees exercise, open\n  exercise: p\n  open: p",
        "countermodel c: p ⊢ q\n  1.: p\n  -1: q\n  W: p",
        "theorem t: model ->\n  model v\n  exercise |\n  open\n  _",
        "theorem t: ◇p ⊢ ◇p ∨ q\n  model: ◇p\n  model R exercise\n  exercise: p\n  _",
        "theorem t: model v q ⊢ q v model\n  model v q, 0\n  _",
    ];
    for text in documents {
        let result = checked(text).analysis.result;
        assert_eq!((result.verdict(), result.problems.len()), (Verdict::Certified, 1), "{text}");
    }
}
