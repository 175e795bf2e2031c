//! Whole runs of `modalcert grade`, on a large class.

use std::fs;
use std::process::Command;

use crate::median_milliseconds;

const STUDENTS: usize = 300;
const EXERCISES: usize = 10;
const RUNS: usize = 11;

/// The exercises of an example, over and over with a number after each name.
fn repeated(example: &str) -> String {
    let exercises = example.split("exercise ").skip(1).cycle().take(EXERCISES);
    let numbered = |(number, exercise): (usize, &str)| {
        let (_, rest) = exercise.rsplit_once(" in ").unwrap();
        format!("exercise e{number} in {rest}")
    };
    exercises.enumerate().map(numbered).collect()
}

pub fn class() {
    let folder = tempfile::tempdir().unwrap();
    let (sheet, submissions) = (folder.path().join("sheet.tableau"), folder.path().join("class"));
    fs::write(&sheet, repeated(include_str!("../../examples/class/sheet.tableau"))).unwrap();
    fs::create_dir(&submissions).unwrap();
    let right = repeated(include_str!("../../examples/class/submissions/careful.tableau"));
    let wrong = right.replace("1.1: ¬q", "1.1: q").replace("at {v}", "at {w}");
    for student in 0..STUDENTS {
        let answers = if student % 2 == 0 { &right } else { &wrong };
        fs::write(submissions.join(format!("{student}.tableau")), answers).unwrap();
    }
    let time = median_milliseconds(RUNS, || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_modalcert"));
        let output =
            command.args(["grade", "--csv"]).args([&sheet, &submissions]).output().unwrap();
        let table = String::from_utf8(output.stdout).unwrap();
        assert_eq!(table.matches(",10\n").count(), STUDENTS / 2, "{table}");
        assert_eq!(table.matches(",5\n").count(), STUDENTS / 2, "{table}");
    });
    println!("\n| class | time | target |\n|---|--:|--:|");
    println!("| {STUDENTS} students, {EXERCISES} exercises each | {time:.0} ms | 1000 ms |");
}
