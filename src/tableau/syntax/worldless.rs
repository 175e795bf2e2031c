//! Tells a tree with no worlds at all, as every course starts, from one that names them.

use super::marks::{DASHES, eat_ending};
use super::row::{RowContent, RowParts, StatedWords};
use super::scan::Scan;
use crate::statement::{WorldNotation, is_part_of_world};

/// What books write in brackets after the first lines of a tree.
const REMARKS: &str =
    "a as ass assumed assumption conclusion given hyp hypothesis nc p pr prem premise premiss";

/// Whether no row has a world. `is_modal` says whether the statement has a modality.
pub(crate) fn has_no_worlds<'t>(
    rows: impl Iterator<Item = Scan<'t>>,
    stated_words: StatedWords,
    is_modal: bool,
) -> bool {
    let (mut lines, mut has_ending) = (0, false);
    for mut row in rows {
        row.eat(&DASHES);
        row.line_number();
        if eat_ending(&mut row.clone()).is_some() {
            has_ending = true;
        } else if names_a_world(row, stated_words, lines == 0) {
            return false;
        } else {
            lines += usize::from(!row.is_empty());
        }
    }
    // The first line of a modal tableau is more likely still to get its world.
    lines > 1 || (lines == 1 && (has_ending || !is_modal))
}

fn names_a_world(row: Scan, stated_words: StatedWords, is_first: bool) -> bool {
    let (first_word, _) = row.clone().take_while(is_part_of_world);
    let starts_with_atom = stated_words.is_atom(first_word);
    // A prefix may lack its colon.
    if first_word.starts_with(|c: char| c.is_ascii_digit()) && !starts_with_atom {
        return true;
    }
    let Some(RowParts { content, citation, .. }) = RowParts::of(row, stated_words) else {
        return false;
    };
    match content {
        // With an atom `R`, the line `R (1, 2)` has a citation.
        RowContent::Edge(_) => !(starts_with_atom && row.rest().ends_with(')')),
        // Below lines with no world, `p, q` lists two formulas.
        RowContent::Formula { world, .. }
            if !is_first && stated_words.is_atom(&row.text[world.range()]) =>
        {
            false
        }
        RowContent::Formula { notation: WorldNotation::Schwarz, world, .. }
            if citation.is_none() =>
        {
            let name = &row.text[world.range()];
            let is_remark = REMARKS.split(' ').any(|remark| remark.eq_ignore_ascii_case(name));
            let is_usual_world = name
                .strip_prefix(char::is_lowercase)
                .is_some_and(|index| !index.contains(char::is_alphabetic));
            is_usual_world || (is_first && !is_remark)
        }
        RowContent::Formula { .. } => true,
    }
}
