//! The editor keeps to the author's letters, edges and lack of worlds.

use expect_test::expect;

use super::{after_action, is_strictly_certified, open, query, renamed};
use crate::picture::Room;

fn completed(marked: &str) -> Vec<String> {
    let (_, file, offset) = open(marked);
    let items = file.completions(offset, Default::default()).unwrap().items;
    items.iter().map(|item| item.pieces.concat().trim().to_owned()).collect()
}

#[test]
fn the_warning_about_a_letter_offers_its_line() {
    let fixed =
        after_action("% T\r\ntheorem t in KT: $0Lp ⊢ p\r\n  1: p\r\n  x\r\n", "Add `operators");
    assert!(fixed.starts_with("% T\r\noperators L for □, M for ◇\r\ntheorem"), "{fixed}");
    assert!(is_strictly_certified(&fixed));
}

#[test]
fn completions_fills_and_pictures_keep_the_letters() {
    let text = "operators L for □, M for ◇\ntheorem t: MLp ⊢ ML(p ∨ q)\n  1. w: MLp\n  2. Rwv\n  3. v: Lp\n  $0";
    assert!(completed(text).contains(&"4. w: ¬ML(p ∨ q)".to_owned()), "{:?}", completed(text));
    expect![[r#"
        operators L for □, M for ◇
        theorem t: MLp ⊢ ML(p ∨ q)
          1. w: MLp
          2. Rwv
          3. v: Lp
          4. w: ¬ML(p ∨ q)
          5. v: ¬L(p ∨ q)  from 4
          6. Rvu  from 5
          7. u: ¬(p ∨ q)  from 5
          8. u: p  from 3
          9. u: ¬p  from 7
          × 8, 9"#]]
    .assert_eq(&after_action(&format!("{text}_"), "Fill"));
    let (_, file, offset) = open(text);
    let lines =
        file.picture(None, query(offset, false), Room::of_steps(99)).unwrap().tree.tableau.lines;
    assert!(lines.iter().any(|line| line.text == "MLp"));
}

#[test]
fn a_tree_gets_worlds_only_when_it_needs_them() {
    expect![[r#"
        theorem t: p ∧ q ⊢ q
          1. p ∧ q
          2. ¬q
          3. q  from 1
          × 2, 3"#]]
    .assert_eq(&after_action("theorem t: p ∧ q ⊢ q\n  1. p ∧ q\n  $0_", "Fill"));
    let modal = after_action("theorem t: ◇(p ∧ q) ⊢ ◇q\n  1. ◇(p ∧ q)\n  $0_", "Fill");
    assert!(modal.contains("1. 1: ◇(p ∧ q)") && is_strictly_certified(&modal), "{modal}");
    assert_eq!(
        completed("theorem t: p ∧ q ⊢ q\n  1. p ∧ q\n  2. ¬q\n  $0"),
        ["3. p  from 1\n  4. q  from 1"]
    );
}

#[test]
fn a_rename_replaces_each_spelling_whole() {
    let text = "theorem t: $\\mathit{$0p} \\vdash 𝑝$\n  1: \\text{p}\n  x";
    assert_eq!(renamed(text, "q").unwrap(), "theorem t: $q \\vdash q$\n  1: q\n  x");
}
