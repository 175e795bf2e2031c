//! The verdicts of a document's last check, as its author is told them.

use std::sync::Arc;

use serde::Serialize;

use crate::base::Diagnostic;
use crate::base::text::counted;
use crate::engine::Problem;
use crate::language::{CertifiedCounts, FileResult, ProblemResult, Unfinished, Verdict};

/// The verdicts of the last check.
pub(super) struct Shown {
    pub problems: Arc<[ProblemResult]>,
    pub is_stale: bool,
    /// As a JSON object. It is made once: every keystroke sends it, and it can be long.
    pub encoded: String,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Verdicts {
    verdict: Option<Verdict>,
    /// Whether nothing is wrong, but something is still to be written.
    unfinished: bool,
    summary: String,
    problems: Vec<Summarised>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
struct Summarised {
    #[serde(flatten)]
    problem: Problem,
    #[serde(skip_serializing_if = "Option::is_none")]
    open_branches: Option<usize>,
    summary: String,
}

impl Shown {
    pub fn new(result: &FileResult) -> Shown {
        let summarised = |problem: &ProblemResult| Summarised {
            problem: Problem::new(problem),
            open_branches: problem.unfinished.map(Unfinished::open_branches),
            summary: problem.progress(),
        };
        let verdicts = Verdicts {
            verdict: (!result.is_specification()).then(|| result.verdict()),
            unfinished: result.is_unfinished(),
            summary: match result {
                _ if result.is_specification() => "specification".to_owned(),
                _ if result.is_unfinished() => progress(result),
                _ => summary(result),
            },
            problems: result.problems.iter().map(summarised).collect(),
        };
        Shown {
            problems: result.problems.as_slice().into(),
            is_stale: false,
            encoded: verdicts.encode(),
        }
    }
}

impl Verdicts {
    pub fn encode(&self) -> String {
        serde_json::to_string(self).expect("strings and lists have an encoding")
    }
}

/// How much of an unfinished file is left to do.
fn progress(result: &FileResult) -> String {
    if let [only] = &result.problems[..] {
        return only.progress();
    }
    let unfinished = || result.problems.iter().filter_map(|problem| problem.unfinished);
    let is_unmarked = unfinished().all(|one| one == Unfinished::Unmarked);
    let state = if is_unmarked { "not marked" } else { "unfinished" };
    let words = format!("{} of {} problems {state}", unfinished().count(), result.problems.len());
    match unfinished().map(Unfinished::open_branches).sum() {
        0 => words,
        open => format!("{words}: {}", counted(open, "open branch", "open branches")),
    }
}

/// The file's verdict in words, from the problems that have it.
fn summary(result: &FileResult) -> String {
    /// In bytes: what a status bar has room for.
    const LONGEST_LIST: usize = 60;
    let finished = || result.problems.iter().filter(|problem| problem.unfinished.is_none());
    let verdict = match result.lints.iter().any(Diagnostic::is_mistake) {
        true => result.verdict(),
        false => finished().map(|problem| problem.verdict()).max().unwrap_or(result.verdict()),
    };
    let certified = result.certified();
    let verified = CertifiedCounts { proofs: 0, ..certified };
    if verdict == Verdict::Certified
        && certified.proofs > 0
        && verified.countermodels + verified.models > 0
    {
        return format!(
            "{} certified, {verified} verified",
            counted(certified.proofs, "proof", "proofs")
        );
    }
    let worst = finished().filter(|problem| problem.verdict() == verdict);
    let mut worst: Vec<String> = worst.map(ProblemResult::summary).collect();
    let count = worst.len();
    worst.sort_unstable();
    worst.dedup();
    let mut words = worst.join("; ");
    if worst.len() > 1 && words.len() > LONGEST_LIST {
        words = match (verdict, certified.proofs) {
            (Verdict::Certified, 0) => format!("{verified} verified, under different assumptions"),
            _ => format!("{verdict}, under different assumptions"),
        };
    }
    match (count, result.problems.len()) {
        (0, _) => verdict.to_string(),
        (1, 1) => words,
        (_, all) => format!("{count} of {} {words}", counted(all, "problem", "problems")),
    }
}
