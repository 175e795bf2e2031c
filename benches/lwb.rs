//! Runs `modalcert prove` on the LWB benchmark, one process an instance, and prints a table for
//! each logic. It fails if an answer is wrong.
//!
//!     cargo bench --bench lwb -- [--lemmas] FOLDER [PREFIX…]
//!
//! The folder holds files such as `k_dum_p.txt` (valid) and `s4_grz_n.txt` (not valid). The
//! evidence is detailed, unless `--lemmas` is given.

mod prover;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;
use std::time::Duration;
use std::{env, fs};

const TIME_LIMIT: Duration = Duration::from_secs(10);
/// Instances get harder, so after this many failures the rest of a class counts as failed.
const FAILURES_ALLOWED: usize = 2;

#[derive(Default)]
struct Score {
    decided: usize,
    instances: usize,
    slowest: Duration,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).filter(|a| !a.starts_with("--")).collect();
    let Some((folder, prefixes)) = arguments.split_first() else {
        println!("skipped; usage: cargo bench --bench lwb -- [--lemmas] FOLDER [PREFIX…]");
        return Ok(());
    };
    let evidence = if env::args().any(|a| a == "--lemmas") { "lemmas" } else { "detailed" };
    let mut logics: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("cannot read {folder}: {error}"))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let is_wanted = prefixes.is_empty() || prefixes.iter().any(|p| name.starts_with(p));
        let parts = name.strip_suffix("_p.txt").and_then(|stem| stem.split_once('_'));
        if let (true, Some((logic, class))) = (is_wanted, parts) {
            logics.entry(logic.to_owned()).or_default().push(class.to_owned());
        }
    }
    if logics.is_empty() {
        return Err(format!("{folder} has no such LWB file").into());
    }
    for (logic, mut classes) in logics {
        classes.sort();
        print_table(Path::new(folder), &logic, &classes, evidence)?;
    }
    Ok(())
}

fn print_table(
    folder: &Path,
    logic: &str,
    classes: &[String],
    evidence: &str,
) -> Result<(), Box<dyn Error>> {
    println!("| {} | `_p` certified | slowest | `_n` refuted | slowest |", logic.to_uppercase());
    println!("|---|--:|--:|--:|--:|");
    let mut totals = [(0, 0); 2];
    for class in classes {
        print!("| `{class}` |");
        for ((suffix, is_valid), total) in [("p", true), ("n", false)].into_iter().zip(&mut totals)
        {
            let file = folder.join(format!("{logic}_{class}_{suffix}.txt"));
            let score = run(&file, logic, evidence, is_valid)?;
            print!(" {} | {:.2} s |", score.decided, score.slowest.as_secs_f64());
            *total = (total.0 + score.decided, total.1 + score.instances);
        }
        println!();
    }
    let [(proved, valid), (refuted, invalid)] = totals;
    println!("| all | **{proved}** of {valid} | | **{refuted}** of {invalid} | |\n");
    Ok(())
}

fn run(file: &Path, logic: &str, evidence: &str, is_valid: bool) -> Result<Score, Box<dyn Error>> {
    let text = fs::read_to_string(file)?;
    let numbers: Vec<_> = text.lines().filter_map(|line| Some(line.split_once(':')?.0)).collect();
    let (mut score, mut failures) = (Score { instances: numbers.len(), ..Score::default() }, 0);
    for number in numbers {
        let flags = ["--logic", logic, "--evidence", evidence, "--instance", number];
        match prover::answer(file, &flags, TIME_LIMIT)? {
            Some(answer) if answer.is_proof == is_valid => {
                score.decided += 1;
                score.slowest = score.slowest.max(answer.time);
            }
            Some(_) => {
                return Err(format!("{}, instance {number}: wrong answer", file.display()).into());
            }
            None => failures += 1,
        }
        if failures == FAILURES_ALLOWED {
            break;
        }
    }
    Ok(score)
}
