//! Trees and models as books, forums and word processors have them.

use expect_test::expect;

use super::{check_errors, checked, document, under};
use crate::base::Limits;
use crate::language::Verdict;
use crate::tableau::check::{Grade, Sheet, format};

/// `text` is certified without a warning, before and after `fmt`. Gives its last statement.
#[track_caller]
fn plainly_certified(text: &str) -> String {
    let formatted = format(text, &Limits::default()).unwrap_or_else(|_| panic!("{text}"));
    let solid = |text: &str| text.replace([' ', '\t', '\u{2800}', '\u{200b}'], "");
    assert_eq!(solid(&formatted), solid(text));
    assert_eq!(format(&formatted, &Limits::default()).ok().as_ref(), Some(&formatted));
    let mut statement = String::new();
    for text in [text, &formatted] {
        let result = checked(text).analysis.result;
        assert_eq!(
            (result.verdict(), result.diagnostics()),
            (Verdict::Certified, vec![]),
            "{text}"
        );
        statement = result.problems.last().unwrap().wording().statement.clone();
    }
    statement
}

#[test]
fn latex_and_typography_are_read_in_every_part_of_a_tree() {
    for (header, proof) in [
        (
            r"\mathbf{K4}: $\Box p \vdash \Box\Box p$",
            r"1. $1$: $\Box p$; 2. $1.1: \neg\Box p$; 3. $1.1: \Box p$ from 1; $\times$",
        ),
        (
            r"K: \Diamond\varphi \models \Diamond\varphi",
            r"\Diamond\varphi, w_{0}; w_0\mathrel{R}\alpha; \varphi, α; \neg φ, \alpha \checkmark; \otimes",
        ),
        (r"S5: K_ap \to p", r"K_ap (w); p (w); ¬p (w); x"),
        ("K: 𝑝 ∨ 𝑞’, ¬𝑝 ⊢ 𝑞’", "\u{2800}; • 1: 𝑝;   ✖️; \u{200b}• 1: q'; \u{2800}\u{2800}❌"),
    ] {
        plainly_certified(&document(header, proof));
    }
    let names = "theorem it’s_{1}: p → p % $\n 1: p\n 1: ¬p\n ×\ntheorem \"$a\": p → p\n 1: p → p from it’s_{1}\n ×\n";
    plainly_certified(&format!("\u{2800}\n{names}"));
    assert_eq!(checked(names).analysis.result.problems[0].name, "it’s_{1}");
}

