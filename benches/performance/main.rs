//! Measures the command line and the server on large inputs, and prints the tables of
//! `docs/performance.md`.
//!
//!     cargo bench --bench performance [-- cli | documents | grading | ksp | editor | keystrokes | busy]

mod command_line;
mod editor;
mod grading;
mod ksp;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::env;
use std::time::Duration;

const TABLES: [(&str, fn()); 7] = [
    ("cli", command_line::certificates),
    ("documents", command_line::documents),
    ("grading", grading::class),
    ("ksp", ksp::proofs),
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
