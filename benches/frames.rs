//! Runs `modalcert prove` on random formulas under frame conditions, one process each, and prints
//! how many it decides within a second.
//!
//!     cargo bench --bench frames

mod prover;

use std::error::Error;
use std::fs;
use std::time::Duration;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

const TIME_LIMIT: Duration = Duration::from_secs(1);
const FORMULAS: usize = 1000;
const MOST_SYMBOLS: usize = 20;

/// The flags of each class of frames, and the modalities of its formulas.
const CLASSES: [([&str; 2], &[&str]); 6] = [
    (["--logic", "S4.2"], &[""]),
    (["--logic", "S4.3"], &[""]),
    (["--logic", "tense"], &["F", "P"]),
    (["--frame", "wRv -> exists u. wRu & uRv"], &[""]),
    (["--frame", "wRv & wRu -> v = u"], &[""]),
    (["--frame", "w R_a v -> w R_b v"], &["a", "b"]),
];

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("formula.txt");
    println!("Target: 99% of the formulas are decided.\n");
    println!("| frames | valid | invalid | undecided | slowest |");
    println!("|---|--:|--:|--:|--:|");
    for (flags, modalities) in CLASSES {
        let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        let (mut valid, mut invalid, mut slowest) = (0, 0, Duration::ZERO);
        for _ in 0..FORMULAS {
            let symbols = MOST_SYMBOLS - below(MOST_SYMBOLS / 2, &mut random);
            let formula = formula(symbols, modalities, &mut random);
            fs::write(&file, &formula)?;
            match prover::answer(&file, &flags, TIME_LIMIT)? {
                Some(answer) => {
                    *(if answer.is_proof { &mut valid } else { &mut invalid }) += 1;
                    slowest = slowest.max(answer.time);
                }
                None => eprintln!("undecided: {formula}"),
            }
        }
        let (flags, undecided) = (flags.join(" "), FORMULAS - valid - invalid);
        println!("| `{flags}` | {valid} | {invalid} | {undecided} | {} ms |", slowest.as_millis());
    }
    Ok(())
}

fn below(bound: usize, random: &mut TestRng) -> usize {
    random.next_u32() as usize % bound
}

/// A formula over `p` and `q` with so many atoms and connectives. Brackets do not count.
fn formula(symbols: usize, modalities: &[&str], random: &mut TestRng) -> String {
    if symbols == 1 {
        return ["p", "q"][below(2, random)].to_owned();
    }
    if symbols > 2 && below(2, random) == 0 {
        let connective = ["∧", "∨", "→", "↔"][below(4, random)];
        let left = 1 + below(symbols - 2, random);
        let [a, b] = [left, symbols - 1 - left].map(|size| formula(size, modalities, random));
        return format!("({a} {connective} {b})");
    }
    let modality = modalities[below(modalities.len(), random)];
    let operator = match below(5, random) {
        0 => "¬".to_owned(),
        1 | 2 => format!("[{modality}]"),
        _ => format!("<{modality}>"),
    };
    operator + &formula(symbols - 1, modalities, random)
}
