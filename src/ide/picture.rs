//! The picture of the problem at the cursor, for the proof panel.

use super::analysis::Analysis;
use super::{File, checkers, tableau};
use crate::check::ProblemResult;
use crate::proof::Reading;
pub(crate) use crate::render::view::proof::Focus;
pub(crate) use crate::render::view::proof_tree::ProofTree;

/// What the panel asks about. The problem is the last one that starts before the cursor, or else
/// the first.
#[derive(Clone, Copy)]
pub(crate) struct Query {
    pub focus: Focus,
    pub reading: Reading,
    /// Whether a hole gives way to the steps that the check found for it. Otherwise it stays an
    /// open branch. Evidence without a tree is always shown as reconstructed.
    pub shows_inferred: bool,
}

pub(crate) struct View {
    /// A countermodel that the user wrote has no lines, only its model.
    pub tree: ProofTree,
    /// Once there is an analysis.
    pub result: Option<ProblemResult>,
    /// How many branches are left to do: holes, and branches without an ending.
    pub holes: usize,
}

/// Draws about `steps` steps around the cursor.
pub(crate) fn picture(
    file: &File,
    analysis: Option<&Analysis>,
    query: Query,
    steps: usize,
) -> Option<View> {
    match file {
        File::Tableau(file) => {
            tableau::panel::picture(file, analysis.and_then(Analysis::tableau), query, steps)
        }
        File::Checkers(file) => {
            let analysis = analysis.and_then(Analysis::checkers);
            checkers::panel::picture(file.view(), analysis, query, steps)
        }
    }
}
