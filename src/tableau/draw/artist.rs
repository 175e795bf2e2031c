//! Draws the rows that an author wrote, and folds those for which there is no room.

use std::collections::{BTreeMap, BTreeSet};

use super::Sitter;
use super::labels::{shown_edge, shown_line, symbol_of_row};
use super::mistakes::wrong_rows_behind;
use crate::base::Span;
use crate::base::text::{abbreviated, counted};
use crate::language::editor::{ClickTarget, Focus};
use crate::picture::{DrawnKind, DrawnLine, DrawnTableau, Room};
use crate::tableau::check::{Justification, Rule, Written};
use crate::tableau::problem;
use crate::tableau::problem::RowKind;

pub(super) struct Artist<'a> {
    pub sitter: Sitter<'a>,
    pub tableau: DrawnTableau,
    pub targets: Vec<ClickTarget>,
    /// The lines of the picture: by member of the denial, and by row.
    denial: Vec<Option<usize>>,
    rows: Vec<Option<usize>>,
    /// By member of the denial: the row that stands for it.
    restated: Vec<Option<usize>>,
    /// By row: a wrong row that it rests on.
    wrong_rows: Vec<Option<usize>>,
    pub room: Room,
}

enum PendingPart {
    Segment(usize),
    /// The mark of a branch that is not written further, and the text that it follows.
    OpenEnd(Span),
}

impl<'a> Artist<'a> {
    pub(super) fn new(sitter: Sitter<'a>, room: Room) -> Artist<'a> {
        let (tableau, targets, denial, rows, restated, wrong_rows) = Default::default();
        Artist { sitter, tableau, targets, denial, rows, restated, wrong_rows, room }
    }

    pub(super) fn push(&mut self, line: DrawnLine, span: Span) -> usize {
        self.tableau.lines.push(DrawnLine { notation: self.sitter.voice.notation(), ..line });
        self.targets.push(ClickTarget { span, step: None });
        self.tableau.lines.len() - 1
    }

    /// Draws the members of the denial that are `wanted`, and gives the last line.
    pub(super) fn draw_denial(&mut self, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let voice = self.sitter.voice;
        let (premises, mut last) = (voice.problem.question.premises.len(), None);
        let mut passed_over = 0;
        for number in 0..=premises {
            let has_room = self.tableau.lines.len() < self.room.steps || number == premises;
            let is_drawn = wanted(number) && has_room;
            passed_over += usize::from(wanted(number) && !has_room);
            if number == premises && passed_over > 0 {
                let fold = DrawnLine::fold(counted(passed_over, "more premise", "more premises"));
                last = Some(
                    self.push(DrawnLine { parent: last, ..fold }, voice.problem.header.statement),
                );
            }
            if is_drawn {
                let text = voice.symbols().denial(number, self.room.width);
                let rule = if number < premises { "premise" } else { "assumed" }.to_owned();
                let line = DrawnLine {
                    parent: last,
                    prefix: abbreviated(&voice.root(), self.room.width),
                    text,
                    rule,
                    ..DrawnLine::default()
                };
                last = Some(self.push(line, voice.denial_span(number)));
            }
            self.denial.push(last.filter(|_| is_drawn));
        }
        last
    }

    /// By member of the denial: the row of the trunk that restates it before anything uses it.
    fn restatements(&self, tableau: &problem::Tableau) -> Vec<Option<usize>> {
        let (mut first_rows, mut first_uses) = (BTreeMap::new(), BTreeMap::new());
        for row in tableau.segments[0].rows.clone() {
            let line = tableau.rows[row].line();
            if let Some(line) = line.filter(|line| line.prefix == tableau.prefixes.root) {
                first_rows.entry(line.form).or_insert(row);
            }
            for premise in self.reason(row).iter().flat_map(|reason| reason.premises) {
                if let Some(Written::Denial(number)) = premise {
                    first_uses.entry(number).or_insert(row);
                }
            }
        }
        let denial = self.sitter.voice.problem.question.statement.denial().enumerate();
        let restatement = |(number, form)| {
            let row = *first_rows.get(&form)?;
            first_uses.get(&number).is_none_or(|&used| row <= used).then_some(row)
        };
        denial.map(restatement).collect()
    }

    fn reason(&self, row: usize) -> Option<Justification> {
        *self.sitter.outcome?.reasons.get(row)?
    }

    pub(super) fn draw_tableau(&mut self, tableau: &problem::Tableau, focus: Option<Focus>) {
        let (voice, restated) = (self.sitter.voice, self.restatements(tableau));
        let top = self.draw_denial(|number| restated[number].is_none());
        (self.restated, self.wrong_rows) = (restated, wrong_rows_behind(self.sitter, tableau));

        let current = focus.and_then(|focus| tableau.row_at(focus.offset));
        let failed = || {
            self.sitter
                .errors()
                .filter(|one| voice.problem.span.covers(one.span))
                .find_map(|one| tableau.row_at(one.span.start))
        };
        let shown = window(tableau, current.or_else(failed).unwrap_or(0), self.room.steps);
        self.rows = vec![None; tableau.rows.len()];
        // Each thing to draw, with the line that it hangs from.
        let mut pending = vec![(PendingPart::Segment(0), top)];
        while let Some((next, mut last)) = pending.pop() {
            let number = match next {
                PendingPart::Segment(number) => number,
                PendingPart::OpenEnd(span) => {
                    // The word `open` claims a countermodel. Beside one, other branches need no ending.
                    let text = if tableau.stays_open { "…" } else { "unfinished" }.to_owned();
                    self.push(
                        DrawnLine {
                            parent: last,
                            kind: DrawnKind::Open,
                            text,
                            ..DrawnLine::default()
                        },
                        span,
                    );
                    continue;
                }
            };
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
                let root = DrawnLine {
                    kind: DrawnKind::Folded,
                    text: "…".to_owned(),
                    ..DrawnLine::default()
                };
                last = Some(self.push(root, voice.problem.header.statement));
            }
            // A split that lacks its second item is open there, even if the first one closes.
            if tableau.is_unfinished(number) || segment.items.len() == 1 {
                let row = within.last().map(|row| &tableau.rows[row]);
                let span = row.map_or(voice.problem.header.head, |row| row.span);
                pending.push((PendingPart::OpenEnd(span), last));
            }
            pending
                .extend(segment.items.iter().rev().map(|&item| (PendingPart::Segment(item), last)));
        }
    }

