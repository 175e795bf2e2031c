//! One row of a tableau: a formula in a world, an edge or an ending, with what it cites.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::DocumentReader;
use super::derivation::starts_method;
use super::header::Stated;
use crate::base::{Code, Detail, Edit, Fix, Span};
use crate::modal::{Form, Forms};
use crate::statement::{
    Extent, MOST_VARIABLES, RelationSign, Unreadable, WorldNotation, WrittenEdge, modality_name,
};
use crate::tableau::problem::{
    Citation, Cited, EdgeLine, Line, Number, PrefixId, Prefixes, Row, RowKind,
};
use crate::tableau::syntax::marks::{Ending, eat_ending};
use crate::tableau::syntax::row::{
    RowContent, RowParts, WrittenCitation, eat_sign, last_brackets, numbers_in,
};
use crate::tableau::syntax::scan::{Scan, error, is_blank};

type Numbers = SmallVec<[Number; 2]>;

/// What the rows of one tableau have shown so far.
pub(super) struct LineReader<'t> {
    prefixes: Prefixes,
    /// That of the first line with a formula.
    notation: Option<WorldNotation>,
    has_frames: bool,
    has_edges: bool,
    /// The modalities that the header gives a logic. An edge may have one that no formula has.
    with_logics: Vec<String>,
    /// What has been read before: worlds by their text, and the conclusions of cited theorems.
    worlds: FxHashMap<&'t str, (PrefixId, Span)>,
    conclusions: FxHashMap<usize, Form>,
}

impl<'t> LineReader<'t> {
    pub fn new(stated: &Stated, is_unnamed: bool) -> LineReader<'t> {
        let (mut prefixes, worlds) = (Prefixes::new(WorldNotation::Prefixes), FxHashMap::default());
        prefixes.has_met_one = false;
        LineReader {
            prefixes,
            notation: is_unnamed.then_some(WorldNotation::Unnamed),
            has_frames: !stated.frames.is_empty(),
            with_logics: stated.named.logics.named.iter().map(|(name, _)| name.clone()).collect(),
            has_edges: false,
            worlds,
            conclusions: FxHashMap::default(),
        }
    }

    /// Decides whether the worlds of `rows` are prefixes or names, and which one is the root.
    pub fn finish(self, rows: &[Row], is_flat: bool) -> Prefixes {
        let mut prefixes = self.prefixes;
        if self.notation == Some(WorldNotation::Unnamed) {
            return Prefixes::new(WorldNotation::Unnamed);
        }
        let Some((first, _)) = rows.iter().flat_map(Row::worlds).next() else {
            return if self.has_frames { Prefixes::new(WorldNotation::Names) } else { prefixes };
        };
        // A tableau that starts at `1.1` leaves out its lines at `1`.
        let outermost = prefixes.with_stems(first).last().unwrap_or(first);
        let notation = self.notation.unwrap_or(WorldNotation::Names);
        let has_names = notation != WorldNotation::Names || self.has_edges || prefixes.has_words();
        if has_names || (outermost != PrefixId::ONE && !is_flat) {
            (prefixes.notation, prefixes.root) = (notation, outermost);
        }
        prefixes
    }

    /// Where each world that is no prefix first stands, in order.
    pub fn named_worlds(&self) -> Vec<Span> {
        let is_prefix = |name: &str| name.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let has_names = !self.worlds.keys().all(|name| is_prefix(name));
        let mut places = Vec::from_iter(self.worlds.values().filter(|_| has_names).map(|it| it.1));
        places.sort_unstable();
        places
    }

    fn world(&mut self, text: &'t str, span: Span) -> Result<PrefixId, Unreadable> {
        let written = &text[span.range()];
        if written.is_empty() {
            return Ok(PrefixId::ONE);
        }
        if let Some(&(known, _)) = self.worlds.get(written) {
            return Ok(known);
        }
        let unreadable =
            || Scan::new(text, span).expected("a prefix, which is numbers with dots between them");
        let prefix = self.prefixes.parse(written).ok_or_else(unreadable)?;
        self.worlds.insert(written, (prefix, span));
        Ok(prefix)
    }

    /// A rule on formulas uses at most two lines. With edges it can be more.
    fn most_cited(&self) -> usize {
        if self.has_edges || self.has_frames { 4 * MOST_VARIABLES } else { 2 }
    }

    /// The first line with a formula decides how all of them name their worlds.
    fn keep_to_notation(
        &mut self,
        own: WorldNotation,
        world: &str,
        formula: &str,
        span: Span,
    ) -> Result<(), Unreadable> {
        let first = *self.notation.get_or_insert(own);
        if own == first {
            return Ok(());
        }
        let message = format!(
            "a tableau keeps to one notation, and this one writes `{}`",
            first.line("w", "A")
        );
        let detail = Detail::new(message)
            .fix("Write it in that notation", [Edit::replace(span, first.line(world, formula))]);
        Err(error(Code::UnexpectedTerm, span, detail))
    }

    /// The error for a row that has no known shape.
    fn unreadable(&self, mut row: Scan) -> Unreadable {
        let start = row;
        if let Some(notation @ (WorldNotation::Priest | WorldNotation::Schwarz)) = self.notation {
            let example = notation.line(notation.root(), "¬p");
            let message = format!(
                "expected a formula with its world, such as `{example}`, or an edge, `×` or `_`"
            );
            let mut detail = Detail::new(message);
            if let (WorldNotation::Priest, Some((formula, world))) =
                (notation, row.rest().rsplit_once(' '))
                && world.parse::<u32>().is_ok()
            {
                let end = row.span().start + formula.trim_end().len() as u32;
                detail = detail.fix("Put a comma before the world", [Edit::insert(end, ",")]);
            }
            return error(Code::MissingTerm, row.span(), detail);
        }
        let (written, span) = row.take_while(|c| c.is_ascii_digit() || c == '.');
        if let Some(word) = misplaced_header_line(start) {
            let message = format!("a `{word}` line must come straight after the statement");
            return error(Code::UnexpectedTerm, start.span(), message);
        }
        if !written.starts_with(|c: char| c.is_ascii_digit()) {
            let example =
                if self.prefixes.has_words() { "`w: ¬p`, `w R v`" } else { "`1.1: ¬p`" };
            let mut error = start.expected(&format!("a line such as {example}, `×` or `_`"));
            if let (Unreadable::Malformed(error), false) =
                (&mut error, self.prefixes.has_words() || start.is_empty())
            {
                let edits = vec![Edit::insert(start.span().start, "1: ")];
                let title = "Put it in the world `1`".to_owned();
                error.fixes.push(Fix { title, edits, changes_statement: false });
            }
            return error;
        }
        if written.split('.').any(|digits| digits.parse::<u32>().is_err()) {
            return start.expected("a prefix, which is numbers with dots between them");
        }
        let detail = Detail::new("a `:` is missing after this prefix")
            .fix("Add `:`", [Edit::insert(span.end, ":")]);
        error(Code::MissingTerm, span, detail)
    }
}

