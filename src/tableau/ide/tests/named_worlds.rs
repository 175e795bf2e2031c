//! Every feature keeps the author's way of naming worlds.

use expect_test::expect;

use super::{after_action, check_hover, is_strictly_certified, open, query, renamed};
use crate::base::{Cancel, Edit, Limits, Span};
use crate::picture::Room;
use crate::picture::{Picture, text_document};

const PRIEST: &str = "\
theorem t in K4: □p ⊢ □□p
  1. □p, 0
  2. ¬□□p, 0
  3. 0r1
  4. ¬□p, 1
  5. 1r2
  6. ¬p, 2
  7. 0r2
  8. p, 2
  ×
";

#[test]
fn hover_and_hints_explain_edges() {
    check_hover(
        &PRIEST.replace("0r2", "0$0r2"),
        expect![[r#"
        0r2

        An edge that holds since the logic is transitive, by the rule 4
        from 3. 0r1
        from 5. 1r2"#]],
    );
    check_hover(
        &PRIEST.replace("8. p", "8. $0p"),
        expect![[r#"
        p, 2

        What a box gives to an accessible world, by the rule □
        from 1. □p, 0
        from 7. 0r2

        Index: bind (lind eind) (lind (rind eind))"#]],
    );
    let hints = open(PRIEST).1.hints(Span::from(0..PRIEST.len()), Default::default());
    let edits: Vec<Edit> = hints.into_iter().filter_map(|hint| hint.edit).collect();
    let cited = Edit::apply_all(&edits, PRIEST);
    expect![[r#"
        theorem t in K4: □p ⊢ □□p
          1. □p, 0
          2. ¬□□p, 0
          3. 0r1  (2)
          4. ¬□p, 1  (2)
          5. 1r2  (4)
          6. ¬p, 2  (4)
          7. 0r2  (3, 5)
          8. p, 2  (1, 7)
          × 6, 8
    "#]]
    .assert_eq(&cited);
    assert!(is_strictly_certified(&cited));
}

#[test]
fn a_world_is_renamed_in_its_lines_and_edges() {
    let text = "theorem t: ◇p ⊢ ◇p\n  wRv\n  p ($0v)\n  ¬p (v)\n  ×\n";
    let expected = "theorem t: ◇p ⊢ ◇p\n  wRt1\n  p (t1)\n  ¬p (t1)\n  ×\n";
    assert_eq!(renamed(text, "t1").as_deref(), Ok(expected));
    assert!(is_strictly_certified(&renamed(text, "Rome").unwrap()));
    assert!(renamed(text, "w").is_err() && renamed(text, "a b").is_err());
}

#[test]
fn a_hole_is_filled_with_the_authors_worlds_and_edges() {
    let filled = |rows: &str| {
        let text = after_action(&format!("theorem t in S4.2: ◇□p ⊢ □◇p\n{rows}  $0_\n"), "Fill");
        assert!(is_strictly_certified(&text), "{text}");
        text
    };
    expect![[r#"
        theorem t in S4.2: ◇□p ⊢ □◇p
          ◇□p, 0
          0r1
          □p, 1
          ¬□◇p, 0
          0r2
          ¬◇p, 2
          2r3
          1r3
          ¬p, 3
          p, 3
          ×
    "#]]
    .assert_eq(&filled("  ◇□p, 0\n  0r1\n  □p, 1\n"));
    expect![[r#"
        theorem t in S4.2: ◇□p ⊢ □◇p
          1. ◇□p (s) (Ass.)
          2. sRt (1)
          3. □p (t) (1)
          4. ¬□◇p (s)
          5. sRv  (4)
          6. ¬◇p (v)  (4)
          7. vRu  (2, 5)
          8. tRu  (2, 5)
          9. ¬p (u)  (6)
          10. p (u)  (3)
          × 9, 10
    "#]]
    .assert_eq(&filled("  1. ◇□p (s) (Ass.)\n  2. sRt (1)\n  3. □p (t) (1)\n"));
    expect![[r#"
        theorem t in S4.2: ◇□p ⊢ □◇p
          1. 1.1: □p
          2. 1: ¬□◇p
          3. 1 R 1.2  from 2
          4. 1.2: ¬◇p  from 2
          5. 1.2 R 1.2.1  from 3
          6. 1.1 R 1.2.1  from 3
          7. 1.2.1: ¬p  from 4
          8. 1.2.1: p  from 1
          × 7, 8
    "#]]
    .assert_eq(&filled("  1. 1.1: □p\n"));
}

#[test]
fn moves_and_completions_offer_edges() {
    let text = "theorem t in S4.3: ◇p, ◇q ⊢ r\n  0r1\n  p, 1\n  0r2\n  q, 2\n  $0_\n";
    let (_, file, offset) = open(text);
    let moves = file.moves(query(offset, false)).unwrap().moves;
    expect![[r#"
        0r2  frame
        0r0  T
        1r1  T
        2r2  T
    "#]]
    .assert_eq(
        &moves.iter().map(|one| format!("{}  {}\n", one.line, one.rule)).collect::<String>(),
    );

    let (_, file, offset) = open("theorem t in tense: <P>p ⊢ q\n  <P>p, 0\n  $0");
    let items = file.completions(offset, Default::default()).unwrap().items;
    expect![[r#"
        ¬q, 0
          |
        1 < 0
          p, 1
          |
    "#]]
    .assert_eq(&items.iter().map(|one| one.pieces.join("|") + "\n").collect::<String>());
}

#[test]
fn the_picture_has_the_authors_notation() {
    let (mut source, file, _) = open(PRIEST);
    let analysis = source.job().run(Limits::default(), Default::default(), &Cancel::default());
    let tree = file.picture(Some(&*analysis), query(0, false), Room::of_steps(100)).unwrap().tree;
    let (title, caption, tableau) = (tree.title, tree.caption, tree.tableau);
    let picture = Picture { statements: Vec::new(), title, caption, tableau, countermodel: None };
    expect![[r#"
        t
        Tableau of 8 lines

        1  □p, 0   (premise)
        2  ¬□□p, 0   (assumed)
        3  0r1   (¬□ 2)
        4  ¬□p, 1   (¬□ 2, 3)
        5  1r2   (¬□ 4)
        6  ¬p, 2   (¬□ 4, 5)
        7  0r2   (4 3, 5)
        8  p, 2   (□ 1, 7)
           ×   (6, 8)
    "#]]
    .assert_eq(&text_document(&[picture]));
}
