//! The answers to the proof panel's requests, as they are sent.

use serde::Serialize;
use tower_lsp_server::ls_types::{Range, TextEdit};

use crate::language::editor::{GoalEdge, GoalRole};
use crate::language::{Reading, Verdict};
use crate::picture::DrawnKind;

/// The answer to `modalcert/goal`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Goal"))]
pub(super) struct SentGoal {
    pub reading: Reading,
    #[cfg_attr(test, ts(type = "Range"))]
    pub range: Range,
    pub description: String,
    /// Why the check failed at this step.
    pub error: Option<String>,
    pub worlds: Vec<SentGoalWorld>,
    pub relation: Vec<GoalEdge>,
    /// How many earlier formulas and edges are left out.
    pub omitted: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "GoalWorld"))]
pub(super) struct SentGoalWorld {
    pub prefix: String,
    pub formulas: Vec<SentGoalFormula>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "GoalFormula"))]
pub(super) struct SentGoalFormula {
    pub text: String,
    pub role: Option<GoalRole>,
    #[cfg_attr(test, ts(type = "Range"))]
    pub range: Range,
}

/// The answer to `modalcert/proofTree`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ProofTree"))]
pub(super) struct SentProofTree {
    pub version: i32,
    pub problem: String,
    /// Null while the check of this version of the text is running.
    pub verdict: Option<Verdict>,
    pub unfinished: bool,
    pub summary: Option<String>,
    pub caption: String,
    pub holes: usize,
    /// Whether the check has found steps for a hole, which `inferred` shows.
    pub inferable: bool,
    /// Whether something is left out for want of room. `unfolded` gives more room.
    pub folded: bool,
    /// Whether the picture can be shown in either reading.
    pub readings: bool,
    pub svg: String,
    /// The problem's model, or a countermodel when its theorem is false.
    pub countermodel: Option<String>,
    /// Where in that model the subformula at the cursor holds.
    pub marks: Option<SentMarks>,
    /// The lines of the picture, in preorder.
    pub nodes: Vec<SentTreeNode>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Marks"))]
pub(super) struct SentMarks {
    pub formula: String,
    pub worlds: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "TreeNode"))]
pub(super) struct SentTreeNode {
    pub parent: Option<usize>,
    pub kind: DrawnKind,
    pub label: String,
    pub cites: Vec<usize>,
    pub failed: bool,
    pub current: bool,
    pub inferred: bool,
    /// Where a click leads.
    #[cfg_attr(test, ts(type = "Range"))]
    pub range: Range,
    /// Set for an inferred step, which has no text of its own.
    pub step: Option<usize>,
}

/// The answer to `modalcert/moves`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "OpenBranch"))]
#[serde(rename_all = "camelCase")]
pub(super) struct SentOpenBranch {
    pub version: i32,
    #[cfg_attr(test, ts(type = "Range"))]
    pub range: Range,
    pub moves: Vec<SentMove>,
    /// Whether there are more moves than those listed.
    pub is_partial: bool,
    /// Whether a student must choose the formula, before seeing what it gives.
    pub is_exercise: bool,
    /// In an exercise: the move that gives up the tableau, and starts a model.
    pub to_model: Option<SentMove>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Move"))]
pub(super) struct SentMove {
    pub prefix: String,
    pub formula: String,
    /// Both together, as the picture prints them.
    pub line: String,
    #[cfg_attr(test, ts(type = "Range"))]
    pub source: Range,
    pub rule: String,
    pub target: Option<String>,
    pub result: String,
    pub closes: bool,
    #[cfg_attr(test, ts(type = "Array<TextEdit>"))]
    pub edits: Vec<TextEdit>,
}
