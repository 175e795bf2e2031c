//! What a check found, in no language. Every front end draws on this.

use rustc_hash::FxHashSet;

use super::Verdict;
use crate::base::text::counted;
use crate::base::{Diagnostic, Diagnostics};

/// The result for a file.
#[derive(Clone, Debug)]
pub(crate) struct FileResult {
    /// The worst of the problems' verdicts and that of the text around them.
    pub verdict: Verdict,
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
    pub claim: Claim,
    pub verdict: Verdict,
    /// The frame conditions: the usual ones by name, and others in full.
    pub assumes: Vec<String>,
    /// The same in words: `in K`, `in S4 (reflexive, transitive)` or `assuming …`.
    pub frames: String,
    /// The same in few words: `in S4`, or `in KT(a), K(b)`.
    pub logic: String,
    /// How many steps the kernel checked, or how many worlds the countermodel has.
    pub size: usize,
    /// What the verdict is about, abbreviated if it is huge. Empty if it could not be read.
    pub statement: String,
    /// Set if nothing in it is wrong, but its author has more to write. The verdict does not tell:
    /// a hole is filled and certified, and a branch without an ending is rejected.
    pub unfinished: Option<Unfinished>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unfinished {
    /// None of them in a model, or in a proof by lemmas.
    pub open_branches: usize,
}

/// What a problem says of its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// It holds, and the evidence is a proof.
    Valid,
    /// It fails, and the evidence is a countermodel.
    Invalid,
}

/// How many problems of each kind are certified.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Certified {
    pub proofs: usize,
    pub countermodels: usize,
}

/// `2 proofs and 1 countermodel`
impl std::fmt::Display for Certified {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let proofs = counted(self.proofs, "proof", "proofs");
        let countermodels = counted(self.countermodels, "countermodel", "countermodels");
        match (self.proofs, self.countermodels) {
            (_, 0) => f.write_str(&proofs),
            (0, _) => f.write_str(&countermodels),
            _ => write!(f, "{proofs} and {countermodels}"),
        }
    }
}

impl FileResult {
    pub fn certified(&self) -> Certified {
        let count = |claim| {
            let is_counted =
                |one: &&ProblemResult| (one.verdict, one.claim) == (Verdict::Certified, claim);
            self.problems.iter().filter(is_counted).count()
        };
        Certified { proofs: count(Claim::Valid), countermodels: count(Claim::Invalid) }
    }

    /// The result for a file that was not read, for the reason in `diagnostic`.
    pub fn refused(verdict: Verdict, diagnostic: Diagnostic) -> FileResult {
        let mut lints = Diagnostics::default();
        lints.push(diagnostic);
        FileResult { verdict, problems: Vec::new(), lints, findings: Diagnostics::default() }
    }

    /// Rejects the problem with this place in the file, for the reason in `fault`.
    pub fn reject(&mut self, number: usize, fault: Diagnostic) {
        let problem = &mut self.problems[number];
        problem.verdict = problem.verdict.max(Verdict::Rejected);
        self.verdict = self.verdict.max(Verdict::Rejected);
        self.findings.push(fault);
    }

    /// Whether it has an unfinished problem, and all else is right.
    pub fn is_unfinished(&self) -> bool {
        let is_right = |problem: &ProblemResult| {
            problem.unfinished.is_some() || problem.verdict == Verdict::Certified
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
    /// About the most characters of its statement.
    pub const STATEMENT_WIDTH: usize = 800;

    /// The verdict in words: `certified in S4 (reflexive, transitive)`.
    pub fn summary(&self) -> String {
        match (self.claim, self.verdict) {
            (_, Verdict::Malformed) => Verdict::Malformed.to_string(),
            (Claim::Invalid, Verdict::Certified) => {
                format!("countermodel verified {}", self.frames)
            }
            (_, verdict) => format!("{verdict} {}", self.frames),
        }
    }

    /// The same for its author, who is told when there is more to write: `unfinished in K: 2 open
    /// branches`.
    pub fn progress(&self) -> String {
        match self.unfinished {
            None => self.summary(),
            Some(Unfinished { open_branches: 0 }) => format!("unfinished {}", self.frames),
            Some(Unfinished { open_branches }) => {
                let open = counted(open_branches, "open branch", "open branches");
                format!("unfinished {}: {open}", self.frames)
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
