//! A derivation as a `tabular`, with Fitch's bars.

use super::entry::{LONGEST_ROW, math};
use super::glyphs::{width, words};
use super::parts::Size;
use crate::picture::columns::wrapped;
use crate::picture::table::{MOST_BARS, number_of};
use crate::picture::{DrawnKind, DrawnLine, DrawnTableau};

/// A rule without a height is as high as its row. That of an assumption starts lower, and has a foot.
pub(super) const DEFINITIONS: &str = r"\def\fitchbar{\vrule\kern.6em}%
\def\fitchopen{\vrule height 1.5ex\kern.6em}%
\def\fitchfoot{\vrule height -.75ex depth \dimexpr.75ex+.4pt\relax width 2em\kern-2em}%
";

/// One for each row of the table.
pub(super) fn rows(table: &DrawnTableau) -> Vec<String> {
    table.lines.iter().flat_map(rows_of).collect()
}

pub(super) fn size(table: &DrawnTableau) -> Size {
    let widest = |line: &DrawnLine| {
        wrapped(&line.text, LONGEST_ROW, width).iter().map(|row| width(row)).max()
    };
    let [formulas, reasons] = [
        table.lines.iter().filter_map(widest).max(),
        table.lines.iter().map(|it| width(&it.rule)).max(),
    ];
    Size {
        width: formulas.unwrap_or(0) + reasons.unwrap_or(0) + 2 * MOST_BARS,
        height: rows(table).len(),
    }
}

pub(super) fn tabular(rows: &[String]) -> String {
    format!(
        "\\begin{{tabular}}{{r@{{\\enspace}}l@{{\\qquad}}l}}\n{}\n\\end{{tabular}}",
        rows.join("\\\\\n")
    )
}

fn rows_of(line: &DrawnLine) -> Vec<String> {
    let texts = match line.kind {
        DrawnKind::Folded => vec![format!(r"\textit{{{}}}", words(&line.text))],
        _ => wrapped(&line.text, LONGEST_ROW, width).iter().map(|row| math(row)).collect(),
    };
    let wrong = if line.failed { " (wrong)" } else { "" };
    let row = |(below, text): (usize, &String)| {
        let mut bars =
            r"\fitchbar".repeat(line.bars.min(MOST_BARS) - usize::from(line.is_assumption));
        if line.is_assumption {
            bars += if below + 1 == texts.len() { r"\fitchfoot" } else { "" };
            bars += if below == 0 { r"\fitchopen" } else { r"\fitchbar" };
        }
        let number = if below == 0 { number_of(line) } else { String::new() };
        let reason = if below + 1 == texts.len() {
            words(&format!("{}{wrong}", line.rule))
        } else {
            String::new()
        };
        format!("{number} & {bars}{{}}{text} & {reason}")
    };
    texts.iter().enumerate().map(row).collect()
}
