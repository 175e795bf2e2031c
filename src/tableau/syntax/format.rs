//! The layout of a document: indentation, single spaces, and citations in one column.
//!
//! Only blanks change. Formulas, comments and line ends stay as they are.

use unicode_width::UnicodeWidthStr;

use crate::base::{Cancel, Edit, Span};
use crate::tableau::problem::{Body, Document, Problem, Row, RowKind, Tableau};

const INDENT: usize = 2;
/// A longer line does not push the other lines' citations to the right.
const WIDEST_ALIGNED: usize = 60;

/// The formatted text, unless the document has a syntax error.
pub(crate) fn formatted(document: &Document) -> Option<String> {
    edits(document, &Cancel::default()).map(|edits| Edit::apply_all(&edits, &document.text))
}

/// `None` if the document has a syntax error, or on `cancel`.
pub(crate) fn edits(document: &Document, cancel: &Cancel) -> Option<Vec<Edit>> {
    if document.stopped.is_some() || document.diagnostics.has_errors() {
        return None;
    }
    let mut layout = Formatter { text: &document.text, edits: Vec::new(), cancel };
    for problem in &document.problems {
        layout.problem(problem);
    }
    (!cancel.is_cancelled()).then_some(layout.edits)
}

struct Formatter<'a> {
    text: &'a str,
    edits: Vec<Edit>,
    cancel: &'a Cancel,
}

impl Formatter<'_> {
    fn problem(&mut self, problem: &Problem) {
        self.indent(problem.span, 0);
        for &global in &problem.header.globals {
            self.indent(global, INDENT);
        }
        match &problem.body {
            Body::Tableau(tableau) => self.tableau(tableau),
            Body::Model(model) => model.rows.iter().for_each(|row| self.indent(row.span, INDENT)),
            Body::Lemmas(proof) => {
                proof
                    .definitions
                    .iter()
                    .for_each(|definition| self.indent(definition.span, INDENT));
                proof.rows.iter().for_each(|row| self.indent(row.span, INDENT));
            }
        }
    }

    fn tableau(&mut self, tableau: &Tableau) {
        let cited_widths =
            tableau.rows.iter().filter_map(|row| self.width_before_citation(tableau, row));
        let widest = cited_widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
        for (number, row) in tableau.rows.iter().enumerate() {
            if self.cancel.is_cancelled() {
                return;
            }
            let segment = &tableau.segments[row.segment];
            match segment.dash.filter(|_| segment.rows.start == number) {
                Some((dash, _)) => {
                    self.indent(dash.to(row.span), INDENT * segment.depth);
                    self.space(dash.end, row.span.start, 1);
                }
                None => self.indent(row.span, INDENT * (segment.depth + 1)),
            }
            let RowKind::Line(line) = &row.kind else { continue };
            if let Some(number) = row.number {
                self.space(number.span.end + 1, line.prefix_span.start, 1);
            }
            let after_prefix = &self.text[line.prefix_span.end as usize..];
            let colon = line.prefix_span.end + after_prefix.find(':').unwrap_or(0) as u32;
            self.space(line.prefix_span.end, colon, 0);
            self.space(colon + 1, line.signed_span.start, 1);
            if let Some((citation, width)) =
                line.citation.as_ref().zip(self.width_before_citation(tableau, row))
            {
                self.space(
                    line.signed_span.end,
                    citation.span.start,
                    widest.saturating_sub(width) + 2,
                );
                self.space(
                    citation.span.start + "from".len() as u32,
                    citation.source_span.start,
                    1,
                );
            }
        }
    }

    /// The columns that a formatted row takes before its citation, if it has one.
    fn width_before_citation(&self, tableau: &Tableau, row: &Row) -> Option<usize> {
        let line = row.line().filter(|line| line.citation.is_some())?;
        let indentation = INDENT * (tableau.segments[row.segment].depth + 1);
        let number = row.number.map_or(0, |number| number.span.len() as usize + ". ".len());
        let prefix = line.prefix_span.len() as usize + ": ".len();
        Some(indentation + number + prefix + self.text[line.signed_span.range()].width())
    }

    /// Indents what stands alone on its lines, and drops the blanks after it unless a comment follows.
    fn indent(&mut self, content: Span, columns: usize) {
        let is_blank = |c: char| c.is_whitespace() && !matches!(c, '\n' | '\r');
        let line_start = self.text[..content.start as usize].trim_end_matches(is_blank).len();
        self.space(line_start as u32, content.start, columns);
        let after = self.text[content.end as usize..].trim_start_matches(is_blank);
        if after.is_empty() || after.starts_with(['\n', '\r']) {
            let blanks = Span::from(content.end as usize..self.text.len() - after.len());
            // A problem's last line is reached twice: as a row, and as the problem's end.
            if columns > 0 {
                self.space(blanks.start, blanks.end, 0);
            }
        }
    }

    /// Puts `columns` spaces in place of the blanks between two offsets.
    fn space(&mut self, start: u32, end: u32, columns: usize) {
        let old = &self.text[start as usize..end as usize];
        if old.len() != columns || old.bytes().any(|byte| byte != b' ') {
            self.edits.push(Edit::replace(Span::new(start, end), " ".repeat(columns)));
        }
    }
}
