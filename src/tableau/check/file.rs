//! From a whole document to its result.

use super::branch::Branch;
use super::elaborate::Elaborator;
use super::holes::Search;
use super::outcome::{Analysis, Outcome, Reason};
use super::voice::Voice;
use super::walk::Walk;
use super::{lemmas, model, unfinished};
use crate::base::{Budget, Cancel, Code, Detail, Diagnostics, Limits};
use crate::evidence::Lemmas;
use crate::evidence::clerks::{LemmaFailure, Refusal, certify_lemmas, certify_script};
use crate::language::{Claim, FileResult, Options, ProblemResult, Tally, Verdict};
use crate::modal::Proved;
use crate::statement::{Assumed, Notation};
use crate::tableau::problem::{Body, Document, LemmaProof, ListedModel, Problem, Tableau};
use crate::tableau::syntax::format;

/// A text with all that was read from it and found in it.
pub(crate) struct Checked {
    pub document: Document,
    pub analysis: Analysis,
}

impl Checked {
    pub fn new(text: String, options: &Options, cancel: &Cancel) -> Checked {
        let document = Document::read_within(text, &Budget::new(options.limits, cancel.clone()));
        let mut analysis = analyse(&document, options, cancel);
        if options.advice {
            advise(&document, &mut analysis, cancel);
        }
        Checked { document, analysis }
    }
}

/// Checks every problem, each on a budget of its own.
pub(crate) fn analyse(document: &Document, options: &Options, cancel: &Cancel) -> Analysis {
    judge_all(document, options, &Budget::new(options.limits, cancel.clone()), true)
}

/// Checks every problem. Unless it `renews` the budget for each, they share it.
pub(crate) fn judge_all(
    document: &Document,
    options: &Options,
    budget: &Budget,
    renews: bool,
) -> Analysis {
    let (mut tally, mut outcomes, mut proved) = (Tally::new(options), Vec::new(), Vec::new());
    for problem in &document.problems {
        let own = Budget::new(budget.limits, budget.cancel().clone());
        let mut judge = Judge {
            voice: Voice::new(document, problem),
            budget: if renews { &own } else { budget },
            outcome: Outcome::default(),
            findings: Diagnostics::default(),
            size: 0,
        };
        let (verdict, proof) = judge.verdict(problem, &proved, options);
        let assumed = Assumed(&problem.question);
        let read_as =
            || problem.question.read_as(Notation::Unicode, ProblemResult::STATEMENT_WIDTH);
        let result = ProblemResult {
            name: problem.header.name.clone(),
            claim: if matches!(problem.body, Body::Model(_)) {
                Claim::Invalid
            } else {
                Claim::Valid
            },
            verdict,
            assumes: assumed.list(),
            frames: assumed.phrase(),
            logic: assumed.short_phrase(),
            size: judge.size,
            statement: if problem.has_statement { read_as() } else { String::new() },
            unfinished: unfinished::what_is_missing(
                document,
                problem,
                verdict,
                &judge.outcome,
                &judge.findings,
            ),
        };
        tally.add(result, problem.header.head, Diagnostics::default(), judge.findings);
        outcomes.push(judge.outcome);
        proved.push(proof);
    }
    Analysis { result: tally.finish(document.diagnostics.clone(), document.stopped), outcomes }
}

struct Judge<'a> {
    voice: Voice<'a>,
    budget: &'a Budget,
    outcome: Outcome,
    findings: Diagnostics,
    size: usize,
}

/// Why a problem is not certified.
enum Failure {
    /// An error says why.
    Explained,
    Kernel(Refusal),
}

