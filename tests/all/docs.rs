//! Runs the examples in the manual, and compares the results with what it shows.
//! `UPDATE_EXPECT=1` writes the results into it.
//!
//! Each page is run from top to bottom, in a folder that starts with a copy of `examples/`:
//! - a block marked `prolog NAME`, `tableau NAME` or `tptp NAME` is saved as that file;
//! - in a `console` block, each `$` line is run by `sh`, and the lines after it are its output;
//! - a `text message` block is the message, with its heading's code, for the example above.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use serde_json::Value;

fn shell(folder: &Path, command: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_modalcert")).parent().unwrap().to_owned();
    let path = env::join_paths(
        [binaries].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap())),
    )
    .unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env("PATH", path)
        .env("CHECKOUT", env!("CARGO_MANIFEST_DIR"))
        .env("NO_COLOR", "1")
        .output();
    let lines = String::from_utf8(output.unwrap().stdout).unwrap();
    lines.trim_end().lines().map(|line| line.trim_end().to_owned() + "\n").collect()
}

/// A first line `% modalcert check FLAGS` says how to check the example.
fn message(folder: &Path, example: &str, code: &str) -> String {
    fs::write(folder.join("example.mcert"), example).unwrap();
    let command = example
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("% "))
        .unwrap_or("modalcert check");
    let report: Value =
        serde_json::from_str(&shell(folder, &format!("{command} --json example.mcert"))).unwrap();
    let found = report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .find(|diagnostic| diagnostic["code"] == code);
    let found = found.unwrap_or_else(|| panic!("the example for {code} gets {report}"));
    format!("{}:{}: {}\n", found["line"], found["column"], found["message"].as_str().unwrap())
}

/// The page with today's results, and how many examples were run.
fn rerun(page: &str) -> (String, usize) {
    let folder = tempfile::tempdir().unwrap();
    shell(folder.path(), r#"cp -R "$CHECKOUT/examples" ."#);
    let (mut result, mut runs, mut heading, mut example) = (String::new(), 0, "", String::new());
    let mut lines = page.split_inclusive('\n');
    while let Some(line) = lines.next() {
        result += line;
        heading = line.strip_prefix("### ").map_or(heading, str::trim);
        let Some(kind) = line.strip_prefix("```") else { continue };
        let mut block: String =
            lines.by_ref().take_while(|line| !line.starts_with("```")).collect();
        match kind.split_whitespace().collect::<Vec<_>>()[..] {
            ["prolog" | "tableau"] => example.clone_from(&block),
            ["prolog" | "tableau" | "tptp", name] => {
                fs::write(folder.path().join(name), &block).unwrap()
            }
            ["console"] => {
                let commands = block.lines().filter_map(|line| line.strip_prefix("$ "));
                block = commands
                    .map(|command| format!("$ {command}\n{}", shell(folder.path(), command)))
                    .collect();
                runs += 1;
            }
            ["text", "message"] => {
                (block, runs) = (message(folder.path(), &example, heading), runs + 1)
            }
            _ => {}
        }
        result += &(block + "```\n");
    }
    (result, runs)
}

#[test]
fn the_manual_shows_what_the_product_does() {
    let pages = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let mut runs = 0;
    for path in pages
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain(["README.md".into()])
    {
        let (result, count) = rerun(&fs::read_to_string(&path).unwrap());
        expect_test::expect_file![Path::new(env!("CARGO_MANIFEST_DIR")).join(&path)]
            .assert_eq(&result);
        runs += count;
    }
    assert!(runs > 55, "only {runs} examples were run");
}
