//! The rows of a tableau, and the tree that their dashes and indentation make.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::indentation::misindented;
use super::shape::LineShape;
use super::{DocumentReader, TextLine};
use crate::base::{Code, Detail, Edit, Span, Stop};
use crate::modal::Form;
use crate::statement::{Extent, Unreadable};
use crate::tableau::problem::{
    Citation, Cited, Line, Number, PrefixId, Prefixes, Row, RowKind, Segment, Tableau,
};
use crate::tableau::syntax::marks::{DASHES, Ending, eat_ending};
use crate::tableau::syntax::scan::{OPENING_QUOTES, Scan, error, is_blank};

/// A tableau while it is read.
struct GrowingTableau<'t> {
    tableau: Tableau,
    /// The trunk, and the items that the next row may still belong to.
    open: Vec<usize>,
    /// The segment that a stray row was last reported in.
    stray_in: Option<usize>,
    /// What has been read before: prefixes by their text, and the conclusions of cited theorems.
    prefixes: FxHashMap<&'t str, PrefixId>,
    conclusions: FxHashMap<usize, Form>,
}

impl<'t> DocumentReader<'t> {
    pub(super) fn tableau(&mut self) -> Result<Tableau, Stop> {
        let segments = vec![Segment::default()];
        let mut growing = GrowingTableau {
            tableau: Tableau {
                rows: Vec::new(),
                segments,
                prefixes: Prefixes::default(),
                misindented: None,
            },
            open: vec![0],
            stray_in: None,
            prefixes: FxHashMap::default(),
            conclusions: FxHashMap::default(),
        };
        let (lines, mut strays) = (self.lines.clone(), Vec::new());
        while let Some(line) = self.body_line(size_of::<Row>())? {
            let mut scan = line.scan.without_comment();
            let (whole, column) = (scan.span(), scan.column(line.start));
            let is_line = scan.rest().starts_with(|c: char| c.is_ascii_digit());
            if !is_line && Extent::starts_with_infix(scan.text, whole) {
                let message = "a formula cannot go on in this way; only a statement can, and its operator must end the line above";
                self.report::<()>(Err(error(Code::StrayLine, whole, message)))?;
                continue;
            }
            let dash = scan.eat(&DASHES);
            let segment = match growing.segment_for(whole, column, dash) {
                Ok(segment) => segment,
                Err(stray) => {
                    strays.extend(stray);
                    continue;
                }
            };
            let (span, number) = (scan.span(), scan.line_number());
            let kind = self.row(scan, number, &mut growing);
            let kind = self.report(kind)?.unwrap_or(RowKind::Unreadable);
            growing.tableau.rows.push(Row { span, segment, number, kind });
            growing.tableau.segments[segment].rows.end = growing.tableau.rows.len();
        }
        let mut tableau = growing.tableau;
        let is_odd_split = |segment: &Segment| !matches!(segment.items.len(), 0 | 2);
        if !strays.is_empty() || tableau.segments.iter().any(is_odd_split) {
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

    /// `scan` is what follows the row's `number`.
    fn row(
        &mut self,
        mut scan: Scan<'t>,
        number: Option<Number>,
        growing: &mut GrowingTableau<'t>,
    ) -> Result<RowKind, Unreadable> {
        if number.is_none()
            && let Some(error) = bracketed_number(scan)
        {
            return Err(error);
        }
        if scan.rest().starts_with(|c: char| c.is_ascii_digit()) {
            return self.line(scan, growing).map(RowKind::Line);
        }
        let start = scan;
        let kind = if let Some(ending) = eat_ending(&mut scan) {
            match ending {
                Ending::Cross => RowKind::Close(numbers(scan)?),
                Ending::Hole => RowKind::Hole,
            }
        } else if scan.eat_word("global").is_some() {
            let message = "a `global` line must come straight after the statement";
            return Err(error(Code::UnexpectedTerm, start.span(), message));
        } else {
            return Err(start.expected("a line such as `1.1: ¬p`, `×` or `_`"));
        };
        let Some(number) = number else { return Ok(kind) };
        let detail = Detail::new("only a line with a formula has a number").fix(
            "Remove the number",
            [Edit::delete(Span::new(number.span.start, start.span().start))],
        );
        Err(error(Code::UnexpectedTerm, number.span, detail))
    }

    fn line(
        &mut self,
        mut scan: Scan<'t>,
        growing: &mut GrowingTableau<'t>,
    ) -> Result<Line, Unreadable> {
        let start = scan;
        let (written, prefix_span) = scan.take_while(|c| c.is_ascii_digit() || c == '.');
        let known = growing.prefixes.get(written).copied();
        let Some(prefix) = known.or_else(|| growing.tableau.prefixes.parse(written)) else {
            return Err(start.expected("a prefix, which is numbers with dots between them"));
        };
        if known.is_none() {
            growing.prefixes.insert(written, prefix);
        }
        if scan.eat(&[":"]).is_none() {
            let detail = Detail::new("a `:` is missing after this prefix")
                .fix("Add `:`", [Edit::insert(prefix_span.end, ":")]);
            return Err(error(Code::MissingTerm, prefix_span, detail));
        }
        let mut citation = None;
        if let Some((formula, from)) = split_off_citation(scan) {
            (scan, citation) = (formula, Some(self.citation(from, growing)?));
        }
        let signed_span = scan.span();
        let sign = eat_sign(&mut scan);
        let read = self.reader.formula(scan.text, scan.span());
        let term = read.map_err(|error| bracketed_citation(scan).unwrap_or(error))?;
        let form = self.reader.terms.form(term);
        let form = if sign == Some(false) { !form } else { form };
        Ok(Line { prefix, prefix_span, sign, signed_span, term, form, citation })
    }

    fn citation(
        &mut self,
        mut scan: Scan,
        growing: &mut GrowingTableau,
    ) -> Result<Citation, Unreadable> {
        let span = scan.span();
        scan.advance("from".len());
        let source_span = scan.span();
        let is_numbers = |c: char| c.is_ascii_digit() || c == ',' || is_blank(c);
        let source = if scan.is_empty() {
            return Err(scan.expected("the number of a line"));
        } else if scan.rest().chars().all(is_numbers) {
            Cited::Lines(numbers(scan)?)
        } else if scan.rest() == "global" {
            Cited::Global
        } else {
            let Some((name, _)) = scan.name().filter(|_| scan.is_empty()) else {
                return Err(Scan::new(scan.text, source_span)
                    .expected("the number of a line, or the name of a theorem"));
            };
            let cited = self.theorems.get(&name).copied();
            self.cites.insert(name, cited);
            cited.map_or(Cited::UnknownName, |problem| {
                let theorem = &self.problems[problem].unplaced().question.statement;
                let conclusion = *growing.conclusions.entry(problem).or_insert_with(|| {
                    self.held += size_of::<[Form; 8]>() * theorem.forms.count();
                    self.reader.forms.import(&theorem.forms, theorem.conclusion)
                });
                Cited::Theorem { problem, conclusion }
            })
        };
        Ok(Citation { span, source_span, source })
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

/// The formula, and the citation from its `from` on. An atom can be called `from` too.
fn split_off_citation(line: Scan) -> Option<(Scan, Scan)> {
    let unquoted = line.rest().find(OPENING_QUOTES).map_or(line, |quote| line.first(quote));
    let (formula, from) = unquoted.split_at_last("from")?;
    let is_number = from.rest().ends_with(|c: char| c.is_ascii_digit())
        && from.rest()["from".len()..].trim_start().starts_with(|c: char| c.is_ascii_digit());
    let is_sign = matches!(formula.rest(), "T" | "F");
    let is_atom =
        !is_number && (is_sign || Extent::default().goes_on_after(line.text, formula.span()));
    (!is_atom).then(|| (formula, Scan::new(line.text, from.span().to(line.span()))))
}

/// The error for a line that starts as in many books, with `(3)` or `3)`.
fn bracketed_number(mut line: Scan) -> Option<Unreadable> {
    let open = line.eat(&["(", "["]);
    let number = line.number()?;
    let span = open.unwrap_or(number.span).to(line.eat(&[")", "]"])?);
    let space = if span.end == line.span().start { " " } else { "" };
    let written = format!("{}.", number.value);
    let detail = Detail::new(format!("the number of a line is written `{written}`"))
        .fix(format!("Write `{written}`"), [Edit::replace(span, format!("{written}{space}"))]);
    Some(error(Code::UnexpectedTerm, span, detail))
}

/// The error for a line that ends as in many books, with `(3)` or `[3, 4]`.
fn bracketed_citation(line: Scan) -> Option<Unreadable> {
    let (formula, cited) = line.rest().strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    let is_numbers = cited.split(',').all(|number| number.trim().parse::<u32>().is_ok());
    if !is_numbers || Extent::default().goes_on_after(line.text, line.first(formula.len()).span()) {
        return None;
    }
    let span = Span::new(line.span().start + formula.len() as u32, line.span().end);
    let space = if formula.ends_with(is_blank) { "" } else { " " };
    let detail = Detail::new("a citation is written with `from`, and without brackets")
        .fix("Cite with `from`", [Edit::replace(span, format!("{space}from {}", cited.trim()))]);
    Some(error(Code::UnexpectedTerm, span, detail))
}

/// Takes `T` or `F`, unless it is an atom: alone, or before a connective.
fn eat_sign(scan: &mut Scan) -> Option<bool> {
    let sign = match scan.rest().as_bytes().first()? {
        b'T' => true,
        b'F' => false,
        _ => return None,
    };
    let continues_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '′');
    let mut rest = *scan;
    rest.advance(1);
    if scan.rest()[1..].starts_with(continues_name)
        || rest.is_empty()
        || Extent::starts_with_infix(scan.text, rest.span())
    {
        return None;
    }
    *scan = rest;
    Some(sign)
}

/// At most two numbers, which are all that is left.
fn numbers(mut scan: Scan) -> Result<SmallVec<[Number; 2]>, Unreadable> {
    let mut numbers = SmallVec::new();
    while !scan.is_empty() {
        if numbers.len() == 2 {
            return Err(error(
                Code::UnexpectedTerm,
                scan.span(),
                "no rule uses more than two lines",
            ));
        }
        if numbers.len() == 1 {
            scan.eat(&[","]);
        }
        numbers.push(scan.number().ok_or_else(|| scan.expected("the number of a line"))?);
    }
    Ok(numbers)
}
