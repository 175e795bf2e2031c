//! Trees of inferences in TikZ, which `forest` loads.
//!
//! Everything has a place that is worked out here. The packages for such trees nest a group or a
//! box for each step, and give no warning before a tree outgrows TeX.

use super::glyphs::{formula, width, words};
use super::parts::{GAP, Size, starts};
use super::{SetPicture, centred, pages};
use crate::picture::inferences::layout::{STOREY, place};
use crate::picture::layout::{Layout, SPACE};
use crate::picture::{DrawnInference, InferencePicture, InferenceTree};

/// A pixel of the layout is half a point. `\within` narrows a text that is wider than was guessed.
pub(super) const DEFINITIONS: &str = r"\tikzset{inferences/.style={x=.5pt, y=-.5pt, font=\small, inner sep=0pt},
  shaded/.style={fill=black!12, inner xsep=2pt}, rule/.style={anchor=west, font=\scriptsize}}%
\def\within#1#2{\sbox2{#2}\ifdim\wd2>#1pt\sbox2{\resizebox{#1pt}{\height}{\usebox2}}\fi
  \raisebox{0pt}[8pt][3pt]{\usebox2}}%
";

/// What fits the page of an `article`, once it is shrunk a little.
const PAGE: Size = Size { width: 120, height: 48 };
/// In pixels. TeX's largest length is 16,383 points.
const LONGEST_SIDE: f64 = 24_000.0;
/// TeX keeps a whole page in its memory.
const MOST_CHARACTERS: usize = 40_000;

pub(crate) fn document(pictures: &[InferencePicture]) -> String {
    pages(DEFINITIONS, pictures.iter().map(|picture| set(picture, vec![tikz(&picture.tree)])))
}

pub(crate) fn fragment(pictures: &[InferencePicture]) -> String {
    let parts = |tree| cut(tree).iter().map(tikz).collect();
    centred(DEFINITIONS, pictures.iter().map(|picture| set(picture, parts(&picture.tree))))
}

/// Whether the tree in one piece is sure to stay within TeX's limits.
pub(crate) fn fits(tree: &InferenceTree) -> bool {
    let Layout { width: across, height, .. } = place(tree, measure);
    let characters = tree.nodes.iter().map(|node| width(&node.conclusion) + width(&node.rule));
    across.max(height) <= LONGEST_SIDE && characters.sum::<usize>() <= MOST_CHARACTERS
}

fn set(picture: &InferencePicture, drawings: Vec<String>) -> SetPicture<'_> {
    SetPicture { title: &picture.title, caption: &picture.caption, drawings }
}

fn measure(text: &str, font: f64) -> f64 {
    width(text) as f64 * font * 0.62
}

pub(super) fn tikz(tree: &InferenceTree) -> String {
    let mut tikz = "\\begin{tikzpicture}[inferences]\n".to_owned();
    for (node, spot) in tree.nodes.iter().zip(place(tree, measure).spots) {
        let text = if node.is_remark {
            format!(r"\textit{{{}}}", words(&node.conclusion))
        } else {
            format!("${}$", formula(&node.conclusion))
        };
        let (x, y, room) = (spot.x, spot.y, spot.half);
        let style = if node.is_shaded { "[shaded]" } else { "" };
        tikz += &format!("\\node{style} at ({x:.0},{y:.0}) {{\\within{{{room:.0}}}{{{text}}}}};\n");
        if !node.rule.is_empty() {
            let (left, right, y) = (x - spot.reach[0], x + spot.reach[1], y - STOREY / 2.0);
            tikz += &format!("\\draw ({left:.0},{y:.0}) -- ({right:.0},{y:.0}) ");
            tikz += &format!("++({SPACE},0) node[rule] {{{}}};\n", words(&node.rule));
        }
    }
    tikz + r"\end{tikzpicture}"
}

/// Parts that each fit a page. Each but the first stands on its name, which replaces it below.
pub(super) fn cut(tree: &InferenceTree) -> Vec<InferenceTree> {
    let size = |place: usize, premises: &[usize], sizes: &[Size]| {
        let (node, above) = (&tree.nodes[place], premises.iter().map(|&premise| sizes[premise]));
        let own = width(&node.conclusion) + width(&node.rule);
        let in_a_row = above.clone().map(|size| size.width).reduce(|a, b| a + GAP + b);
        Size {
            width: own.max(in_a_row.unwrap_or(0)),
            height: 1 + above.map(|size| size.height).max().unwrap_or(0),
        }
    };
    let mut parts = vec![InferenceTree::default()];
    // By node: its part, and its place there.
    let mut homes: Vec<(usize, usize)> = Vec::with_capacity(tree.nodes.len());
    for (node, starts_part) in tree.nodes.iter().zip(starts(&tree.premises(), PAGE, size)) {
        let (mut part, mut parent) =
            node.parent.map_or((0, None), |parent| (homes[parent].0, Some(homes[parent].1)));
        if starts_part {
            let name = format!("part {}", parts.len() + 1);
            parts[part].nodes.push(DrawnInference::remark(parent, format!("see {name}")));
            (part, parent) = (parts.len(), Some(0));
            parts.push(InferenceTree { nodes: vec![DrawnInference::remark(None, name)] });
        }
        homes.push((part, parts[part].nodes.len()));
        parts[part].nodes.push(DrawnInference { parent, ..node.clone() });
    }
    parts
}
