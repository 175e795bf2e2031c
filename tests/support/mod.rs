//! What the tests of the real binary, and the benchmarks, share.
#![allow(dead_code, reason = "the tests and the benchmarks each use a part")]

pub mod client;
pub mod command;
pub mod documents;
pub mod large;

use std::io::Write;
use std::path::PathBuf;

/// The folder of other people's certificates and formulas.
pub fn corpus() -> Option<PathBuf> {
    path_in("MODALCERT_CORPUS")
}

/// If `variable` is not set, the test says that it was skipped: straight to the stream, which the
/// test harness does not capture.
pub fn path_in(variable: &str) -> Option<PathBuf> {
    let path = std::env::var_os(variable).map(PathBuf::from);
    if path.is_none() {
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        let notice = format!("skipped: {test}, since {variable} is not set\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    path
}
