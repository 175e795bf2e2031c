//! What checking found out, for every front end to draw on.

use super::report::Verdict;
use crate::base::{Diagnostic, Diagnostics};
use crate::modal::Countermodel;
use crate::proof::{Assumptions, Branch, Derivation, Indexes, Move, StepId};

/// The result for a file.
pub(crate) struct Analysis {
    pub verdict: Verdict,
    /// One for each problem, in order.
    pub outcomes: Vec<Outcome>,
    /// What can be said without a proof, and so while typing.
    pub lints: Diagnostics,
}

/// The result for a problem.
pub(crate) struct Outcome {
    pub verdict: Verdict,
    pub diagnostics: Diagnostics,
    /// The problem's indexes, and those that the check met.
    pub indexes: Indexes,
    /// The steps that were found right. When the problem is certified, this is what the kernel
    /// checked; otherwise only the subtrees in `filled` are whole.
    pub derivation: Derivation,
    /// How many steps the kernel checked.
    pub size: usize,
    /// By written node: its move, if the node was reached and is right.
    pub moves: Vec<Option<Move>>,
    /// By written node: its step, unless it failed or adds nothing.
    pub steps: Vec<Option<StepId>>,
    pub filled: Vec<Filled>,
    /// The written nodes that failed. The nodes under them were not looked at.
    pub failures: Vec<usize>,
    /// The first fully expanded branch that the entries leave open.
    pub open_branch: Option<Branch>,
    /// Set by [`super::advise`] when the theorem is false.
    pub countermodel: Option<Countermodel>,
}

/// The subtree that was inferred for a hole.
#[derive(Clone, Copy)]
pub(crate) struct Filled {
    /// The node that is the hole, or whose children are.
    pub node: usize,
    /// Which child, if the hole is for children.
    pub child: Option<usize>,
    pub root: StepId,
}

impl Analysis {
    /// All diagnostics, capped and in document order.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        Analysis::merge(self.lints.clone(), self.findings())
    }

    /// The diagnostics that took a check to find.
    pub fn findings(&self) -> Diagnostics {
        let mut findings = Diagnostics::default();
        self.outcomes.iter().for_each(|outcome| findings.append(outcome.diagnostics.clone()));
        findings
    }

    /// A finding replaces the lint with its code and place, since it knows more.
    pub fn merge(mut lints: Diagnostics, findings: Diagnostics) -> Vec<Diagnostic> {
        let found: rustc_hash::FxHashSet<_> =
            findings.iter().map(|finding| (finding.code, finding.span)).collect();
        lints.retain(|lint| !found.contains(&(lint.code, lint.span)));
        lints.append(findings);
        lints.finish()
    }
}

impl Outcome {
    /// What the kernel checked, if it certified.
    pub fn proof(&self) -> Option<&Derivation> {
        (self.verdict == Verdict::Certified).then_some(&self.derivation)
    }

    /// `certified in S4 (reflexive, transitive)`
    pub fn summary(&self) -> String {
        match self.verdict {
            Verdict::Malformed => self.verdict.to_string(),
            verdict => format!("{verdict} {}", Assumptions(self.indexes.axioms()).phrase()),
        }
    }

    pub fn assumes(&self) -> Vec<String> {
        Assumptions(self.indexes.axioms()).list()
    }
}
