use expect_test::{Expect, expect};

use super::typist::typed_into;
use super::{after_action, check_hover, is_strictly_certified, open, query, renamed};
use crate::base::{Edit, Span};

const FITCH: &str = "\
theorem k: □(p → q) ⊢ □p → □q
  by deduction
  1. □(p → q)   PR
  2. | □p       AS
  3. | | □      AS
  4. | | p → q  □E 1
  5. | | p      □E 2
  6. | | q      →E 4, 5
  7. | □q       □I 3-6
  8. □p → □q    →I 2-7
";

/// [`FITCH`] with `new` in place of `old`.
fn fitch(old: &str, new: &str) -> String {
    assert!(FITCH.contains(old), "{old}");
    FITCH.replacen(old, new, 1)
}

#[track_caller]
fn check_typing(marked: &str, keys: &str, meant: &str) {
    for lag in (1..30).chain([1000]) {
        assert_eq!(typed_into(marked, keys, lag), meant, "after every {lag} keys");
    }
}

#[test]
fn enter_numbers_the_next_line_and_keeps_the_bars() {
    let keys = "theorem k: □(p → q) ⊢ □p → □q\nby deduction\n□(p → q)   PR\n| □p       AS\n| □      AS\n\
        p → q  □E 1\np      □E 2\nq      →E 4, 5\n\n□q       □I 3-6\n\n□p → □q    →I 2-7\n";
    for lag in (1..30).chain([1000]) {
        assert_eq!(
            typed_into("$0", keys, lag).trim_end(),
            FITCH.trim_end(),
            "after every {lag} keys"
        );
    }
}

#[test]
fn the_first_line_stands_under_its_style_however_the_editor_indented_that() {
    let meant = "theorem t: p\n  by axioms\n  1. p  PR\n\ntheorem u: q\n  by deduction\n  1. q  PR";
    for lag in 1..90 {
        let keys = "theorem t: p\nby axioms\np  PR\n\ntheorem u: q\nby deduction\nq  PR";
        assert_eq!(typed_into("$0", keys, lag), meant, "after every {lag} keys");
    }
}

#[test]
fn what_the_author_types_replaces_what_enter_wrote() {
    let meant = format!(
        "{}\ntheorem t: □p\n  by axioms\n  global p\n  1. p  global\ntheorem u: p\n  1: ¬p",
        FITCH.trim_end()
    );
    check_typing("$0", &Vec::from_iter(meant.lines().map(str::trim_start)).join("\n"), &meant);
}

#[test]
fn a_formula_goes_on_without_a_number_and_enter_twice_ends_the_numbers() {
    let head = "theorem t: q\n  by axioms\n  1. ";
    check_typing(
        &format!("{head}$0"),
        "p →\np  Taut\nr\n\ns",
        &format!("{head}p →\n  p  Taut\n  2. r\n\n  s"),
    );
}

#[test]
fn sequents_are_indented_as_a_tableau_is() {
    let meant = "theorem t: p ⊢ p ∧ p\n  by sequents\n  p ⊢ p ∧ p  R∧\n  - p ⊢ p  W\n    p ⊢ p  init\n  - p ⊢ p  init";
    check_typing("$0", &Vec::from_iter(meant.lines().map(str::trim_start)).join("\n"), meant);
}

#[test]
fn a_new_line_renumbers_those_below_it() {
    let meant = "  5. | | q → q  ?\n  6. | | r  ?\n  7. | | p      □E 2\n  8. | | q      →E 4, 7\n  9. | □q       □I 3-8\n  10. □p → □q    →I 2-9\n";
    let start = FITCH.split("  5.").next().unwrap();
    check_typing(&fitch("□E 1", "□E 1$0"), "\nq → q  ?\nr  ?", &format!("{start}{meant}"));
}

/// The text after the edits for the lines that were pasted between the two marks, or deleted at one.
fn after_change(marked: &str) -> String {
    let (text, start) = (marked.replace("$0", ""), marked.find("$0").unwrap());
    let end = marked.replacen("$0", "", 1).find("$0").unwrap_or(start);
    Edit::apply_all(&open(&text).1.renumbering_edits(Span::from(start..end)), &text)
}

