//! A tableau in columns, as the books set it. The lines between two forks are a *run*, and share
//! the widths of their columns.

use super::parts::DrawnLine;
use crate::statement::WorldNotation;

/// The text of a line, in the columns between its number and its reason.
pub(super) struct LineCells {
    /// The world, where it comes first: `1.1:`.
    pub before: String,
    /// The formula. It has at least one row.
    pub rows: Vec<String>,
    /// The world, where it comes last: `(v)`, or the `0` of `p, 0`.
    pub after: String,
}

impl LineCells {
    /// A formula that is wider than `longest`, as `width` measures it, goes on in further rows.
    pub fn of(line: &DrawnLine, longest: usize, width: impl Fn(&str) -> usize) -> LineCells {
        let (mut text, world) = (line.text.clone(), &line.prefix);
        let (mut before, mut after) = (String::new(), String::new());
        match line.notation {
            _ if line.notation.line(world, "").is_empty() => {}
            WorldNotation::Priest => (text, after) = (text + ",", world.clone()),
            WorldNotation::Schwarz => after = format!("({world})"),
            _ => before = format!("{world}:"),
        }
        LineCells { before, rows: wrapped(&text, longest, width), after }
    }
}

/// Breaks a long text before connectives.
pub(super) fn wrapped(text: &str, longest: usize, width: impl Fn(&str) -> usize) -> Vec<String> {
    let starts = text.match_indices(['∧', '∨', '→', '↔', '⊢']).map(|(start, _)| start);
    let (mut rows, mut start) = (vec![String::new()], 0);
    for end in starts.chain([text.len()]) {
        let piece = &text[start..end];
        match rows.last_mut() {
            Some(row) if row.is_empty() || width(row) + width(piece) <= longest => *row += piece,
            _ => rows.push(piece.to_owned()),
        }
        start = end;
    }
    rows
}

/// By node of a tree in preorder: the first node of its run.
pub(super) fn runs(children: &[Vec<usize>]) -> Vec<usize> {
    let mut firsts = Vec::from_iter(0..children.len());
    for (parent, below) in children.iter().enumerate() {
        if let [only] = below[..] {
            firsts[only] = firsts[parent];
        }
    }
    firsts
}
