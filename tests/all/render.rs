//! `modalcert render`, through the real binary. `scripts/test-editors latex` compiles its LaTeX.

use crate::support;
use crate::support::command;
use expect_test::expect;

/// The exit status, standard output and standard error of `render ARGUMENTS`.
fn render(arguments: &[&str], input: &str) -> (i32, String, String) {
    command::run("render", arguments, input.as_bytes())
}

fn picture(arguments: &[&str]) -> String {
    let (status, picture, errors) = render(arguments, "");
    assert_eq!((status, &*errors), (0, ""), "{arguments:?}");
    picture
}

#[test]
fn a_written_proof_in_both_readings() {
    let file = "editors/tests/axiom-k.mod";
    expect![[r#"
        Axiom K
        certified in K. Tableau, 8 steps.

         1  1: (□p1 ∧ ◇¬q1) ∧ □(¬p1 ∨ q1)
         2  1: □p1 ∧ ◇¬q1   (∧ 1)
         3  1: □(¬p1 ∨ q1)   (∧ 1)
         4  1: □p1   (∧ 2)
         5  1: ◇¬q1   (∧ 2)
         6  1.1: ¬q1   (◇ 5)
         7  1.1: p1   (□ 4)
         8  1.1: ¬p1 ∨ q1   (□ 3)
         9  ├─ 1.1: ¬p1   (∨ 8)
            │  ×   (7, 9)
        10  └─ 1.1: q1   (∨ 8)
               ×   (6, 10)
    "#]]
    .assert_eq(&picture(&["--to", "text", file]));
    let sequent = picture(&["--to", "text", "--reading", "sequent", file]);
    assert!(sequent.contains("1.1: q1   (R□ 5)"), "{sequent}");
}

#[test]
fn holes_failures_and_countermodels() {
    expect![[r#"
        A hole, and a wrong leaf
        rejected in K. Tableau, with its holes filled.

        1  1: (¬p ∧ p) ∨ (¬q ∧ r ∧ q)
        2  ├─ 1: ¬p ∧ p   (∨ 1)
        3  │  1: ¬p   (∧ 2)   [inferred]
        4  │  1: p   (∧ 2)   [inferred]
           │  ×   (3, 4)   [inferred]
        5  └─ 1: ¬q ∧ r ∧ q   (∨ 1)
        6     1: ¬q   (∧ 5)
        7     1: r ∧ q   (∧ 5)
        8     1: r   (∧ 7)
        9     1: q   (∧ 7)
              not complementary   (6, 8)   ← error: this leaf pairs `1: ¬q` with `1: r`, which are not complementary; `q` is at `rind (rind (rind eind))`

        Reflexive, but not transitive
        rejected in KT (reflexive), and false in world 1 of this model. Tableau, 1 step.

        1 {p} → 1, 1.1
        1.1 {p} → 1.1, 1.1.1
        1.1.1 {} → 1.1.1

        1  1: □p ∧ ◇◇¬p
        2  1: □p   (∧ 1)
        3  1: ◇◇¬p   (∧ 1)
        4  1 R 1.1
        5  1.1: ◇¬p   (◇ 3)
        6  1.1 R 1.1.1
        7  1.1.1: ¬p   (◇ 5)
           open branch   ← error: a branch stays open, with the literals `1.1.1: ¬p`
    "#]].assert_eq(&picture(&["--to", "text", "tests/pictures/holes.mcert"]));
}

#[test]
fn lines_that_are_not_written_come_first_and_are_numbered_first() {
    expect![[r#"
        the denial is not written
        certified in K. Tableau of 3 lines.

         0  1: ◇(p ∧ q)   (premise)
        0a  1: r   (premise)
        0b  1: ¬◇q   (assumed)
         1  1.1: p ∧ q   (◇ 0)
         2  1.1: q   (∧ 1)
         3  1.1: ¬q   (¬◇ 0b)
            ×   (2, 3)

        a premise is used before it is written
        certified in K. Tableau of 4 lines.

        0  1: □p   (premise)
        1  1: ¬□p   (assumed)
        2  1.1: ¬p   (¬□ 1)
        3  1.1: p   (□ 0)
        4  1: □p   (premise)
           ×   (1, 4)

        branches share their numbers
        certified in K. Tableau of 9 lines.

        1  1: □p ∨ ¬◇¬q   (premise)
        2  1: ¬□(p ∨ q)   (assumed)
        3  1.1: ¬(p ∨ q)   (¬□ 2)
        4  ├─ 1: □p   (∨ 1)
        5  │  1.1: p   (□ 4)
        6  │  1.1: ¬p   (¬∨ 3)
           │  ×   (5, 6)
        4  └─ 1: ¬◇¬q   (∨ 1)
        5     1.1: ¬q   (¬∨ 3)
        6     1.1: q   (¬◇ 4)
              ×   (5, 6)
    "#]]
    .assert_eq(&picture(&["--to", "text", "tests/pictures/numbers.tableau"]));
}

#[test]
fn a_closure_that_needs_a_wrong_line_is_no_success() {
    expect![[r#"
        a wrong prefix
        rejected in K. Tableau of 4 lines.

        0  1: ¬⊥   (assumed)
        1  1: ◇p   (premise)
        2  1: □¬p   (premise)
        3  1.1: p   (◇ 1)
        4  1.2: ¬p   ← error: `1.2` is not used above, and a box reaches only prefixes that are already used; did you mean `1.1`?
           rests on a mistake   (4)

        a world from nowhere
        rejected in K, and false in world 1 of this model. Tableau of 3 lines.

        1 {}

         0  1: □p   (premise)
        0a  1: □¬p   (premise)
        0b  1: ¬q   (assumed)
         1  1.1: r   ← error: no rule gives `1.1: r` from a line above; `1.1` is new, and only a ◇ creates a prefix
         2  1.1: p   (□ 0)
         3  1.1: ¬p   (□ 0a)
            rests on a mistake   (1)

        only one branch needs the wrong line
        rejected in K, and false in world 1 of this model. Tableau of 4 lines.

        1 {q}

         0  1: p ∨ q   (premise)
        0a  1: ¬p   (premise)
        0b  1: ¬r   (assumed)
         1  1: ¬q ∧ ¬r   ← error: no rule gives `1: ¬q ∧ ¬r` from a line above
         2  1: ¬q   (∧ 1)
         3  ├─ 1: p   (∨ 0)
            │  ×   (0a, 3)
         4  └─ 1: q   (∨ 0)
               rests on a mistake   (1)

        a closure whose error follows from another
        rejected in K, and false in world 1 of this model. Tableau of 1 line.

        1 {p}

         0  1: p   (premise)
        0a  1: ¬q   (assumed)
         1  1: r   ← error: no rule gives `1: r` from a line above
            not closed
    "#]].assert_eq(&picture(&["--to", "text", "tests/pictures/mistakes.tableau"]));
    let certificate = picture(&["--to", "text", "tests/pictures/mistakes.mcert"]);
    assert!(certificate.contains("rests on a mistake") && !certificate.contains('×'));
}

#[test]
fn a_split_without_its_second_item_is_drawn_unfinished() {
    let text = "theorem t: p | p |- p\n  - 1: p\n    x\n";
    expect![[r#"
        t
        rejected in K. Tableau of 1 line.

        1  1: p ∨ p   (premise)
        2  1: ¬p   (assumed)
        3  ├─ 1: p   (∨ 1)
           │  ×   (2, 3)
           └─ unfinished
    "#]]
    .assert_eq(&render(&["--to", "text", "-"], text).1);
}

#[test]
fn a_picture_says_all_that_its_author_did() {
    let text = "model m in K:
        W = {a, b}\n R = {(a, b)}\n V(p) = {b}\n a |= box p\n dia p at _
        countermodel \"a--b\" in K: B_i p -> p\n 1:
        theorem known in S5: K_a p, <K_a>q |- p\n 1. 1: K_a p\n 1: p from 1\n x";
    expect![[r#"
        m
        model verified in K. Model of 2 worlds.
        a ⊨ □p
        ◇p at {a}

        a {} → b
        b {p}

        a--b
        countermodel verified in K. Model of 1 world.
        B_i p → p

        1 {}

        known
        certified in S5 (reflexive, euclidean). Tableau of 2 lines.

         0  1: ⟨K_a⟩ q   (premise)
        0a  1: ¬p   (assumed)
         1  1: K_a p   (premise)
         2  1: p   (T 1)
            ×   (0a, 2)
    "#]]
    .assert_eq(&render(&["--to", "text", "-"], text).1);
    let fragment = render(&["--to", "latex", "--fragment", "-"], text).1;
    let printed = String::from_iter(fragment.lines().filter(|line| !line.starts_with('%')));
    for part in [r"\textbf{a-{}-b}", "certified in S5", r"\text{ at }\lbrace a", "(T) 1"] {
        assert!(printed.contains(part), "{part}: {fragment}");
    }
}

#[test]
fn no_label_is_cut_short() {
    let atoms = Vec::from_iter((1..40).map(|number| format!("a_rather_long_atom{number}")));
    let text = format!("countermodel c: {} |- q\n 1: {}", atoms.join(" & "), atoms.join(", "));
    let text = format!("{text}\ntheorem t: {} |- a_rather_long_atom1\n _", atoms.join(" & "));
    for to in ["text", "svg", "latex"] {
        let drawn = render(&["--to", to, "-"], &text).1;
        assert!(
            drawn.matches("39").count() >= 3 && !drawn.contains('…') && !drawn.contains("ldots")
        );
    }
}

#[test]
fn hostile_names_stay_text() {
    let file = "tests/pictures/hostile.mcert";
    let svg = picture(&["--to", "svg", file]);
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(!document.descendants().any(|node| node.has_tag_name("script")));
    assert!(document.descendants().any(|node| node.text() == Some(" ¬<script>")));
    assert!(!picture(&["--to", "latex", file]).contains("\\input"));
    assert!(picture(&["--to", "text", file]).contains("100% \\u{1b}[2J"));
}

#[test]
fn an_unreadable_file_gets_its_errors_and_no_picture() {
    let (status, picture, errors) = render(&["--to", "svg", "-"], "modalProblem \"a\" (++ p");
    assert_eq!((status, &*picture), (1, ""));
    assert!(errors.contains("error["), "{errors}");
    assert_eq!(render(&["--to", "svg", "no-such.mcert"], "").0, 2);
}

#[test]
fn a_long_proof_is_folded_unless_asked_and_always_for_tex() {
    let theorem = "++ q !! ".repeat(2_000) + "++ p !! -- p";
    let text = format!("modalProblem \"long\" ({theorem}) (fitcert [] _ []).");
    let rows = |arguments: &[&str]| render(&[arguments, &["-"]].concat(), &text).1.lines().count();
    assert!((100..400).contains(&rows(&["--to", "text"])));
    assert!(rows(&["--to", "text", "--fold-above", "5000"]) > 4_000);
    assert!((100..600).contains(&rows(&["--to", "latex", "--fold-above", "5000"])));
}

#[test]
fn every_corpus_file_is_drawn_with_a_failure_exactly_when_it_is_rejected() {
    let Some(corpus) = support::corpus() else { return };
    let mut drawn = 0;
    for folder in ["checkers-2016", "checkers-2017", "generated"] {
        let files = corpus.join(folder).read_dir().unwrap();
        let paths = files.map(|file| file.unwrap().path().display().to_string());
        for path in paths.filter(|path| path.ends_with(".mod")) {
            let svg = picture(&["--to", "svg", &path]);
            let document = roxmltree::Document::parse(&svg).unwrap();
            let mut classes = document.descendants().filter_map(|node| node.attribute("class"));
            let has_failure =
                classes.any(|class| class.starts_with("node") && class.contains("failed"));
            assert_eq!(has_failure, svg.contains(">rejected in "), "{path}");
            drawn += 1;
        }
    }
    assert!(drawn > 0);
}

#[test]
fn an_edge_keeps_its_relation_in_latex() {
    for edge in ["wRv", "Rwv", "R(w, v)"] {
        let document = format!("theorem t: ◇p ⊢ ◇p\n ◇p, w\n {edge}\n p, v\n _\n");
        let (_, latex, _) = render(&["--to", "latex", "-"], &document);
        assert!(latex.contains(r"$w \mathrel{R} v$"), "{latex}");
    }
}

#[test]
fn the_derivation_of_axiom_k() {
    expect![[r#"
        axiom K
        certified in K. LKFᵃ derivation, 45 steps. Synchronous phases are shaded.

          ⊢ · ⇑ ∀x.∂⁺[(◇¬p ∨ □q) ∨ ◇(p ∧ ¬q)]ₓ   (∀ x₁)
          ⊢ · ⇑ ∂⁺[(◇¬p ∨ □q) ∨ ◇(p ∧ ¬q)]ₓ₁   (store 1)
          ⊢ ⟨1, ∂⁺[(◇¬p ∨ □q) ∨ ◇(p ∧ ¬q)]ₓ₁⟩ ⇑ ·   (decide 1)
        ░ ⊢ Θ₁ ⇓ ∂⁺[(◇¬p ∨ □q) ∨ ◇(p ∧ ¬q)]ₓ₁   (∂⁺)
        ░ ⊢ Θ₁ ⇓ [(◇¬p ∨ □q) ∨ ◇(p ∧ ¬q)]ₓ₁   (release)
          ⊢ Θ₁ ⇑ [(◇¬p ∨ □q) ∨ ◇(p ∧ ¬q)]ₓ₁   (∨⁻)
          ⊢ Θ₁ ⇑ ∂⁺[◇¬p ∨ □q]ₓ₁, [◇(p ∧ ¬q)]ₓ₁   (store 2)
          ⊢ Θ₁, ⟨2, ∂⁺[◇¬p ∨ □q]ₓ₁⟩ ⇑ [◇(p ∧ ¬q)]ₓ₁   (store 3)
          ⊢ Θ₂, ⟨3, [◇(p ∧ ¬q)]ₓ₁⟩ ⇑ ·   (decide 2)
        ░ ⊢ Θ₃ ⇓ ∂⁺[◇¬p ∨ □q]ₓ₁   (∂⁺)
        ░ ⊢ Θ₃ ⇓ [◇¬p ∨ □q]ₓ₁   (release)
          ⊢ Θ₃ ⇑ [◇¬p ∨ □q]ₓ₁   (∨⁻)
          ⊢ Θ₃ ⇑ [◇¬p]ₓ₁, ∂⁺[□q]ₓ₁   (store 4)
          ⊢ Θ₃, ⟨4, [◇¬p]ₓ₁⟩ ⇑ ∂⁺[□q]ₓ₁   (store 5)
          ⊢ Θ₄, ⟨5, ∂⁺[□q]ₓ₁⟩ ⇑ ·   (decide 5)
        ░ ⊢ Θ₅ ⇓ ∂⁺[□q]ₓ₁   (∂⁺)
        ░ ⊢ Θ₅ ⇓ [□q]ₓ₁   (release)
          ⊢ Θ₅ ⇑ [□q]ₓ₁   (∀ x₂)
          ⊢ Θ₅ ⇑ ¬R(x₁, x₂) ∨⁻ q(x₂)   (∨⁻)
          ⊢ Θ₅ ⇑ ¬R(x₁, x₂), q(x₂)   (store 6)
          ⊢ Θ₅, ⟨6, ¬R(x₁, x₂)⟩ ⇑ q(x₂)   (store 7)
          ⊢ Θ₆, ⟨7, q(x₂)⟩ ⇑ ·   (decide 4)
        ░ ⊢ Θ₇ ⇓ [◇¬p]ₓ₁   (∃ x₂)
        ░ ⊢ Θ₇ ⇓ R(x₁, x₂) ∧⁺ ∂⁻(¬p(x₂))   (∧⁺)
        ░ ├─ ⊢ Θ₇ ⇓ R(x₁, x₂)   (init 6)
        ░ └─ ⊢ Θ₇ ⇓ ∂⁻(¬p(x₂))   (release)
             ⊢ Θ₇ ⇑ ∂⁻(¬p(x₂))   (∂⁻)
             ⊢ Θ₇ ⇑ ¬p(x₂)   (store 8)
             ⊢ Θ₇, ⟨8, ¬p(x₂)⟩ ⇑ ·   (decide 3)
        ░    ⊢ Θ₈ ⇓ [◇(p ∧ ¬q)]ₓ₁   (∃ x₂)
        ░    ⊢ Θ₈ ⇓ R(x₁, x₂) ∧⁺ ∂⁻∂⁺[p ∧ ¬q]ₓ₂   (∧⁺)
        ░    ├─ ⊢ Θ₈ ⇓ R(x₁, x₂)   (init 6)
        ░    └─ ⊢ Θ₈ ⇓ ∂⁻∂⁺[p ∧ ¬q]ₓ₂   (release)
                ⊢ Θ₈ ⇑ ∂⁻∂⁺[p ∧ ¬q]ₓ₂   (∂⁻)
                ⊢ Θ₈ ⇑ ∂⁺[p ∧ ¬q]ₓ₂   (store 9)
                ⊢ Θ₈, ⟨9, ∂⁺[p ∧ ¬q]ₓ₂⟩ ⇑ ·   (decide 9)
        ░       ⊢ Θ₉ ⇓ ∂⁺[p ∧ ¬q]ₓ₂   (∂⁺)
        ░       ⊢ Θ₉ ⇓ [p ∧ ¬q]ₓ₂   (release)
                ⊢ Θ₉ ⇑ [p ∧ ¬q]ₓ₂   (∧⁻)
                ├─ ⊢ Θ₉ ⇑ p(x₂)   (store 10)
                │  ⊢ Θ₉, ⟨10, p(x₂)⟩ ⇑ ·   (decide 10)
        ░       │  ⊢ Θ₁₀ ⇓ p(x₂)   (init 8)
                └─ ⊢ Θ₉ ⇑ ¬q(x₂)   (store 10)
                   ⊢ Θ₉, ⟨10, ¬q(x₂)⟩ ⇑ ·   (decide 7)
        ░          ⊢ Θ₁₀ ⇓ q(x₂)   (init 10)
    "#]]
    .assert_eq(&picture(&["--derivation", "--to", "text", "examples/axiom-k.mcert"]));
    let fragment =
        picture(&["--derivation", "--to", "latex", "--fragment", "examples/axiom-k.mcert"]);
    assert_eq!(fragment.matches("\\begin{tikzpicture}").count(), 1);
}

#[test]
fn a_derivation_names_an_axiom_until_it_is_used() {
    let text = picture(&["--derivation", "--to", "text", "examples/s4.mcert"]);
    assert!(text.contains("⟨1, ∂⁺(reflx-ind)⟩") && text.contains("⇓ ∃x.¬R(x, x)"), "{text}");
    assert!(text.contains("⇓ ∃z.(R(x₁, x₂) ∧⁺ R(x₂, z) ∧⁺ ¬R(x₁, z))   (∃ x₃)"), "{text}");
}

#[test]
fn every_format_and_logic_has_derivations() {
    for evidence in ["detailed", "essential"] {
        let file = format!("tests/released/every-logic-{evidence}.mcert");
        let svg = picture(&["--derivation", "--to", "svg", &file]);
        roxmltree::Document::parse(&svg).unwrap();
        assert!(svg.contains("inference shaded") && svg.contains(">init "));
    }
    // These have `simpfitcert` and `modtab-cert`.
    for file in ["examples/axiom-k-essential.mcert", "tests/released/spellings.mod"] {
        let (_, text, _) = render(&["--derivation", "--to", "text", file], "");
        assert!(text.contains("(init "), "{file}");
    }
}

#[test]
fn only_certified_problems_have_derivations() {
    let text = "modalProblem \"wrong\" (++ p) (fitcert [] _ []).
        modalProblem \"right\" (++ p !! -- p) (fitcert [] _ []).";
    let (status, drawn, errors) = render(&["--derivation", "--to", "text", "-"], text);
    assert_eq!(status, 1);
    assert!(drawn.starts_with("right\n") && !drawn.contains("wrong"), "{drawn}");
    assert!(errors.contains("error[") && errors.contains("\"wrong\": no derivation"), "{errors}");

    let (status, drawn, errors) =
        render(&["--derivation", "--to", "text", "examples/axiom-k.tableau"], "");
    assert_eq!((status, &*drawn), (2, ""));
    assert!(errors.contains("convert --to detailed"), "{errors}");
}

#[test]
fn hostile_names_stay_text_in_a_derivation() {
    let draw = |to| picture(&["--derivation", "--to", to, "tests/pictures/hostile.mcert"]);
    let svg = draw("svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(!document.descendants().any(|node| node.has_tag_name("script")));
    assert!(!draw("latex").contains("\\input") && !draw("latex").contains("^^"));
    assert!(!draw("text").contains('\u{1b}'));
}

#[test]
fn a_deep_derivation_is_folded_unless_asked_and_always_for_tex() {
    let text = support::large::certificate("alternating", 2_500, false);
    let draw = |to, steps| {
        let arguments = ["--derivation", "--to", to, "--fold-above", steps, "-"];
        let (status, drawn, errors) = render(&arguments, &text);
        assert_eq!(status, 0, "{errors}");
        drawn
    };
    let folded = draw("text", "200");
    assert!(folded.lines().count() < 220 && folded.contains("steps folded"));
    let whole = draw("text", "1000000");
    assert!(whole.lines().count() > 20_000 && !whole.contains("folded"));
    assert!(whole.lines().all(|row| row.chars().count() < 400));
    assert!(draw("latex", "2000").contains("steps folded"));
}
