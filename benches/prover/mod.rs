//! One run of `modalcert prove`, judged by its exit status and its processor time.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use wait4::Wait4;

pub struct Answer {
    /// Whether it is a proof, and not a model.
    pub is_proof: bool,
    pub time: Duration,
}

/// The answer for `file`, if the whole process has written and checked one within `limit`.
pub fn answer(
    file: &Path,
    flags: &[&str],
    limit: Duration,
) -> Result<Option<Answer>, Box<dyn Error>> {
    // The program's own limit is by the clock, which runs on while a busy machine does other work.
    let timeout = (2 * limit).as_secs().to_string();
    let finished = Command::new(env!("CARGO_BIN_EXE_modalcert"))
        .args(["prove", "--timeout", &timeout, "--file"])
        .arg(file)
        .args(flags)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?
        .wait4()?;
    let time = finished.rusage.utime + finished.rusage.stime;
    match finished.status.code() {
        Some(code @ (0 | 1)) => Ok((time <= limit).then_some(Answer { is_proof: code == 0, time })),
        Some(3) => Ok(None),
        _ => Err(format!("{} {}: {}", file.display(), flags.join(" "), finished.status).into()),
    }
}
