//! From a whole document to its result.

use std::sync::Arc;

use super::branch::Branch;
use super::derivation::{DerivationWords, Groundwork, Traced};
use super::explain::Voice;
use super::judge::{Elaborator, Findings, Judgement, Justification, Searched, Walk};
use crate::base::{Budget, Cancel, Code, Detail, Diagnostics, Limits, Stop};
use crate::evidence::clerks::certify_script;
use crate::evidence::{Lemmas, Recording, Script};
use crate::language::{FileResult, Options, Tally, Verdict};
use crate::modal::Proved;
use crate::prover::trim;
use crate::statement::{Letters, Question};
use crate::tableau::problem::derivation::{Calculus, Derivation};
use crate::tableau::problem::{Body, Document, Keyword, Problem};
use crate::tableau::syntax::format;

/// A text with all that was read from it and found in it.
pub(crate) struct CheckedText {
    pub document: Document,
    pub analysis: Findings,
}

impl CheckedText {
    pub fn new(text: String, options: &Options, cancel: &Cancel) -> CheckedText {
        CheckedText::with_letters(text, Letters::NONE, options, cancel)
    }

    /// `letters` are operators from the first line on.
    pub fn with_letters(
        text: String,
        letters: &Letters,
        options: &Options,
        cancel: &Cancel,
    ) -> CheckedText {
        let document =
            Document::read_within(text, letters, &Budget::new(options.limits, cancel.clone()));
        let mut analysis = analyse(&document, options, cancel);
        if options.advice {
            advise(&document, &mut analysis, cancel);
        }
        CheckedText { document, analysis }
    }

    /// Checks the problems again, and gives what the kernel was told for each. `None` if one is
    /// no longer certified, as a time limit can bring about.
    pub fn recordings(&self, options: &Options) -> Option<Vec<Recording>> {
        let (document, mut recordings) = (&self.document, Vec::new());
        let findings = gather(document, options, |number, earlier| {
            let budget = &Budget::new(options.limits, Cancel::default());
            let recording = Some(recordings.push_mut(Recording::default()));
            Judgement::recorded(
                document,
                &document.problems[number],
                earlier,
                (options, budget),
                recording,
            )
        });
        (findings.result.verdict() == Verdict::Certified).then_some(recordings)
    }
}

/// Checks every problem, each on a budget of its own.
fn analyse(document: &Document, options: &Options, cancel: &Cancel) -> Findings {
    gather(document, options, |problem, earlier| {
        let budget = Budget::new(options.limits, cancel.clone());
        Judgement::new(document, &document.problems[problem], earlier, options, &budget)
    })
}

/// The result for a document. `judge` gets the number of each problem, and the kernel's word on
/// each one above it, where it gave one.
pub(crate) fn gather(
    document: &Document,
    options: &Options,
    mut judge: impl FnMut(usize, &[Option<Proved>]) -> Judgement,
) -> Findings {
    let (mut tally, mut outcomes, mut earlier) = (Tally::new(options), Vec::new(), Vec::new());
    for (number, problem) in document.problems.iter().enumerate() {
        let Judgement { result, findings, outcome, proved } = judge(number, &earlier);
        tally.add(result, problem.header().head, Diagnostics::default(), findings);
        outcomes.push(outcome);
        earlier.push(proved);
    }
    Findings { result: tally.finish(document.diagnostics.clone(), document.stopped), outcomes }
}

