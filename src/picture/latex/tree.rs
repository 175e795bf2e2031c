//! A tableau in `forest`, with its numbers in a left column and its justifications in a right one.
//!
//! The `prooftrees` package draws such columns too, but a fragment may ask nothing more of a
//! paper's preamble than `forest`. It also counts the rows itself, where we must keep the numbers
//! that authors give, and those may differ between branches.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::{LatexEntry, children};
use super::glyphs::words;
use super::rows;
use super::rows::height;
use crate::picture::columns::runs;

/// Every row is 1.5em high, so that `down` puts the lines of different branches level. `\column`
/// measures the widest of some boxes, and `\cell` sets a text flush left in that width.
pub(super) const DEFINITIONS: &str = r"\linespread{1}\selectfont\def\arraystretch{1}%
\def\column#1#2{\setbox2\vbox{#2}\expandafter\edef\csname column#1\endcsname{\the\wd2}}%
\def\cell#1#2{\leavevmode\hbox to\csname column#1\endcsname{#2\hss}}%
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
    let (columns, texts) = in_columns(entries, &runs(&children));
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
        tree += &format!("[{{{}}}{options}", texts[place]);
        unclosed.push((place, brackets));
    }
    tree.extend(unclosed.iter().map(|&(_, brackets)| brackets));
    format!("{columns}\\begin{{forest}} tableau{tree}\n\\end{{forest}}")
}

/// The TeX that measures the columns of each run, and by entry its text in those columns.
fn in_columns(entries: &[LatexEntry], runs: &[usize]) -> (String, Vec<String>) {
    let mut columns: BTreeMap<(usize, usize), BTreeSet<String>> = BTreeMap::new();
    let table = Vec::from_iter(entries.iter().map(cells));
    for (rows, &run) in table.iter().zip(runs) {
        for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            if !cell.is_empty() {
                columns.entry((run, column)).or_default().insert(format!(r"\hbox{{{cell}}}"));
            }
        }
    }
    let set = |(place, rows): (usize, &Vec<[String; 3]>)| {
        let run = runs[place];
        let cell = |(column, cell): (usize, &String)| {
            columns
                .contains_key(&(run, column))
                .then(|| format!(r"\cell{{{run}.{column}}}{{{cell}}}"))
        };
        let in_cells = rows.iter().map(|row| row.iter().enumerate().filter_map(cell).collect());
        let rows = if rows.is_empty() { entries[place].rows.clone() } else { in_cells.collect() };
        rows.join(r"\\")
    };
    let texts = table.iter().enumerate().map(set).collect();
    let measure = |((run, column), boxes): ((usize, usize), BTreeSet<String>)| {
        format!("\\column{{{run}.{column}}}{{{}}}%\n", String::from_iter(boxes))
    };
    (columns.into_iter().map(measure).collect(), texts)
}

/// The rows of an entry, each with the world before it and after it. A mark is in no column.
fn cells(entry: &LatexEntry) -> Vec<[String; 3]> {
    let texts = entry.rows.iter().filter(|_| !entry.is_mark);
    let mut rows = Vec::from_iter(texts.map(|text| [String::new(), text.clone(), String::new()]));
    let [before, after] = &entry.worlds;
    if let Some(first) = rows.first_mut().filter(|_| !before.is_empty()) {
        first[0] = format!(r"{before}\ ");
    }
    if let Some(last) = rows.last_mut().filter(|_| !after.is_empty()) {
        last[2] = format!(r"\enspace{after}");
    }
    rows
}