    /// Stands for `rows` by one line, if there are any.
    fn fold(
        &mut self,
        tableau: &problem::Tableau,
        rows: std::ops::Range<usize>,
        parent: Option<usize>,
    ) -> Option<usize> {
        if rows.is_empty() {
            return parent;
        }
        let span = tableau.rows[rows.start].span;
        let hidden = span.to(tableau.rows[rows.end - 1].span);
        let failed = self.sitter.errors().any(|error| hidden.covers(error.span));
        let text = counted(rows.len(), "more line", "more lines");
        Some(self.push(DrawnLine { parent, failed, ..DrawnLine::fold(text) }, span))
    }

    fn draw_row(
        &mut self,
        tableau: &problem::Tableau,
        number: usize,
        parent: Option<usize>,
        current: bool,
    ) -> usize {
        let (voice, row) = (self.sitter.voice, &tableau.rows[number]);
        let error = self.sitter.errors().find(|error| row.span.covers(error.span));
        let mut line =
            DrawnLine { parent, current, failed: error.is_some(), ..DrawnLine::default() };
        line.number = row.number.map(|number| number.value);
        let error = error.map(|error| error.message.clone());
        match &row.kind {
            RowKind::Line(written) => {
                line.prefix = abbreviated(&voice.prefix(written.prefix), self.room.width);
                line.text = shown_line(voice, written, self.room.width);
            }
            RowKind::Edge(edge) => (line.text, line.is_edge) = (shown_edge(voice, edge), true),
            RowKind::Close(_) if line.failed || self.wrong_rows[number] == Some(number) => {
                (line.kind, line.text) = (DrawnKind::Open, "not closed".to_owned())
            }
            RowKind::Close(_) if self.reason(number).is_none() => {
                (line.kind, line.text) = (DrawnKind::Open, "×".to_owned());
                line.detail = "This closure is not checked yet".to_owned();
            }
            RowKind::Close(_) => (line.kind, line.text) = (DrawnKind::Closed, "×".to_owned()),
            RowKind::Open => (line.kind, line.text) = (DrawnKind::Open, "open".to_owned()),
            RowKind::Unreadable => {
                (line.kind, line.text) = (DrawnKind::Folded, "unreadable".to_owned())
            }
            RowKind::Hole => {
                let mut all = self.sitter.outcome.into_iter().flat_map(|outcome| &outcome.filled);
                if let Some(filled) =
                    all.find(|filled| self.sitter.shows_inferred && filled.row == number)
                {
                    return self.draw_filled(tableau, filled, parent);
                }
                (line.kind, line.text) = (DrawnKind::Open, "hole".to_owned());
            }
        }
        line.detail = error.unwrap_or(line.detail);
        if let Some(reason) = self.reason(number) {
            self.explain(&mut line, tableau, number, reason);
        }
        if let Some(wrong) = self.wrong_rows[number].filter(|_| line.kind == DrawnKind::Closed) {
            line.rest_on_mistake();
            self.cite(&mut line, tableau, Written::Row(wrong));
        }
        let drawn = self.push(line, row.span);
        self.rows[number] = Some(drawn);
        drawn
    }

    fn explain(
        &self,
        line: &mut DrawnLine,
        tableau: &problem::Tableau,
        row: usize,
        reason: Justification,
    ) {
        let voice = self.sitter.voice;
        let premises = voice.problem.question.premises.len();
        let first = reason.premises[0];
        if let (Rule::Repeat, Some(Written::Denial(number))) = (reason.rule, first) {
            line.rule = if number < premises { "premise" } else { "assumed" }.to_owned();
            return;
        }
        line.rule = symbol_of_row(voice, row, reason).to_owned();
        for written in reason.premises.into_iter().flatten() {
            self.cite(line, tableau, written);
        }
    }

    pub(super) fn cite(&self, line: &mut DrawnLine, tableau: &problem::Tableau, written: Written) {
        let restated = match written {
            Written::Denial(number) => self.restated[number].map(Written::Row),
            _ => None,
        };
        match restated.unwrap_or(written) {
            Written::Denial(number) => line.cites.extend(self.denial[number]),
            Written::Row(row) => match self.rows[row] {
                Some(drawn) => line.cites.push(drawn),
                None => {
                    line.hidden_cites.extend(tableau.rows[row].number.map(|number| number.value))
                }
            },
            Written::Nowhere => {}
        }
    }
}

/// The rows to draw: the top of the trunk, and the rest of `budget` around the row `centre`.
fn window(tableau: &problem::Tableau, centre: usize, budget: usize) -> BTreeSet<usize> {
    let count = tableau.rows.len();
    if count <= budget {
        return (0..count).collect();
    }
    let (top, near) = (budget / 8, budget - budget / 8);
    let start = centre.saturating_sub(near / 2).clamp(top, count - near);
    (0..top).chain(start..start + near).collect()
}
