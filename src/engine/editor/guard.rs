//! The rule that every quick fix, refactoring and rename keeps, in either language: an edit changes
//! the text, keeps what was certified certified, and removes the error that it is offered for.
//!
//! The guard takes no generator's word for that. It makes the edit on a copy, and checks the copy.

use std::collections::BTreeSet;

use crate::base::text::abbreviated;
use crate::base::{Budget, Code, Diagnostic, Edit, Limits, Severity, Span, Stop};
use crate::language::editor::{Complaint, Version};
use crate::language::{FileResult, Reading, Verdict};

/// The most text that [`EditGuard::glance`] checks.
const LARGEST_AT_A_GLANCE: usize = 64 << 10;

/// Why an edit must not be made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Objection {
    /// Its parts overlap, or are not in the text.
    DoesNotFit,
    ChangesNothing,
    /// The name of a problem that would no longer be certified.
    BreaksProof(String),
    BreaksSyntax,
    KeepsError,
    /// It answers no diagnostic, and so has no excuse for bringing one to light.
    AddsErrors,
    /// The checks did not end.
    Undecided(Stop),
}

/// Judges edits of one text.
pub(crate) struct EditGuard<'a> {
    file: &'a dyn Version,
    budget: &'a Budget,
    /// The time that all glances share.
    moment: Budget,
    /// The last glance at the text as it is, and what it left out. Most edits of a list share it.
    glanced: Option<(Vec<Edit>, FileResult)>,
}

/// An edit, on the part of the text that it can affect.
struct Trial<'a> {
    /// These delete the other problems.
    cuts: Vec<Edit>,
    /// The cuts and the edit, in the order of the text.
    changes: Vec<Edit>,
    complaint: Option<Complaint>,
    file: &'a dyn Version,
}

impl Objection {
    pub fn describe(&self, limits: &Limits) -> String {
        match self {
            Objection::DoesNotFit => "there is no such edit".to_owned(),
            Objection::ChangesNothing => "this would change nothing".to_owned(),
            Objection::BreaksProof(name) => {
                format!("after this, `{}` would no longer be certified", abbreviated(name, 40))
            }
            Objection::BreaksSyntax => "this would cause a syntax error".to_owned(),
            Objection::KeepsError => "this would not remove the error".to_owned(),
            Objection::AddsErrors => "this would cause new errors".to_owned(),
            Objection::Undecided(stop) => stop.describe(limits),
        }
    }
}

impl<'a> EditGuard<'a> {
    pub fn new(file: &'a dyn Version, budget: &'a Budget) -> EditGuard<'a> {
        EditGuard { file, budget, moment: Budget::brief(budget.cancel()), glanced: None }
    }

    /// Judges an edit if that takes only a moment, and is otherwise [`Objection::Undecided`].
    pub fn glance(&mut self, edits: &[Edit], answers: Option<Complaint>) -> Result<(), Objection> {
        let trial = Trial::new(self.file, edits, answers)?;
        self.moment.poll().map_err(Objection::Undecided)?;
        if trial.size() > LARGEST_AT_A_GLANCE {
            return Err(Objection::Undecided(Stop::Timeout));
        }
        let limits = Limits { timeout: self.moment.time_left(), ..self.budget.limits };
        let check = |changes| trial.check(changes, limits, self.budget);
        let before = match self.glanced.take() {
            Some((cuts, result)) if cuts == trial.cuts && !trial.needs_advice() => result,
            _ => check(&trial.cuts),
        };
        let after = check(&trial.changes);
        self.budget.poll().map_err(Objection::Undecided)?;
        // A search that was cut short matters only where there may be a proof to lose.
        let is_at_stake = before.problems.iter().any(|one| one.verdict() <= Verdict::Unknown);
        if is_at_stake && (gave_up(&before) || gave_up(&after)) {
            return Err(Objection::Undecided(Stop::Timeout));
        }
        let judged = trial.compare(&before, &after);
        self.glanced = (!trial.needs_advice()).then_some((trial.cuts, before));
        judged
    }

    /// Judges an edit, with as much time for each check as the budget's limits give.
    pub fn examine(&mut self, edits: &[Edit], answers: Option<Complaint>) -> Result<(), Objection> {
        match self.glance(edits, answers) {
            Err(Objection::Undecided(_)) => {}
            decided => return decided,
        }
        let trial = Trial::new(self.file, edits, answers)?;
        let check = |changes| trial.check(changes, self.budget.limits, self.budget);
        let (before, after) = (check(&trial.cuts), check(&trial.changes));
        if self.budget.is_cancelled() {
            return Err(Objection::Undecided(Stop::Cancelled));
        }
        trial.compare(&before, &after)
    }
}

