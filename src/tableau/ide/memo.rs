//! What is known of a problem. It passes from version to version while the problem is unchanged.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use crate::base::text::line_end;
use crate::base::{Budget, Cancel, Limits, Shift, Span};
use crate::language::Options;
use crate::modal::Proved;
use crate::tableau::check::derivation::Traced;
use crate::tableau::check::{self, Judgement, Justification, Voice};
use crate::tableau::problem::{Document, HelpLevel};

#[derive(Default)]
pub(super) struct Memo {
    reasons: OnceLock<Vec<Option<Justification>>>,
    traced: OnceLock<Traced>,
    last_check: Mutex<Option<LastCheck>>,
}

struct LastCheck {
    judgement: Judgement,
    surroundings: Circumstances,
    /// Where the problem and those that it cites stood. A finding may point into any of them.
    places: Vec<Span>,
}

/// All that a judgement depends on, besides the problem and the statements that it cites.
#[derive(PartialEq)]
struct Circumstances {
    options: Options,
    /// A fix writes it.
    line_end: &'static str,
    are_cited_proved: Vec<bool>,
    /// If it cites a name that no problem has: a hash of the names that may be suggested instead.
    earlier_names: Option<u64>,
}

impl Memo {
    /// By row: why it is right. Hover and hints need not wait for a check.
    pub fn reasons(&self, document: &Document, number: usize) -> &[Option<Justification>] {
        self.reasons.get_or_init(|| {
            let problem = &document.problems[number];
            let mut reasons = check::reasons(document, problem);
            // A line with a reason is right, which an exam must not tell.
            if problem.help() == HelpLevel::NoMarks {
                reasons.fill(None);
            }
            reasons
        })
    }

    /// The same for a derivation. A hard `Taut` gets a second, and the lines after it then have none.
    pub fn traced(&self, document: &Document, number: usize) -> &Traced {
        self.traced.get_or_init(|| {
            let (problem, limits) = (
                &document.problems[number],
                Limits { timeout: Duration::from_secs(1), ..Limits::default() },
            );
            let (voice, budget) =
                (Voice::new(document, problem), Budget::new(limits, Cancel::default()));
            problem
                .derivation()
                .filter(|_| problem.help() != HelpLevel::NoMarks)
                .map(|it| Traced::new(&voice, it, None, &budget, None))
                .unwrap_or_default()
        })
    }

    /// Checks the problem with this `number`, unless its last check would only be repeated.
    pub fn judgement(
        &self,
        document: &Document,
        number: usize,
        earlier: &[Option<Proved>],
        options: &Options,
        cancel: &Cancel,
    ) -> Judgement {
        let problem = &document.problems[number];
        if problem.unplaced().help() == HelpLevel::NoMarks {
            return Judgement::unmarked(document, problem);
        }
        let surroundings = Circumstances::new(document, number, earlier, options);
        let involved = problem.unplaced().cited_problems().chain([number]);
        let places: Vec<Span> = involved.map(|one| document.problems[one].span()).collect();
        let last_check = || self.last_check.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(last) = last_check().as_ref().filter(|last| last.surroundings == surroundings) {
            return last.moved_to(&places);
        }
        let budget = Budget::new(options.limits, cancel.clone());
        let mut judgement = Judgement::new(document, problem, earlier, options, &budget);
        judgement.blame_false_theorem(problem);
        // A check that ran out of time is kept, or else each keystroke would wait for it again.
        if !cancel.is_cancelled() {
            *last_check() = Some(LastCheck { judgement: judgement.clone(), surroundings, places });
        }
        judgement
    }
}

impl LastCheck {
    fn moved_to(&self, places: &[Span]) -> Judgement {
        let place = |span: Span| {
            let pairs = self.places.iter().zip(places);
            let home = pairs.filter(|(old, _)| old.start <= span.start).max();
            home.map_or(span, |(&old, &new)| Shift::between(old, new).of(span))
        };
        Judgement { findings: self.judgement.findings.moved(place), ..self.judgement.clone() }
    }
}

impl Circumstances {
    fn new(
        document: &Document,
        number: usize,
        earlier: &[Option<Proved>],
        options: &Options,
    ) -> Circumstances {
        let problem = document.problems[number].unplaced();
        let cites_unknown_name = problem.cites.iter().any(|(_, cited)| cited.is_none());
        let earlier_names = cites_unknown_name.then(|| {
            let mut hasher = DefaultHasher::new();
            for above in &document.problems[..number] {
                above.unplaced().header.name.hash(&mut hasher);
            }
            hasher.finish()
        });
        Circumstances {
            options: *options,
            line_end: line_end(&document.text),
            are_cited_proved: problem
                .cited_problems()
                .map(|cited| earlier[cited].is_some())
                .collect(),
            earlier_names,
        }
    }
}
