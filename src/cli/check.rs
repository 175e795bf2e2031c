//! `modalcert check`

use std::path::PathBuf;

use clap::Args;

use super::folders::{FoundFiles, Skipped};
use super::output::{Status, Trouble};
use super::parallel::in_parallel;
use super::proves::{Proves, Refutes};
use super::reports::{CheckedInput, ReportFormat, coloured};
use super::{LimitFlags, PathFlag, folders, output};
use crate::base::text::counted;
use crate::base::{Cancel, Code, Decoded, Detail, Span};
use crate::engine::{CheckedRefutation, TextKind};
use crate::host::{Input, Refused};
use crate::language::{CertifiedCounts, Examiner, FileResult, Options, Verdict};
use crate::modal::Claim;
use crate::statement::{NamedLogics, Query, read_logics};

/// Without a flag, `prove` prints a countermodel in words, which cannot be read back.
const NO_COUNTERMODEL: &str = "this file has no problem that starts with `countermodel`; \
    `modalcert prove --evidence tableau` writes one";

/// Check certificates
///
/// The exit status is 0 if all are certified; 1 if any is rejected or malformed; else 3 if any is
/// unknown; and 2 for a usage or file error.
#[derive(Args)]
#[command(after_help = "\
Examples:
  modalcert check proof.mcert
  modalcert check --json --strict proofs/
  modalcert check --logic S4 - < proof.mod
  modalcert check --path formats/ --trace proof.mcert
  modalcert check --logic T --proves 'box p |- p' homework.tableau
  modalcert check --logic S4 --refutes 'p -> box dia p' countermodel.tableau
  modalcert check --format junit proofs/ > report.xml
  modalcert check --proves-file problem.ksp ksp-output.txt")]
pub(super) struct CheckCommand {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
    /// Add each problem's size and time, to text or JSON
    #[arg(long)]
    stats: bool,
    /// Reject a problem that has a hole or a warning
    #[arg(long)]
    strict: bool,
    /// Reject a problem that assumes more than this logic gives: K, T, S4, KD45, …
    #[arg(long, value_name = "LOGIC", value_parser = read_logics)]
    logic: Option<NamedLogics>,
    /// For evidence in a user's format: print each step, with the clause that answered it
    #[arg(long, conflicts_with_all = ["json", "format"])]
    trace: bool,
    #[command(flatten)]
    path: PathFlag,
    #[command(flatten)]
    proves: Proves,
    #[command(flatten)]
    refutes: Refutes,
    #[command(flatten)]
    limits: LimitFlags,
}

/// What a file adds to the output.
struct FileOutput {
    verdict: Verdict,
    certified: CertifiedCounts,
    output: String,
}

/// `None` for a file that is no certificate.
type FileOutcome = Result<Option<FileOutput>, Trouble>;

impl CheckCommand {
    pub fn run(self) -> Result<Status, Trouble> {
        let question =
            match self.proves.question(&self.refutes, self.logic.as_ref(), self.limits.into()) {
                Ok(question) => question,
                Err(halt) => return halt.end(),
            };
        let FoundFiles { inputs, mut skipped } = folders::discover(&self.paths);
        let (mut status, mut counts, mut used) = (Status::Success, Counts::default(), Vec::new());
        let outcomes = in_parallel("checking", &inputs, |input| {
            self.check_file(input.as_ref()?, question.as_ref())
        });
        let format = self.format();
        format.print(format.opening())?;
        for (input, checked) in inputs.iter().zip(outcomes) {
            status = status.max(match checked {
                Ok(Some(FileOutput { verdict, certified, output: text })) => {
                    format.print(&text)?;
                    counts.add(verdict, certified);
                    used.extend(input.as_ref().ok());
                    verdict.into()
                }
                Ok(None) => {
                    skipped.foreign += 1;
                    Status::Success
                }
                Err(trouble) => format.complain(trouble)?,
            });
        }
        for trouble in folders::barren(&self.paths, &used) {
            status = status.max(format.complain(trouble)?);
        }
        format.print(format.closing())?;
        let is_for_people = matches!(format, ReportFormat::Text | ReportFormat::Github);
        if is_for_people && used.iter().any(|input| input.folder.is_some() || used.len() > 1) {
            output::print_styled(&counts.summary(skipped))?;
        }
        Ok(status)
    }

