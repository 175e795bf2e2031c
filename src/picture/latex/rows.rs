//! Which row of the page each entry stands in.
//!
//! A row has one number, so lines take rows in the order of the text, and a second branch starts
//! below the first. Only lines that their author gave the same number stand side by side.

use rustc_hash::FxHashMap;

use super::entry::{LatexEntry, children};

/// How many different justifications a row has room for.
const MOST_JUSTIFICATIONS: usize = 3;

pub(super) struct RowPlacement {
    /// How many rows of text are above it.
    pub top: usize,
    /// If it is the first of its row: what the right column says of the whole row.
    pub justification: Option<String>,
}

pub(super) fn place(entries: &[LatexEntry]) -> Vec<RowPlacement> {
    let children = children(entries);
    let mut placements =
        Vec::from_iter(entries.iter().map(|_| RowPlacement { top: 0, justification: None }));
    let mut top = 0;
    for row in rows(entries) {
        row.iter().for_each(|&place| placements[place].top = top);
        placements[row[0]].justification = Some(justifications(entries, &row).join("; "));
        let heights = row.iter().map(|&place| height(&entries[place], children[place].len()));
        top += heights.max().unwrap_or(0);
    }
    for (place, entry) in entries.iter().enumerate() {
        if let Some(parent) = entry.parent.filter(|_| entry.is_mark) {
            let above = height(&entries[parent], children[parent].len());
            placements[place].top = placements[parent].top + above;
        }
    }
    placements
}

/// The rows of an entry's text, and one for the edges of a split.
pub(super) fn height(entry: &LatexEntry, children: usize) -> usize {
    entry.rows.len() + usize::from(children > 1)
}

/// The entries of each row, from left to right. Marks are in none.
fn rows(entries: &[LatexEntry]) -> Vec<Vec<usize>> {
    let mut rows: Vec<Vec<usize>> = Vec::new();
    let mut row_of_entry = vec![0; entries.len()];
    let mut row_of_number: FxHashMap<&str, usize> = FxHashMap::default();
    for (place, entry) in entries.iter().enumerate().filter(|(_, entry)| !entry.is_mark) {
        let may_join = |&row: &usize| {
            let is_below_parent = entry.parent.is_some_and(|parent| row_of_entry[parent] < row);
            let joined = [&rows[row][..], &[place]].concat();
            is_below_parent && justifications(entries, &joined).len() <= MOST_JUSTIFICATIONS
        };
        let shared = row_of_number.get(&*entry.number).copied().filter(may_join);
        let row = shared.unwrap_or(rows.len());
        rows.resize(rows.len().max(row + 1), Vec::new());
        rows[row].push(place);
        row_of_entry[place] = row;
        if !entry.number.is_empty() {
            row_of_number.insert(&entry.number, row);
        }
    }
    rows
}

/// One for each entry of the row, or one for all if they agree.
fn justifications<'a>(entries: &'a [LatexEntry], row: &[usize]) -> Vec<&'a str> {
    let mut all = Vec::from_iter(row.iter().map(|&place| &*entries[place].justification));
    if all.windows(2).all(|pair| pair[0] == pair[1]) {
        all.truncate(1);
    }
    all
}
