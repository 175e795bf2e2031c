//! Whole runs of `modalcert check` on long proofs in the form that KSP prints.

use std::fs;
use std::process::Command;

use crate::median_milliseconds;

const RUNS: usize = 5;

/// Modus ponens over and over. With `is_boxed`, each implication has a box of its own, and a
/// conjunct that the proof leaves out.
fn chain(steps: usize, is_boxed: bool) -> (String, String) {
    let mut clauses = vec!["start => _t0 [ SNF ]".to_owned()];
    let mut add = |clause: String| {
        clauses.push(clause);
        clauses.len()
    };
    let mut conjuncts = vec![format!("[]p0 & <>~p{steps}")];
    let mut last = add("_t0 => box 1 p0 [ SNF ]".to_owned());
    if !is_boxed {
        conjuncts = vec![format!("p0 & ~p{steps} & {}", conjuncts[0])];
        last = add("true => ~_t0 | p0 [ SNF ]".to_owned());
    }
    for (from, to) in (0..steps).zip(1..) {
        if is_boxed {
            conjuncts.push(format!("[](q{to} & (p{from} -> p{to}))"));
            let inside = add(format!("true => ~_t{to} | p{to} | ~p{from} [ SNF ]"));
            let boxed = add(format!("_t0 => box 1 _t{to} [ SNF ]"));
            last = add(format!("_t0 => box 1 p{to} [ GEN1, {last}, {boxed}, {inside} ]"));
        } else {
            conjuncts.push(format!("(p{from} -> p{to})"));
            let given = add(format!("true => ~_t0 | p{to} | ~p{from} [ SNF ]"));
            last = add(format!("true => ~_t0 | p{to} [ LRES, {last}, {given} ]"));
        }
    }
    let denial = if is_boxed { "_t0 => ~box 1~" } else { "true => ~_t0 |" };
    let end = add(format!("{denial} ~p{steps} [ SNF ]"));
    add(format!("start => false [ IRES1, 1, {last}, {end} ]"));
    let lines =
        (1..).zip(clauses).map(|(number, clause)| format!(" (1,1) [{number},*]. {clause}\n"));
    (
        format!("sos(formulas).\n{}.\nend_of_list.\n", conjuncts.join(" &\n")),
        format!(" FOUND PROOF 1\n{} Unsatisfiable.\n", String::from_iter(lines)),
    )
}

fn time((problem, output): &(String, String)) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["problem.ksp", "output"].map(|name| folder.path().join(name));
    fs::write(&paths[0], problem).unwrap();
    fs::write(&paths[1], output).unwrap();
    median_milliseconds(RUNS, || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_modalcert"));
        let result = command.args(["check", "--proves-file"]).args(&paths).output().unwrap();
        assert!(result.status.success(), "{}", String::from_utf8_lossy(&result.stdout));
    })
}

pub fn proofs() {
    println!("\n| proof | size | time | against a tenth of it |\n|---|--:|--:|--:|");
    for (name, is_boxed) in [("implications", false), ("boxed implications", true)] {
        let [small, large] = [5000, 50_000].map(|steps| chain(steps, is_boxed));
        let [short, long] = [&small, &large].map(time);
        let size = large.1.len() as f64 / 1e6;
        println!("| 50,000 {name} | {size:.1} MB | {long:.0} ms | {:.0}× time |", long / short);
    }
}
