//! From the verdicts on a file's problems to the result for the file. The rules of `--strict`
//! are here, for every language.

use rustc_hash::FxHashMap;
use web_time::Instant;

use super::{FileResult, Options, ProblemResult, Verdict};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Diagnostic, Diagnostics, Limits, Severity, Span, Stop};

/// Gathers problems as they are checked. It keeps nothing of their proofs, so a file of very many
/// problems can be checked one problem at a time.
pub(crate) struct Tally {
    options: Options,
    problems: Vec<ProblemResult>,
    /// For each name, the number of the first problem with it, and where that starts.
    namesakes: FxHashMap<String, (usize, Span)>,
    /// Whether one statement may be proved again under its name, say in another logic. It may
    /// not in a language that cites theorems by their names.
    pub allows_repeats: bool,
    /// When the next problem's check began.
    lap: Instant,
    lints: Diagnostics,
    findings: Diagnostics,
}

impl Tally {
    pub fn new(options: &Options) -> Tally {
        Tally {
            options: *options,
            problems: Vec::new(),
            namesakes: FxHashMap::default(),
            allows_repeats: false,
            lap: Instant::now(),
            lints: Diagnostics::default(),
            findings: Diagnostics::default(),
        }
    }

    /// Adds the next problem, whose name is in `head`, with the diagnostics that are about it alone.
    pub fn add(
        &mut self,
        mut problem: ProblemResult,
        head: Span,
        mut lints: Diagnostics,
        mut findings: Diagnostics,
    ) {
        let begun = std::mem::replace(&mut self.lap, Instant::now());
        (problem.start, problem.time) = (head.start, self.lap - begun);
        let own = (self.problems.len(), head);
        let (number, first) = *self.namesakes.entry(problem.name.clone()).or_insert(own);
        if let Some(earlier) = self.problems.get(number)
            && problem.verdict() != Verdict::Malformed
            && !(self.allows_repeats && earlier.wording().statement == problem.wording().statement)
        {
            findings.add(Code::SameName, head, || {
                let name = abbreviated(&problem.name, 40);
                Detail::new(format!(
                    "an earlier problem is called `{name}` too, so the two verdicts can be mixed up"
                ))
                .related(first, "the earlier problem")
            });
        }
        if self.options.strict && (is_odd(&lints) || is_odd(&findings)) {
            lints.promote();
            findings.promote();
            problem.worsen(Verdict::Rejected);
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
                problem.worsen(Verdict::Rejected);
            }
        }
        of_text.append(self.lints);
        FileResult {
            verdict_of_text,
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
