//! A teacher's round through the real binary: `solve`, `handout`, `render` and `grade`.

use std::fs;

use expect_test::expect;

use crate::support;
use crate::support::command::run;

const SHEET: &str = "examples/course/sheet.tableau";

#[track_caller]
fn printed(command: &str, arguments: &[&str], input: &str) -> String {
    let (status, output, errors) = run(command, arguments, input.as_bytes());
    assert_eq!(status, 0, "{errors}");
    output
}

#[test]
fn the_key_gets_every_point_and_the_handout_none() {
    let key = printed("solve", &[SHEET], "");
    let handout = printed("handout", &["-"], &key);
    assert_eq!(handout, printed("handout", &[SHEET], ""));
    assert!(!handout.contains("¬◇"), "{handout}");
    printed("check", &["--strict", "-"], &key);
    assert_eq!(printed("fmt", &["-"], &key), key);

    let class = tempfile::tempdir().unwrap();
    let (folder, feedback) = (class.path().to_str().unwrap(), class.path().join("feedback"));
    fs::write(class.path().join("ann.tableau"), &key).unwrap();
    fs::write(class.path().join("bob.tableau"), &handout).unwrap();
    // The second time, the folder has the feedback too.
    for _ in 0..2 {
        let arguments = ["--gradebook", "--feedback", feedback.to_str().unwrap(), SHEET, folder];
        let gradebook = printed("grade", &arguments, "");
        assert!(
            gradebook.ends_with("total,notes\nann,,1,2,2,2,3,2,12,\nbob,,0,0,0,0,0,0,0,\n"),
            "{gradebook}"
        );
    }
    let page = fs::read_to_string(feedback.join("ann.html")).unwrap();
    assert!(page.contains("12 of 12") && page.matches("<svg").count() == 5, "{page}");
    assert!(!fs::read_to_string(feedback.join("bob.html")).unwrap().contains("¬◇"));
}

#[test]
fn a_handout_is_drawn_as_a_problem_sheet_and_a_solved_one_as_its_key() {
    let drawn =
        |command| printed("render", &["--to", "text", "-"], &printed(command, &[SHEET], ""));
    expect![[r#"
        rain
        In KT; 1 point. Symbolise “It cannot be both raining (r) and dry (d)”.

        seriality
        In KD; 2 points. Prove or refute this. It needs citations.
        □p → ◇p

        no 4 in T
        In KT; 2 points. Prove or refute this. It needs a model and at most 3 worlds.
        □p → □□p

        contingent
        In KT; 2 points. Give a model in which these hold.
        w ⊨ ◇p ∧ ◇¬p
        M ⊭ p → □p

        evaluate
        In K; 3 points. Fill the holes.
        w ? □p → p
        v ? ◇□p
        □p ∧ ¬p at _

        w {} → v
        v {p} → v

        B from T and 5
        In KT5; 2 points. Prove this by axioms.
        p → □◇p
    "#]]
    .assert_eq(&drawn("handout"));
    let key = drawn("solve");
    assert!(
        key.contains("In KD; 2 points.")
            && key.contains("×   (4, 5)")
            && key.contains("\n¬◇(r ∧ d)\n"),
        "{key}"
    );
}

#[test]
fn the_notes_have_exercises_of_the_handout() {
    let (notes, handout) =
        (include_str!("../../examples/course/notes.md"), printed("handout", &[SHEET], ""));
    let blocks = Vec::from_iter(
        notes.split("``` modalcert\n").skip(1).map(|it| it.split("```").next().unwrap()),
    );
    assert!(blocks.len() == 3 && blocks.iter().all(|block| handout.contains(block)), "{blocks:?}");
}

#[test]
fn what_cannot_be_solved_or_read_is_said() {
    let (status, text, errors) =
        run("solve", &["-"], "exercise a: p\n  by axioms\nexercise b: p\n".as_bytes());
    assert!(
        status == 1
            && text.contains("W = {w}")
            && errors.contains("for \"a\": its statement is not valid"),
        "{errors}"
    );
    let (status, text, errors) =
        run("handout", &["-"], "exercise a: \"rain\"\n  kye r\n".as_bytes());
    assert!(status == 2 && text.is_empty() && errors.contains("-:2:3"), "{errors}");

    let folder = tempfile::tempdir().unwrap();
    let zip = folder.path().join("class.zip");
    fs::write(&zip, b"PK\x03\x04 and then nothing").unwrap();
    let (status, output, errors) = run("grade", &[SHEET, zip.to_str().unwrap()], b"");
    assert!(
        status == 2 && output.is_empty() && errors.contains("class.zip is damaged"),
        "{errors}"
    );
}

#[test]
fn a_symbolised_sentence_proves_no_statement() {
    let text = "exercise a: \"rain\"\n  key r\n  answer ¬¬r\n";
    assert!(printed("check", &["-"], text).contains("in K: r ↔ ¬¬r"));
    assert_eq!(run("check", &["--proves", "⊥", "-"], text.as_bytes()).0, 1);
    assert!(!printed("convert", &["--to", "coq", "-"], text).contains("\nTheorem a :"));
}

#[test]
fn the_corpus_of_hand_ins_is_right() {
    let Some(folder) = support::corpus().map(|corpus| corpus.join("hand-ins")) else { return };
    let sheet = folder.join("sheet.tableau");
    let table = printed("grade", &["--csv", sheet.to_str().unwrap(), folder.to_str().unwrap()], "");
    assert!(
        table.lines().count() > 9
            && table.lines().skip(1).all(|row| row.ends_with(",right,right,2")),
        "{table}"
    );
}
