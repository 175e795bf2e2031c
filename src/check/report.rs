//! The public face of checking. A [`Report`] serialises as a line of `check --json`.

use std::fmt;

use serde::Serialize;

use super::outcome::{Analysis, Outcome};
use super::run::check_text;
use crate::base::{self, Limits, Lines, Severity};
use crate::checkers::{self, Certificate};
use crate::modal::Logic;

/// Checks every problem in the text of a certificate.
///
/// ```
/// use modalcert::{Options, Verdict};
///
/// let text = r#"modalProblem "p or not p" (++ p !! -- p)
///     (fitcert [] (dectree eind none [dectree (lind eind) (rind eind) []]) [])."#;
/// assert_eq!(modalcert::check(text, &Options::default()).verdict, Verdict::Certified);
/// ```
pub fn check(text: &str, options: &Options) -> Report {
    let (tree, certificate, analysis) = check_text(text.to_owned(), options);
    Report::new(tree.text(), &certificate, &analysis)
}

/// How to check. Start from `Options::default()` and set fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// When to answer [`Verdict::Unknown`].
    pub limits: Limits,
    /// Reject a problem that has a hole or a warning.
    pub strict: bool,
    /// Reject a problem that assumes more than this logic gives.
    pub logic: Option<Logic>,
    /// Spend a moment on the theorem of a rejected problem, to say whether it is valid.
    pub advice: bool,
}

/// The answer for a problem or a file, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The kernel accepted the proof.
    Certified,
    /// A limit was reached.
    Unknown,
    /// The evidence does not prove the theorem.
    Rejected,
    /// The text is not a readable certificate.
    Malformed,
}

/// The result of [`check`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The worst verdict in the text.
    pub verdict: Verdict,
    /// Each `modalProblem`, in order.
    pub problems: Vec<Problem>,
    /// In document order. Past a hundred, the last one counts the rest.
    pub diagnostics: Vec<Diagnostic>,
}

/// The result for one `modalProblem`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// Its name, with escapes resolved.
    pub name: String,
    /// Its verdict, under `assumes`.
    pub verdict: Verdict,
    /// Its frame conditions: the usual ones by name, and others in full.
    pub assumes: Vec<String>,
}

/// A message about a place. Lines and columns count characters from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How serious it is.
    pub severity: Severity,
    /// A stable name for its cause, such as `not-complementary`.
    pub code: &'static str,
    /// Plain text, perhaps of several lines.
    pub message: String,
    /// The line where the place starts.
    pub line: usize,
    /// The column where the place starts.
    pub column: usize,
    /// The line where the place ends.
    pub end_line: usize,
    /// The column just after the place.
    pub end_column: usize,
}

impl Diagnostic {
    pub(crate) fn located(diagnostic: base::Diagnostic, lines: &Lines) -> Diagnostic {
        let base::Diagnostic { severity, code, span, message, .. } = diagnostic;
        let ((line, column), (end_line, end_column)) =
            (lines.position(span.start), lines.position(span.end));
        Diagnostic { severity, code: code.name(), message, line, column, end_line, end_column }
    }
}

impl Problem {
    pub(crate) fn new(problem: &checkers::Problem, outcome: &Outcome) -> Problem {
        Problem { name: problem.name.clone(), verdict: outcome.verdict, assumes: outcome.assumes() }
    }
}

impl Report {
    pub(crate) fn new(text: &str, certificate: &Certificate, analysis: &Analysis) -> Report {
        let problems = certificate.problems.iter().zip(&analysis.outcomes);
        let diagnostics = analysis.diagnostics();
        let lines = Lines::new(if diagnostics.is_empty() { "" } else { text });
        Report {
            verdict: analysis.verdict,
            problems: problems.map(|(problem, outcome)| Problem::new(problem, outcome)).collect(),
            diagnostics: diagnostics
                .into_iter()
                .map(|one| Diagnostic::located(one, &lines))
                .collect(),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["certified", "unknown", "rejected", "malformed"][*self as usize])
    }
}