#[test]
fn a_tree_needs_no_worlds() {
    for (header, proof) in [
        ("K: P ∧ Q, ¬Q ∨ R ⊢ R", "1. P ∧ Q (Premise); 2. ¬Q ∨ R (PR); 3. Q (1); 4. R (2, 3); ×"),
        ("K: p → p", "F p → p; T p; F p; x"),
        ("KT: □p ⊢ p", "□p; p; ×"),
        ("K: by ∧ let ⊢ by", "1. by ∧ let; 2. by (1); ×"),
        ("K: let ∧ by ⊢ by", "let ∧ by, 0; by, 0; ×"),
        ("K: p ∧ by ⊢ by", "1. p ∧ by (w); 2. by (w); ×"),
    ] {
        plainly_certified(&document(header, proof));
    }
    plainly_certified(&under("exercise", "K: p ∨ q ⊢ p", "p ∨ q; ¬p; - p;   ×; - q;   open"));
    check_errors(
        &document("K: ◇p ⊢ p", "1. ◇p; 2. p (1); ×"),
        expect![[r#"
        3 «p» prefix-not-new: this step leads to another world, but the tree names none; start each line with its world, as in `1: ◇p` and `1.1: p`
          Name the worlds => rejected
    "#]],
    );
    check_errors(
        &document("K: p ∧ q ⊢ p", "p ∧ q; 1: p; ×"),
        expect![[r#"
        2 «p» unexpected-term: expected a line such as `1.1: ¬p`, `×` or `_`, found `p`
          Put it in the world `1` => certified
    "#]],
    );
}

#[test]
fn a_line_may_have_a_primed_number_or_start_with_a_modality() {
    plainly_certified(&document(
        "K: p ∨ p ⊢ p",
        "1. 1: ¬p; - 2. 1: p;   × 1, 2; - 2’. 1: p;   3″. 1: p (2');   × 1, 3''",
    ));
    plainly_certified(&document("KT: [1][2]p ⊢ [2]p", "[1] [2] p, 0; [2] p, 0; ×"));
    check_errors(
        &document("K: p ∨ p ⊢ p", "- 2. 1: p;   ×; - 2'. 1: p;   × 2"),
        expect![[r#"
        5 «2» wrong-citation: line 2 is on another branch; the branch closes on `1: ¬p` and line 2'
          Remove the citation => certified
    "#]],
    );
}

#[test]
fn a_dash_before_a_formula_is_explained() {
    check_errors(
        &document("K: p ⊢ p", "p, 0; -p, 0; ×"),
        expect![[r#"
        3 «-» doubtful-reading: at the start of a line, `-` starts an item of a split, and is no negation; write `¬` or `~` for a negation, and put a space after the `-` of an item
          Write `¬` => certified
        4 «×» stray-line: this line is not indented far enough; it must stand past the `-` of the item that it is in
          Re-indent the tableau => rejected
    "#]],
    );
}

#[test]
fn a_name_that_hides_another_reading_gets_a_warning() {
    for name in ["t\u{2800}in\u{2800}S4", "S4", "p→q"] {
        let result = checked(&format!("theorem {name}: p ⊢ p\n ×")).analysis.result;
        assert!(matches!(&result.diagnostics()[..], [one] if !one.fixes.is_empty()), "{name}");
    }
    plainly_certified("theorem S4 in S4: p ⊢ p\n ×\ntheorem \"✔\u{fe0f}\": p ⊢ p\n ×\n");
    check_errors(
        "model m:\n W = {w, v, wRv}\n w ⊨ ⊤",
        expect![[r#"
        2 «wRv» doubtful-reading: `wRv` is read as the name of one world, and not as an edge
    "#]],
    );
    check_errors(
        "theorem t in KT: Lp ⊃ p\n _",
        expect![[r#"
            1 «Lp» doubtful-reading: `Lp` is read as one atom; for operators write `[]p`, `<>p`, `[a]p` or `~p`, or `box p` or `K_a p` with a space
            for a book's own letters, a document takes the line `operators L for □, M for ◇` above, and the command line `--operators`
              Add `operators L for □, M for ◇` => certified
            2 «_» unfillable-hole: no tableau closes this branch, since the theorem is false; this is a countermodel
            world 1 makes Lp true, and sees 1
        "#]],
    );
}

#[test]
fn letters_hold_for_the_rest_of_the_file() {
    let text = "theorem atom: Fred ⊢ Fred\n ×\noperators O for □\noperators F for ◇\ntheorem t in KD: O(p) ⊢ Fp\n 1: O(p)\n 1: F p\n ×\n";
    assert_eq!(plainly_certified(text), "□p ⊢ ◇p");
    check_errors(
        "operators F for ◇\ntheorem t: p ⊢ p\n 1: T p\n ×",
        expect![[r#"
        3 «T p» unexpected-term: the lines cannot have the signs `T` and `F`, since one of those is among the `operators`
    "#]],
    );
    let sheet = Sheet::read("operators L for □\nexercise one: Lp", Limits::default()).ok().unwrap();
    let answer = "exercise one: Lp\n W = {w}\n R = {(w, w)}";
    assert_eq!(sheet.grade(&[sheet.take_in(answer).unwrap()])[0].grade, Grade::Right);
}

const FRAME: &str = "model m:\n W = {w, v}\n R(w, v), Rvv\n";

#[test]
fn a_valuation_may_go_by_worlds() {
    let claims =
        " V(w) = ∅\n V(v) = {p, q}\n w, v ⊨ □(p ∧ ¬r)\n M ⊨ ◇q\n M ⊭ q\n ⟨M, v⟩ ⊩ p\n M ⊨_w ¬p";
    expect!["w ⊨ □(p ∧ ¬r); v ⊨ □(p ∧ ¬r); M ⊨ ◇q; M ⊭ q; v ⊨ p; w ⊨ ¬p"]
        .assert_eq(&plainly_certified(&format!("{FRAME}{claims}")));
    check_errors(
        &format!("{FRAME} V(w) = {{v}}\n v ⊨ w"),
        expect![[r#"
        4 «w» doubtful-reading: `V(w)` could be of an atom or of a world, and is read as the worlds of the atom `w`; give atoms and worlds different names
    "#]],
    );
    check_errors(
        &format!("{FRAME} V(w) = {{p}}\n V(p) = {{v}}"),
        expect![[r#"
        4 «p» duplicate-name: the `V` of this atom and that of this world disagree; give the valuation in one way
    "#]],
    );
}

#[test]
fn a_claim_about_several_worlds_is_about_each() {
    check_errors(
        &format!("{FRAME} V(p) = {{v}}\n v, w ⊨ p\n M ⊨ p\n M ⊭ □p"),
        expect![[r#"
            5 «p» wrong-claim: this says that the formula holds, but `p` is false in world w
            6 «p» wrong-claim: this says that the formula holds in every world, but `p` is false in world w
            7 «□p» wrong-claim: this says that the formula fails in some world, but `□p` is true in world w; the formula holds in every other world too
        "#]],
    );
    check_errors(
        "model m:\n W = {M, v}\n V(p) = {v}\n M ⊭ p\n M, v ⊨ p",
        expect![[r#"
        5 «M» doubtful-reading: this is read as the name of the model, although a world has it too; rename the world
    "#]],
    );
}

#[test]
fn a_slip_in_a_model_or_a_tree_is_shown_where_it_is() {
    check_errors(
        &format!("{FRAME} V(p) = {{w}}\n w ⊭ p, q"),
        expect![[r#"
        5 «,» doubtful-reading: this is read as "and", so one false formula is enough; write `∧`, or a claim for each formula
        5 «q» unknown-atom: the model gives `q` no value, so it is false everywhere; if that is meant, write `V(q) = ∅`
    "#]],
    );
    check_errors(
        &format!("{FRAME} V(w_1) = {{p}}\n w ⊭ p"),
        expect![[r#"
        4 «w_1» undefined-name: `w_1` is not in `W`
    "#]],
    );
    check_errors(
        &format!("operators F for <F>, P for <P>\n{FRAME} V(p) = {{v}}\n v ⊨ Pp"),
        expect![[r#"
        2 «model m» doubtful-reading: the past and the future are read as unrelated; for tense logic, give the logic `tense`
    "#]],
    );
    check_errors(
        "theorem t: p ∧ q ⊢ p\n 1. p ∧ q\n 2. ¬p\n 3. p, q (1)\n ×",
        expect![[r#"
        5 «×» not-complementary: this branch does not close: no world has both a formula and its negation; not yet used in full: line 3
          Leave a hole => certified
    "#]],
    );
}
