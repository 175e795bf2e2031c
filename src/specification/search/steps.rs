//! A derivation as the search has it: its steps, in the order in which they were taken.

use super::store::EntryId;
use crate::specification::clauses::{ClauseNumber, Clerk, StuckGoal};
use crate::specification::terms::Value;

/// A sequent with its evidence, and its place in the derivation.
#[derive(Clone, Copy)]
pub(super) struct Conclusion {
    /// The step whose premise this is. The first step has itself.
    pub parent: u32,
    pub evidence: Value,
    pub theta: EntryId,
    /// Γ as a list, or the formula in focus.
    pub formulas: Value,
    pub is_focused: bool,
    /// How many eigenvariables the branch has.
    pub level: u32,
    /// The latest fork whose second premise waits for this branch, counted from 1.
    pub fork: u32,
    /// The part of the written evidence that the branch has reached.
    pub part: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum KernelRule {
    Asks(Clerk),
    /// t⁻, which has no clerk.
    TrueNeg,
    /// The focus is on f⁺, or what should be a formula is none.
    None,
}

#[derive(Clone, Copy)]
pub(super) struct Inference {
    pub conclusion: Conclusion,
    pub rule: KernelRule,
    /// What the rule works on, without the delays that it passes over, and not reduced.
    pub formula: Value,
    /// The variable for the first thing that the clerk answers. The others follow it.
    pub answers: Value,
    pub clause: ClauseNumber,
    /// The part of the evidence that the step has reached.
    pub part: Value,
    /// The entry that it stores, decides on or closes with.
    pub entry: EntryId,
    /// The eigenvariable of a ∀.
    pub made: Value,
    /// Whether ∨⁺ keeps its right operand, or ∧⁺ starts with that.
    pub goes_right: bool,
    /// How many of the steps before it decided on a delayed literal.
    pub detours: u32,
}

impl Inference {
    pub fn answer(&self, number: u32) -> Value {
        Value(self.answers.0 + number)
    }
}

/// A call that was made for the step where the search got furthest.
pub(super) struct FailedCall {
    pub clerk: Clerk,
    pub call: String,
    /// Its first few answers.
    pub answers: Vec<UselessAnswer>,
    pub goals: Vec<StuckGoal>,
}

pub(super) struct UselessAnswer {
    pub clause: ClauseNumber,
    /// The index, the choice or the direction.
    pub given: String,
    /// The formulas that are stored under that index, or the newest two of them.
    pub named: Vec<Value>,
}
