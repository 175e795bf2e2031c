//! Follows a tableau from its root, judging each row and elaborating it for the kernel.
//!
//! A wrong line joins the branch all the same, and so does what its author seems to have meant.
//! So one run reports each independent mistake, and reports it once.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::elaborate::{Elaborator, Split};
use super::outcome::{Justification, Outcome};
use super::readings::{Choices, MOST_WALKS, Readings};
use crate::base::LineNumber;
use crate::base::{Budget, Code, Diagnostics, Severity, Stop};
use crate::evidence::WorldId;
use crate::evidence::frames::LawUse;
use crate::modal::{Form, Proved, Ruling};
use crate::tableau::check::branch::{Branch, Key, Mark, Rule, Step, Target, Written};
use crate::tableau::check::explain::{Mistake, Teacher, Voice};
use crate::tableau::problem::{Document, Line, PrefixId, Problem, RowKind, Tableau};

pub(crate) struct Walk<'a> {
    pub voice: Voice<'a>,
    pub tableau: &'a Tableau,
    pub budget: &'a Budget,
    /// By earlier problem.
    pub proved: &'a [Option<Proved>],
    pub elaborator: Elaborator<'a>,
    pub outcome: Outcome,
    pub diagnostics: Diagnostics,
    /// The earlier problems that lines cite.
    pub cited: FxHashSet<usize>,
    /// Whether a row is wrong, as opposed to missing.
    pub has_mistakes: bool,
    /// Whether an exercise has been told that it lacks one of its first lines.
    pub has_missed_statement: bool,
    /// The evaluator's word on an open branch.
    pub refuted: Option<Ruling>,
    /// The memory of what was found for holes.
    pub held: usize,
    /// Whether only the reasons of rows are wanted: no hole is filled, no unfinished branch is
    /// explained, and cited theorems are taken on trust.
    pub is_survey: bool,
    pub readings: Readings,
    /// If worlds have names: the rows with an edge of each.
    pub edge_rows: IndexVec<PrefixId, Vec<usize>>,
}

/// An item that waits for those before it.
struct WaitingItem {
    segment: usize,
    mark: Mark,
    /// Its place in the split.
    number: usize,
    start: Start,
}

/// How an item's first row joins the branch.
#[derive(Clone, Copy)]
pub(crate) enum Start {
    Right(Split),
    /// It takes this alternative of a frame condition.
    Frame(LawUse, usize),
    /// The split is wrong, and has been reported. The item may have meant this line.
    Wrong(Option<(WorldId, Form)>),
}

