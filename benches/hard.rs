//! Runs `modalcert prove --evidence lemmas` on satisfiability problems, one process each, and
//! prints how many of each family it decides. It fails if an answer is wrong.
//!
//!     cargo bench --bench hard -- FOLDER…
//!
//! A folder has the problems and `answers.tsv`. After a line of headings, each line of that gives
//! a file, its logic, and `sat`, `unsat` or `unknown`.

mod prover;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;
use std::time::Duration;
use std::{env, fs};

const TIME_LIMIT: Duration = Duration::from_secs(3);

#[derive(Default)]
struct Score {
    problems: usize,
    models: usize,
    proofs: usize,
    slowest: Duration,
}

fn main() -> Result<(), Box<dyn Error>> {
    let folders: Vec<String> = env::args().skip(1).filter(|a| !a.starts_with("--")).collect();
    if folders.is_empty() {
        println!("skipped; usage: cargo bench --bench hard -- FOLDER…");
    }
    folders.iter().try_for_each(|folder| print_table(Path::new(folder)))
}

fn print_table(folder: &Path) -> Result<(), Box<dyn Error>> {
    let list = folder.join("answers.tsv");
    let text = fs::read_to_string(&list)
        .map_err(|error| format!("cannot read {}: {error}", list.display()))?;
    let (mut families, mut all) = (BTreeMap::<&str, Score>::new(), Score::default());
    let mut undecided = Vec::new();
    for (number, line) in (1..).zip(text.lines()).skip(1) {
        let [file, logic, expected @ ("sat" | "unsat" | "unknown"), ..] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            return Err(format!(
                "{}:{number}: expected a file, a logic and an answer",
                list.display()
            )
            .into());
        };
        let flags = ["--evidence", "lemmas", "--logic", logic];
        let answer = prover::answer(&folder.join(file), &flags, TIME_LIMIT)?;
        match &answer {
            None => undecided.push(file),
            Some(answer) if expected == if answer.is_proof { "sat" } else { "unsat" } => {
                return Err(format!("{file} is {expected}, but got the other answer").into());
            }
            Some(_) => {}
        }
        for score in [families.entry(family(file)).or_default(), &mut all] {
            score.add(answer.as_ref());
        }
    }
    println!("| family | problems | decided | by a model | by a proof | slowest |");
    println!("|---|--:|--:|--:|--:|--:|");
    families.iter().for_each(|(family, score)| score.print(&format!("`{family}`")));
    all.print("all");
    if !undecided.is_empty() {
        println!("\nUndecided: {}", undecided.join(" "));
    }
    println!();
    Ok(())
}

/// `3CNF` for `3CNF-07.intohylo`, and `ph_p` for `k45_ph_p.0005.ksp`, which starts with its logic.
fn family(file: &str) -> &str {
    let stem = file.split(['-', '.']).next().unwrap_or(file);
    stem.split_once('_').map_or(stem, |(_, class)| class)
}

impl Score {
    fn add(&mut self, answer: Option<&prover::Answer>) {
        self.problems += 1;
        if let Some(answer) = answer {
            *(if answer.is_proof { &mut self.proofs } else { &mut self.models }) += 1;
            self.slowest = self.slowest.max(answer.time);
        }
    }

    fn print(&self, name: &str) {
        let Score { problems, models, proofs, slowest } = self;
        let (decided, slowest) = (models + proofs, slowest.as_secs_f64());
        println!("| {name} | {problems} | {decided} | {models} | {proofs} | {slowest:.2} s |");
    }
}
