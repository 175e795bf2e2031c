//! Finds the indentation that a tableau's author meant. Every split has two items and every branch
//! an ending, so the order of the dashes and the endings already tells the tree.

use super::shape::LineShape;
use crate::base::{Edit, Span};
use crate::tableau::problem::Misindented;

/// The columns by which an item's lines stand past its dash.
const STEP: usize = "- ".len();

/// An item that the next line may belong to.
struct OpenItem {
    column: usize,
    is_second: bool,
}

/// The tree that the order of the lines gives.
#[derive(Default)]
struct IntendedTree {
    /// By line: how many items it is within.
    depths: Vec<usize>,
    /// The first line whose indentation says otherwise, and whether it is too deep.
    misplaced: Option<(Span, bool)>,
    /// Whether every split has both its items.
    is_whole: bool,
}

/// The mistake, if `lines` make no tree as they are indented, and would otherwise. Unless one of
/// them is a stray, a split with one item is more likely half written than wrongly indented.
pub(super) fn misindented(shapes: &[LineShape], has_strays: bool) -> Option<Misindented> {
    let half_written = || read(shapes, true).filter(|_| has_strays);
    let reading = read(shapes, false).filter(|it| it.is_whole).or_else(half_written)?;
    let (row, is_too_deep) = reading.misplaced?;
    let margin = shapes.first()?.column;
    let columns = shapes
        .iter()
        .zip(reading.depths)
        .map(|(shape, depth)| (shape, margin + STEP * (depth - usize::from(shape.has_dash()))));
    // The blanks of a deep tree grow with the square of its lines.
    let room = (1 << 20) + 4 * (shapes.last()?.content.end - shapes.first()?.margin.start) as usize;
    if columns.clone().map(|(_, column)| column).sum::<usize>() > room {
        return None;
    }
    let edits = columns
        .filter(|(shape, column)| shape.column != *column)
        .map(|(shape, column)| Edit::replace(shape.margin, " ".repeat(column)));
    Some(Misindented { row, is_too_deep, has_strays, edits: edits.collect() })
}

/// `None` if some line has no place in any tree. If branches `may_be_unfinished`, a dash that is
/// not past that of its item leaves the item, as an ending would.
fn read(shapes: &[LineShape], may_be_unfinished: bool) -> Option<IntendedTree> {
    let (mut reading, mut open, mut has_ended) =
        (IntendedTree::default(), Vec::<OpenItem>::new(), false);
    for shape in shapes {
        let is_outside =
            |open: &[OpenItem]| open.last().is_some_and(|it| shape.column <= it.column);
        let leaves_item = has_ended || (may_be_unfinished && shape.has_dash() && is_outside(&open));
        let mut is_too_deep = false;
        if leaves_item {
            while open.pop_if(|item| item.is_second).is_some() {}
            let first = open.pop().filter(|_| shape.has_dash())?;
            is_too_deep = shape.column > first.column;
        }
        if is_too_deep || is_outside(&open) {
            reading.misplaced.get_or_insert((shape.content, is_too_deep));
        }
        if shape.has_dash() {
            open.push(OpenItem { column: shape.column, is_second: leaves_item });
        }
        reading.depths.push(open.len());
        has_ended = shape.ends_branch;
    }
    reading.is_whole = open.iter().all(|item| item.is_second);
    Some(reading)
}