/// Says of each rejected tableau or derivation whether its theorem is to blame, within a short budget of its
/// own. The result is whether there is any advice.
pub(crate) fn advise(document: &Document, analysis: &mut Findings, cancel: &Cancel) -> bool {
    /// Preparing a larger statement for the prover would take a good part of checking it.
    const MOST_FORMS: usize = 16_000;
    let (budget, mut has_advised) = (Budget::brief(cancel), false);
    let judged = analysis.result.problems.iter_mut().zip(&mut analysis.outcomes);
    for (placed, (result, outcome)) in document.problems.iter().zip(judged) {
        let problem = placed.unplaced();
        let statement = &problem.question.statement;
        let is_undecided = result.verdict() == Verdict::Rejected && outcome.countermodel.is_none();
        let (proof, never) = match problem.body {
            Body::Tableau(_) => ("tableau", "no tableau can close"),
            Body::Derivation(_) => ("derivation", "no derivation can exist"),
            Body::Lemmas(_) | Body::Model(_) | Body::Symbolising(_) => continue,
        };
        let is_theorem = problem.header.keyword == Keyword::Theorem;
        if !is_undecided || !is_theorem || statement.forms.count() > MOST_FORMS {
            continue;
        }
        let mut elaborator = Elaborator::new(problem, &budget);
        let is_certified = |script| {
            certify_script(statement, &[], &Lemmas::default(), script, &budget, None).is_ok()
        };
        let (code, message) = match elaborator.search(&budget) {
            // A proof that is merely unfinished needs no comfort.
            Ok(Searched::Closed(..))
                if outcome.has_mistakes && is_certified(&elaborator.script) =>
            {
                (
                    Code::TheoremValid,
                    format!(
                        "this theorem is valid {}, so only the {proof} needs repair",
                        result.wording().frames
                    ),
                )
            }
            Ok(Searched::Open(model)) => {
                let lines = Arc::make_mut(outcome).countermodel.insert(*model).lines();
                let message = format!(
                    "{never}: this theorem is not valid {}, as world 1 of this countermodel shows",
                    result.wording().frames
                );
                result.unfinished = None;
                (Code::TheoremFalse, message + &lines)
            }
            Ok(_) => continue,
            Err(_) => break,
        };
        analysis.result.findings.push(Detail::new(message).at(code, placed.header().statement));
        has_advised = true;
    }
    has_advised
}

/// By row of a tableau: why it is right, if it is. This takes no search and no kernel.
pub(crate) fn reasons(document: &Document, problem: &Problem) -> Vec<Option<Justification>> {
    let (Some(tableau), budget) = (problem.tableau(), Budget::default()) else { return Vec::new() };
    // Past the time limit, the rest simply have no reason.
    let (walk, _) =
        Walk::under_best_reading(|| Walk::survey(document, problem, tableau, &budget), Walk::run);
    walk.outcome.reasons
}

/// The steps of a right tableau, if it cites no theorem.
pub(crate) fn script_of(
    document: &Document,
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<Script>, Stop> {
    let Some(tableau) = problem.tableau().filter(|_| problem.cites.is_empty()) else {
        return Ok(None);
    };
    let (walk, walked) =
        Walk::under_best_reading(|| Walk::new(document, problem, tableau, &[], budget), Walk::run);
    walked.map(|()| Some(walk.elaborator.script).filter(|_| !walk.has_mistakes))
}

/// The lemmas of a right derivation, with the question that has their forms. `None` if they need a
/// script, as sequents and instances of theorems do.
pub(crate) fn lemmas_of(
    document: &Document,
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<(Question, Lemmas)>, Stop> {
    let is_by_lines = |it: &&Derivation| {
        it.calculus != Calculus::Sequents && problem.cited_problems().next().is_none()
    };
    let Some(derivation) = problem.derivation().filter(is_by_lines) else { return Ok(None) };
    let voice = Voice::new(document, problem);
    let traced = Traced::new(&voice, derivation, None, budget, None);
    traced.stop.map_or(Ok(()), Err)?;
    let Groundwork { statement, lemmas, .. } =
        traced.groundwork(DerivationWords::new(&voice, derivation), budget)?;
    let Some(last) = lemmas.ids().next_back() else { return Ok(None) };
    Ok(Some((
        Question { statement: statement.into(), ..problem.question.clone() },
        trim(&lemmas, last, budget)?,
    )))
}

/// The branch of `segment`, with its rows before `end`.
pub(crate) fn branch_at<'a>(
    document: &'a Document,
    problem: &'a Problem,
    segment: usize,
    end: usize,
    budget: &'a Budget,
) -> Option<Branch<'a>> {
    let tableau = problem.tableau()?;
    let start = || Walk::survey(document, problem, tableau, budget);
    let (walk, walked) = Walk::under_best_reading(start, |walk| walk.descend(segment, end));
    walked.ok().map(|()| walk.elaborator.branch)
}

/// The formatted text, or else its syntax errors.
pub(crate) fn format(text: &str, limits: &Limits) -> Result<String, Box<FileResult>> {
    let document = Document::read(text.to_owned(), limits);
    format::formatted(&document).ok_or_else(|| {
        let options = Options { limits: *limits, ..Options::default() };
        Box::new(Tally::new(&options).finish(document.diagnostics.clone(), document.stopped))
    })
}