impl<'t> DocumentReader<'t> {
    /// `scan` is what follows the row's `number`.
    pub(super) fn row(
        &mut self,
        mut scan: Scan<'t>,
        number: Option<Number>,
        lines: &mut LineReader<'t>,
    ) -> Result<RowKind, Unreadable> {
        if number.is_none()
            && let Some(error) = bracketed_number(scan, &self.reader.forms)
        {
            return Err(error);
        }
        let start = scan;
        let kind = match eat_ending(&mut scan) {
            Some(Ending::Open) => RowKind::Open,
            Some(Ending::Hole) => RowKind::Hole,
            Some(Ending::Cross) => RowKind::Close(match last_brackets(scan) {
                Some((before, WrittenCitation::Brackets { inside, .. })) if before.is_empty() => {
                    bracketed_numbers(inside, lines.most_cited())?
                }
                _ => numbers(scan, lines.most_cited())?,
            }),
            None => return self.content(scan, lines),
        };
        let Some(number) = number else { return Ok(kind) };
        let detail = Detail::new("only a line with a formula has a number").fix(
            "Remove the number",
            [Edit::delete(Span::new(number.span.start, start.span().start))],
        );
        Err(error(Code::UnexpectedTerm, number.span, detail))
    }

    fn content(
        &mut self,
        row: Scan<'t>,
        lines: &mut LineReader<'t>,
    ) -> Result<RowKind, Unreadable> {
        let parts = match lines.notation {
            Some(WorldNotation::Unnamed)
                if misplaced_header_line(row).is_none() && !row.is_empty() =>
            {
                Some(RowParts::without_world(row, &self.letters))
            }
            _ => RowParts::of(row, self.stated_words()),
        };
        let RowParts { content, span, citation } = parts.ok_or_else(|| lines.unreadable(row))?;
        let (notation, world, mut formula) = match content {
            RowContent::Edge(edge) => return self.edge(row.text, (edge, span), citation, lines),
            RowContent::Formula { notation, world, formula } => (notation, world, formula),
        };
        lines.keep_to_notation(notation, &row.text[world.range()], formula.rest(), span)?;
        let prefix = lines.world(row.text, world)?;
        let citation = self.citation(citation, lines)?;
        let signed_span = formula.span();
        let sign = eat_sign(&mut formula, &self.letters);
        if sign.is_some() && (self.letters.has("T") || self.letters.has("F")) {
            let message = "the lines cannot have the signs `T` and `F`, since one of those is among the `operators`";
            return Err(error(Code::UnexpectedTerm, signed_span, message));
        }
        let term = self.reader.formula(row.text, formula.span())?;
        let form = self.reader.terms.form(term);
        let form = if sign == Some(false) { !form } else { form };
        Ok(RowKind::Line(Line {
            span,
            prefix,
            prefix_span: world,
            sign,
            signed_span,
            term,
            form,
            citation,
        }))
    }

