//! Draws a derivation, and folds the lines for which there is no room.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::Sitter;
use crate::base::text::{abbreviated, counted};
use crate::base::{Diagnostic, Span};
use crate::language::editor::{ClickTarget, Focus};
use crate::picture::{Arrangement, DrawnKind, DrawnLine, DrawnTableau, Room};
use crate::tableau::check::derivation::{DerivationWords, Traced};
use crate::tableau::problem::derivation::{Calculus, Derivation};

struct DerivationArtist<'a> {
    words: DerivationWords<'a>,
    traced: Option<&'a Traced>,
    /// By line: its first error.
    errors: BTreeMap<usize, &'a Diagnostic>,
    current: Option<usize>,
    room: Room,
    lines: Vec<DrawnLine>,
    targets: Vec<ClickTarget>,
}

/// Draws what there is `room` for around the focus; without one, around the first error.
pub(super) fn draw(
    sitter: Sitter,
    derivation: &Derivation,
    focus: Option<Focus>,
    room: Room,
) -> (DrawnTableau, Vec<ClickTarget>) {
    let mut errors = BTreeMap::new();
    for error in sitter.errors().filter(|it| sitter.voice.problem.span.covers(it.span)) {
        if let Some(at) = derivation.line_at(error.span.start) {
            errors.entry(at).or_insert(error);
        }
    }
    let current = focus.and_then(|focus| derivation.line_at(focus.offset));
    let centre = current.or(errors.keys().next().copied()).unwrap_or(0);
    let words = DerivationWords::in_symbols(sitter.voice, derivation);
    let traced = sitter.outcome.map(|outcome| &outcome.traced);
    let mut artist = DerivationArtist {
        words,
        traced,
        errors,
        current,
        room,
        lines: Vec::new(),
        targets: Vec::new(),
    };
    let arrangement = if derivation.calculus == Calculus::Sequents {
        artist.draw_tree(centre);
        Arrangement::Sequents
    } else {
        artist.draw_table(centre);
        Arrangement::Table
    };
    (DrawnTableau { lines: artist.lines, arrangement }, artist.targets)
}

impl DerivationArtist<'_> {
    fn push(&mut self, line: DrawnLine, span: Span) {
        self.lines.push(line);
        self.targets.push(ClickTarget { span, step: None });
    }

    fn push_row(&mut self, line: DrawnLine, span: Span) {
        self.push(DrawnLine { parent: self.lines.len().checked_sub(1), ..line }, span);
    }

    /// What the table and the tree show of the line `at`.
    fn drawn(&self, at: usize) -> DrawnLine {
        let (words, line) = (self.words, &self.words.derivation.lines[at]);
        let written = |span| abbreviated(words.voice.document.slice(span), self.room.width);
        let rule = match self.traced.and_then(|traced| traced.warrant(at)) {
            Some(warrant) => abbreviated(&words.reason(warrant, line), self.room.width),
            None => line.reason.as_ref().map_or(String::new(), |reason| written(reason.span)),
        };
        let error = self.errors.get(&at);
        DrawnLine {
            text: words.content(line, self.room.width),
            rule,
            detail: error.map_or(String::new(), |error| error.message.clone()),
            failed: error.is_some(),
            current: self.current == Some(at),
            ..DrawnLine::default()
        }
    }

    /// The fold for `lines`, which shows whether one of them is wrong.
    fn fold(&self, lines: std::ops::Range<usize>) -> DrawnLine {
        let text = counted(lines.len(), "more line", "more lines");
        DrawnLine { failed: self.errors.range(lines).next().is_some(), ..DrawnLine::fold(text) }
    }

    fn draw_table(&mut self, centre: usize) {
        let (derivation, problem) = (self.words.derivation, self.words.voice.problem);
        let lines = &derivation.lines;
        let end = (centre.saturating_sub(self.room.steps / 2).saturating_add(self.room.steps))
            .min(lines.len());
        let start = end.saturating_sub(self.room.steps);
        if start > 0 {
            self.push_row(self.fold(0..start), lines[start - 1].span);
        }
        let (mut places, mut depth) =
            (BTreeMap::new(), lines.get(start).filter(|_| start > 0).map_or(0, |it| it.depth));
        for at in (start..end).filter(|&at| !lines[at].is_blank()) {
            let (line, warrant) = (&lines[at], self.traced.and_then(|traced| traced.warrant(at)));
            let opens = self.traced.is_some_and(|it| it.scopes.is_opened_by(at))
                || derivation.is_named_assumption(line);
            let cited = warrant.iter().flat_map(|it| &it.cited).flat_map(|it| [it.first, it.last]);
            let drawn = DrawnLine {
                number: Some(line.number.into()),
                bars: line.depth,
                is_assumption: line.depth > 0 && (opens || line.depth > depth),
                cites: BTreeSet::from_iter(cited.filter_map(|it| places.get(&it).copied()))
                    .into_iter()
                    .collect(),
                ..self.drawn(at)
            };
            places.insert(at, self.lines.len());
            self.push_row(drawn, line.span);
            depth = line.depth;
        }
        if end < lines.len() {
            self.push_row(self.fold(end..lines.len()), lines[end].span);
        }
        if !derivation.ends_with(problem.question.conclusion) {
            let text = self
                .words
                .printer(self.room.width)
                .term(&problem.question.terms, problem.question.conclusion);
            let goal = DrawnLine {
                kind: DrawnKind::Open,
                text,
                rule: "goal".to_owned(),
                ..DrawnLine::default()
            };
            self.push_row(goal, Span::empty(problem.span.end));
        }
    }

    fn draw_tree(&mut self, centre: usize) {
        let lines = &self.words.derivation.lines;
        if lines.is_empty() {
            return;
        }
        // From the centre, the nearest lines come first, in either direction.
        let (mut shown, mut queue) = (BTreeSet::new(), VecDeque::from([centre]));
        while let Some(at) = queue.pop_front().filter(|_| shown.len() < self.room.steps.max(1)) {
            shown.insert(at);
            queue.extend(
                lines[at].parent.iter().chain(&lines[at].premises).filter(|it| !shown.contains(it)),
            );
        }
        let (root, mut places) = (shown.first().copied().unwrap_or(centre), BTreeMap::new());
        if let Some(below) = lines[root].parent {
            places.insert(below, 0);
            self.push(
                DrawnLine {
                    rule: "…".to_owned(),
                    ..DrawnLine::fold("towards the root".to_owned())
                },
                lines[below].span,
            );
        }
        let hidden = shown.iter().flat_map(|&at| &lines[at].premises).copied();
        for at in BTreeSet::from_iter(hidden.chain(shown.iter().copied())) {
            let line = &lines[at];
            let is_open = self.traced.is_some_and(|traced| traced.open.binary_search(&at).is_ok());
            let drawn = if !shown.contains(&at) {
                let last =
                    std::iter::successors(Some(at), |&it| lines[it].premises.last().copied())
                        .last();
                self.fold(at..last.unwrap_or(at) + 1)
            } else if line.is_blank() || (is_open && line.premises.is_empty()) {
                DrawnLine { kind: DrawnKind::Open, ..self.drawn(at) }
            } else {
                self.drawn(at)
            };
            let parent = line.parent.and_then(|parent| places.get(&parent).copied());
            places.insert(at, self.lines.len());
            self.push(DrawnLine { parent, ..drawn }, line.span);
        }
    }
}
