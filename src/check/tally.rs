//! From the verdicts on a file's problems to the result for the file. The rules of `--strict`
//! are here, for every language.

use super::options::Options;
use super::result::{FileResult, ProblemResult};
use super::verdict::Verdict;
use crate::base::{Code, Detail, Diagnostic, Diagnostics, Limits, Severity, Span, Stop};

/// Gathers problems as they are checked. It keeps nothing of their proofs, so a file of very many
/// problems can be checked one problem at a time.
pub(crate) struct Tally {
    options: Options,
    problems: Vec<ProblemResult>,
    lints: Diagnostics,
    findings: Diagnostics,
}

impl Tally {
    pub fn new(options: &Options) -> Tally {
        Tally {
            options: *options,
            problems: Vec::new(),
            lints: Diagnostics::default(),
            findings: Diagnostics::default(),
        }
    }

    /// Adds the next problem, with the diagnostics that are about it alone.
    pub fn add(
        &mut self,
        mut problem: ProblemResult,
        mut lints: Diagnostics,
        mut findings: Diagnostics,
    ) {
        if self.options.strict && (is_odd(&lints) || is_odd(&findings)) {
            lints.promote();
            findings.promote();
            problem.verdict = problem.verdict.max(Verdict::Rejected);
        }
        self.problems.push(problem);
        self.lints.append(lints);
        self.findings.append(findings);
    }

    /// `of_text` are the reader's diagnostics: an error among them makes the file malformed, and
    /// under `--strict` a warning rejects every problem. `stopped` is the limit that kept the
    /// text from being read.
    pub fn finish(mut self, mut of_text: Diagnostics, stopped: Option<Stop>) -> FileResult {
        let mut verdict_of_text = of_text.has_errors().then_some(Verdict::Malformed);
        if let Some(stop) = stopped {
            of_text.push(unread(stop, &self.options.limits));
            verdict_of_text = Some(Verdict::Unknown);
        }
        if self.options.strict && is_odd(&of_text) {
            of_text.promote();
            for problem in &mut self.problems {
                problem.verdict = problem.verdict.max(Verdict::Rejected);
            }
        }
        of_text.append(self.lints);
        let verdicts = self.problems.iter().map(|problem| problem.verdict);
        FileResult {
            // A file with nothing in it has proved nothing.
            verdict: verdicts.chain(verdict_of_text).max().unwrap_or(Verdict::Malformed),
            problems: self.problems,
            lints: of_text,
            findings: self.findings,
        }
    }
}

/// The error for a file that is past a limit.
pub(crate) fn unread(stop: Stop, limits: &Limits) -> Diagnostic {
    Detail::new(format!("this file was not read: {}", stop.describe(limits)))
        .at(Code::LimitReached, Span::empty(0))
}

/// Whether there is a warning or a hole.
fn is_odd(diagnostics: &Diagnostics) -> bool {
    diagnostics.count(Severity::Warning) + diagnostics.count(Severity::Information) > 0
}