    fn edge(
        &mut self,
        text: &'t str,
        (edge, span): (WrittenEdge, Span),
        citation: Option<WrittenCitation>,
        lines: &mut LineReader<'t>,
    ) -> Result<RowKind, Unreadable> {
        if let RelationSign::Letter(name) = edge.sign {
            let name = modality_name(&text[name.range()]);
            if lines.with_logics.iter().any(|known| *known == name) {
                self.reader.forms.modalities.add(&name);
            }
        }
        let modality = edge.sign.modality(text, &self.reader.forms.modalities);
        let modality = modality.map_err(|why| error(Code::UndefinedName, span, why))?;
        let ends =
            [(lines.world(text, edge.from)?, edge.from), (lines.world(text, edge.to)?, edge.to)];
        lines.has_edges = true;
        Ok(RowKind::Edge(EdgeLine {
            span,
            ends,
            modality,
            citation: self.citation(citation, lines)?,
        }))
    }

    /// Brackets without a number, as in `(Ass.)`, cite nothing.
    fn citation(
        &mut self,
        written: Option<WrittenCitation>,
        lines: &mut LineReader,
    ) -> Result<Option<Citation>, Unreadable> {
        match written {
            None => Ok(None),
            Some(WrittenCitation::From(from)) => self.citation_from(from, lines).map(Some),
            Some(WrittenCitation::Brackets { whole, inside }) => {
                let numbers = bracketed_numbers(inside, lines.most_cited())?;
                let source_span = numbers
                    .first()
                    .zip(numbers.last())
                    .map(|(first, last)| first.span.to(last.span));
                Ok(source_span.map(|source_span| Citation {
                    span: whole,
                    source_span,
                    source: Cited::Lines(numbers),
                }))
            }
        }
    }

    fn citation_from(
        &mut self,
        mut scan: Scan,
        lines: &mut LineReader,
    ) -> Result<Citation, Unreadable> {
        let span = scan.span();
        scan.advance("from".len());
        let source_span = scan.span();
        let is_numbers =
            |c: char| c.is_ascii_digit() || matches!(c, ',' | '\'' | '′' | '″') || is_blank(c);
        let source = if scan.is_empty() {
            return Err(scan.expected("the number of a line"));
        } else if scan.rest().chars().all(is_numbers)
            && !(scan.rest().ends_with('\'') && self.theorems.contains_key(scan.rest()))
        {
            Cited::Lines(numbers(scan, lines.most_cited())?)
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
                let conclusion = *lines.conclusions.entry(problem).or_insert_with(|| {
                    self.held += size_of::<[Form; 8]>() * theorem.forms.count();
                    self.reader.forms.import(&theorem.forms, theorem.conclusion)
                });
                Cited::Theorem { problem, conclusion }
            })
        };
        Ok(Citation { span, source_span, source })
    }
}

/// The first word of `row`, if that belongs under the header.
pub(super) fn misplaced_header_line(row: Scan) -> Option<&'static str> {
    if starts_method(row) {
        return Some("by");
    }
    ["global", "frame"].into_iter().find(|word| {
        let mut rest = row;
        rest.eat_word(word).is_some() && !Extent::starts_with_infix(row.text, rest.span())
    })
}

/// The error for a line that starts as in many books, with `(3)` or `3)`. The statement may have a
/// modality `[3]` or an atom `3`, though.
fn bracketed_number(mut line: Scan, stated: &Forms) -> Option<Unreadable> {
    let names = if line.rest().starts_with('[') { &stated.modalities } else { &stated.atoms };
    let open = line.eat(&["(", "["]);
    let number = line.number()?;
    if open.is_some()
        && names.find(&line.text[number.span.range()]).is_some()
        && !line.rest().contains(':')
    {
        return None;
    }
    let span = open.unwrap_or(number.span).to(line.eat(&[")", "]"])?);
    let space = if span.end == line.span().start { " " } else { "" };
    let written = format!("{}.", number.value);
    let detail = Detail::new(format!("the number of a line is written `{written}`"))
        .fix(format!("Write `{written}`"), [Edit::replace(span, format!("{written}{space}"))]);
    Some(error(Code::UnexpectedTerm, span, detail))
}

/// At most `most` numbers, which are all that is left.
fn numbers(mut scan: Scan, most: usize) -> Result<Numbers, Unreadable> {
    let mut numbers = SmallVec::new();
    while !scan.is_empty() {
        if numbers.len() == most {
            return Err(too_many(scan.span(), most));
        }
        if !numbers.is_empty() {
            scan.eat(&[","]);
        }
        numbers.push(scan.number().ok_or_else(|| scan.expected("the number of a line"))?);
    }
    Ok(numbers)
}

fn bracketed_numbers(inside: Scan, most: usize) -> Result<Numbers, Unreadable> {
    if let Some(extra) = numbers_in(inside).nth(most) {
        return Err(too_many(extra.span(), most));
    }
    numbers_in(inside)
        .map(|mut word| word.number().ok_or_else(|| word.expected("the number of a line")))
        .collect()
}

fn too_many(span: Span, most: usize) -> Unreadable {
    let most = if most == 2 { "two".to_owned() } else { most.to_string() };
    error(Code::UnexpectedTerm, span, format!("no rule uses more than {most} lines"))
}
