//! `modalcert check`

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::folders::{FoundFiles, Skipped};
use super::output::{Status, Trouble};
use super::parallel::in_parallel;
use super::proves::Proves;
use super::{LimitFlags, PathFlag, folders, output, snippet};
use crate::base::text::{abbreviated, counted, printable};
use crate::base::unicode::is_invisible;
use crate::base::{Cancel, Decoded};
use crate::engine::{CheckedRefutation, Report, TextKind};
use crate::host::{Input, Refused};
use crate::language::{CertifiedCounts, FileResult, Options, Verdict};
use crate::statement::{NamedLogics, Query, read_logics};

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
  modalcert check --proves-file problem.ksp ksp-output.txt")]
pub(super) struct CheckCommand {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    /// Reject a problem that has a hole or a warning
    #[arg(long)]
    strict: bool,
    /// Reject a problem that assumes more than this logic gives: K, T, S4, KD45, …
    #[arg(long, value_name = "LOGIC", value_parser = read_logics)]
    logic: Option<NamedLogics>,
    /// For evidence in a user's format: print each step, with the clause that answered it
    #[arg(long, conflicts_with = "json")]
    trace: bool,
    #[command(flatten)]
    path: PathFlag,
    #[command(flatten)]
    proves: Proves,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Serialize)]
struct FileLine<'a> {
    file: &'a str,
    #[serde(flatten)]
    report: Report,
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
        let question = match self.proves.question(self.logic.as_ref(), self.limits.into()) {
            Ok(question) => question,
            Err(halt) => return halt.end(),
        };
        let FoundFiles { inputs, mut skipped } = folders::discover(&self.paths);
        let (mut status, mut counts, mut used) = (Status::Success, Counts::default(), Vec::new());
        let outcomes = in_parallel("checking", &inputs, |input| {
            self.check_file(input.as_ref()?, question.as_ref())
        });
        for (input, checked) in inputs.iter().zip(outcomes) {
            status = status.max(match checked {
                Ok(Some(FileOutput { verdict, certified, output: text })) => {
                    if self.json {
                        output::print_bytes(text.as_bytes())
                    } else {
                        output::print_styled(&text)
                    }?;
                    counts.add(verdict, certified);
                    used.extend(input.as_ref().ok());
                    verdict.into()
                }
                Ok(None) => {
                    skipped.foreign += 1;
                    Status::Success
                }
                Err(trouble) => output::complain(trouble),
            });
        }
        if !self.json && used.iter().any(|input| input.folder.is_some() || used.len() > 1) {
            output::print_styled(&counts.summary(skipped))?;
        }
        Ok(folders::barren(&self.paths, &used)
            .into_iter()
            .map(output::complain)
            .fold(status, Status::max))
    }

    fn check_file(&self, input: &Input, query: Option<&Query>) -> FileOutcome {
        let question = query.map(|query| &query.question);
        let options = Options {
            limits: self.limits.into(),
            strict: self.strict,
            // A question has the logics in itself.
            logic: self
                .logic
                .as_ref()
                .filter(|_| question.is_none())
                .map(|named| named.logics.others),
            beyond: self.logic.as_ref().and_then(NamedLogics::beyond_for_all),
            advice: true,
            trace: self.trace,
            reading: None,
        };
        let contents = input.read(&options.limits)?;
        if input.is_foreign(&contents, &options.limits) {
            return Ok(None);
        }
        let (text, result) = match contents {
            Ok(Decoded { text, .. }) => match input.kind(&text) {
                TextKind::Written(language) => language.check(
                    text,
                    question,
                    self.proves.letters(),
                    &self.path.modules(input, options.limits),
                    &options,
                    &Cancel::default(),
                ),
                TextKind::KspOutput => {
                    let result = CheckedRefutation::new(&text, query, &options).result;
                    (text, result)
                }
            },
            Err(Refused { verdict, diagnostic }) => {
                (String::new(), FileResult::refused(verdict, diagnostic))
            }
        };
        let file = &input.name();
        let output = if self.json {
            output::json_line(&FileLine { file, report: Report::new(&text, &result) })?
        } else {
            let traces = if self.trace { traces(file, &result) } else { String::new() };
            traces + &describe(file, &text, &result)
        };
        Ok(Some(FileOutput { verdict: result.verdict(), certified: result.certified(), output }))
    }
}

fn traces(file: &str, result: &FileResult) -> String {
    let mut out = String::new();
    for problem in result.problems.iter().filter(|problem| problem.verdict() != Verdict::Malformed)
    {
        out += &format!("Steps of \"{}\" in {}:\n", quotable(&problem.name), printable(file));
        let none =
            "only evidence in a user's format has a trace; `modalcert render` draws any proof";
        out.extend(
            problem
                .trace
                .as_deref()
                .unwrap_or(none)
                .lines()
                .map(|line| format!("  {}\n", printable(line))),
        );
        out.push('\n');
    }
    out
}

/// The diagnostics, and for each problem its verdict and its statement.
fn describe(file: &str, text: &str, result: &FileResult) -> String {
    let mut out = snippet::render(file, text, &result.diagnostics());
    let file = printable(file);
    for problem in &result.problems {
        let name = quotable(&problem.name);
        let summary = coloured(problem.verdict(), &printable(&problem.summary()));
        out += &format!("{file}: \"{name}\": {summary}\n");
        if !problem.wording().statement.is_empty() {
            out += &format!(
                "  {}: {}\n",
                printable(&problem.wording().logic),
                printable(&problem.wording().statement)
            );
        }
    }
    if result.problems.iter().all(|problem| problem.verdict() != result.verdict()) {
        out += &format!("{file}: {}\n", coloured(result.verdict(), &result.verdict().to_string()));
    }
    out
}

/// A problem's name, which cannot close its quotes or pass for the verdict that follows them.
fn quotable(name: &str) -> String {
    const VERDICTS: [&str; 6] =
        ["certified", "model", "countermodel", "unknown", "rejected", "malformed"];
    let name = abbreviated(name, 200);
    let mut result = String::new();
    for (at, c) in name.char_indices() {
        let introduces_verdict = c == ':'
            && VERDICTS.iter().any(|verdict| name[at + 1..].trim_start().starts_with(verdict));
        if c == '"' || introduces_verdict || is_invisible(c) {
            result.extend(c.escape_unicode());
        } else {
            result.push(c);
        }
    }
    result
}

fn coloured(verdict: Verdict, text: &str) -> String {
    format!("\x1b[1;{}m{text}\x1b[0m", [92, 93, 91, 91][verdict as usize])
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
