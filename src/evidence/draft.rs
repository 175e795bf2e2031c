//! A prefixed tableau that a search has found, before anyone has numbered or spelled its lines.

use crate::modal::{Form, Modality};

/// The edge that created a world.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub parent: u32,
    pub modality: Modality,
}

/// A branch to be closed.
#[derive(Clone, Debug)]
pub(crate) struct OpenBranch {
    /// By world. World 0 is the root, which has none, and parents come before their children.
    pub origins: Vec<Option<Origin>>,
    /// Each formula with its world. They include the statement's denial, and not its globals.
    pub facts: Vec<(u32, Form)>,
}

/// The steps that close an [`OpenBranch`], each of which one rule of tableau documents gives.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// Those of the open branch, and then those of the worlds that lines create. The first line
    /// of a branch that has a world creates it.
    pub origins: Vec<Option<Origin>>,
    /// The facts of the open branch, and then the tableau in preorder.
    pub steps: Vec<DraftStep>,
}

/// Steps cite earlier ones by their numbers in [`Draft::steps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DraftStep {
    Given {
        world: u32,
        form: Form,
        is_used: bool,
    },
    Line {
        world: u32,
        form: Form,
        from: Option<u32>,
    },
    /// Two subtrees follow, and each starts with a line.
    Split,
    /// A formula and its negation, or ⊥ twice.
    Close([u32; 2]),
}

impl OpenBranch {
    /// The branch where a proof of the statement starts.
    pub fn of(denial: impl Iterator<Item = Form>) -> OpenBranch {
        OpenBranch { origins: vec![None], facts: denial.map(|form| (0, form)).collect() }
    }
}

impl DraftStep {
    pub fn form(self) -> Option<Form> {
        match self {
            DraftStep::Given { form, .. } | DraftStep::Line { form, .. } => Some(form),
            DraftStep::Split | DraftStep::Close(_) => None,
        }
    }
}

impl Draft {
    /// For each step, where the subtree that starts with it ends.
    pub fn subtree_ends(&self) -> Vec<usize> {
        subtree_ends(self.steps.iter().copied())
    }
}

pub(super) fn subtree_ends(
    steps: impl DoubleEndedIterator<Item = DraftStep> + ExactSizeIterator,
) -> Vec<usize> {
    let mut ends = vec![steps.len(); steps.len() + 1];
    for (at, step) in steps.enumerate().rev() {
        ends[at] = match step {
            DraftStep::Close(_) => at + 1,
            DraftStep::Split => ends[ends[at + 1]],
            DraftStep::Given { .. } | DraftStep::Line { .. } => ends[at + 1],
        };
    }
    ends
}
