//! What `modalcert check` prints for a file, in each of its formats.

mod github;
mod junit;

use clap::ValueEnum;
use serde::Serialize;

use super::output::{Status, Trouble};
use super::{output, snippet};
use crate::base::text::{abbreviated, counted, printable};
use crate::base::unicode::is_invisible;
use crate::engine::{Diagnostic, Problem, Report};
use crate::language::{FileResult, ProblemResult, Verdict};
use crate::modal::Claim;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum ReportFormat {
    /// For a person at a terminal
    Text,
    /// One line of JSON for each file
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// JUnit's XML, with a test for each problem
    Junit,
}

impl ReportFormat {
    pub fn opening(self) -> &'static str {
        if self == ReportFormat::Junit { junit::OPENING } else { "" }
    }

    pub fn closing(self) -> &'static str {
        if self == ReportFormat::Junit { junit::CLOSING } else { "" }
    }

    pub fn print(self, text: &str) -> Result<(), Trouble> {
        match self {
            ReportFormat::Text | ReportFormat::Github => output::print_styled(text),
            ReportFormat::Json | ReportFormat::Junit => output::print_bytes(text.as_bytes()),
        }
    }

    /// Reports a path that could not be checked. A CI job must not show a clean report then.
    pub fn complain(self, trouble: Trouble) -> Result<Status, Trouble> {
        match self {
            ReportFormat::Text | ReportFormat::Json => {}
            ReportFormat::Github => self.print(&github::trouble(&trouble))?,
            ReportFormat::Junit => self.print(&junit::trouble(&trouble))?,
        }
        Ok(output::complain(trouble))
    }
}

pub(super) struct CheckedInput<'a> {
    pub file: &'a str,
    pub text: &'a str,
    pub result: &'a FileResult,
    pub with_stats: bool,
}

/// A [`Report`], with what only the command line adds.
#[derive(Serialize)]
struct FileLine<'a> {
    file: &'a str,
    verdict: Verdict,
    problems: Vec<ProblemEntry>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct ProblemEntry {
    #[serde(flatten)]
    problem: Problem,
    #[serde(skip_serializing_if = "Option::is_none")]
    size: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seconds: Option<f64>,
}

impl CheckedInput<'_> {
    pub fn report(&self, format: ReportFormat) -> Result<String, Trouble> {
        Ok(match format {
            ReportFormat::Text => {
                snippet::render(self.file, self.text, &self.result.diagnostics()) + &self.verdicts()
            }
            ReportFormat::Json => output::json_line(&self.line())?,
            ReportFormat::Github => github::report(self),
            ReportFormat::Junit => junit::suite(self),
        })
    }

    fn line(&self) -> FileLine<'_> {
        let Report { verdict, problems, diagnostics } = Report::new(self.text, self.result);
        let entry = |(problem, result): (Problem, &ProblemResult)| ProblemEntry {
            problem,
            size: self.with_stats.then_some(result.size),
            seconds: self.with_stats.then_some(result.time.as_micros() as f64 / 1e6),
        };
        let problems = problems.into_iter().zip(&self.result.problems).map(entry).collect();
        FileLine { file: self.file, verdict, problems, diagnostics }
    }

    /// For each problem, its verdict and its statement.
    fn verdicts(&self) -> String {
        let (mut out, file, result) = (String::new(), printable(self.file), self.result);
        for problem in &result.problems {
            let (name, wording) = (quotable(&problem.name), problem.wording());
            let summary = coloured(problem.verdict(), &printable(&problem.summary()));
            out += &format!("{file}: \"{name}\": {summary}\n");
            if !wording.statement.is_empty() {
                out += &format!(
                    "  {}: {}\n",
                    printable(&wording.logic),
                    printable(&wording.statement)
                );
            }
            if self.with_stats {
                let size = match problem.claim() {
                    Claim::Valid => counted(problem.size, "step", "steps"),
                    _ => counted(problem.size, "world", "worlds"),
                };
                out += &format!("  {size}, {:.3} s\n", problem.time.as_secs_f64());
            }
        }
        if let Some(verdict) = result.verdict_beyond_problems() {
            out += &format!("{file}: {}\n", coloured(verdict, &verdict.to_string()));
        }
        out
    }

    pub fn traces(&self) -> String {
        const NONE: &str =
            "only evidence in a user's format has a trace; `modalcert render` draws any proof";
        let (mut out, file) = (String::new(), printable(self.file));
        for problem in self.result.problems.iter().filter(|it| it.verdict() != Verdict::Malformed) {
            out += &format!("Steps of \"{}\" in {file}:\n", quotable(&problem.name));
            let lines = problem.trace.as_deref().unwrap_or(NONE).lines();
            out.extend(lines.map(|line| format!("  {}\n", printable(line))));
            out.push('\n');
        }
        out
    }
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

pub(super) fn coloured(verdict: Verdict, text: &str) -> String {
    format!("\x1b[1;{}m{text}\x1b[0m", [92, 93, 91, 91][verdict as usize])
}
