//! `modalcert convert`

use std::path::PathBuf;

use clap::Args;

use super::files::Input;
use super::output::{self, Status, Trouble};
use super::{EvidenceFlag, LimitFlags, snippet};
use crate::base::text::printable;
use crate::base::{Budget, Cancel, Edit, Stop};
use crate::check::{Analysis, Options, Verdict, check_text};
use crate::checkers::Certificate;
use crate::rewrite;

/// Print a certificate with the other kind of evidence
///
/// Every problem must be certified, and the result is checked again before it is printed.
/// Comments, and everything outside the evidence, are kept.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  modalcert convert --to essential proof.mcert > short.mcert\n  modalcert convert --to detailed - < short.mcert"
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
        let (tree, certificate, analysis) = match input.read(&options.limits)? {
            Ok(decoded) => check_text(decoded.text, &options),
            Err(refused) => return Ok(refused.report(&input)),
        };
        if analysis.verdict != Verdict::Certified {
            output::eprint_styled(&snippet::render(
                &input.name(),
                tree.text(),
                &analysis.diagnostics(),
            ));
            return refuse(analysis.verdict, format!("its verdict is {}", analysis.verdict));
        }
        let converted = match self.edits(tree.text(), &certificate, &analysis) {
            Ok(edits) => Edit::apply_all(&edits, tree.text()),
            Err(stop) => return refuse(Verdict::Unknown, stop.describe(&options.limits)),
        };
        let (tree, _, analysis) = check_text(converted, &options);
        if let Some(error) =
            analysis.diagnostics().into_iter().find(|d| d.severity == crate::base::Severity::Error)
        {
            return refuse(
                analysis.verdict,
                format!("the result was not certified: {}", printable(&error.message)),
            );
        }
        output::print_bytes(tree.text().as_bytes()).map(|()| Status::Success)
    }

    fn edits(
        &self,
        text: &str,
        certificate: &Certificate,
        analysis: &Analysis,
    ) -> Result<Vec<Edit>, Stop> {
        let mut edits = rewrite::retarget(certificate, self.to.into(), |_| true);
        for (problem, outcome) in certificate.problems.iter().zip(&analysis.outcomes) {
            let budget = Budget::new(self.limits.into(), Cancel::default());
            edits.extend(rewrite::convert(text, problem, outcome, self.to.into(), &budget)?);
        }
        Ok(edits)
    }
}
