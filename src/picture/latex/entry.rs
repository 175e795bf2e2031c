//! A line of a tableau as it is printed.

use super::glyphs::{formula, width, words};
use crate::base::Span;
use crate::picture::columns::LineCells;
use crate::picture::margins::Margins;
use crate::picture::parts::{DrawnKind, DrawnLine, DrawnTableau};
use crate::statement::{RelationSign, WrittenEdge};

/// A longer formula goes on in the next row. In characters.
pub(super) const LONGEST_ROW: usize = 54;

/// Entries form a tree in preorder, as the lines of a [`DrawnTableau`] do.
#[derive(Clone, Default)]
pub(super) struct LatexEntry {
    pub parent: Option<usize>,
    /// TeX for each row of its text.
    pub rows: Vec<String>,
    /// TeX for its world, in the column before its text or in the one after it.
    pub worlds: [String; 2],
    /// In characters.
    pub width: usize,
    /// For the left column.
    pub number: String,
    /// Plain text, for the right column.
    pub justification: String,
    /// Whether it is a leaf with nothing in the columns, which can stand beside any line.
    pub is_mark: bool,
    pub is_wrong: bool,
}

pub(super) fn entries(tableau: &DrawnTableau) -> Vec<LatexEntry> {
    let lines = tableau.lines.iter().zip(tableau.margins()).zip(tableau.children());
    let entry = |((line, margins), below): ((&DrawnLine, Margins), Vec<usize>)| match line.kind {
        DrawnKind::Closed if below.is_empty() => LatexEntry::closure(line, &margins),
        _ => LatexEntry::line(line, margins),
    };
    lines.map(entry).collect()
}

/// By entry: the entries right under it.
pub(super) fn children(entries: &[LatexEntry]) -> Vec<Vec<usize>> {
    crate::picture::parts::children(entries.iter().map(|entry| entry.parent))
}

impl LatexEntry {
    /// Words that are no part of the proof.
    pub fn remark(text: &str) -> LatexEntry {
        let rows = vec![format!(r"\textit{{{}}}", words(text))];
        LatexEntry { rows, width: width(text), ..LatexEntry::default() }
    }

    fn closure(line: &DrawnLine, Margins { cited, .. }: &Margins) -> LatexEntry {
        let rows = vec![words(&line.text), format!(r"\raisebox{{.5em}}{{\scriptsize {cited}}}")];
        LatexEntry {
            parent: line.parent,
            rows,
            width: width(cited),
            is_mark: true,
            ..LatexEntry::default()
        }
    }

    fn line(line: &DrawnLine, margins: Margins) -> LatexEntry {
        let mut entry = LatexEntry::remark(&line.text);
        if line.kind == DrawnKind::Fact {
            let LineCells { before, rows, after } = LineCells::of(line, LONGEST_ROW, width);
            let widest = rows.iter().map(|row| width(row)).max().unwrap_or(0);
            entry.width = widest + width(&before) + width(&after) + 1;
            entry.rows = match edge(line) {
                Some(edge) => vec![edge],
                None => rows.iter().map(|row| math(row)).collect(),
            };
            entry.worlds = [before, after].map(|it| if it.is_empty() { it } else { math(&it) });
        }
        let justification = justification(line, &margins.cited);
        let (parent, is_wrong) = (line.parent, line.failed);
        LatexEntry { parent, number: margins.number, justification, is_wrong, ..entry }
    }
}

/// `premise`, or `(□) 2`. The parentheses keep the rule called 4 apart from line 4.
fn justification(line: &DrawnLine, cited: &str) -> String {
    let reason = match (&*line.rule, cited) {
        (only, "") | ("", only) => only.to_owned(),
        (rule, cited) => format!("({rule}) {cited}"),
    };
    // A remark, such as `open branch`, says itself what is wrong.
    let is_wrong = line.failed && line.kind == DrawnKind::Fact;
    let parts = [(&*reason, !reason.is_empty()), ("inferred", line.inferred), ("wrong", is_wrong)];
    Vec::from_iter(parts.iter().filter(|(_, applies)| *applies).map(|(part, _)| *part)).join(", ")
}

/// The empty group keeps the space after a connective that starts a row.
pub(super) fn math(row: &str) -> String {
    format!("${{}}{}$", formula(row))
}

/// The line as a relation between two worlds, if it is an edge.
fn edge(line: &DrawnLine) -> Option<String> {
    let text = &*line.text;
    let relation;
    let (from, sign, to) =
        match WrittenEdge::read(text, Span::from(0..text.len())).filter(|_| line.is_edge) {
            // The `R` of `Rwv` and `R(w, v)` goes between the worlds.
            Some(WrittenEdge { from, sign: RelationSign::Letter(name), to }) if from.start > 0 => {
                relation = match &text[name.range()] {
                    "" => "R".to_owned(),
                    name => format!("R_{name}"),
                };
                (&text[from.range()], &*relation, &text[to.range()])
            }
            Some(WrittenEdge { from, to, .. }) => {
                let (first, second) = (from.min(to), from.max(to));
                (
                    &text[first.range()],
                    text[Span::new(first.end, second.start).range()].trim(),
                    &text[second.range()],
                )
            }
            None => text
                .split_once(" R ")
                .filter(|_| line.prefix.is_empty())
                .map(|(from, to)| (from, "R", to))?,
        };
    let sign = if ["<", ">", "="].contains(&sign) {
        sign.to_owned()
    } else {
        format!(r"\mathrel{{{}}}", formula(sign))
    };
    Some(format!("${} {sign} {}$", formula(from), formula(to)))
}
