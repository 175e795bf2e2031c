//! A derivation by sequents, as a tree of inferences with its root at the bottom.

use super::inferences::layout::{STOREY, place};
use super::inferences::{self, DrawnInference, InferenceTree};
use super::layout::{FONT, LINE_HEIGHT, Layout, SPACE, characters, width};
use super::parts::{DrawnKind, DrawnTableau};
use super::svg::{Drawing, escape, node_start, text};
use crate::base::text::printable;

/// The pixels that a character of plain text counts as.
const CELL: f64 = 2.0 * SPACE;
/// A wider tree is written as an outline. In characters.
const WIDEST_TEXT: f64 = 400.0;

/// Where no colour shows it, the name of a wrong rule says so.
pub(super) fn inferences(tree: &DrawnTableau, says_wrong: bool) -> InferenceTree {
    let node = |line: &super::DrawnLine| DrawnInference {
        parent: line.parent,
        conclusion: line.text.clone(),
        rule: if line.failed && says_wrong {
            format!("{} (wrong)", line.rule).trim().to_owned()
        } else {
            line.rule.clone()
        },
        is_shaded: false,
        is_remark: line.kind == DrawnKind::Folded,
    };
    InferenceTree { nodes: tree.lines.iter().map(node).collect() }
}

pub(super) fn draw(tree: &DrawnTableau) -> Drawing {
    let inferences = inferences(tree, false);
    let Layout { mut spots, width, height } = place(&inferences, width);
    let mut body = String::new();
    for (at, (line, node)) in tree.lines.iter().zip(&inferences.nodes).enumerate() {
        spots[at].depth = line.parent.map_or(0, |below| spots[below].depth + 1);
        let (group, colour) = node_start(at, line, spots[at], LINE_HEIGHT);
        let label = text(
            (spots[at].x, spots[at].y),
            FONT,
            &format!(r#"class="label" fill="{colour}""#),
            &escape(&line.text),
        );
        body.extend([inferences::svg::bar(node, spots[at]), group, label, "</g>\n".to_owned()]);
    }
    Drawing { body, width, height }
}

pub(super) fn as_text(tree: &DrawnTableau) -> String {
    let inferences = inferences(tree, true);
    let Layout { spots, width, .. } = place(&inferences, |text, _| CELL * characters(text) as f64);
    let errors =
        tree.lines.iter().filter(|line| line.failed).flat_map(|line| line.detail.lines().take(1));
    let errors =
        String::from_iter(errors.map(|message| format!("error: {}\n", printable(message))));
    if width > CELL * WIDEST_TEXT {
        return inferences::text::rows(&inferences) + &errors;
    }
    // Each text with its row and its column. A bar has a row of its own.
    let mut pieces = Vec::new();
    for (node, spot) in inferences.nodes.iter().zip(&spots) {
        let (row, column) =
            (2 * (spot.y / STOREY) as usize + 1, |x: f64| (x / CELL + 0.25).round() as usize);
        pieces.push((row, column(spot.x - spot.half + SPACE), printable(&node.conclusion)));
        if !node.rule.is_empty() {
            let (left, right) =
                (column(spot.x - spot.reach[0] + SPACE), column(spot.x + spot.reach[1] - SPACE));
            pieces.push((
                row - 1,
                left,
                format!("{} {}", "─".repeat(right - left), printable(&node.rule)),
            ));
        }
    }
    pieces.sort_unstable();
    let margin = pieces.iter().map(|&(_, column, _)| column).min().unwrap_or(0);
    let row = |pieces: &[(usize, usize, String)]| {
        let append = |row: String, (_, column, text): &(usize, usize, String)| {
            let blanks = (column - margin).saturating_sub(characters(&row));
            row + &" ".repeat(blanks) + text
        };
        pieces.iter().fold(String::new(), append) + "\n"
    };
    String::from_iter(pieces.chunk_by(|a, b| a.0 == b.0).map(row)) + &errors
}
