//! `modalcert fmt`

use std::path::PathBuf;

use clap::Args;

use super::output::{Status, Trouble};
use super::{LimitFlags, folders, output, save, snippet};
use crate::base::text::printable;
use crate::base::{Decoded, Limits};
use crate::engine::{TextKind, refuse_refutation};
use crate::host::{Input, Refused};

/// Format certificates in place
///
/// Only whitespace changes, and a file keeps its encoding, line ends, links and owner. A file with syntax
/// errors is left untouched, and the exit status is 1.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  modalcert fmt proofs/\n  modalcert fmt --check proof.mcert\n  modalcert fmt - < proof.mod"
)]
pub(super) struct Fmt {
    /// Files, folders, or - to format standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Fmt {
    pub fn run(self) -> Result<Status, Trouble> {
        let (inputs, limits) = (folders::discover(&self.paths).inputs, self.limits.into());
        let (mut status, mut used) = (Status::Success, Vec::new());
        for input in &inputs {
            let result = input.as_ref().map_err(Clone::clone).and_then(|input| {
                let contents = input.read(&limits)?;
                if input.is_foreign(&contents, &limits) {
                    return Ok(Status::Success);
                }
                used.push(input);
                self.format(input, contents, limits)
            });
            status = status.max(result.unwrap_or_else(output::complain));
        }
        Ok(folders::barren(&self.paths, &used)
            .into_iter()
            .map(output::complain)
            .fold(status, Status::max))
    }

    fn format(
        &self,
        input: &Input,
        contents: Result<Decoded, Refused>,
        limits: Limits,
    ) -> Result<Status, Trouble> {
        let decoded = match contents {
            Ok(decoded) => decoded,
            Err(refused) => return Ok(refused.report(input)),
        };
        let text = &decoded.text;
        let encode = |text: &str| {
            decoded.encode(text).ok_or_else(|| {
                format!("cannot keep the encoding of {}; save it as UTF-8", input.name())
            })
        };
        let formatted = match input.kind(text) {
            TextKind::Written(language) => language.format(text, &limits),
            TextKind::KspOutput => Err(Box::new(refuse_refutation("formatted"))),
        };
        let formatted = match formatted {
            Ok(formatted) => formatted,
            Err(errors) => {
                output::eprint_styled(&snippet::render(&input.name(), text, &errors.diagnostics()));
                output::eprint_styled(&format!("{}: not formatted\n", printable(&input.name())));
                // An editor that filters its buffer through this command must get it back.
                if input.is_stdin() && !self.check {
                    output::print_bytes(&encode(text)?)?;
                }
                return Ok(errors.verdict().into());
            }
        };
        match (formatted != decoded.text, self.check) {
            (true, true) => {
                return output::print_styled(&format!(
                    "{}: would be reformatted\n",
                    printable(&input.name())
                ))
                .map(|()| Status::Failure);
            }
            (_, false) if input.is_stdin() => output::print_bytes(&encode(&formatted)?)?,
            (true, false) => save::write_atomically(&input.path, &encode(&formatted)?)?,
            (false, _) => {}
        }
        Ok(Status::Success)
    }
}
