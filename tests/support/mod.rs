//! What the tests of the real binary, and the benchmarks, share.
#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod client;
pub mod command;
pub mod documents;
pub mod large;

use std::io::Write;
use std::path::PathBuf;

/// The folder of other people's certificates and formulas. Without it, the test says that it was
/// skipped: straight to the stream, which the test harness does not capture.
pub fn corpus() -> Option<PathBuf> {
    let folder = std::env::var_os("MODALCERT_CORPUS").map(PathBuf::from);
    if folder.is_none() {
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        let notice = format!("skipped: {test}, since MODALCERT_CORPUS is not set\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    folder
}
