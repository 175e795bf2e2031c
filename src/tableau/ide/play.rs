//! Answers an exercise as a student does who always takes the best move.

use super::locate::Context;
use super::panel::moves_of_branch;
use super::source::EditedText;
use crate::base::{Budget, Code, Edit, Limits};
use crate::language::editor::BranchMoves;
use crate::tableau::check::Judgement;
use crate::tableau::problem::{Document, ExerciseTerms};

/// A textbook's exercise needs far fewer.
const MOST_MOVES: usize = 2000;

/// `text` with a finished tableau for its only problem, under `terms`. `None` if the moves lead nowhere.
pub(crate) fn played_out(
    mut text: String,
    terms: ExerciseTerms,
    budget: &Budget,
) -> Option<String> {
    for _ in 0..MOST_MOVES {
        budget.poll().ok()?;
        let Some(branch) = first_open_branch(&text, budget.limits) else { return Some(text) };
        let mut outcomes =
            branch.moves.iter().map(|offered| Edit::apply_all(&offered.edits, &text));
        text = outcomes.find(|next| !terms.needs_edges || has_its_edges(next, terms, budget))?;
    }
    None
}

/// The moves of all its lines, in the first problem of `text`.
pub(crate) fn first_open_branch(text: &str, limits: Limits) -> Option<BranchMoves> {
    let snapshot = EditedText::new(text.to_owned(), limits).snapshot();
    moves_of_branch(&Context::of(&snapshot, 0)?, 0)
}

fn has_its_edges(text: &str, terms: ExerciseTerms, budget: &Budget) -> bool {
    let mut document = Document::read(text.to_owned(), &budget.limits);
    document.set_terms(terms);
    document.problems.iter().all(|problem| {
        let judgement = Judgement::alone(&document, problem, budget);
        judgement.findings.iter().all(|finding| finding.code != Code::UnmetNeed)
    })
}