#[test]
fn deleting_pasting_and_moving_lines_renumbers() {
    let longer = typed_into(&fitch("□E 1", "□E 1$0"), "\nr", 1);
    assert_eq!(after_change(&longer.replace("  5. | | r\n", "$0")), FITCH);
    expect![[r#"
        theorem k: □(p → q) ⊢ □p → □q
          by deduction
          1. □(p → q)   PR
          2. | □p       AS
          3. | | □      AS
          4. | | p → q  □E 1
          5. | | q      →E 4, ?
          6. | □q       □I 3-5
          7. □p → □q    →I 2-6
    "#]]
    .assert_eq(&after_change(&fitch(
        "  5. | | p      □E 2\n  6. | | q      →E 4, 5\n",
        "$0  6. | | q      →E 4, 5\n",
    )));
    assert!(
        after_change(&fitch("  6. | | q      →E 4, 5\n", "$0")).contains("6. | □q       □I 3-5")
    );
    let pasted = after_change(&fitch("  6. |", "$0  4. | | p → q  □E 1\n$0  6. |"));
    assert!(is_strictly_certified(&pasted) && pasted.contains("7. | | q      →E 4, 5"), "{pasted}");
    let moved = after_change(&fitch(
        "  4. | | p → q  □E 1\n  5. | | p      □E 2\n",
        "$0  5. | | p      □E 2\n$0  4. | | p → q  □E 1\n",
    ));
    assert!(is_strictly_certified(&moved) && moved.contains("→E 5, 4"), "{moved}");
    let joined = fitch("\n  5.", "$0  5.");
    assert_eq!(after_change(&joined), joined.replace("$0", ""));
}

#[test]
fn renumbering_keeps_subproofs_that_only_indentation_shows() {
    let lines = (3..=9).map(|number| format!("  {number}.    p  R 1\n"));
    let text = format!(
        "theorem t: p ⊢ q → p\n  by deduction\n  1.  p  PR\n  2.    q  AS$0\n{}  10. q → p  →I 2-9\n",
        String::from_iter(lines)
    );
    assert!(is_strictly_certified(&typed_into(&text, "\np  R 1", 1)));
    assert!(is_strictly_certified(&after_change(&text.replace("$0\n  3.    p  R 1", "$0"))));
}

#[test]
fn hover_shows_a_schema_or_a_cited_line() {
    check_hover(
        &fitch("→E 4", "→$0E 4"),
        expect![[r#"
        →E 4, 5 gives B from A → B and A
        A is p
        B is q"#]],
    );
    check_hover(
        &fitch("□I 3-6", "□I 3$0-6"),
        expect![[r#"
        3. □
        …
        6. q"#]],
    );
    check_hover(
        &fitch("□E 2", "R$04 2"),
        expect!["R4 gives □A from □A, inside one strict subproof"],
    );
    check_hover(
        "theorem t: □q → □q\n by axioms\n p -> p\n []q$0 -> []q  US",
        expect![[r#"
        □q → □q

        US 1 puts formulas for the atoms of a line, the same for each place of an atom
        p is □q"#]],
    );
    check_hover(
        "theorem t: □p ⊢ □p\n by sequents\n x: □p ⊢ x: □p  $0R□",
        expect![[r#"
        R□ turns ⊢ □A into ⊢ A, at a new label that an edge leads to
        A is p"#]],
    );
}

#[track_caller]
fn check_completions(marked: &str, expected: Expect) {
    let (_, file, offset) = open(marked);
    let found = file.completions(offset, Default::default()).unwrap();
    let shown = found
        .items
        .iter()
        .take(6)
        .map(|item| format!("{:?}  {}\n", item.pieces.concat(), item.detail));
    expected.assert_eq(&format!(
        "«{}»\n{}",
        &file.text()[found.span.range()],
        String::from_iter(shown)
    ));
}

#[test]
fn completion_offers_the_rules_that_fit() {
    check_completions(
        &fitch("→E 4, 5", "$0"),
        expect![[r#"
        «»
        "→E 4, 5"  gives B from A → B and A
        "AS"  opens a subproof
    "#]],
    );
    check_completions(
        "theorem t in KT: []p -> p\n by axioms\n 1. []p -> p  T$0",
        expect![[r#"
        «T»
        "T"  is □A → A
    "#]],
    );
    check_completions(
        "exercise t in KD: □p → ◇p\n by axioms without K\n 1. □p → ◇p $0",
        expect![[r#"
        «»
        " PR"  is a premise of the statement
        " global"  is a global premise, which holds in every world
        " Dual"  is ◇A ↔ ¬□¬A, or □A ↔ ¬◇¬A, or ¬◇A ↔ □¬A, or ¬□A ↔ ◇¬A
        " D"  is □A → ◇A
        " MP"  gives B from A and A → B
        " Nec"  gives □A from A, if that rests on no local premise
    "#]],
    );
    check_completions(
        "theorem t: p ∨ q ⊢ □p\n by sequents\n  p ∨ q ⊢ □p  $0",
        expect![[r#"
        «»
        "L∨\n  - p ⊢ □p\n  - q ⊢ □p"  p ⊢  |  q ⊢
        "R□\n  ⊢ p"  ⊢ p
    "#]],
    );
    check_completions(
        "theorem t: p, q ⊢ r\n by axioms\n 1. p  PR\n 2. $0",
        expect![[r#"
        «»
        "q  PR"  a premise
        "r"  the conclusion
    "#]],
    );
    check_completions(
        "theorem t: p\n by d$0",
        expect![[r#"
        «d»
        "axioms"  Hilbert's style
        "deduction"  Fitch's style
        "sequents"  with labels or without
    "#]],
    );
}

#[test]
fn the_goal_has_the_lines_in_scope() {
    let rows = |marked: &str| {
        let (_, file, offset) = open(marked);
        let goal = file.goal(None, query(offset, false)).unwrap();
        let formulas =
            goal.worlds.iter().flat_map(|row| row.formulas.iter().map(move |it| (row, it)));
        goal.description
            + "\n"
            + &String::from_iter(
                formulas.map(|(row, it)| format!("{}: {} {:?}\n", row.prefix, it.text, it.role)),
            )
    };
    expect![[r#"
        →E 4, 5 gives B from A → B and A.
        outside 1: □(p → q) None
        outside 2: □p None
        3: □ None
        4: p → q Some(Used)
        5: p Some(Used)
        6: q Some(Added)
        goal: □p → □q None
    "#]]
    .assert_eq(&rows(&fitch("→E 4", "$0→E 4")));
    expect![[r#"
        These lines are in scope here.
        1: □(p → q) None
        2-7: □p … □q None
        goal: □p → □q None
    "#]]
    .assert_eq(&rows(&fitch("□p → □q    →I 2-7", "$0")));
    expect![[r#"
        This sequent is still to be proved.
        left: xRy None
        left: x: □p None
        right: y: p None
    "#]]
    .assert_eq(&rows("theorem t: □p ⊢ □p\n by sequents\n x: □p ⊢ x: □p  R□\n xRy, x: □p ⊢ y: p$0"));
}

#[test]
fn clicks_alone_prove_a_sequent() {
    let statements = [
        ("K: □(p ↔ q), ¬◇q ⊢ □¬p ∧ ⊤", 1),
        ("K: □(p ↔ q), ¬◇q ⊢ □¬p ∧ ⊤", 0),
        ("K4: []p |- [][][]p", 1),
        ("KB: p ⊢ □◇p", 0),
        ("KT: □p ⊢ p", 0),
        ("KD: ◇p\n  global p", 1),
        ("K: ◇p ⊢ □p\n  frame wRv & wRu -> v = u", 0),
    ];
    for (statement, start) in statements {
        let mut text = format!("exercise t in {statement}\r\n  by sequents\r\n");
        for click in 0..40 {
            let Some(branch) = open(&text).1.moves(query(0, false)) else { break };
            let closing = branch.moves.iter().find(|it| it.closes);
            // The rules for edges and successors come last, as they lose formulas or never end.
            let is_late = |it: &&crate::language::editor::OfferedMove| {
                it.prefix.is_empty() || (start == 1 && it.rule.contains(['□', '◇']))
            };
            let chosen = if click == 0 {
                branch.moves.get(start)
            } else {
                closing.or(branch.moves.iter().min_by_key(|it| (is_late(it), it.rule != "global")))
            };
            text = Edit::apply_all(&chosen.unwrap_or_else(|| panic!("{text}")).edits, &text);
        }
        assert!(is_strictly_certified(&text), "{text}");
    }
}

#[test]
fn hints_and_actions_write_what_the_checker_found() {
    let bare = "theorem t: p, p → q ⊢ q\n  by axioms\n  p  PR\n  p → q\n  q  MP$0\n";
    let (_, file, _) = open(bare);
    let hints = file.hints(Span::from(0..file.text().len()), Default::default());
    assert_eq!(Vec::from_iter(hints.iter().map(|hint| &*hint.label)), ["PR", "1, 2"]);
    expect![[r#"
        theorem t: p, p → q ⊢ q
          by axioms
          1. p  PR
          2. p → q  PR
          3. q  MP 1, 2
    "#]]
    .assert_eq(&after_action(bare, "Write every justification"));
    assert_eq!(
        after_action(
            &fitch(
                "5. | | p      □E 2\n  6. | | q      →E 4, 5",
                "4. | | p$0      □E 2\n  6. | | q      →E 4, 4"
            )
            .replace("→E 4, 4", "→E"),
            "Renumber"
        ),
        fitch("→E 4, 5", "→E")
    );
    let replaced =
        after_action("theorem t: □p → p$0\n  by axioms\n  1. □p → p  Taut\n", "Replace the proof");
    assert!(replaced.starts_with("countermodel") && is_strictly_certified(&replaced), "{replaced}");
}

#[test]
fn a_name_is_followed_into_derivations() {
    let text = "theorem id$0: p → p\n by axioms\n p → p\ntheorem t: q → q\n by axioms\n q → q  id";
    assert_eq!(renamed(text, "same").unwrap(), text.replace("$0", "").replace("id", "same"));
    assert_eq!(renamed(&fitch("| | q ", "| | q$0 "), "r").unwrap(), FITCH.replace('q', "r"));
    let (_, file, offset) = open(&fitch("□E 2", "□E $02"));
    assert_eq!(file.definitions(offset)[0].span.start as usize, FITCH.find("2. |").unwrap());
    assert_eq!(file.references(offset, 10, &Default::default()).unwrap().len(), 3);
    let folds =
        Vec::from_iter(file.folds(10).iter().map(|fold| FITCH[fold.span.range()].lines().count()));
    assert_eq!(folds, [10, 6, 4]);
}
