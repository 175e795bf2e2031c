use proptest::prelude::*;

use super::entry::{LatexEntry, entries};
use super::{parts, rows};
use crate::modal::testing::seeded;
use crate::picture::{DrawnLine, DrawnTableau};

fn entry(parent: Option<usize>, number: &str, justification: &str) -> LatexEntry {
    let (number, justification) = (number.to_owned(), justification.to_owned());
    LatexEntry { parent, number, justification, ..LatexEntry::remark("p") }
}

fn placed(entries: &[LatexEntry]) -> Vec<String> {
    let describe = |it: rows::RowPlacement| match it.justification {
        Some(justification) => format!("{} {justification}", it.top),
        None => it.top.to_string(),
    };
    rows::place(entries).into_iter().map(describe).collect()
}

#[test]
fn branches_with_their_own_numbers_have_their_own_rows() {
    let mark = LatexEntry { is_mark: true, ..entry(Some(1), "", "") };
    let entries = [entry(None, "1", "a"), entry(Some(0), "2", "b"), mark, entry(Some(0), "3", "b")];
    assert_eq!(placed(&entries), ["0 a", "2 b", "3", "3 b"]);
}

#[test]
fn lines_with_one_number_share_a_row_and_keep_their_justifications() {
    let entries = [
        entry(None, "1", "a"),
        entry(Some(0), "2", "b"),
        entry(Some(1), "3", "c"),
        entry(Some(0), "2", "b"),
        entry(Some(3), "3", "d"),
        entry(Some(4), "2", "e"),
    ];
    assert_eq!(placed(&entries), ["0 a", "2 b", "3 c; d", "2", "3", "4 e"]);
}

#[test]
fn a_long_formula_goes_on_in_the_next_row() {
    let text = ["alpha"; 10].join(" ∧ ");
    let lines = vec![DrawnLine { prefix: "1".to_owned(), text, ..DrawnLine::default() }];
    let rows = &entries(&DrawnTableau { lines, ..Default::default() })[0].rows;
    assert_eq!(Vec::from_iter(rows.iter().map(|row| row.matches("alpha").count())), [7, 3]);
    assert!(rows[1].starts_with(r"${}\wedge"), "{rows:?}");
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn parts_fit_a_page_and_hold_each_line_once(
        shape in prop::collection::vec((0..3_usize, 1..50_usize), 1..150),
    ) {
        let (mut whole, mut branch) = (Vec::<LatexEntry>::new(), Vec::new());
        for (place, (climb, width)) in shape.into_iter().enumerate() {
            let last = branch.len().saturating_sub(1);
            let above = last.saturating_sub(climb / 2);
            let has_room = |at: usize| whole.iter().filter(|it| it.parent == Some(at)).count() < 2;
            if branch.get(above).is_some_and(|&at| has_room(at)) {
                branch.truncate(above + 1);
            }
            whole.push(LatexEntry { width, ..entry(branch.last().copied(), &place.to_string(), "") });
            branch.push(place);
        }
        let parts = parts::cut(&whole);
        let mut numbers = Vec::new();
        for part in &parts {
            let size = parts::size(part);
            prop_assert!(size.width <= 64 && size.height <= 28);
            numbers.extend(part.iter().filter_map(|entry| entry.number.parse::<usize>().ok()));
        }
        numbers.sort_unstable();
        prop_assert_eq!(numbers, Vec::from_iter(0..whole.len()));
        let pointers = parts.iter().flatten().filter(|entry| entry.rows[0].contains("see part"));
        prop_assert_eq!(pointers.count(), parts.len() - 1);
    }
}
