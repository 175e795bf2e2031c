//! What the check of one problem found out about its proof.

use std::sync::Arc;

use super::clerks;
use super::open_branch::Gap;
use crate::base::{Code, Diagnostics, Span};
use crate::checkers::problem::{
    Branch, ByNode, Derivation, Indexes, Move, Problem, StepId, TreeId,
};
use crate::evidence::{Countermodel, Recording};
use crate::kernel::Rejection;
use crate::language::Verdict;
use crate::modal::Ruling;
use crate::specification::{EndedSearch, KernelMoves};

#[derive(Clone)]
pub(crate) struct Outcome {
    /// The verdict on the evidence. `--strict` may still reject the problem.
    pub verdict: Verdict,
    /// The kernel's word, if it gave one.
    pub(super) ruling: Option<Ruling>,
    pub diagnostics: Diagnostics,
    /// The problem's indexes, and those that the check met.
    pub indexes: Indexes,
    /// The steps that were found right. When the problem is certified, this is what the kernel
    /// checked; otherwise only the subtrees in `filled` are whole.
    pub derivation: Derivation,
    /// How many steps the kernel checked.
    pub size: usize,
    /// By written node: its move, if the node was reached and is right.
    pub moves: ByNode<Option<Move>>,
    /// By written node: its step, unless it failed or adds nothing.
    pub steps: ByNode<Option<StepId>>,
    pub filled: Vec<Filled>,
    /// The written nodes that failed. The nodes under them were not looked at.
    pub failures: Vec<TreeId>,
    /// The first few holes that have no filling, each with the reason.
    pub(super) gaps: Vec<(Span, Gap)>,
    /// The first fully expanded branch that the entries leave open.
    pub open_branch: Option<Branch>,
    /// Set by [`super::advise`] when the theorem is false.
    pub countermodel: Option<Countermodel>,
    /// For evidence in a user's format: the interpreter's steps, and what the kernel accepted.
    pub(super) searched: Option<Arc<EndedSearch>>,
    pub(super) kernel_moves: Option<Arc<KernelMoves>>,
}

/// The subtree that was inferred for a hole.
#[derive(Clone, Copy)]
pub(crate) struct Filled {
    /// The node that is the hole, or whose children are.
    pub node: TreeId,
    /// Which child, if the hole is for children.
    pub child: Option<usize>,
    pub root: StepId,
}

impl Outcome {
    /// What the kernel checked, if it certified evidence in a built-in format.
    pub fn proof(&self) -> Option<&Derivation> {
        (self.verdict == Verdict::Certified && self.kernel_moves.is_none())
            .then_some(&self.derivation)
    }

    /// What the kernel was told, in any format, if it accepts that again.
    pub fn record(&self) -> Option<Recording> {
        match &self.kernel_moves {
            Some(moves) => moves.record(self.indexes.theorem()),
            None => clerks::record(&self.indexes, &self.derivation),
        }
    }

    pub(super) fn note_refusal(&mut self, problem: &Problem, rejection: Rejection) {
        self.diagnostics.add(Code::KernelRefused, problem.constructor, || {
            format!(
                "the kernel refused this proof ({rejection:?}) although no step was found at fault, which is a bug in modalcert"
            )
        });
    }
}