impl Judge<'_> {
    /// `earlier` has the kernel's word on each problem above, where it gave one.
    fn verdict<'d>(
        &mut self,
        problem: &'d Problem,
        earlier: &[Option<Proved<'d>>],
        options: &Options,
    ) -> (Verdict, Option<Proved<'d>>) {
        if !problem.has_statement {
            return (Verdict::Malformed, None);
        }
        let checked = match &problem.body {
            // Its readable lines are judged in any case, so that an editor shows all it can.
            Body::Tableau(tableau) => self.tableau(problem, tableau, earlier).map(Some),
            _ if !problem.is_readable => Err(Failure::Explained),
            Body::Lemmas(proof) => self.lemmas(problem, proof).map(Some),
            Body::Model(listed) => self.model(listed).map(|()| None),
        };
        let is_within_logic = self.keeps_to_logic(problem, options);
        let head = problem.header.head;
        match checked {
            _ if !problem.is_readable => (Verdict::Malformed, None),
            Ok(proof) => {
                (if is_within_logic { Verdict::Certified } else { Verdict::Rejected }, proof)
            }
            Err(Failure::Explained) => (Verdict::Rejected, None),
            Err(Failure::Kernel(Refusal::Stopped(stop))) => {
                let verdict =
                    if self.findings.has_errors() { Verdict::Rejected } else { Verdict::Unknown };
                let limit = stop.describe(&self.budget.limits);
                self.findings.add(Code::LimitReached, head, || {
                    format!("the check of this problem gave up: {limit}")
                });
                (verdict, None)
            }
            Err(Failure::Kernel(Refusal::Rejected(rejection))) => {
                self.findings.add(Code::KernelRefused, head, || {
                    format!("the kernel refused this proof ({rejection:?}) although no step was found at fault, which is a bug in modalcert")
                });
                (Verdict::Rejected, None)
            }
        }
    }

    fn tableau<'d>(
        &mut self,
        problem: &'d Problem,
        tableau: &Tableau,
        earlier: &[Option<Proved>],
    ) -> Result<Proved<'d>, Failure> {
        let mut walk = Walk::new(self.voice.document, problem, tableau, earlier, self.budget);
        let walked = walk.run();
        let Walk { elaborator, outcome, diagnostics, cited, has_mistakes, .. } = walk;
        self.size = tableau.rows.len();
        (self.outcome, self.findings) = (
            Outcome { has_mistakes, cited: cited.iter().copied().collect(), ..outcome },
            diagnostics,
        );
        walked.map_err(|stop| Failure::Kernel(Refusal::Stopped(stop)))?;
        if has_mistakes || self.findings.has_errors() || !problem.is_readable {
            return Err(Failure::Explained);
        }
        let cited: Vec<Proved> = cited.into_iter().filter_map(|problem| earlier[problem]).collect();
        let (statement, script) = (&problem.question.statement, &elaborator.script);
        certify_script(statement, &cited, &Lemmas::default(), script, self.budget)
            .map_err(Failure::Kernel)
    }

    fn lemmas<'d>(
        &mut self,
        problem: &'d Problem,
        proof: &LemmaProof,
    ) -> Result<Proved<'d>, Failure> {
        self.size = proof.rows.len();
        certify_lemmas(&problem.question.statement, &proof.lemmas, self.budget).map_err(|failure| {
            match failure {
                LemmaFailure::Faults(faults) => lemmas::report_faults(
                    &self.voice,
                    proof,
                    &faults,
                    self.budget,
                    &mut self.findings,
                ),
                LemmaFailure::Unfinished(foreign) => {
                    lemmas::report_unfinished(&self.voice, proof, foreign, &mut self.findings)
                }
                LemmaFailure::Kernel(refusal) => return Failure::Kernel(refusal),
            }
            Failure::Explained
        })
    }

    fn model(&mut self, listed: &ListedModel) -> Result<(), Failure> {
        self.size = listed.rows.len();
        let verified = model::judge(&self.voice, listed, self.budget, &mut self.findings);
        let model = verified.map_err(|stop| Failure::Kernel(Refusal::Stopped(stop)))?;
        self.outcome.countermodel = Some(model.ok_or(Failure::Explained)?);
        Ok(())
    }

    /// A proof may assume no more than the requested logic, and a countermodel no less.
    fn keeps_to_logic(&mut self, problem: &Problem, options: &Options) -> bool {
        let (Some(wanted), statement) = (options.logic, &problem.question.statement) else {
            return true;
        };
        let is_model = matches!(problem.body, Body::Model(_));
        let mut logics = statement.modalities().map(|modality| statement.logic(modality));
        let Some(own) =
            logics.find(|&own| if is_model { !own.extends(wanted) } else { !wanted.extends(own) })
        else {
            return true;
        };
        self.findings.add(
            Code::AssumesTooMuch,
            problem.header.logic.unwrap_or(problem.header.head),
            || match is_model {
                true => format!("a countermodel in {own} need not be one in {wanted}"),
                false => format!("{own} assumes something that {wanted} does not give"),
            },
        );
        false
    }
}

