//! Where a subscript without braces ends. To TeX it is one character, and to a programmer a word.

use super::plain::runs::is_usual_variable;
use crate::statement::letters::Letters;
use crate::statement::token::indexed_operator;

/// A longer word is never cut, since its rest is read again after each cut.
const LONGEST_CUT: usize = 256;

/// What a subscript is followed by, and who wrote it.
#[derive(Clone, Copy)]
pub(super) struct SubscriptSetting<'a> {
    pub letters: &'a Letters,
    /// Whether a formula follows the word that the subscript is in.
    pub precedes_operand: bool,
    /// Whether it is in LaTeX, or on one of the `letters`.
    pub is_read_as_tex: bool,
}

/// How much of `word`, which follows an operator and its `_`, names the modality. `None` if there is
/// then no operand, so that it is all part of an atom.
pub(super) fn modality_length(word: &str, setting: SubscriptSetting) -> Option<usize> {
    if !setting.precedes_operand && !setting.is_read_as_tex {
        return None;
    }
    if word.starts_with('{') || word.len() > LONGEST_CUT {
        return setting.precedes_operand.then_some(word.len());
    }
    let mut places = word.char_indices().skip(1).map(|(at, _)| at);
    if let Some(at) = places.clone().find(|&at| starts_operator(word, at, setting.letters)) {
        return Some(at);
    }
    if setting.precedes_operand {
        return Some(word.len());
    }
    places.next().filter(|&second| is_usual_variable(&word[second..]))
}

fn starts_operator(word: &str, at: usize, letters: &Letters) -> bool {
    let (before, rest) = word.split_at(at);
    // `K_BOB_1` is more likely one agent, and gets a warning.
    let is_in_capitals = before.chars().count() > 1 && before.ends_with(char::is_uppercase);
    !before.ends_with('_')
        && (letters.at_start_of(rest).is_some()
            || (indexed_operator(rest).is_some() && !is_in_capitals))
}
