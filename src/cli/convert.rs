//! `modalcert convert`

use std::path::PathBuf;

use clap::Args;

use super::output::{Status, Trouble};
use super::{EvidenceFlag, LimitFlags, output, snippet};
use crate::base::text::printable;
use crate::base::{Cancel, Severity};
use crate::engine::answer::GaveUp;
use crate::engine::convert::convert;
use crate::engine::{Naming, language_of};
use crate::host::Input;
use crate::language::{Options, Verdict};

/// Print a certificate with another kind of evidence
///
/// Every problem must be certified, and the result is checked again before it is printed.
/// Comments are kept. Within Checkers' language, so is everything outside the evidence.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  modalcert convert --to essential proof.mcert > short.mcert\n  modalcert convert --to detailed - < short.mcert\n  modalcert convert --to tableau proof.mcert > proof.tableau"
)]
pub(super) struct Convert {
    /// The kind of evidence to write
    #[arg(long, value_name = "EVIDENCE")]
    to: EvidenceFlag,
    /// The certificate, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Convert {
    pub fn run(self) -> Result<Status, Trouble> {
        let options = Options { limits: self.limits.into(), advice: true, ..Options::default() };
        let input = Input::named(&self.file);
        let refuse = |verdict: Verdict, why: String| {
            output::eprint_styled(&format!("{}: not converted: {why}\n", printable(&input.name())));
            Ok(verdict.into())
        };
        let text = match input.read(&options.limits)? {
            Ok(decoded) => decoded.text,
            Err(refused) => return Ok(refused.report(&input)),
        };
        let checked = input.language(&text).check_and_keep(text, &options);
        let verdict = checked.result().verdict();
        if verdict != Verdict::Certified {
            let diagnostics = checked.result().diagnostics();
            output::eprint_styled(&snippet::render(&input.name(), checked.text(), &diagnostics));
            return refuse(verdict, format!("its verdict is {verdict}"));
        }
        let converted = convert(&*checked, self.to.into(), options.limits);
        drop(checked);
        let converted = match converted {
            Ok(converted) => converted,
            Err(GaveUp::Inexpressible(why)) => {
                return Err(format!("{}: not converted: {why}", input.name()));
            }
            Err(gave_up) => return refuse(Verdict::Unknown, gave_up.describe(&options.limits)),
        };
        let language = language_of(Naming::Other, &converted);
        let (converted, result) = language.check(converted, None, &options, &Cancel::default());
        if result.verdict() != Verdict::Certified {
            let error = result.diagnostics().into_iter().find(|d| d.severity == Severity::Error);
            let why = error.map_or_else(|| result.verdict().to_string(), |error| error.message);
            return refuse(
                result.verdict(),
                format!("the result was not certified: {}", printable(&why)),
            );
        }
        output::print_bytes(converted.as_bytes()).map(|()| Status::Success)
    }
}
