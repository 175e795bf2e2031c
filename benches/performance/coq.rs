//! The checker that is extracted from Coq, against `modalcert check`, on proofs about pigeons.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::median_milliseconds;
use crate::support::command::run;
use crate::support::path_in;

/// That so many pigeons do not fit in one hole fewer.
fn pigeons(count: usize) -> String {
    let holes = || 1..count;
    let housed = (0..count)
        .map(|pigeon| Vec::from_iter(holes().map(|hole| format!("p{pigeon}_{hole}"))).join(" | "));
    let pairs = (0..count).flat_map(|one| (0..one).map(move |other| (one, other)));
    let apart = pairs.flat_map(|(one, other)| {
        holes().map(move |hole| format!("~p{one}_{hole} | ~p{other}_{hole}"))
    });
    format!("~(({}))", Vec::from_iter(housed.chain(apart)).join(") & ("))
}

fn time(program: &Path, arguments: &[&OsStr]) -> f64 {
    median_milliseconds(5, || {
        assert!(Command::new(program).args(arguments).output().unwrap().status.success())
    })
}

pub fn extracted_checker() {
    let Some(checker) = path_in("MODALCERT_CHECK_TRACE") else { return };
    let folder = tempfile::tempdir().unwrap();
    let [proof, trace] = ["proof.tableau", "proof.trace"].map(|name| folder.path().join(name));
    println!("\nTarget: a ratio of at most 20.");
    println!("\n| pigeons | lemmas | trace | `modalcert check` | extracted checker | ratio |");
    println!("|--:|--:|--:|--:|--:|--:|");
    for count in 7..=9 {
        let (_, lemmas, _) = run("prove", &["--evidence", "lemmas", &pigeons(count)], b"");
        fs::write(&proof, &lemmas).unwrap();
        let (_, traced, _) = run("convert", &["--to", "trace", proof.to_str().unwrap()], b"");
        fs::write(&trace, &traced).unwrap();
        let ours =
            time(Path::new(env!("CARGO_BIN_EXE_modalcert")), &["check".as_ref(), proof.as_ref()]);
        let theirs = time(&checker, &[trace.as_ref()]);
        let [lemmas, traced] = [lemmas, traced].map(|text| text.len() as f64 / 1e6);
        println!(
            "| {count} | {lemmas:.1} MB | {traced:.1} MB | {ours:.0} ms | {theirs:.0} ms | {:.1} |",
            theirs / ours
        );
    }
}
