//! What an exercise is told of its mistakes: what is wrong, and never what would be right.
//!
//! The usual messages name the line to write, and their fixes write it. So none of them passes
//! unless it is known to give nothing away.

use crate::base::{Code, Diagnostic};
use crate::tableau::problem::Problem;

/// Takes from a finding on the exercise `problem` whatever would help to answer it.
pub(crate) fn withhold(problem: &Problem, finding: &mut Diagnostic) {
    let misindented = problem.tableau().and_then(|tableau| tableau.misindented.as_ref());
    let is_about_layout = misindented
        .is_some_and(|wrong| (wrong.row, Code::WrongSplit) == (finding.span, finding.code));
    if is_about_layout || matches!(finding.code, Code::DuplicateNumber | Code::UnknownAtom) {
        return;
    }
    finding.fixes.clear();
    // The messages on a derivation are all worded with care where they are made.
    if problem.derivation().is_some() {
        return;
    }
    let message = match finding.code {
        // These are worded with care where they are made.
        Code::NotTextbook
        | Code::UnmetNeed
        | Code::NotEquivalent
        | Code::IncompleteBranch
        | Code::OpenBranch
        | Code::WrongModel
        | Code::WrongClaim
        | Code::AssumesTooMuch
        | Code::LimitReached
        | Code::KernelRefused => return,
        Code::WrongSign => "this line has the wrong sign",
        Code::WrongPrefix => "no rule gives this formula in this world",
        Code::PrefixNotNew => "this rule needs a new world, which its premise's world sees",
        Code::PrefixNotUsed => "this world is not used above, and no rule creates it here",
        Code::WorldNotAccessible => "this world is not accessible from that of the box",
        Code::RuleNotInLogic => "this line needs a rule that the logic lacks",
        Code::MissingSplit => "this is only one of two cases, so it cannot stand without a split",
        Code::WrongSplit if finding.is_unfinished_work => "this split still lacks an item",
        Code::WrongSplit => "no rule gives this split",
        Code::WrongCitation => "this does not follow from what it cites",
        Code::DifferentWorlds => "formulas in different worlds do not contradict each other",
        Code::NotComplementary => {
            "this branch does not close here: no world has both a formula and its negation"
        }
        _ => "no rule gives this from the lines above it",
    };
    (finding.message, finding.related) = (message.to_owned(), Vec::new());
}
