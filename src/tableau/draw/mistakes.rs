//! Which rows rest on a wrong line. The checker lets such a line join its branch, so that each
//! mistake is reported once, but a picture must not show what follows from it as proved.

use rustc_hash::FxHashMap;

use super::Sitter;
use crate::tableau::check::{Justification, Written};
use crate::tableau::problem::Tableau;

/// By row: a wrong row that it needs, which may be itself. A row needs its premises, and the line
/// that created its world.
pub(super) fn wrong_rows_behind(sitter: Sitter, tableau: &Tableau) -> Vec<Option<usize>> {
    let mut wrong = vec![None; tableau.rows.len()];
    let Some(outcome) = sitter.outcome.filter(|outcome| outcome.has_mistakes) else { return wrong };
    for error in sitter.errors() {
        let row = tableau.row_at(error.span.start);
        if let Some(row) = row.filter(|&row| tableau.rows[row].span.covers(error.span)) {
            wrong[row] = Some(row);
        }
    }
    handed_down(wrong, tableau, &outcome.reasons)
}

/// Whether `row` needs a line that no rule gives.
pub(crate) fn rests_on_mistake(
    tableau: &Tableau,
    reasons: &[Option<Justification>],
    row: usize,
) -> bool {
    handed_down(vec![None; tableau.rows.len()], tableau, reasons)[row].is_some()
}

/// Adds to `wrong` the rows without a reason, and all that need a wrong row.
fn handed_down(
    mut wrong: Vec<Option<usize>>,
    tableau: &Tableau,
    reasons: &[Option<Justification>],
) -> Vec<Option<usize>> {
    let (mut creators, ends) = (FxHashMap::default(), segment_ends(tableau));
    for (number, (row, reason)) in tableau.rows.iter().zip(reasons).enumerate() {
        let prefixes =
            row.worlds().map(|(prefix, _)| prefix).filter(|&it| it != tableau.prefixes.root);
        let creator = prefixes.map(|prefix| {
            let creator = creators.entry(prefix).or_insert(number);
            // On another branch, the same prefix names another world.
            if ends[tableau.rows[*creator].segment] <= number {
                *creator = number;
            }
            *creator
        });
        let creator: Vec<usize> = creator.collect();
        let premises = reason.iter().flat_map(|reason| reason.premises).filter_map(|it| match it {
            Some(Written::Row(premise)) => Some(premise),
            _ => None,
        });
        let inherited = premises.chain(creator).find_map(|needed| wrong[needed]);
        // An error that may only follow from an earlier one is not reported.
        wrong[number] = wrong[number].or(reason.is_none().then_some(number)).or(inherited);
    }
    wrong
}

/// By segment: the row after it and its items.
fn segment_ends(tableau: &Tableau) -> Vec<usize> {
    let mut ends = vec![0; tableau.segments.len()];
    for (number, segment) in tableau.segments.iter().enumerate().rev() {
        ends[number] = segment.items.last().map_or(segment.rows.end, |&item| ends[item]);
    }
    ends
}
