//! What a check found, in no language. Every front end draws on this.

use std::time::Duration;

use rustc_hash::FxHashSet;

use super::Verdict;
use crate::base::text::{counted, in_words};
use crate::base::{Diagnostic, Diagnostics};
use crate::modal::{Claim, Ruling, Wording};

/// The result for a file.
#[derive(Clone, Debug)]
pub(crate) struct FileResult {
    /// What is wrong with the text around the problems, if anything is.
    pub verdict_of_text: Option<Verdict>,
    /// In the order of the text.
    pub problems: Vec<ProblemResult>,
    /// What can be said without following a proof, and so while typing.
    pub lints: Diagnostics,
    /// What it took a check to find.
    pub findings: Diagnostics,
}

/// The result for a problem.
#[derive(Clone, Debug)]
pub(crate) struct ProblemResult {
    pub name: String,
    ruling: Ruling,
    /// The verdict, if the ruling is not certified.
    failure: Verdict,
    /// How many steps the kernel checked, or how many worlds the countermodel has.
    pub size: usize,
    /// Where in the text it starts.
    pub start: u32,
    /// How long its check took.
    pub time: Duration,
    /// Set if nothing in it is wrong, but its author has more to write. The verdict does not tell:
    /// a hole is filled and certified, and a branch without an ending is rejected.
    pub unfinished: Option<Unfinished>,
    /// Its steps as lines of text, if they were asked for and its format is a user's.
    pub trace: Option<Box<str>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfinished {
    /// So many branches are open. None are in a model, or in a proof by lemmas.
    Open(usize),
    /// Whether the answer is right is not told before it is graded.
    Unmarked,
}

impl Unfinished {
    pub fn open_branches(self) -> usize {
        if let Unfinished::Open(branches) = self { branches } else { 0 }
    }
}

/// How many problems of each kind are certified.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CertifiedCounts {
    pub proofs: usize,
    pub countermodels: usize,
    pub models: usize,
}

/// `2 proofs and 1 countermodel`
impl std::fmt::Display for CertifiedCounts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let kinds =
            [(self.proofs, "proof"), (self.countermodels, "countermodel"), (self.models, "model")];
        let present = kinds.into_iter().filter(|&(count, _)| count > 0);
        f.write_str(&in_words(
            present.map(|(count, one)| counted(count, one, &format!("{one}s"))).collect(),
        ))
    }
}

impl FileResult {
    /// The worst of the problems' verdicts and that of the text around them.
    pub fn verdict(&self) -> Verdict {
        let of_text = self.verdict_of_text.map(|verdict| verdict.max(Verdict::Unknown));
        let worst = self.problems.iter().map(ProblemResult::verdict).chain(of_text).max();
        // A file with nothing in it has proved nothing.
        worst.unwrap_or(Verdict::Malformed)
    }

    /// The file's verdict, if no problem has it, so that it needs a report of its own.
    pub fn verdict_beyond_problems(&self) -> Option<Verdict> {
        let verdict = self.verdict();
        self.problems.iter().all(|problem| problem.verdict() != verdict).then_some(verdict)
    }

    /// Whether it has no problem and no fault, as only a specification in an editor may.
    pub fn is_specification(&self) -> bool {
        self.problems.is_empty() && self.verdict_of_text.is_none()
    }

    pub fn certified(&self) -> CertifiedCounts {
        let count = |claim| {
            let is_counted =
                |one: &&ProblemResult| (one.verdict(), one.claim()) == (Verdict::Certified, claim);
            self.problems.iter().filter(is_counted).count()
        };
        let [proofs, countermodels, models] =
            [Claim::Valid, Claim::Invalid, Claim::Model].map(count);
        CertifiedCounts { proofs, countermodels, models }
    }

    /// The result for a file that was not read, for the reason in `diagnostic`.
    pub fn refused(verdict: Verdict, diagnostic: Diagnostic) -> FileResult {
        let mut lints = Diagnostics::default();
        lints.push(diagnostic);
        FileResult {
            verdict_of_text: Some(verdict),
            problems: Vec::new(),
            lints,
            findings: Diagnostics::default(),
        }
    }

    /// Rejects the problem with this place in the file, for the reason in `fault`.
    pub fn reject(&mut self, number: usize, fault: Diagnostic) {
        self.problems[number].worsen(Verdict::Rejected);
        self.findings.push(fault);
    }

    /// Whether it has an unfinished problem, and all else is right.
    pub fn is_unfinished(&self) -> bool {
        let is_right = |problem: &ProblemResult| {
            problem.unfinished.is_some() || problem.verdict() == Verdict::Certified
        };
        self.problems.iter().any(|problem| problem.unfinished.is_some())
            && self.problems.iter().all(is_right)
            && !self.lints.iter().any(Diagnostic::is_mistake)
    }

    /// All diagnostics, capped and in document order.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        merge(self.lints.clone(), self.findings.clone())
    }
}

impl ProblemResult {
    /// It is certified only if `ruling` is, and if the checker has found no worse `verdict`.
    pub fn new(name: String, ruling: Ruling, verdict: Verdict) -> ProblemResult {
        let failure = Verdict::Unknown;
        let mut result = ProblemResult {
            name,
            ruling,
            failure,
            size: 0,
            start: 0,
            time: Duration::ZERO,
            unfinished: None,
            trace: None,
        };
        result.worsen(verdict);
        result
    }

    pub fn verdict(&self) -> Verdict {
        if self.ruling.is_certified() { Verdict::Certified } else { self.failure }
    }

    /// Makes the verdict at least as bad as `verdict`.
    pub fn worsen(&mut self, verdict: Verdict) {
        if verdict != Verdict::Certified {
            self.ruling.withdraw();
            self.failure = self.failure.max(verdict);
        }
    }

    pub fn claim(&self) -> Claim {
        self.ruling.claim()
    }

    /// What the verdict is about. Its statement is empty if that could not be read.
    pub fn wording(&self) -> &Wording {
        self.ruling.wording()
    }

    /// The verdict in words: `certified in S4 (reflexive, transitive)`.
    pub fn summary(&self) -> String {
        match (self.claim(), self.verdict()) {
            (_, Verdict::Malformed) => Verdict::Malformed.to_string(),
            (Claim::Invalid, Verdict::Certified) => {
                format!("countermodel verified {}", self.wording().frames)
            }
            (Claim::Model, Verdict::Certified) => {
                format!("model verified {}", self.wording().frames)
            }
            (_, verdict) => format!("{verdict} {}", self.wording().frames),
        }
    }

    /// The same for its author, who is told when there is more to write: `unfinished in K: 2 open
    /// branches`.
    pub fn progress(&self) -> String {
        match self.unfinished {
            None => self.summary(),
            Some(Unfinished::Unmarked) => "not marked".to_owned(),
            Some(Unfinished::Open(0)) => {
                format!("unfinished {}", self.wording().frames)
            }
            Some(Unfinished::Open(open_branches)) => {
                let open = counted(open_branches, "open branch", "open branches");
                format!("unfinished {}: {open}", self.wording().frames)
            }
        }
    }
}

/// Both kinds of diagnostic, capped and in document order. A finding replaces the lint with its
/// code and place, since it knows more.
pub(crate) fn merge(mut lints: Diagnostics, findings: Diagnostics) -> Vec<Diagnostic> {
    let found: FxHashSet<_> = findings.iter().map(|finding| (finding.code, finding.span)).collect();
    lints.retain(|lint| !found.contains(&(lint.code, lint.span)));
    lints.append(findings);
    lints.finish()
}
