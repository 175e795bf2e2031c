//! The moves that an open branch offers, so that a proof can be built by clicking.

use crate::base::{Edit, Span};

pub(crate) const MOST_MOVES: usize = 100;

pub(crate) struct BranchMoves {
    /// The hole, or the last line of a branch without an ending. With the cursor at its start, the
    /// goal is this branch.
    pub span: Span,
    /// Those that add something new, the best first. At most [`MOST_MOVES`].
    pub moves: Vec<OfferedMove>,
    /// Whether there are more than were listed.
    pub is_partial: bool,
    /// Whether a student must choose. The moves then come in the order of their lines, and a client
    /// should not show what one gives before its formula is chosen.
    pub is_exercise: bool,
    /// In an exercise: the move that gives up the tableau, and starts a model.
    pub to_model: Option<OfferedMove>,
}

/// One application of a rule. Where moves have the same `prefix` and `formula`, a click on that
/// formula asks which is meant.
pub(crate) struct OfferedMove {
    /// The world of the formula that it acts on, as the goal and the picture print it. It is empty
    /// for an axiom or a global premise.
    pub prefix: String,
    /// That formula, as the goal prints it; or the axiom's name.
    pub formula: String,
    /// Both together, as the picture prints them.
    pub line: String,
    /// Where that formula is written, as in [`super::GoalFormula::span`].
    pub source: Span,
    /// Such as `□`, `∨`, `4` or `×`.
    pub rule: String,
    /// The world that the rule reaches or creates, if it is a modal one.
    pub target: Option<String>,
    /// What it adds, as in `1.1: p` or `1: p | 1: q`; for a closure, the other formula.
    pub result: String,
    pub closes: bool,
    /// The whole change, as plain text with its final indentation. Each branch that it leaves open
    /// is one that [`super::Version::moves`] finds from the start of `OpenBranch::span`.
    pub edits: Vec<Edit>,
}
