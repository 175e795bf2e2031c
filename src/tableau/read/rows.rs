//! The rows of a tableau, and the tree that their dashes and indentation make.

use smallvec::SmallVec;

use super::header::Stated;
use super::indentation::misindented;
use super::line::LineReader;
use super::shape::LineShape;
use super::{DocumentReader, TextLine};
use crate::base::{Code, Detail, Edit, Span, Stop};
use crate::statement::{Extent, Unreadable, WorldNotation};
use crate::tableau::problem::{Prefixes, Row, RowKind, Segment, Tableau};
use crate::tableau::syntax::marks::{DASHES, eat_ending};
use crate::tableau::syntax::row::{RowContent, RowParts, StatedWords};
use crate::tableau::syntax::scan::{Scan, error};
use crate::tableau::syntax::worldless::has_no_worlds;

/// A tableau while it is read.
struct GrowingTableau<'t> {
    tableau: Tableau,
    /// The trunk, and the items that the next row may still belong to.
    open: Vec<usize>,
    /// The segment that a stray row was last reported in.
    stray_in: Option<usize>,
    lines: LineReader<'t>,
}

impl<'t> DocumentReader<'t> {
    /// With `is_flat`, any prefix can be a new world, as in S5.
    pub(super) fn tableau(&mut self, is_flat: bool, stated: &Stated) -> Result<Tableau, Stop> {
        let segments = vec![Segment::default()];
        let is_modal = self.reader.forms.modalities.count() > 0;
        let is_unnamed = has_no_worlds(self.lines_ahead(), self.stated_words(), is_modal);
        let mut growing = GrowingTableau {
            tableau: Tableau {
                rows: Vec::new(),
                segments,
                prefixes: Prefixes::new(WorldNotation::Prefixes),
                misindented: None,
                stays_open: false,
            },
            open: vec![0],
            stray_in: None,
            lines: LineReader::new(stated, is_unnamed),
        };
        let (lines, mut strays) = (self.lines.clone(), Vec::new());
        while let Some(line) = self.body_line(size_of::<Row>())? {
            let scan = line.scan.without_comment();
            let mut rest = scan;
            let (whole, column) = (scan.span(), scan.column(line.start));
            let is_line = scan.rest().starts_with(|c: char| c.is_ascii_digit());
            // A world can be called `v`, which is also a connective.
            let is_row = || {
                RowParts::of(scan, StatedWords::NONE).is_some_and(|parts| !matches!(parts.content, RowContent::Formula { formula, .. } if formula.span().start == whole.start))
            };
            // A line such as `-> q` is no item.
            let dash = rest.eat(&DASHES).filter(|_| {
                !Extent::starts_with_infix(scan.text, whole) || !scan.rest().starts_with('-')
            });
            if !is_line
                && dash.is_none()
                && Extent::starts_with_infix(scan.text, whole)
                && !is_row()
            {
                let message = "a formula cannot go on in this way; only a statement can, and its operator must end the line above";
                self.report::<()>(Err(error(Code::StrayLine, whole, message)))?;
                continue;
            }
            let mut scan = if dash.is_some() { rest } else { scan };
            if let Some(dash) = dash.filter(|dash| dash.end == scan.span().start) {
                self.doubt_dash(dash, scan);
            }
            let segment = match growing.segment_for(whole, column, dash) {
                Ok(segment) => segment,
                Err(stray) => {
                    strays.extend(stray);
                    continue;
                }
            };
            let (span, number) = (scan.span(), scan.line_number());
            let kind = self.row(scan, number, &mut growing.lines);
            let kind = self.report(kind)?.unwrap_or(RowKind::Unreadable);
            growing.tableau.stays_open |= matches!(kind, RowKind::Open);
            growing.tableau.rows.push(Row { span, segment, number, kind });
            growing.tableau.segments[segment].rows.end = growing.tableau.rows.len();
        }
        let mut tableau = growing.tableau;
        self.doubt_worlds(&self.transcript.text, growing.lines.named_worlds().into_iter());
        tableau.prefixes = growing.lines.finish(&tableau.rows, is_flat);
        let odd_splits =
            || tableau.segments.iter().filter(|segment| !matches!(segment.items.len(), 0 | 2));
        // Where a split may have any number of items, the order of the lines does not tell the tree.
        let is_binary = !odd_splits().any(|segment| tableau.splits_on_frame(segment));
        if is_binary && (!strays.is_empty() || odd_splits().next().is_some()) {
            let own = lines.take_while(|line| line.start < self.end);
            let shape = |line: TextLine| {
                LineShape::of(line.scan.text, Span::new(line.start, line.scan.span().end))
            };
            let shapes: Vec<LineShape> = own.map(shape).collect();
            tableau.misindented = misindented(&shapes, !strays.is_empty()).map(Box::new);
        }
        if let Some(wrong) = tableau.misindented.as_ref().filter(|wrong| wrong.has_strays) {
            strays = vec![error(Code::StrayLine, wrong.row, wrong.detail())];
        }
        for stray in strays {
            self.report::<()>(Err(stray))?;
        }
        Ok(tableau)
    }