/// Says of each rejected tableau whether its theorem is to blame, within a short budget of its
/// own. The result is whether there is any advice.
pub(crate) fn advise(document: &Document, analysis: &mut Analysis, cancel: &Cancel) -> bool {
    /// Preparing a larger statement for the prover would take a good part of checking it.
    const MOST_FORMS: usize = 16_000;
    let (budget, mut has_advised) = (Budget::brief(cancel), false);
    let judged = analysis.result.problems.iter_mut().zip(&mut analysis.outcomes);
    for (problem, (result, outcome)) in document.problems.iter().zip(judged) {
        let statement = &problem.question.statement;
        let is_undecided = result.verdict == Verdict::Rejected && outcome.countermodel.is_none();
        if !is_undecided || problem.tableau().is_none() || statement.forms.count() > MOST_FORMS {
            continue;
        }
        let mut elaborator = Elaborator::new(statement, problem.has_flat_prefixes());
        let is_certified =
            |script| certify_script(statement, &[], &Lemmas::default(), script, &budget).is_ok();
        let (code, message) = match elaborator.search(&budget) {
            // A proof that is merely unfinished needs no comfort.
            Ok(Search::Closed(..)) if outcome.has_mistakes && is_certified(&elaborator.script) => (
                Code::TheoremValid,
                format!(
                    "this theorem is valid {}, so only the tableau needs repair",
                    result.frames
                ),
            ),
            Ok(Search::Open(model)) => {
                let lines = outcome.countermodel.insert(*model).lines();
                let message = format!(
                    "no tableau can close: this theorem is not valid {}, as world 1 of this countermodel shows",
                    result.frames
                );
                result.unfinished = None;
                (Code::TheoremFalse, message + &lines)
            }
            Ok(_) => continue,
            Err(_) => break,
        };
        analysis.result.findings.push(Detail::new(message).at(code, problem.header.statement));
        has_advised = true;
    }
    has_advised
}

/// By row of a tableau: why it is right, if it is. This takes no search and no kernel.
pub(crate) fn reasons(document: &Document, problem: &Problem) -> Vec<Option<Reason>> {
    let (Some(tableau), budget) = (problem.tableau(), Budget::default()) else { return Vec::new() };
    let mut walk = Walk::new(document, problem, tableau, &[], &budget);
    walk.is_survey = true;
    // Past the time limit, the rest simply have no reason.
    let _ = walk.run();
    walk.outcome.reasons
}

/// The branch of `segment`, with its rows before `end`.
pub(crate) fn branch_at<'a>(
    document: &'a Document,
    problem: &'a Problem,
    segment: usize,
    end: usize,
    budget: &'a Budget,
) -> Option<Branch<'a>> {
    let mut walk = Walk::new(document, problem, problem.tableau()?, &[], budget);
    walk.is_survey = true;
    walk.descend(segment, end).ok()?;
    Some(walk.elaborator.branch)
}

/// The formatted text, or else its syntax errors.
pub(crate) fn format(text: &str, limits: &Limits) -> Result<String, Box<FileResult>> {
    let document = Document::read(text.to_owned(), limits);
    format::formatted(&document).ok_or_else(|| {
        let options = Options { limits: *limits, ..Options::default() };
        Box::new(Tally::new(&options).finish(document.diagnostics.clone(), document.stopped))
    })
}
