//! Measures the command line and the server on large inputs, and prints the tables of
//! `docs/performance.md`.
//!
//!     cargo bench --bench performance [-- cli | specified | documents | derivations | twins | baseline | grading | ksp | coq | editor | keystrokes | busy]

mod command_line;
mod coq;
mod editor;
mod grading;
mod ksp;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::env;
use std::time::{Duration, Instant};

const TABLES: [(&str, fn()); 12] = [
    ("cli", command_line::certificates),
    ("specified", command_line::specified),
    ("documents", command_line::documents),
    ("derivations", command_line::derivations),
    ("twins", command_line::twins),
    ("baseline", command_line::baseline),
    ("grading", grading::class),
    ("ksp", ksp::proofs),
    ("coq", coq::extracted_checker),
    ("editor", editor::requests),
    ("keystrokes", editor::keystrokes),
    ("busy", editor::hover_while_busy),
];

fn main() {
    let arguments: Vec<String> = env::args().skip(1).filter(|it| it != "--bench").collect();
    if let [flag, files @ ..] = &arguments[..]
        && flag == "--measure"
    {
        return command_line::measure(files);
    }
    for (name, print) in TABLES {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            print();
        }
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

fn median_milliseconds(runs: usize, work: impl Fn()) -> f64 {
    let timed = |_| {
        let started = Instant::now();
        work();
        started.elapsed()
    };
    let mut times: Vec<Duration> = (0..runs).map(timed).collect();
    times.sort();
    milliseconds(times[runs / 2])
}
