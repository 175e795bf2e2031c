//! `modalcert grade`, on a class's folder.

use std::fs;
use std::path::Path;

use crate::support::command::run;
use serde_json::{Value, json};

const SHEET: &str = "examples/class/sheet.tableau";
const CAREFUL: &str = include_str!("../../examples/class/submissions/careful.tableau");

fn results(line: &str) -> Vec<String> {
    let line: Value = serde_json::from_str(line).unwrap();
    let result = |exercise: &Value| exercise["result"].as_str().unwrap().to_owned();
    line["exercises"].as_array().unwrap().iter().map(result).collect()
}

#[test]
fn json_has_the_exercises_in_the_order_of_the_sheet() {
    let (status, output, _) = run("grade", &["--json", SHEET, "examples/class"], b"");
    let lines: Vec<&str> = output.lines().collect();
    assert_eq!((status, lines.len()), (0, 2), "{output}");
    assert_eq!(results(lines[0]), ["right"; 4]);
    assert_eq!(results(lines[1]), ["wrong", "unfinished", "right", "missing"]);
    let hasty: Value = serde_json::from_str(lines[1]).unwrap();
    let file = Path::new(hasty["file"].as_str().unwrap());
    assert_eq!(file, Path::new("examples/class/submissions/hasty.tableau"));
    assert_eq!(hasty["exercises"][3]["diagnostics"][0]["code"], "other-question");
    let error = &hasty["exercises"][0]["diagnostics"][0];
    assert_eq!((&error["code"], &error["line"]), (&json!("not-textbook"), &json!(8)));
}

#[test]
fn no_file_stops_the_rest() {
    let class = tempfile::tempdir().unwrap();
    let utf_16: Vec<u8> = "\u{feff}"
        .encode_utf16()
        .chain(CAREFUL.replace('\n', "\r\n").encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    let files: [(&str, &[u8], &str); 7] = [
        ("a.pdf", b"%PDF\0\xff", "missing"),
        ("b.tableau", &vec![b'('; 2 << 20], "missing"),
        ("c.txt", &utf_16, "right"),
        ("d.tableau", b"", "missing"),
        ("e.tableau", &[b"% caf\xe9\n", CAREFUL.as_bytes()].concat(), "right"),
        (
            "f.tableau",
            &format!("{CAREFUL}theorem x: {}", "(".repeat(100_000)).into_bytes(),
            "right",
        ),
        ("g/answers", CAREFUL.as_bytes(), "right"),
    ];
    fs::create_dir(class.path().join("g")).unwrap();
    for (name, bytes, _) in files {
        fs::write(class.path().join(name), bytes).unwrap();
    }
    let folder = class.path().to_str().unwrap();
    let (status, output, notes) = run("grade", &["--json", "--max-size", "1", SHEET, folder], b"");
    assert_eq!((status, output.lines().count()), (0, files.len()), "{output}{notes}");
    for (line, (name, _, expected)) in output.lines().zip(files) {
        assert_eq!(results(line), [expected; 4], "{name}");
    }
    let (status, table, notes) = run("grade", &["--max-size", "1", SHEET, folder], b"");
    assert_eq!((status, table.lines().count()), (0, 1 + files.len()));
    assert!(notes.contains("a.pdf was not graded: this file is a PDF"), "{notes}");
    assert!(
        notes.contains("b.tableau was not graded: this file was not read: the size limit"),
        "{notes}"
    );
}

#[test]
fn names_stay_text() {
    let class = tempfile::tempdir().unwrap();
    let student = class.path().join("ann.tableau");
    fs::write(&student, "exercise 1.10: p\n  W = {w}").unwrap();
    let sheet = "exercise \"=SUM(A1, \\\"\u{1b}[2J\\\")\": p\nexercise 1.10: p\n";
    let grade = |flags: &[&str]| {
        run("grade", &[flags, &["-", student.to_str().unwrap()]].concat(), sheet.as_bytes()).1
    };
    let csv = grade(&["--csv"]);
    assert!(
        csv.contains(r#"file,"'=SUM(A1, """#) && csv.contains(r#"[2J"")","'1.10",total"#),
        "{csv}"
    );
    assert!(csv.ends_with(",missing,right,1\n"), "{csv}");
    assert!(![csv, grade(&[]), grade(&["--json"])].concat().contains('\u{1b}'));
}

#[test]
fn a_sheet_or_a_path_that_cannot_be_used_is_refused() {
    let refusals = [
        ("exercise a: p ∧", "examples/class", "-:1:"),
        ("theorem a: p → p\n  _", "examples/class", "this sheet has no exercise"),
        ("exercise a: p\nexercise a: q", "examples/class", "an earlier exercise has this name"),
        ("exercise a in KT:\n  W = {w}\n  p at _", "examples/class", "KT is reflexive"),
        ("exercise a:", "examples/class", "this model has no world"),
        ("exercise a: p", "examples/no-class", "there is no file or folder examples/no-class"),
    ];
    for (sheet, path, expected) in refusals {
        let (status, output, errors) = run("grade", &["-", path], sheet.as_bytes());
        assert_eq!((status, &*output), (2, ""));
        assert!(errors.contains(expected), "{errors}");
    }
}

#[test]
fn check_tells_the_three_claims_apart() {
    let (status, output, _) = run("check", &["--json", "--strict", "-"], CAREFUL.as_bytes());
    let report: Value = serde_json::from_str(&output).unwrap();
    let claims = Value::from_iter(
        report["problems"].as_array().unwrap().iter().map(|it| it["claim"].clone()),
    );
    assert_eq!((status, claims), (0, json!([null, "invalid", "invalid", "model"])));
    for answer in ["model m:\n  W = {w}", "countermodel c: ⊥\n  open"] {
        assert_eq!(run("check", &["-"], answer.as_bytes()).0, 0);
        assert_eq!(run("check", &["--proves", "⊥", "-"], answer.as_bytes()).0, 1);
        assert_eq!(run("check", &["--logic", "S4", "-"], answer.as_bytes()).0, 1);
        assert_eq!(run("convert", &["--to", "lemmas", "-"], answer.as_bytes()).1, answer);
    }
}
