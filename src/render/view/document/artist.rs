//! Draws the rows that an author wrote, and folds those for which there is no room.

use std::collections::BTreeSet;

use super::Sitter;
use super::labels::{rule_symbol, shown_line, with_tooltip};
use crate::base::text::{abbreviated, counted};
use crate::base::{Code, Diagnostic, Severity, Span};
use crate::check::tableau::{Reason, Rule, Written};
use crate::modal::Form;
use crate::render::view::proof::Focus;
use crate::render::view::proof_tree::Target;
use crate::render::{Kind, Line, Tableau};
use crate::tableau::{self, RowKind};

pub(super) struct Artist<'a> {
    pub sitter: Sitter<'a>,
    pub tableau: Tableau,
    pub targets: Vec<Target>,
    /// The lines of the picture: by member of the denial, and by row.
    denial: Vec<Option<usize>>,
    rows: Vec<Option<usize>>,
    pub budget: usize,
}

impl<'a> Artist<'a> {
    pub(super) fn new(sitter: Sitter<'a>, budget: usize) -> Artist<'a> {
        let (tableau, targets, denial, rows) = Default::default();
        Artist { sitter, tableau, targets, denial, rows, budget }
    }

    pub(super) fn push(&mut self, line: Line, span: Span) -> usize {
        self.tableau.lines.push(line);
        self.targets.push(Target { span, step: None });
        self.tableau.lines.len() - 1
    }

    /// Draws the members of the denial that are `wanted`, and gives the last line.
    pub(super) fn draw_denial(&mut self, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let voice = self.sitter.voice;
        let (premises, mut last) = (voice.problem.question.premises.len(), None);
        for number in 0..=premises {
            let is_drawn =
                wanted(number) && (self.tableau.lines.len() < self.budget || number == premises);
            if is_drawn {
                let (text, detail) = with_tooltip(|width| voice.symbols().denial(number, width));
                let rule = if number < premises { "premise" } else { "assumed" }.to_owned();
                let line = Line {
                    parent: last,
                    prefix: "1".to_owned(),
                    text,
                    detail,
                    rule,
                    ..Line::default()
                };
                last = Some(self.push(line, voice.denial_span(number)));
            }
            self.denial.push(last.filter(|_| is_drawn));
        }
        last
    }

    fn error_at(&self, span: Span) -> Option<&Diagnostic> {
        self.sitter.diagnostics.iter().find(|one| one.is_mistake() && span.covers(one.span))
    }

    pub(super) fn draw_tableau(&mut self, tableau: &tableau::Tableau, focus: Option<Focus>) {
        let voice = self.sitter.voice;
        // What the trunk restates needs no second line.
        let trunk =
            tableau.rows[tableau.segments[0].rows.clone()].iter().filter_map(|row| row.line());
        let restated: BTreeSet<Form> = trunk
            .filter(|line| line.prefix == tableau::PrefixId::ROOT)
            .map(|line| line.form)
            .collect();
        let denial: Vec<Form> = voice.problem.question.statement.denial().collect();
        let top = self.draw_denial(|number| !restated.contains(&denial[number]));

        let current = focus.and_then(|focus| tableau.row_at(focus.offset));
        let first_error =
            self.sitter.diagnostics.iter().filter(|one| one.severity == Severity::Error);
        let failed = || {
            first_error
                .filter(|one| voice.problem.span.covers(one.span))
                .find_map(|one| tableau.row_at(one.span.start))
        };
        let shown = window(tableau, current.or_else(failed).unwrap_or(0), self.budget);
        self.rows = vec![None; tableau.rows.len()];
        // Each segment to draw, with the line that it hangs from.
        let mut pending = vec![(0, top)];
        while let Some((number, mut last)) = pending.pop() {
            let segment = &tableau.segments[number];
            let within =
                segment.rows.start..tableau.last_row_within(number).map_or(0, |row| row + 1);
            let mut next = segment.rows.start;
            for &row in shown.range(segment.rows.clone()) {
                last = self.fold(tableau, next..row, last);
                last = Some(self.draw_row(tableau, row, last, current == Some(row)));
                next = row + 1;
            }
            if shown.range(segment.rows.end..within.end.max(segment.rows.end)).next().is_none()
                && !segment.items.is_empty()
            {
                self.fold(tableau, next..within.end, last);
                continue;
            }
            last = self.fold(tableau, next..segment.rows.end, last);
            if last.is_none() {
                let root = Line { kind: Kind::Folded, text: "…".to_owned(), ..Line::default() };
                last = Some(self.push(root, voice.problem.header.statement));
            }
            pending.extend(segment.items.iter().rev().map(|&item| (item, last)));
            if tableau.is_unfinished(number) {
                let span = segment
                    .rows
                    .clone()
                    .next_back()
                    .map_or(voice.problem.header.head, |row| tableau.rows[row].span);
                self.push(
                    Line {
                        parent: last,
                        kind: Kind::Open,
                        text: "open".to_owned(),
                        ..Line::default()
                    },
                    span,
                );
            }
        }
    }

    /// Stands for `rows` by one line, if there are any.
    fn fold(
        &mut self,
        tableau: &tableau::Tableau,
        rows: std::ops::Range<usize>,
        parent: Option<usize>,
    ) -> Option<usize> {
        if rows.is_empty() {
            return parent;
        }
        let span = tableau.rows[rows.start].span;
        let failed = self.error_at(span.to(tableau.rows[rows.end - 1].span)).is_some();
        let text = counted(rows.len(), "more line", "more lines");
        Some(self.push(Line { parent, kind: Kind::Folded, text, failed, ..Line::default() }, span))
    }

    fn draw_row(
        &mut self,
        tableau: &tableau::Tableau,
        number: usize,
        parent: Option<usize>,
        current: bool,
    ) -> usize {
        let (voice, row) = (self.sitter.voice, &tableau.rows[number]);
        let error = self.error_at(row.span);
        let mut line = Line { parent, current, failed: error.is_some(), ..Line::default() };
        line.number = row.number.map(|number| number.value as usize);
        let error = error.map(|error| error.message.clone());
        match &row.kind {
            RowKind::Line(written) => {
                line.prefix = abbreviated(&voice.prefix(written.prefix), 40);
                (line.text, line.detail) = with_tooltip(|width| shown_line(voice, written, width));
            }
            RowKind::Close(_) if line.failed => {
                (line.kind, line.text) = (Kind::Open, "not closed".to_owned())
            }
            RowKind::Close(_) => (line.kind, line.text) = (Kind::Closed, "×".to_owned()),
            RowKind::Unreadable => (line.kind, line.text) = (Kind::Folded, "unreadable".to_owned()),
            RowKind::Hole => {
                let mut all = self.sitter.outcome.into_iter().flat_map(|outcome| &outcome.filled);
                if let Some(filled) =
                    all.find(|filled| self.sitter.shows_inferred && filled.row == number)
                {
                    return self.draw_filled(tableau, filled, parent);
                }
                (line.kind, line.text) = (Kind::Open, "hole".to_owned());
            }
        }
        line.detail = error.unwrap_or(line.detail);
        if let Some(reason) =
            self.sitter.outcome.and_then(|outcome| *outcome.reasons.get(number)?)
        {
            self.explain(&mut line, tableau, reason);
        }
        let drawn = self.push(line, row.span);
        self.rows[number] = Some(drawn);
        drawn
    }

    fn explain(&self, line: &mut Line, tableau: &tableau::Tableau, reason: Reason) {
        let voice = self.sitter.voice;
        let premises = voice.problem.question.premises.len();
        line.rule =
            match reason.premises[0] {
                Some(Written::Denial(number)) if reason.rule == Rule::Repeat => {
                    if number < premises { "premise" } else { "assumed" }
                }
                first => rule_symbol(
                    voice,
                    reason.rule,
                    first.and_then(|written| voice.form_of(written)),
                ),
            }
            .to_owned();
        for written in reason.premises.into_iter().flatten() {
            self.cite(line, tableau, written);
        }
    }

    pub(super) fn cite(&self, line: &mut Line, tableau: &tableau::Tableau, written: Written) {
        match written {
            Written::Denial(number) => line.cites.extend(self.denial[number]),
            Written::Row(row) => match self.rows[row] {
                Some(drawn) => line.cites.push(drawn),
                None => line
                    .hidden_cites
                    .extend(tableau.rows[row].number.map(|number| number.value as usize)),
            },
            Written::Nowhere => {}
        }
    }
}

/// The rows to draw: the top of the trunk, and the rest of `budget` around the row `centre`.
fn window(tableau: &tableau::Tableau, centre: usize, budget: usize) -> BTreeSet<usize> {
    let count = tableau.rows.len();
    if count <= budget {
        return (0..count).collect();
    }
    let (top, near) = (budget / 8, budget - budget / 8);
    let start = centre.saturating_sub(near / 2).clamp(top, count - near);
    (0..top).chain(start..start + near).collect()
}
