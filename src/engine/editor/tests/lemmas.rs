//! What the panel and the errors say of a proof by lemmas.

use expect_test::expect;

use super::Opened;
use crate::language::editor::{Focus, GoalFormula, GoalWorld, PanelQuery};

const PROOF: &str = "\
theorem t: □(p → q), □(q → r), □p ⊢ □r
  let a = p → q
  let b = q → r
  1. ¬a, ¬p, q by a
  2. ¬a, ¬b, ¬p, r by p 1 b, a
  3. ¬□a, ¬□b, ¬□p, □r by □ 2
";

/// The goal at the first `needle`. A formula with a role has a `*`.
fn shown(text: &str, needle: &str) -> String {
    let opened = Opened::new(text);
    let focus = Focus { offset: opened.offset_of(needle), ..Focus::default() };
    let query = PanelQuery { focus, reading: Default::default(), shows_inferred: false };
    let goal = opened.file.goal(Some(&*opened.analysis), query).unwrap();
    let formula = |one: &GoalFormula| format!("{}{}", one.text, one.role.map_or("", |_| "*"));
    let row = |GoalWorld { prefix, formulas }: &GoalWorld| {
        format!("{prefix} | {}\n", formulas.iter().map(formula).collect::<Vec<_>>().join(", "))
    };
    let rows: String = goal.worlds.iter().map(row).collect();
    format!("{}\n{rows}{}", goal.description, goal.error.unwrap_or_default())
}

#[test]
fn the_goal_shows_what_each_hint_propagates() {
    expect![[r#"
        In a world that makes all members false, the hints must lead to a conflict.
        lemma 2 | ¬a, ¬b, ¬p, r
        suppose | a, b, p, ¬r
        by p | nothing
        by 1 | q*
        by b | conflict
        by a | not needed
    "#]]
    .assert_eq(&shown(PROOF, "1 b"));
}

#[test]
fn the_goal_of_a_modal_step_shows_the_successor() {
    expect![[r#"
        A world that makes all members false must have a successor that makes lemma 2 false.
        lemma 3 | ¬□a, ¬□b, ¬□p, □r
        suppose | □a, □b, □p, ¬□r
        successor needs | a, b, p, ¬r
    "#]]
    .assert_eq(&shown(PROOF, "3. "));
    assert_eq!(shown(PROOF, "theorem"), shown(PROOF, "3. "));
}

#[test]
fn away_from_the_lemmas_the_goal_is_the_first_wrong_one() {
    expect![[r#"
        In a world that makes all members false, the hints must lead to a conflict.
        lemma 2 | ¬a, ¬b, ¬p, r
        suppose | a, b, p, ¬r
        by 1 | q
        by a | nothing
        with every member of this lemma false, its hints lead to no conflict; they propagate `q`; `a` is the first hint that propagates nothing"#]].assert_eq(&shown(&PROOF.replace("by p 1 b, a", "by 1 a"), "theorem"));
}

#[test]
fn a_lemma_with_opposite_members_needs_no_hint() {
    expect![[r#"
        No world makes all members false, whatever the reason says.
        lemma 1 | ¬p, p
        suppose | p, ¬p
    "#]]
    .assert_eq(&shown("theorem t: p ⊢ p\n 1. ¬p, p by", "1."));
}

#[test]
fn a_misspelled_name_is_named() {
    let text = "theorem t: p ∧ q ⊢ p\n let a1 = p ∧ q\n 1. ¬a2, p by a1\n";
    expect![[r#"
        «1. ¬a2, p by a1» with every member of this lemma false, its hints lead to no conflict; they propagate `¬(p ∧ q)`
        `a2` is no atom of the statement, and no `let` defines it
    "#]].assert_eq(&Opened::new(text).messages());
}

#[test]
fn a_use_before_its_let_is_blamed_once_at_the_use() {
    let text = "theorem t: □(p ∧ q) ⊢ □p\n let b = □a\n let a = p ∧ q\n 1. ¬a, p by a\n 2. ¬b, □p by □ 1\n";
    let opened = Opened::new(text);
    assert_eq!(opened.messages(), "«a» `a` is used before its `let` defines it\n");
    assert_eq!(opened.diagnostics[0].span.start, opened.offset_of("a\n"));
    let twice = Opened::new("theorem t: p ⊢ p\n let a = ¬p\n let b = □a\n let a = p\n 1. a, p by");
    assert!(twice.messages().starts_with("«a» `a` is taken"), "{}", twice.messages());
}

#[test]
fn another_grouping_shows_the_formula_of_the_statement() {
    let lets = "let a = p ∧ q\n let b = a ∧ r\n 1. ¬b, r by b";
    let last = format!("theorem t: p ∧ q ∧ r ⊢ r\n {lets}");
    let successor = format!("theorem t: □(p ∧ q ∧ r) ⊢ □r\n {lets}\n 2. ¬□(p ∧ q ∧ r), □r by □ 1");
    expect![[r#"
        «1. ¬b, r by b» the last lemma must state the theorem: its members are the conclusion and negated premises, and `¬(a ∧ r)` is neither
        only the grouping differs: this has `(p ∧ q) ∧ r` where the statement has `p ∧ q ∧ r`, and a chain without brackets groups to the right
        «2. ¬□(p ∧ q ∧ r), □r by □ 1» a world that makes this lemma false need not have a successor that makes lemma 1 false: nothing denies its member `¬(a ∧ r)` there
        only the grouping differs: this has `(p ∧ q) ∧ r` where the statement has `p ∧ q ∧ r`, and a chain without brackets groups to the right
    "#]]
        .assert_eq(&(Opened::new(&last).messages() + &Opened::new(&successor).messages()));
    let regrouping =
        Opened::new("theorem t: (p ∨ q) ∨ r ⊢ p ∨ q ∨ r\n let a = p ∨ q ∨ r\n 1. ¬a, a by");
    assert!(regrouping.messages().contains("the statement has `(p ∨ q) ∨ r`"));
    let reordered = format!("theorem t: q ∧ p ∧ r ⊢ r\n {lets}");
    assert!(!Opened::new(&reordered).messages().contains("grouping"));
}
