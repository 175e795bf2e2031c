//! The goal at a position: the branch there, world by world, and what the step does with it.

use serde::Serialize;

use crate::base::Span;

/// How many of a branch's latest formulas and edges are shown, besides those that the step uses.
pub(crate) const FACTS_SHOWN: usize = 100;

#[derive(Debug)]
pub(crate) struct Goal {
    /// The text that stands for the step.
    pub span: Span,
    pub description: String,
    /// Why the check failed here.
    pub error: Option<String>,
    pub worlds: Vec<GoalWorld>,
    /// Empty for a tableau of K, whose prefixes say it all.
    pub relation: Vec<GoalEdge>,
    /// How many earlier formulas and edges are left out.
    pub omitted: usize,
}

#[derive(Debug)]
pub(crate) struct GoalWorld {
    pub prefix: String,
    pub formulas: Vec<GoalFormula>,
}

#[derive(Debug)]
pub(crate) struct GoalFormula {
    pub text: String,
    pub role: Option<GoalRole>,
    /// Where it is written: in the theorem, or on its own line.
    pub span: Span,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct GoalEdge {
    /// The edge in the author's notation, where worlds have names.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub text: Option<String>,
    pub from: String,
    pub to: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub modality: Option<String>,
    pub role: Option<GoalRole>,
}

/// What the step does with a formula or an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Role"))]
#[serde(rename_all = "lowercase")]
pub(crate) enum GoalRole {
    Used,
    Added,
    /// Added to the first of several branches.
    Left,
    /// Added to a later one.
    Right,
}
