//! The layout of a document: indentation, single spaces, and citations in one column.
//!
//! Only blanks change. Formulas, comments and line ends stay as they are.

mod derivation;

use unicode_width::UnicodeWidthStr;

use crate::base::{Cancel, Edit, Span};
use crate::statement::{WorldNotation, is_margin};
use crate::tableau::problem::{Body, Document, Line, Problem, Row, Tableau};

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
    layout.edits.sort_by_key(|edit| edit.span);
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
        for line in problem.header.further_lines() {
            self.indent(line, INDENT);
        }
        match &problem.body {
            Body::Tableau(tableau) => self.tableau(tableau),
            Body::Model(model) => model.lines.iter().for_each(|&line| self.indent(line, INDENT)),
            Body::Derivation(derivation) => self.derivation(derivation),
            Body::Symbolising(_) => {}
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
            let Some(content) = row.content() else { continue };
            if let Some(number) = row.number {
                self.space(number.span.end + 1, content.start, 1);
            }
            if let Some(line) = row.line().filter(|line| line.prefix_span.len() > 0) {
                self.space_around_world(line, tableau.prefixes.notation);
            }
            if let Some(width) = self.width_before_citation(tableau, row) {
                let rest = self.text[Span::new(content.end, row.span.end).range()].trim_start();
                // LaTeX's `$` may stand between the two, and then the blanks stay.
                if !rest.starts_with(['$', '\\', '}']) {
                    let start = row.span.end - rest.len() as u32;
                    self.space(content.end, start, widest.saturating_sub(width) + 2);
                }
            }
            if let Some(from) =
                row.citation().filter(|it| self.text[it.span.range()].starts_with("from"))
            {
                self.space(from.span.start + "from".len() as u32, from.source_span.start, 1);
            }
        }
    }

    /// `w: p`, `p, w` or `p (w)`
    fn space_around_world(&mut self, line: &Line, notation: WorldNotation) {
        let (world, formula) = (line.prefix_span, line.signed_span);
        let (first, second) = (world.min(formula), world.max(formula));
        let between = self.text.get(first.end as usize..second.start as usize).unwrap_or_default();
        // A tick may stand there too, and then the blanks stay.
        let Some(at) = between.find([':', ',', '(', '[']).filter(|_| between.trim().len() == 1)
        else {
            return;
        };
        let (mark, has_brackets) = (first.end + at as u32, notation == WorldNotation::Schwarz);
        self.space(first.end, mark, usize::from(has_brackets));
        self.space(mark + 1, second.start, usize::from(!has_brackets));
        if has_brackets {
            self.space(world.end, line.span.end - 1, 0);
        }
    }

    /// The columns that a formatted row takes before its citation, if it has one.
    fn width_before_citation(&self, tableau: &Tableau, row: &Row) -> Option<usize> {
        let content = row.content().filter(|_| row.is_cited())?;
        let indentation = INDENT * (tableau.segments[row.segment].depth + 1);
        let number = row.number.map_or(0, |number| number.span.len() as usize + ". ".len());
        let width = |span: Span| self.text[span.range()].width();
        let marks = tableau.prefixes.notation.line("1", "").len().saturating_sub(1);
        let own = row.line().map_or(width(content), |line| {
            width(line.prefix_span) + marks + width(line.signed_span)
        });
        Some(indentation + number + own)
    }

    /// Indents what stands alone on its lines, and drops the blanks after it unless a comment follows.
    fn indent(&mut self, content: Span, columns: usize) {
        let is_blank = |c: char| c.is_whitespace() && !matches!(c, '\n' | '\r');
        let before = &self.text[..content.start as usize];
        let line = &before[before.rfind(['\n', '\r']).map_or(0, |end| end + 1)..];
        let [start, end] =
            [line.trim_start_matches('\u{feff}'), line.trim_start_matches(is_margin)]
                .map(|rest| (before.len() - rest.len()) as u32);
        self.space(start, end, columns);
        let after = self.text[content.end as usize..].trim_start_matches(is_blank);
        if after.is_empty() || after.starts_with(['\n', '\r']) {
            let blanks = Span::from(content.end as usize..self.text.len() - after.len());
            // A problem's last line is reached twice: as a row, and as the problem's end.
            if columns > 0 {
                self.space(blanks.start, blanks.end, 0);
            }
        }
    }

    /// Puts `columns` spaces in place of the blanks between two offsets. Any other text stays.
    fn space(&mut self, start: u32, end: u32, columns: usize) {
        let old = self.text.get(start as usize..end as usize);
        let Some(old) = old.filter(|old| old.chars().all(is_margin)) else { return };
        if old.len() != columns || old.bytes().any(|byte| byte != b' ') {
            self.edits.push(Edit::replace(Span::new(start, end), " ".repeat(columns)));
        }
    }
}
