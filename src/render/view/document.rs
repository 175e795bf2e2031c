//! A problem of a tableau document as a picture, with its author's own formulas and numbers.

use std::collections::BTreeSet;

use super::model;
use super::proof::Focus;
use super::proof_tree::{ProofTree, Target};
use crate::base::text::{abbreviated, counted};
use crate::base::{Diagnostic, Severity, Span};
use crate::check::tableau::{Filled, Outcome, Reason, Rule, Voice, Written};
use crate::modal::Form;
use crate::proof::DraftStep;
use crate::render::{Frame, Kind, Line, Tableau};
use crate::statement::{Printer, Term, sides_of_iff};
use crate::tableau::write::Namer;
use crate::tableau::{self, Body, ListedModel, RowKind};

/// About the most characters of a formula on a line. Its tooltip has more.
pub(crate) const LINE_WIDTH: usize = 80;
const TOOLTIP_WIDTH: usize = 400;

/// What a picture is drawn from.
#[derive(Clone, Copy)]
pub(crate) struct Sitter<'a> {
    pub voice: &'a Voice<'a>,
    /// `None` until the check is done.
    pub outcome: Option<&'a Outcome>,
    pub diagnostics: &'a [Diagnostic],
    /// Whether holes give way to the lines that were found for them.
    pub shows_inferred: bool,
}

/// Draws about `budget` lines around the focus; without one, around the first error.
pub(crate) fn picture(sitter: Sitter, focus: Option<Focus>, budget: usize) -> ProofTree {
    let problem = sitter.voice.problem;
    let mut artist = Artist {
        sitter,
        tableau: Tableau::default(),
        targets: Vec::new(),
        denial: Vec::new(),
        rows: Vec::new(),
        budget,
    };
    let mut countermodel = sitter
        .outcome
        .and_then(|outcome| outcome.countermodel.as_ref())
        .map(model::of_countermodel);
    let caption = match &problem.body {
        Body::Tableau(tableau) => {
            artist.draw_tableau(tableau, focus);
            let lines = tableau.rows.iter().filter(|row| row.line().is_some()).count();
            format!("Tableau of {}", counted(lines, "line", "lines"))
        }
        Body::Lemmas(proof) => {
            let last = artist.draw_denial(|_| true);
            let text = counted(proof.rows.len(), "lemma", "lemmas");
            artist.push(
                Line { parent: last, kind: Kind::Folded, text: text.clone(), ..Line::default() },
                problem.header.head,
            );
            format!("Proof by {text}")
        }
        Body::Model(listed) => {
            countermodel = countermodel.or_else(|| as_listed(sitter.voice, listed));
            format!("Model of {}", counted(listed.rows.len(), "world", "worlds"))
        }
    };
    let title = abbreviated(&problem.header.name, 100);
    ProofTree { title, caption, tableau: artist.tableau, targets: artist.targets, countermodel }
}

/// A model that is not verified, with only the edges that it lists.
fn as_listed(voice: &Voice, listed: &ListedModel) -> Option<Frame> {
    let forms = &voice.problem.question.statement.forms;
    let names: Vec<String> =
        listed.rows.iter().map(|row| voice.document.slice(row.name).to_owned()).collect();
    let atoms = |world: u32| {
        listed.model.valuation[world as usize].iter().map(|atom| forms.atoms.name(atom.0)).collect()
    };
    let label = |modality: u32| {
        if forms.modalities.count() > 1 { forms.modalities.name(modality) } else { "" }
    };
    let successors = |world: u32| {
        let own = listed.model.edges.iter().filter(|edge| edge.from == world);
        own.map(|edge| (label(edge.modality.0), edge.to)).collect()
    };
    (!names.is_empty()).then(|| model::frame(&names, atoms, successors))
}

/// A written line as pictures and goals show it: in symbols, whatever notation it was typed in.
pub(crate) fn shown_line(voice: &Voice, line: &tableau::Line, width: usize) -> String {
    let question = &voice.problem.question;
    let printer = Printer::new(&question.statement.forms, Default::default())
        .within(width)
        .showing_grouping();
    let sign = line.sign.map_or("", |sign| if sign { "T " } else { "F " });
    format!("{sign}{}", printer.term(&question.terms, line.term))
}

