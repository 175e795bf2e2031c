//! The public face of checking. A [`Report`] serialises as a line of `check --json`.

use serde::Serialize;

use super::languages::{Naming, language_of};
use crate::base;
use crate::base::{Cancel, Lines, Severity};
use crate::language::{FileResult, Modules, Options, ProblemResult, Verdict};
use crate::modal::Claim;
use crate::statement::Letters;

/// Checks every problem in the text of a certificate. It reads no file, so the clauses for a
/// user's format must stand in `text` too.
///
/// ```
/// use modalcert::{Options, Verdict};
///
/// let text = r#"modalProblem "p or not p" (++ p !! -- p)
///     (fitcert [] (dectree eind none [dectree (lind eind) (rind eind) []]) [])."#;
/// assert_eq!(modalcert::check(text, &Options::default()).verdict, Verdict::Certified);
/// ```
pub fn check(text: &str, options: &Options) -> Report {
    let (text, result) = language_of(Naming::Other, text).check(
        text.to_owned(),
        None,
        Letters::NONE,
        &Modules::default(),
        options,
        &Cancel::default(),
    );
    Report::new(&text, &result)
}

/// The result of [`check`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The worst verdict in the text.
    pub verdict: Verdict,
    /// Each `modalProblem`, `theorem`, `countermodel`, `model` or `exercise`, in order.
    pub problems: Vec<Problem>,
    /// In document order. Past a hundred, the last one counts the rest.
    pub diagnostics: Vec<Diagnostic>,
}

/// The result for one problem.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Problem {
    /// Its name, with escapes resolved.
    pub name: String,
    /// Its verdict, under `assumes`.
    pub verdict: Verdict,
    /// Its frame conditions: the usual ones by name, and others in full.
    pub assumes: Vec<String>,
    /// What the verdict is about, as `prove` reads statements. A huge one is cut short with `…`,
    /// and one that could not be read is empty.
    pub statement: String,
    /// Whether the problem is a countermodel, so that `Certified` means its statement is invalid.
    /// In JSON it is `"claim": "invalid"`.
    #[serde(
        rename = "claim",
        serialize_with = "invalid",
        skip_serializing_if = "std::ops::Not::not"
    )]
    #[cfg_attr(test, ts(rename = "claim", optional, type = r#""invalid" | "model""#))]
    pub is_countermodel: bool,
    /// Whether the problem is a model, so that `statement` lists what is true in it. In JSON it is
    /// `"claim": "model"`.
    #[serde(
        rename = "claim",
        serialize_with = "model",
        skip_serializing_if = "std::ops::Not::not"
    )]
    #[cfg_attr(test, ts(skip))]
    pub is_model: bool,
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

fn invalid<S: serde::Serializer>(_: &bool, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str("invalid")
}

fn model<S: serde::Serializer>(_: &bool, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str("model")
}

impl Problem {
    pub(crate) fn new(result: &ProblemResult) -> Problem {
        Problem {
            name: result.name.clone(),
            verdict: result.verdict(),
            assumes: result.wording().assumes.clone(),
            statement: result.wording().statement.clone(),
            is_countermodel: result.claim() == Claim::Invalid,
            is_model: result.claim() == Claim::Model,
        }
    }
}

impl Report {
    pub(crate) fn new(text: &str, result: &FileResult) -> Report {
        let diagnostics = result.diagnostics();
        let lines = Lines::new(if diagnostics.is_empty() { "" } else { text });
        Report {
            verdict: result.verdict(),
            problems: result.problems.iter().map(Problem::new).collect(),
            diagnostics: diagnostics
                .into_iter()
                .map(|one| Diagnostic::located(one, &lines))
                .collect(),
        }
    }
}
