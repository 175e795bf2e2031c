//! Whole runs of `modalcert check`.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use serde_json::json;
use wait4::Wait4;

use crate::milliseconds;
use crate::support::documents::{derivation, lemmas, tableau};
use crate::support::large::{certificate, in_users_format};

/// Each family, its size, and the target in milliseconds.
const INPUTS: [(&str, usize, u32); 8] = [
    ("wide", 1, 3),
    ("wide", 1024, 35),
    ("wide", 8192, 300),
    ("long", 100_000, 400),
    ("wide-simp", 8192, 500),
    ("alternating", 10_000, 100),
    ("decoys", 10_000, 50),
    ("pigeons", 7, 2000),
];
const OWN: &str = env!("CARGO_BIN_EXE_modalcert");
const RUNS: usize = 11;
const WARM_UP: Duration = Duration::from_secs(1);

/// Prints the median time, the peak memory and the exit status of `check`, for each pair of a
/// program and a file. They take turns, so that a change in the machine's speed affects them alike. It is a process of its
/// own because a child's peak memory starts from its parent's.
pub fn measure(arguments: &[String]) {
    let (files, _) = arguments.as_chunks::<2>();
    let run = |[program, file]: &[String; 2]| {
        let started = Instant::now();
        let mut command = Command::new(program);
        let usage = command
            .args(["check", file])
            .stdout(Stdio::null())
            .spawn()
            .and_then(|child| child.wait4())
            .unwrap();
        (started.elapsed(), usage.rusage.maxrss, usage.status.code())
    };
    let round = |_| files.iter().map(run).collect::<Vec<_>>();
    // On a virtual machine, the first runs after a pause pay for memory that the host took back.
    let warming = Instant::now();
    (0..).take_while(|_| warming.elapsed() < WARM_UP).for_each(|nth| _ = round(nth));
    let mut rounds: Vec<_> = (0..RUNS).map(round).collect();
    for file in 0..files.len() {
        rounds.sort_by_key(|round| round[file]);
        let (time, memory, status) = rounds[RUNS / 2][file];
        println!("{}", json!([milliseconds(time), memory as f64 / f64::from(1 << 20), status]));
    }
}

/// For each text: the size in bytes, the time in milliseconds and the peak memory in MiB.
fn checked<const N: usize>(texts: [String; N], is_broken: bool) -> [[f64; 3]; N] {
    checked_by([OWN; N], texts, is_broken)
}

fn checked_by<const N: usize>(
    programs: [&str; N],
    texts: [String; N],
    is_broken: bool,
) -> [[f64; 3]; N] {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env::current_exe().unwrap());
    command.arg("--measure");
    for (number, text) in texts.iter().enumerate() {
        let file = folder.path().join(number.to_string());
        fs::write(&file, text).unwrap();
        command.arg(programs[number]).arg(file);
    }
    let output = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let mut lines = output.lines();
    texts.map(|text| {
        let (time, memory, status): (f64, f64, i32) =
            serde_json::from_str(lines.next().unwrap()).unwrap();
        assert_eq!(status, i32::from(is_broken), "the exit status for {text:.120}");
        [text.len() as f64, time, memory]
    })
}

/// The figures of [`checked`] for `whole`, and how they compare with those for a tenth of it.
fn with_growth(whole: String, tenth: String) -> ([f64; 3], String) {
    let [large, small] = checked([whole, tenth], false);
    let [size, time, memory] = [0, 1, 2].map(|figure| large[figure] / small[figure]);
    (large, format!("{size:.0}× bytes, {time:.0}× time, {memory:.0}× memory"))
}

pub fn certificates() {
    println!("\n| input | size | time | target | memory | broken | against a tenth of it |");
    println!("|---|--:|--:|--:|--:|--:|---|");
    for (family, n, target) in INPUTS {
        let [[_, broken, _]] = checked([certificate(family, n, true)], true);
        let sound = certificate(family, n, false);
        let ([size, time, memory], growth) = match n > 100 {
            true => with_growth(sound, certificate(family, n / 10, false)),
            false => (checked([sound], false)[0], String::new()),
        };
        let size = size / 1000.0;
        println!(
            "| {family} {n} | {size:.1} kB | {time:.1} ms | {target} ms | {memory:.0} MiB | {broken:.1} ms | {growth} |"
        );
    }
    println!("\nTarget: a broken input takes at most twice as long.");
}

/// The same decide trees in a user's format and in the built-in one.
pub fn specified() {
    println!(
        "\n| 100,000 steps | time | built in | ratio | memory | broken | against a tenth of it |"
    );
    println!("|---|--:|--:|--:|--:|--:|---|");
    for (family, n) in [("wide", 11_112), ("long", 100_000), ("alternating", 50_000)] {
        let sound = in_users_format(family, n, false);
        let (_, growth) = with_growth(sound.clone(), in_users_format(family, n / 10, false));
        let [[_, time, memory], [_, built_in, _]] =
            checked([sound, certificate(family, n, false)], false);
        let [[_, broken, _]] = checked([in_users_format(family, n, true)], true);
        let ratio = time / built_in;
        println!(
            "| {family} {n} | {time:.0} ms | {built_in:.0} ms | {ratio:.1} | {memory:.0} MiB | {broken:.0} ms | {growth} |"
        );
    }
    println!("\nTargets: a ratio of at most 10, and time that grows as the bytes do.");
}

