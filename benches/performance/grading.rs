//! Whole runs of `modalcert grade`, on a large class.

use std::fs;
use std::io::Write;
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
    let (archive, feedback) = (folder.path().join("class.zip"), folder.path().join("feedback"));
    let mut zip = zip::ZipWriter::new(fs::File::create(&archive).unwrap());
    for student in 0..STUDENTS {
        let answers = if student % 2 == 0 { &right } else { &wrong };
        fs::write(submissions.join(format!("{student}.tableau")), answers).unwrap();
        let name = format!("Student_{student}_assignsubmission_file/answers.txt");
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(format!("Week 4\n{answers}Thank you\n").as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    let with_feedback = median_milliseconds(RUNS, || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_modalcert"));
        command.args(["grade", "--gradebook", "--feedback"]).args([&feedback, &sheet, &archive]);
        let table = String::from_utf8(command.output().unwrap().stdout).unwrap();
        assert_eq!(table.matches(",10,\"").count(), STUDENTS / 2, "{table}");
        assert_eq!(fs::read_dir(&feedback).unwrap().count(), STUDENTS);
    });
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
    println!("| the same from a zip, with feedback | {with_feedback:.0} ms | 3000 ms |");
}
