//! A Kripke model in TikZ. The world where a statement fails has a heavy border.

use super::glyphs::formula;
use super::parts::Size;
use crate::picture::layout;
use crate::picture::layout::WORLD_HEIGHT;
use crate::picture::parts::DrawnModel;

pub(super) const DEFINITIONS: &str = r"\tikzset{
  world/.style={draw, rounded corners=.6em},
  modality/.style={fill=white, inner sep=1pt, font=\scriptsize},
}%
";

/// Ems for each pixel of the shared layout, so that a world grows with the type of a paper.
const SCALE: f64 = 0.075;
/// From the middle of a world to the baselines of its name and of its atoms, in pixels.
const BASELINES: [f64; 2] = [-5.0, 13.0];

/// A character is about half an em wide, and a row is one and a half high.
pub(super) fn size(frame: &DrawnModel) -> Size {
    let layout::Layout { width, height, .. } = layout::frame(frame);
    Size { width: (width * SCALE * 2.0) as usize, height: (height * SCALE / 1.5) as usize }
}

pub(super) fn tikz(frame: &DrawnModel) -> String {
    let spots = layout::frame(frame).spots;
    let mut tikz = format!("\\begin{{tikzpicture}}[x={SCALE}em, y=-{SCALE}em, >=stealth]\n");
    for (place, (world, spot)) in frame.worlds.iter().zip(&spots).enumerate() {
        tikz += &format!(
            "\\draw[world{}] ({:.1},{:.1}) rectangle +({:.1},{WORLD_HEIGHT});\n",
            if place == 0 && frame.refutes { ", very thick" } else { "" },
            spot.x - spot.half,
            spot.y - WORLD_HEIGHT / 2.0,
            2.0 * spot.half,
        );
        for (text, baseline) in [&world.name, &world.atoms].into_iter().zip(BASELINES) {
            let (x, y, text) = (spot.x, spot.y + baseline, formula(text));
            tikz += &format!("\\node[anchor=base] at ({x:.1},{y:.1}) {{${text}$}};\n");
        }
    }
    let mut labels = String::new();
    for arrow in frame.arrows() {
        let curve = layout::arrow(spots[arrow.from], spots[arrow.to]);
        let [a, b, c, d] = curve.map(|(x, y)| format!("({x:.1},{y:.1})"));
        let heads = if arrow.is_mutual { "<->" } else { "->" };
        tikz += &format!("\\draw[{heads}] {a} .. controls {b} and {c} .. {d};\n");
        if !arrow.label.is_empty() {
            let ((x, y), label) = (layout::middle(curve), formula(&arrow.label));
            labels += &format!("\\node[modality] at ({x:.1},{y:.1}) {{${label}$}};\n");
        }
    }
    tikz + &labels + r"\end{tikzpicture}"
}