pub fn documents() {
    const LINES: usize = 100_000;
    println!("\n| document | size | time | speed | target | memory | against a tenth of it |");
    println!("|---|--:|--:|--:|--:|--:|---|");
    let row = |name: &str, target: &str, lines: usize, text: &dyn Fn(usize) -> String| {
        let ([size, time, memory], growth) = with_growth(text(lines), text(lines / 10));
        let (size, speed) = (size / 1000.0, size / 1000.0 / time);
        println!(
            "| {name}, {lines} lines | {size:.1} kB | {time:.1} ms | {speed:.1} MB/s | {target} | {memory:.0} MiB | {growth} |"
        );
    };
    for family in ["chain", "worlds", "edges", "path", "splits"] {
        for (has_citations, how) in [(true, "with"), (false, "without")] {
            let name = format!("{family} {how} citations");
            row(&name, "500 ms", LINES, &|lines| tableau(family, lines, has_citations));
        }
    }
    row("lemmas", "10 MB/s", 4 * LINES, &lemmas);
    println!(
        "\nTargets: ten times the lines take at most fifteen times as long, and `edges` at most twice as long as `worlds`."
    );
}

/// Each style, beside two tableaux of as many lines: one with the shortest formulas, and one that
/// proves copies of axiom K, as most of these derivations do.
pub fn derivations() {
    const LINES: usize = 100_000;
    println!(
        "\n| 100,000 lines | size | time | memory | against `worlds` | against `splits` | against a tenth of it |"
    );
    println!("|---|--:|--:|--:|--:|--:|---|");
    for family in ["axioms", "deduction", "sequents", "labelled"] {
        for (has_reasons, how) in [(true, "with"), (false, "without")] {
            let text = derivation(family, LINES, has_reasons);
            let (_, growth) =
                with_growth(text.clone(), derivation(family, LINES / 10, has_reasons));
            let [worlds, splits] = ["worlds", "splits"].map(|it| tableau(it, LINES, has_reasons));
            let [[size, time, memory], [_, worlds, _], [_, splits, _]] =
                checked([text, worlds, splits], false);
            let (size, worlds, splits) = (size / 1e6, time / worlds, time / splits);
            println!(
                "| {family} {how} justifications | {size:.1} MB | {time:.0} ms | {memory:.0} MiB | {worlds:.1} | {splits:.1} | {growth} |"
            );
        }
    }
    println!("\nTargets: a ratio of at most 2, and time that grows as the bytes do.");
}

const PAIR_HEADING: &str = "| time | beside | ratio | target |\n|---|--:|--:|--:|---|";

fn print_pair(name: &str, [[_, time, _], [_, beside, _]]: [[f64; 3]; 2], target: f64) {
    let (ratio, mark) = (time / beside, if time / beside > target { ", missed" } else { "" });
    println!("| {name} | {time:.0} ms | {beside:.0} ms | {ratio:.2} | {target}{mark} |");
}

/// Inputs that should take about as long as a simpler twin.
pub fn twins() {
    const DIAMONDS: usize = 20_000;
    const WORLDS: usize = 30_000;
    let diamonds = |keyword: &str| {
        let stated = Vec::from_iter((0..DIAMONDS).map(|k| format!("◇p{k}"))).join(", ");
        let lines = (0..DIAMONDS).map(|k| format!("  ◇p{k}, 0\n  0r{0}\n  p{k}, {0}\n", k + 1));
        format!("{keyword} t: {stated} ⊢ ⊤\n  ¬⊤, 0\n{}  ×\n", String::from_iter(lines))
    };
    let ring = |edge: &str| {
        let worlds = (0..WORLDS).map(|k| format!("  w{k}: sees w{}\n", (k + 1) % WORLDS));
        format!("countermodel t: p\n  frame exists v. {edge}\n{}", String::from_iter(worlds))
    };
    println!("\n| input {PAIR_HEADING}");
    let pair = checked(["exercise", "theorem"].map(diamonds), false);
    print_pair("an exercise with 20,000 diamonds, beside the theorem", pair, 2.0);
    let pair = checked(["vRw", "wRv"].map(ring), false);
    print_pair("`exists v. vRw` on 30,000 worlds, beside `wRv`", pair, 2.0);
}

/// Prefix tableaux, beside the program that `MODALCERT_BASELINE` names.
pub fn baseline() {
    let Ok(other) = env::var("MODALCERT_BASELINE") else {
        return println!("\nSkipped: MODALCERT_BASELINE names no other build to compare with.");
    };
    println!("\n| 100000 lines {PAIR_HEADING}");
    for family in ["chain", "worlds", "splits"] {
        let text = tableau(family, 100_000, true);
        print_pair(family, checked_by([OWN, &other], [text.clone(), text], false), 0.5);
    }
    println!("\nThe target is for a build of 8535a95.");
}