impl<'a> Trial<'a> {
    fn new(
        file: &'a dyn Version,
        edits: &[Edit],
        complaint: Option<Complaint>,
    ) -> Result<Trial<'a>, Objection> {
        let (text, mut changes) = (file.text(), edits.to_vec());
        changes.sort_by_key(|edit| edit.span);
        let is_in_text = |span: Span| text.get(span.range()).is_some();
        let mut places: Vec<Span> = changes.iter().map(|edit| edit.span).collect();
        let overlaps = places.windows(2).any(|pair| pair[0].end > pair[1].start);
        places.extend(complaint.map(|complaint| complaint.span));
        if overlaps || !places.iter().copied().all(is_in_text) {
            return Err(Objection::DoesNotFit);
        }
        if changes_nothing(&changes, text) {
            return Err(Objection::ChangesNothing);
        }
        let cuts: Vec<Edit> = unaffected(file, &places).into_iter().map(Edit::delete).collect();
        changes.extend(cuts.iter().cloned());
        changes.sort_by_key(|edit| edit.span);
        Ok(Trial { cuts, changes, complaint, file })
    }

    /// About how much text there is to check.
    fn size(&self) -> usize {
        let cut: usize = self.cuts.iter().map(|cut| cut.span.len() as usize).sum();
        let added: usize = self.changes.iter().map(|edit| edit.text.len()).sum();
        self.file.text().len() - cut + added
    }

    /// Whether the complaint is one that an editor adds after the verdict.
    fn needs_advice(&self) -> bool {
        self.complaint.is_some_and(|one| matches!(one.code, Code::TheoremFalse | Code::Unused))
    }

    /// What the editor would show after `changes`.
    fn check(&self, changes: &[Edit], limits: Limits, budget: &Budget) -> FileResult {
        let text = Edit::apply_all(changes, self.file.text());
        let mut copy = self.file.language().open(text, self.file.modules(), limits);
        let analysis = copy.job().run(limits, Reading::Source, budget.cancel());
        let refined =
            self.needs_advice().then(|| analysis.refined(limits, budget.cancel())).flatten();
        refined.unwrap_or(analysis).result().clone()
    }

    fn compare(&self, before: &FileResult, after: &FileResult) -> Result<(), Objection> {
        if let Some(name) = lost_proof(before, after) {
            return Err(Objection::BreaksProof(name.to_owned()));
        }
        if after.verdict() == Verdict::Malformed && before.verdict() != Verdict::Malformed {
            return Err(Objection::BreaksSyntax);
        }
        let Some(complaint) = self.complaint else {
            let adds_errors = errors(after) > errors(before) && !gave_up(before);
            return if adds_errors { Err(Objection::AddsErrors) } else { Ok(()) };
        };
        // Several errors can share a code and a place, and a fix answers one of them.
        let had = complaint.count_in(before, &self.cuts).max(1);
        let keeps_error = complaint.count_in(after, &self.changes) >= had;
        if keeps_error { Err(Objection::KeepsError) } else { Ok(()) }
    }
}

impl Complaint {
    /// How often `result` has it, at the place that the sorted `changes` have moved it to.
    fn count_in(self, result: &FileResult, changes: &[Edit]) -> usize {
        let [start, end] = [self.span.start, self.span.end].map(|at| landing(at, changes));
        let is_it = |one: &&Diagnostic| {
            one.code == self.code && start.touches(one.span.start) && end.touches(one.span.end)
        };
        result.diagnostics().iter().filter(is_it).count()
    }
}

/// Where `offset` is after the sorted `changes`: anywhere in the new text of those that touch it.
fn landing(offset: u32, changes: &[Edit]) -> Span {
    let (mut first, mut last, mut growth) = (None, None, 0);
    let moved = |at: u32, growth: i64| (i64::from(at) + growth) as u32;
    for edit in changes.iter().take_while(|edit| edit.span.start <= offset) {
        let start = moved(edit.span.start, growth);
        growth += edit.text.len() as i64 - i64::from(edit.span.len());
        if edit.span.touches(offset) {
            (first, last) = (first.or(Some(start)), Some(moved(edit.span.end, growth)));
        }
    }
    match first.zip(last) {
        Some((first, last)) => Span::new(first, last),
        None => Span::empty(moved(offset, growth)),
    }
}

/// The edits are sorted. They may undo each other, so only a change of length is proof enough.
fn changes_nothing(edits: &[Edit], text: &str) -> bool {
    let removed: usize = edits.iter().map(|edit| edit.span.len() as usize).sum();
    let added: usize = edits.iter().map(|edit| edit.text.len()).sum();
    removed == added && Edit::apply_all(edits, text) == text
}

/// The problems whose verdicts no change at `places` can alter. Leaving them out keeps a fix from
/// waiting for the rest of a huge file, or for a hard search elsewhere.
fn unaffected(file: &dyn Version, places: &[Span]) -> Vec<Span> {
    let problems = file.problem_spans();
    // What stands between two problems counts as part of the first.
    let started_by = |offset: u32| problems.partition_point(|(span, _)| span.start <= offset);
    let around = |place: &Span| {
        started_by(place.start.saturating_sub(1)).saturating_sub(1)..started_by(place.end)
    };
    let affected: BTreeSet<usize> = places.iter().flat_map(around).collect();
    if affected.is_empty() {
        // The edit is in the preamble, which is about them all.
        return Vec::new();
    }
    let affected = file.with_linked_problems(affected);
    // Where an unreadable problem ends is only a guess, so it stays.
    let others = problems.iter().enumerate().filter(|(number, _)| !affected.contains(number));
    others.filter_map(|(_, &(span, is_readable))| is_readable.then_some(span)).collect()
}

/// The name of a problem that is certified `before`, and not `after`.
fn lost_proof<'r>(before: &'r FileResult, after: &FileResult) -> Option<&'r str> {
    let is_kept = |number: usize, name: &str| {
        // A rename keeps a problem's place, and a fix that joins or parts problems keeps its name.
        let own = if before.problems.len() == after.problems.len() {
            after.problems.get(number)
        } else {
            after.problems.iter().filter(|one| one.name == name).min_by_key(|one| one.verdict())
        };
        own.is_some_and(|own| own.verdict() == Verdict::Certified)
    };
    let mut problems = before.problems.iter().enumerate();
    let lost = problems
        .find(|(number, one)| one.verdict() == Verdict::Certified && !is_kept(*number, &one.name));
    lost.map(|(_, problem)| problem.name.as_str())
}

fn gave_up(result: &FileResult) -> bool {
    result.lints.iter().chain(result.findings.iter()).any(|one| one.code == Code::LimitReached)
}

fn errors(result: &FileResult) -> usize {
    result.lints.count(Severity::Error) + result.findings.count(Severity::Error)
}