    fn format(&self) -> ReportFormat {
        if self.json { ReportFormat::Json } else { self.format }
    }

    fn check_file(&self, input: &Input, query: Option<&Query>) -> FileOutcome {
        let claim = self.refutes.claim();
        let options = Options {
            limits: self.limits.into(),
            strict: self.strict,
            // A question has the logics in itself.
            logic: self.logic.as_ref().filter(|_| query.is_none()).map(|named| named.logics.others),
            beyond: self.logic.as_ref().and_then(NamedLogics::beyond_for_all),
            advice: true,
            trace: self.trace,
            reading: None,
        };
        let contents = input.read(&options.limits)?;
        if input.is_foreign(&contents, &options.limits) {
            return Ok(None);
        }
        let (text, mut result) = match contents {
            Ok(Decoded { text, .. }) => match input.kind(&text) {
                TextKind::Written(language) => language.check(
                    text,
                    query.map(|query| Examiner::new(&query.question, claim)),
                    self.proves.letters(),
                    &self.path.modules(input, options.limits),
                    &options,
                    &Cancel::default(),
                ),
                TextKind::KspOutput => {
                    let problem = query.filter(|_| claim == Claim::Valid);
                    let result = CheckedRefutation::new(&text, problem, &options).result;
                    (text, result)
                }
            },
            Err(Refused { verdict, diagnostic }) => {
                (String::new(), FileResult::refused(verdict, diagnostic))
            }
        };
        let has_nothing = result.problems.is_empty() && result.verdict() == Verdict::Malformed;
        if claim == Claim::Invalid && has_nothing && !text.is_empty() {
            let detail = Detail::new(NO_COUNTERMODEL).at(Code::NoCertificate, Span::empty(0));
            result = FileResult::refused(Verdict::Malformed, detail);
        }
        let checked = CheckedInput {
            file: &input.name(),
            text: &text,
            result: &result,
            with_stats: self.stats,
        };
        let traces = if self.trace { checked.traces() } else { String::new() };
        let output = traces + &checked.report(self.format())?;
        Ok(Some(FileOutput { verdict: result.verdict(), certified: result.certified(), output }))
    }
}

/// How many files have each verdict.
#[derive(Default)]
struct Counts {
    /// By verdict. Right files that hold a model or a countermodel are not among these.
    files: [usize; 4],
    /// The right files that hold a model or a countermodel, and all that they hold.
    files_with_models: usize,
    in_those_files: CertifiedCounts,
}

impl Counts {
    fn add(&mut self, verdict: Verdict, certified: CertifiedCounts) {
        if verdict == Verdict::Certified && certified.countermodels + certified.models > 0 {
            self.files_with_models += 1;
            self.in_those_files.proofs += certified.proofs;
            self.in_those_files.countermodels += certified.countermodels;
            self.in_those_files.models += certified.models;
        } else {
            self.files[verdict as usize] += 1;
        }
    }

    /// `4 files: 2 certified, 1 verified (3 countermodels), 1 rejected; 1 skipped (1 hidden)`
    fn summary(&self, skipped: Skipped) -> String {
        let part = |verdict: Verdict| {
            let count = self.files[verdict as usize];
            (count > 0).then(|| coloured(verdict, &format!("{count} {verdict}")))
        };
        let verified = (self.files_with_models > 0).then(|| {
            let words = format!("{} verified ({})", self.files_with_models, self.in_those_files);
            coloured(Verdict::Certified, &words)
        });
        let others = [Verdict::Rejected, Verdict::Malformed, Verdict::Unknown].map(part);
        let parts: Vec<String> =
            [part(Verdict::Certified), verified].into_iter().chain(others).flatten().collect();
        let count = self.files.iter().sum::<usize>() + self.files_with_models;
        let skipped = skipped.describe().map(|skipped| format!("; {skipped}")).unwrap_or_default();
        format!("\n{}: {}{skipped}\n", counted(count, "file", "files"), parts.join(", "))
    }
}