impl<'a> Walk<'a> {
    pub fn new(
        document: &'a Document,
        problem: &'a Problem,
        tableau: &'a Tableau,
        proved: &'a [Option<Proved>],
        budget: &'a Budget,
    ) -> Walk<'a> {
        Walk {
            voice: Voice::new(document, problem),
            tableau,
            budget,
            proved,
            elaborator: Elaborator::new(problem, budget),
            outcome: Outcome { reasons: vec![None; tableau.rows.len()], ..Outcome::default() },
            diagnostics: Diagnostics::default(),
            cited: FxHashSet::default(),
            has_mistakes: false,
            has_missed_statement: false,
            refuted: None,
            held: 0,
            is_survey: false,
            readings: Readings::default(),
            edge_rows: edge_rows(tableau),
        }
    }

    pub fn survey(
        document: &'a Document,
        problem: &'a Problem,
        tableau: &'a Tableau,
        budget: &'a Budget,
    ) -> Walk<'a> {
        Walk { is_survey: true, ..Walk::new(document, problem, tableau, &[], budget) }
    }

    /// Lets a walk from `start` do its `work`, under the reading of the tableau that justifies most.
    pub fn under_best_reading(
        start: impl Fn() -> Walk<'a>,
        work: impl Fn(&mut Walk<'a>) -> Result<(), Stop>,
    ) -> (Walk<'a>, Result<(), Stop>) {
        let walk_with = |choices: Choices| {
            let mut walk = Walk { readings: Readings::with(choices), ..start() };
            let result = work(&mut walk);
            (walk, result)
        };
        let merit =
            |walk: &Walk| (!walk.has_mistakes, walk.outcome.reasons.iter().flatten().count());
        let mut tried = vec![Choices::new()];
        let (mut best, mut result) = walk_with(Choices::new());
        let mut next = best.readings.next_choices();
        while result.is_ok()
            && best.has_mistakes
            && !tried.contains(&next)
            && tried.len() < MOST_WALKS
        {
            tried.push(next.clone());
            let other;
            (other, result) = walk_with(next);
            next = other.readings.next_choices();
            if result.is_err() || merit(&other) > merit(&best) {
                best = other;
            }
        }
        (best, result)
    }

    /// The wrong `row` may be right under another reading of what created its worlds.
    pub fn suspect_worlds_of(&mut self, row: usize) {
        self.readings.suspect(self.tableau.rows[row].worlds().map(|(name, _)| name));
    }

    pub fn branch(&self) -> &Branch<'a> {
        &self.elaborator.branch
    }

    pub fn teacher(&self) -> Teacher<'_> {
        Teacher {
            voice: &self.voice,
            tableau: self.tableau,
            branch: self.branch(),
            proved: self.proved,
        }
    }

    /// Walks the whole tableau. Without errors, that leaves a whole script.
    pub fn run(&mut self) -> Result<(), Stop> {
        self.report_indentation();
        let mut waiting = Vec::new();
        let (mut segment, mut first_row) = (0, 0);
        loop {
            for row in first_row..self.tableau.segments[segment].rows.end {
                self.budget.tick()?;
                self.row(row)?;
            }
            // A wrongly indented ending is not a missing one.
            let is_indented = self.tableau.misindented.is_none();
            let is_needed = !self.tableau.stays_open && !self.is_survey;
            if self.tableau.is_unfinished(segment) && is_indented && is_needed {
                self.report_unfinished(segment);
            }
            let first = waiting.len();
            waiting.extend(self.items_of(segment));
            waiting[first..].reverse();
            self.branch().relations.check_limits()?;
            let Some(item) = waiting.pop() else { return Ok(()) };
            (segment, first_row) = (item.segment, self.enter(item));
        }
    }

    /// The reader has reported wrong indentation if it left a line on no branch.
    fn report_indentation(&mut self) {
        if let Some(wrong) = &self.tableau.misindented {
            self.has_mistakes = true;
            if !wrong.has_strays {
                self.diagnostics.add(Code::WrongSplit, wrong.row, || wrong.detail());
            }
        }
    }

    /// Walks down to `segment` only, and through its rows before `end`.
    pub fn descend(&mut self, segment: usize, end: usize) -> Result<(), Stop> {
        let segments = &self.tableau.segments;
        let mut path: Vec<usize> =
            std::iter::successors(Some(segment), |&own| segments[own].parent).collect();
        let (mut current, mut first_row) = (path.pop().unwrap_or(0), 0);
        loop {
            for row in first_row..segments[current].rows.end.min(end) {
                if !self.tableau.rows[row].is_ending() {
                    self.row(row)?;
                }
            }
            let Some(next) = path.pop() else { return Ok(()) };
            let item = self.items_of(current).into_iter().find(|item| item.segment == next);
            let Some(item) = item.filter(|_| segments[next].rows.start < end) else {
                return Ok(());
            };
            (current, first_row) = (next, self.enter(item));
        }
    }

    fn items_of(&mut self, segment: usize) -> Vec<WaitingItem> {
        let starts = self.judge_split(segment);
        let (items, mark) = (&self.tableau.segments[segment].items, self.elaborator.mark());
        let item = |(number, (&segment, start))| WaitingItem { segment, mark, number, start };
        let mut items: Vec<WaitingItem> = items.iter().zip(starts).enumerate().map(item).collect();
        // The kernel takes the alternatives of a frame condition in its own order.
        items.sort_by_key(|item| {
            if let Start::Frame(_, alternative) = item.start { alternative } else { 0 }
        });
        items
    }

    /// Goes into an item, and gives its first row that is still to be judged.
    fn enter(&mut self, item: WaitingItem) -> usize {
        self.elaborator.branch.undo(item.mark);
        let row = self.tableau.segments[item.segment].rows.start;
        match (item.start, self.tableau.rows[row].line()) {
            (Start::Right(split), _) => {
                let number = self.own_number(row);
                self.outcome.reasons[row] = Some(Justification::of(split.step, self.branch()));
                self.elaborator.enter(split, item.number, Written::Row(row), number);
            }
            (Start::Frame(used, alternative), _) => {
                self.elaborator.take_alternative(used, alternative);
                return row;
            }
            (Start::Wrong(_), None) if let Some(edge) = self.tableau.rows[row].edge() => {
                self.keep_wrong_edge(row, edge)
            }
            (Start::Wrong(meant), Some(line)) => {
                self.elaborator.branch.file(Key::Flawed, 0);
                self.keep_wrong_line(row, line, None, meant);
            }
            (Start::Wrong(_), None) => {
                self.elaborator.branch.file(Key::Flawed, 0);
                self.elaborator.branch.file(Key::Obscure, 0);
                return row;
            }
        }
        row + 1
    }

    fn row(&mut self, row: usize) -> Result<(), Stop> {
        match &self.tableau.rows[row].kind {
            RowKind::Line(line) => self.line(row, line),
            RowKind::Edge(edge) => self.edge(row, edge),
            RowKind::Close(_) => self.close(row),
            RowKind::Open | RowKind::Hole if self.is_survey => {}
            RowKind::Open => self.open(row)?,
            RowKind::Hole if self.tableau.stays_open => {}
            RowKind::Hole => self.fill(row)?,
            RowKind::Unreadable => {
                self.elaborator.branch.file(Key::Flawed, 0);
                self.elaborator.branch.file(Key::Obscure, 0);
            }
        }
        if self.branch().textbook.is_some() {
            // A row of an exercise may take a look at the whole branch.
            self.budget.poll()?;
        }
        self.branch().relations.check_limits()
    }

    pub fn target(&self, line: &Line) -> Target {
        self.teacher().target(line)
    }

    /// The row's number, unless a line above has it.
    pub fn own_number(&mut self, row: usize) -> Option<LineNumber> {
        let number = self.tableau.rows[row].number?;
        if let Some(first) = self.branch().numbered(number.value) {
            self.report(|teacher| teacher.duplicate_number(row, number, first));
        }
        Some(number.value)
    }

    fn close(&mut self, row: usize) {
        let branch = self.branch();
        let pair = match *self.tableau.rows[row].cites() {
            [only] => branch.all_numbered(only.value).find_map(|fact| branch.contradiction(fact)),
            [first, second] => {
                branch.numbered_pairs(first.value, second.value).find_map(|[a, b]| {
                    let (first, second) = (branch.fact(a), branch.fact(b));
                    let are_opposed = first.world == second.world
                        && first.form == !second.form
                        && branch.edge_of(a).or(branch.edge_of(b)).is_none();
                    if are_opposed {
                        Some([a, b])
                    } else {
                        branch.contradiction(a).filter(|pair| *pair == [b, b])
                    }
                })
            }
            [] => branch.clash(),
            _ => None,
        };
        let Some(pair) = pair else {
            let cites = self.tableau.rows[row].cites();
            if let Some(used) = branch.excluded(|used| branch.fits_citation(used, cites)) {
                let step = Step { rule: Rule::Close, ..branch.step_of(used) };
                self.outcome.reasons[row] = Some(Justification::of(step, branch));
                self.has_written_statement(row);
                return self.elaborator.apply_law(used);
            }
            self.report(|teacher| teacher.wrong_closure(row));
            return;
        };
        let pair = self.textbook_closure(row, pair);
        let step = Step {
            rule: Rule::Close,
            premise: Some(pair[0]),
            other: Some(pair[1]).filter(|_| pair[0] != pair[1]),
        };
        self.outcome.reasons[row] = Some(Justification::of(step, self.branch()));
        self.elaborator.close(pair);
    }

    /// Reports a mistake, unless it may only follow from an earlier one. Past the cap on
    /// diagnostics it is only counted, since explaining one takes a look at the whole branch.
    pub fn report(&mut self, explain: impl FnOnce(&Teacher) -> Mistake) -> Option<Mistake> {
        // Past a limit, a step that is right may not have been found.
        self.branch().relations.check_limits().ok()?;
        self.has_mistakes = true;
        if !self.diagnostics.has_room(Severity::Error) || !self.voice.may_explain() {
            self.diagnostics.skip(Severity::Error);
            return None;
        }
        let mistake = self.teacher().for_want_of_worlds(explain(&self.teacher()));
        let repeats =
            mistake.unknown_number.is_some_and(|number| self.branch().has(Key::Unknown(number)));
        if let Some(number) = mistake.unknown_number {
            self.elaborator.branch.file(Key::Unknown(number), 0);
        }
        let follows = mistake.may_follow && self.branch().has(Key::Obscure);
        let is_misread = self.tableau.misindented.as_ref().is_some_and(|wrong| {
            mistake.code == Code::WrongSplit || mistake.span.start >= wrong.row.start
        });
        if !repeats && !follows && !is_misread {
            self.diagnostics.push(mistake.detail.clone().at(mistake.code, mistake.span));
        }
        Some(mistake)
    }
}

fn edge_rows(tableau: &Tableau) -> IndexVec<PrefixId, Vec<usize>> {
    if !tableau.prefixes.are_names() {
        return IndexVec::new();
    }
    let mut rows = index_vec![Vec::new(); tableau.prefixes.count()];
    for (number, row) in tableau.rows.iter().enumerate().filter(|(_, row)| row.edge().is_some()) {
        row.worlds().for_each(|(name, _)| rows[name].push(number));
    }
    rows
}
