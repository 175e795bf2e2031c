//! A prefixed tableau that a search has found, before anyone has numbered or spelled its lines.

use crate::modal::{Form, Modality};

/// The edge that created a world.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub parent: u32,
    pub modality: Modality,
}

/// A branch to be closed. World 0 is the root, and world `n` has the origin `origins[n - 1]`,
/// whose parent is an earlier world.
#[derive(Clone, Debug, Default)]
pub(crate) struct OpenBranch {
    pub origins: Vec<Origin>,
    /// Each formula with its world. They include the statement's denial, and not its globals.
    pub facts: Vec<(u32, Form)>,
}

/// The lines that close an [`OpenBranch`], each of which one rule of tableau documents gives.
#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    /// Those of the open branch, and then those of the worlds that the lines create. A world is
    /// created by the first line of a branch that has it.
    pub origins: Vec<Origin>,
    /// In preorder.
    pub steps: Vec<DraftStep>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DraftStep {
    Line {
        world: u32,
        form: Form,
    },
    /// Two subtrees follow, and each starts with a line.
    Split,
    Close,
}
