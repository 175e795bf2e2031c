//! A tableau in `forest`, with its numbers in a left column and its justifications in a right one.
//!
//! The `prooftrees` package draws such columns too, but a fragment may ask nothing more of a
//! paper's preamble than `forest`. It also counts the rows itself, where we must keep the numbers
//! that authors give, and those may differ between branches.

use super::entry::{LatexEntry, children};
use super::glyphs::words;
use super::rows;
use super::rows::height;

/// Every row is 1.5em high, so that `down` puts the lines of different branches level.
pub(super) const DEFINITIONS: &str = r"\linespread{1}\selectfont\def\arraystretch{1}%
\forestset{
  tableau/.style={baseline, for tree={align=center, base=top, anchor=base, fit=band, l sep=0pt,
      s sep=1em, inner xsep=.3em, inner ysep=0pt, parent anchor=south, child anchor=north},
    tikz+={\coordinate (numbers) at (current bounding box.west);
      \coordinate (reasons) at (current bounding box.east);}},
  down/.style={l=#1*1.5em},
  bend/.style={coordinate, l=#1*1.5em-.85em},
  drop/.style={l=#1*1.5em+.85em},
  row/.style 2 args={tikz+={\node[anchor=base east, xshift=-1em] at (numbers |- .base) {#1};
    \node[anchor=base west, xshift=1em] at (reasons |- .base) {#2};}},
}%
";

pub(super) fn forest(entries: &[LatexEntry]) -> String {
    let (placements, children) = (rows::place(entries), children(entries));
    let mut tree = String::new();
    // The entries of the branch, each with its closing brackets.
    let mut unclosed: Vec<(usize, &str)> = Vec::new();
    for (place, (entry, placement)) in entries.iter().zip(&placements).enumerate() {
        while let Some((_, brackets)) = unclosed.pop_if(|last| Some(last.0) != entry.parent) {
            tree += brackets;
        }
        tree.push('\n');
        let (mut options, mut brackets) = (String::new(), "]");
        if let Some(parent) = entry.parent {
            let down = placement.top - placements[parent].top;
            let nearest = height(&entries[parent], children[parent].len());
            options = match (children[parent].len() > 1, down > nearest) {
                (false, false) => format!(", down={down}, no edge"),
                // The edge turns downwards beside the first branch, so as not to cross it.
                (true, true) => {
                    tree += &format!("[, bend={nearest} ");
                    brackets = "]]";
                    format!(", drop={}", down - nearest)
                }
                _ => format!(", down={down}"),
            };
        }
        if entry.is_wrong {
            options += ", draw";
        }
        if let Some(justification) = &placement.justification {
            let number = &entry.number;
            let stop = if number.is_empty() { "" } else { "." };
            options += &format!(", row={{{number}{stop}}}{{{}}}", words(justification));
        }
        tree += &format!("[{{{}}}{options}", entry.rows.join(r"\\"));
        unclosed.push((place, brackets));
    }
    tree.extend(unclosed.iter().map(|&(_, brackets)| brackets));
    format!("\\begin{{forest}} tableau{tree}\n\\end{{forest}}")
}