/// The symbol of `rule`. A rule on a connective is named as its `premise` was written.
pub(crate) fn rule_symbol(voice: &Voice, rule: Rule, premise: Option<Form>) -> &'static str {
    let forms = &voice.problem.question.statement.forms;
    let written = premise.and_then(|premise| voice.symbols().main_connective(premise));
    match (rule, written) {
        (Rule::Repeat, _) => "",
        (
            Rule::Conjunct
            | Rule::Side
            | Rule::Syllogism
            | Rule::IffSide
            | Rule::Diamond
            | Rule::Box,
            Some((term, is_negated)),
        ) => {
            let symbols = match term {
                Term::And(..) => ["∧", "¬∧"],
                Term::Or(..) => ["∨", "¬∨"],
                Term::Implies(..) => ["→", "¬→"],
                Term::Iff(..) => ["↔", "¬↔"],
                Term::Box(..) => ["□", "¬□"],
                _ => ["◇", "¬◇"],
            };
            symbols[usize::from(is_negated)]
        }
        (Rule::Conjunct, None)
            if premise.is_some_and(|form| sides_of_iff(forms, form).is_some()) =>
        {
            "↔"
        }
        (Rule::Conjunct, None) => "∧",
        (Rule::Side | Rule::Syllogism, None) => "∨",
        (Rule::IffSide, None) => "↔",
        (Rule::Diamond, None) => "◇",
        (Rule::Box, None) => "□",
        (Rule::SerialBox | Rule::BoxToDiamond, _) => "D",
        (Rule::Carry, _) => "4",
        (Rule::Cut, _) => "cut",
        (Rule::Global, _) => "global",
        (Rule::Theorem, _) => "theorem",
        (Rule::Close, _) => "",
    }
}

struct Artist<'a> {
    sitter: Sitter<'a>,
    tableau: Tableau,
    targets: Vec<Target>,
    /// The lines of the picture: by member of the denial, and by row.
    denial: Vec<Option<usize>>,
    rows: Vec<Option<usize>>,
    budget: usize,
}

impl Artist<'_> {
    fn push(&mut self, line: Line, span: Span) -> usize {
        self.tableau.lines.push(line);
        self.targets.push(Target { span, step: None });
        self.tableau.lines.len() - 1
    }

    /// Draws the members of the denial that are `wanted`, and gives the last line.
    fn draw_denial(&mut self, wanted: impl Fn(usize) -> bool) -> Option<usize> {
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
        self.sitter
            .diagnostics
            .iter()
            .find(|one| one.severity == Severity::Error && span.covers(one.span))
    }

    fn draw_tableau(&mut self, tableau: &tableau::Tableau, focus: Option<Focus>) {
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
        // An unfinished branch gets a leaf of its own, and its last line is not to blame.
        let error =
            self.error_at(row.span).filter(|error| error.code != crate::base::Code::OpenBranch);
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

    fn cite(&self, line: &mut Line, tableau: &tableau::Tableau, written: Written) {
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

    /// Draws what was found for a hole, as far as there is room, and gives the last line.
    fn draw_filled(
        &mut self,
        tableau: &tableau::Tableau,
        filled: &Filled,
        mut last: Option<usize>,
    ) -> usize {
        let (voice, steps, span) =
            (self.sitter.voice, &filled.draft.steps, tableau.rows[filled.row].span);
        let (mut namer, ends) =
            (Namer::new(tableau.prefixes.clone(), &filled.worlds), filled.draft.subtree_ends());
        let (mut drawn, mut forks, mut at) =
            (vec![None; steps.len()], Vec::new(), filled.given.len());
        while let Some(&step) = steps.get(at) {
            let mut line = Line { parent: last, inferred: true, ..Line::default() };
            let (mut premises, mut next) = (Vec::new(), at + 1);
            match step {
                DraftStep::Close(pair) => {
                    (line.kind, line.text) = (Kind::Closed, "×".to_owned());
                    premises.extend(BTreeSet::from(pair));
                }
                _ if self.tableau.lines.len() >= self.budget => {
                    next = ends[at];
                    (line.kind, line.text) =
                        (Kind::Folded, counted(next - at, "more line", "more lines"));
                }
                DraftStep::Line { world, form, from } => {
                    line.prefix = abbreviated(&namer.name(&filled.draft, world), 40);
                    (line.text, line.detail) =
                        with_tooltip(|width| voice.symbols().shown(form, width));
                    let premise = from.and_then(|from| steps[from as usize].form());
                    line.rule = filled.rules[at]
                        .map_or("", |rule| rule_symbol(voice, rule, premise))
                        .to_owned();
                    premises.extend(from);
                }
                DraftStep::Split | DraftStep::Given { .. } => {
                    forks.push(last);
                    at = next;
                    continue;
                }
            }
            for premise in premises.into_iter().map(|premise| premise as usize) {
                match filled.given.get(premise) {
                    Some(fact) => self.cite(&mut line, tableau, fact.written),
                    None => line.cites.extend(drawn[premise]),
                }
            }
            let is_leaf = line.kind != Kind::Fact;
            drawn[at] = Some(self.push(line, span));
            last = if is_leaf { forks.pop().flatten() } else { drawn[at] };
            at = next;
        }
        self.tableau.lines.len().saturating_sub(1)
    }
}

/// The text of a line, and a longer one if that is cut short.
fn with_tooltip(print: impl Fn(usize) -> String) -> (String, String) {
    let text = print(LINE_WIDTH);
    let detail = if text.contains('…') { print(TOOLTIP_WIDTH) } else { String::new() };
    (text, detail)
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