    /// The `dash` has no blank after it. If `row` starts with a formula, it looks like a negation.
    fn doubt_dash(&mut self, dash: Span, row: Scan) {
        let starts_with_formula =
            match RowParts::of(row, self.stated_words()).map(|parts| parts.content) {
                Some(RowContent::Formula { notation, .. }) => notation != WorldNotation::Names,
                Some(RowContent::Edge(_)) => false,
                None => !row.is_empty() && eat_ending(&mut row.clone()).is_none(),
            };
        let is_minus = matches!(&row.text[dash.range()], "-" | "–" | "−");
        if is_minus && starts_with_formula && row.clone().line_number().is_none() {
            let message = "at the start of a line, `-` starts an item of a split, and is no negation; \
                           write `¬` or `~` for a negation, and put a space after the `-` of an item";
            let detail = Detail::new(message)
                .fix("Write `¬`", [Edit::replace(dash, "¬")])
                .fix("Put a space after the `-`", [Edit::insert(dash.end, " ")]);
            self.reader.doubt(dash, detail);
        }
    }
}

impl GrowingTableau<'_> {
    /// The segment that a row at `column` belongs to, which is new if the row has a `dash`. A row
    /// with no place is an error, unless it follows another.
    fn segment_for(
        &mut self,
        row: Span,
        column: usize,
        dash: Option<Span>,
    ) -> Result<usize, Option<Unreadable>> {
        let Tableau { rows, segments, .. } = &mut self.tableau;
        let has_left =
            |item: &mut usize| segments[*item].dash.is_some_and(|(_, own)| column <= own);
        while self.open.pop_if(has_left).is_some() {}
        let current = self.open.last().copied().unwrap_or(0);
        let segment = &mut segments[current];
        let ending = rows[segment.rows.clone()].last().filter(|last| last.is_ending());
        let stray = match (ending, dash) {
            (Some(ending), _) => {
                Detail::new("this branch has ended, so nothing more can stand on it")
                    .related(ending.span, "it ends here")
            }
            (None, None) if segment.items.is_empty() => return Ok(current),
            (None, None) => Detail::new(
                "a split ends its branch, so this line is on none; indent it past the `-` of its item",
            ),
            (None, Some(dash)) => {
                let (depth, next) = (segment.depth + 1, rows.len());
                let item = segments.len();
                segments[current].items.push(item);
                let (parent, dash) = (Some(current), Some((dash, column)));
                segments.push(Segment {
                    parent,
                    rows: next..next,
                    items: SmallVec::new(),
                    dash,
                    depth,
                });
                self.open.push(item);
                return Ok(item);
            }
        };
        let is_first = self.stray_in.replace(current) != Some(current);
        Err(is_first.then(|| error(Code::StrayLine, row, stray)))
    }
}
