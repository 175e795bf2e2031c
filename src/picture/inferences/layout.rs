//! Where the inferences of a tree go, with the root at the bottom. Lengths are in pixels.

use super::InferenceTree;
use crate::picture::layout::{BORDER, Contour, FONT, Layout, SMALL_FONT, SPACE, Spot};

/// From a conclusion to its premises. The bar is halfway.
pub(in crate::picture) const STOREY: f64 = 26.0;

/// Each spot's `reach` is that of its bar. `width` measures a text in a font.
pub(in crate::picture) fn place(tree: &InferenceTree, width: fn(&str, f64) -> f64) -> Layout {
    let mut spots = vec![Spot::default(); tree.nodes.len()];
    // From the leaves down: each premise's `x` relative to its conclusion.
    let mut outlines = vec![Contour::default(); spots.len()];
    for (place, premises) in tree.premises().iter().enumerate().rev() {
        let node = &tree.nodes[place];
        let mut outline = Contour::side_by_side(premises, &mut outlines, &mut spots);
        let (left, right) = match (premises.first(), premises.last()) {
            (Some(&first), Some(&last)) => (-spots[first].half, spots[last].x + spots[last].half),
            _ => (0.0, 0.0),
        };
        let middle = (left + right) / 2.0;
        premises.iter().for_each(|&premise| spots[premise].x -= middle);
        outline.shift -= middle;

        let half = width(&node.conclusion, FONT) / 2.0 + SPACE;
        let bar = half.max(right - middle);
        (spots[place].half, spots[place].reach) = (half, [bar; 2]);
        // The rule's name reaches into the rows on both sides of the bar.
        let ends = [-bar, bar + SPACE + width(&node.rule, SMALL_FONT)];
        if !node.rule.is_empty() {
            outline.widen(ends);
        }
        outline.push(ends);
        outlines[place] = outline;
    }

    let whole = outlines.into_iter().next().unwrap_or_default();
    let ([left, right], height) = (whole.reach(), STOREY * whole.height() as f64 + BORDER);
    for (place, node) in tree.nodes.iter().enumerate() {
        (spots[place].x, spots[place].y) = match node.parent.map(|parent| spots[parent]) {
            Some(below) => (below.x + spots[place].x, below.y - STOREY),
            None => (BORDER + left, height - BORDER - STOREY / 2.0),
        };
    }
    Layout { spots, width: left + right + 2.0 * BORDER, height }
}
