//! What checking found out about one problem of a document, for pictures and editors to draw on.

use std::sync::Arc;

use crate::evidence::{Countermodel, Draft};
use crate::language::FileResult;
use crate::modal::{Proved, Truth};
use crate::tableau::check::branch::{Branch, Fact, Rule, Step, Written};
use crate::tableau::check::derivation::Traced;
use crate::tableau::problem::PrefixId;

/// The result for a document, with what was found out about each problem.
#[derive(Clone)]
pub(crate) struct Findings {
    pub result: FileResult,
    /// One for each problem, in order.
    pub outcomes: Vec<Arc<Outcome>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outcome {
    /// By row of a tableau: why it is right, if it is.
    pub reasons: Vec<Option<Justification>>,
    /// Whether a row is wrong, as opposed to missing.
    pub has_mistakes: bool,
    /// How many items the splits on frame conditions lack, beyond the second of a lone item.
    pub missing_items: usize,
    /// The segment that ends a branch which is complete and stays open.
    pub complete_branch: Option<usize>,
    /// The earlier theorems that it uses, by their places in the document.
    pub cited: Vec<usize>,
    pub filled: Vec<Filled>,
    /// The document's own model if it is right, or else one that shows its theorem to be false.
    pub countermodel: Option<Countermodel>,
    /// By claim of a verified model: what it says, with its hole filled.
    pub truths: Vec<Truth>,
    /// What was found out about a derivation.
    pub traced: Traced,
    /// The statement of a derivation as the kernel got it, with more forms than the problem has.
    pub extended: Option<Proved>,
}

/// A step, by the places of its premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Justification {
    pub rule: Rule,
    pub premises: [Option<Written>; 2],
}

/// What the search found for a hole.
#[derive(Clone, Debug)]
pub(crate) struct Filled {
    pub row: usize,
    pub draft: Draft,
    /// The facts and the prefixes of the branch at the hole.
    pub given: Vec<Fact>,
    pub worlds: Vec<PrefixId>,
    /// By step of the draft.
    pub rules: Vec<Option<Rule>>,
}

impl Justification {
    pub(super) fn of(step: Step, branch: &Branch) -> Justification {
        let written = |premise: Option<_>| premise.map(|premise| branch.fact(premise).written);
        Justification { rule: step.rule, premises: [written(step.premise), written(step.other)] }
    }
}
