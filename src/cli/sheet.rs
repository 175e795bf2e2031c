//! `modalcert solve` and `modalcert handout`

use std::path::{Path, PathBuf};

use clap::Args;

use super::output::{Status, Trouble};
use super::{LimitFlags, output, snippet};
use crate::base::text::{abbreviated, printable};
use crate::base::{Diagnostic, Limits};
use crate::engine::sheet::{SolvedSheet, handout, solve};
use crate::host::Input;

/// Print a sheet of exercises with an answer to each
///
/// Each answer is one that `grade` marks right. Standard error names the exercises that got none,
/// and the exit status is then 1.
#[derive(Args)]
#[command(after_help = "Example:\n  modalcert solve sheet.tableau > key.tableau")]
pub(super) struct SolveCommand {
    /// A document of exercises, or - for standard input
    sheet: PathBuf,
    #[command(flatten)]
    limits: LimitFlags,
}

/// Print a sheet of exercises without its answers and keys
#[derive(Args)]
#[command(after_help = "Example:\n  modalcert handout key.tableau > handout.tableau")]
pub(super) struct HandoutCommand {
    /// A document of exercises, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    limits: LimitFlags,
}

impl SolveCommand {
    pub fn run(self) -> Result<Status, Trouble> {
        let limits = self.limits.into();
        let SolvedSheet { text, unsolved } =
            with_sheet(&self.sheet, &limits, "solved", |text| solve(text, limits))?;
        output::print_bytes(text.as_bytes())?;
        for (name, why) in &unsolved {
            let name = abbreviated(name, 100);
            output::eprint_styled(&format!(
                "no answer was written for \"{name}\": {}\n",
                printable(why)
            ));
        }
        Ok(if unsolved.is_empty() { Status::Success } else { Status::Failure })
    }
}

impl HandoutCommand {
    pub fn run(self) -> Result<Status, Trouble> {
        let limits = self.limits.into();
        let text = with_sheet(&self.file, &limits, "printed", |text| handout(text, &limits))?;
        output::print_bytes(text.as_bytes()).map(|()| Status::Success)
    }
}

/// What `read` makes of the sheet at `path`. If that has mistakes, they are shown, and nothing is `done`.
pub(super) fn with_sheet<T>(
    path: &Path,
    limits: &Limits,
    done: &str,
    read: impl FnOnce(&str) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, Trouble> {
    let input = Input::named(path);
    let (result, text) = match input.read(limits)? {
        Ok(decoded) => (read(&decoded.text), decoded.text),
        Err(refused) => (Err(vec![refused.diagnostic]), String::new()),
    };
    result.map_err(|errors| {
        output::eprint_styled(&snippet::render(&input.name(), &text, &errors));
        format!("{} cannot be used as a sheet, so nothing was {done}", input.name())
    })
}
