//! From a whole file in Checkers' language to its result.

use super::advice::{advice, wants_advice};
use super::lint::lint_problem;
use super::outcome::Outcome;
use super::run::check_problem;
use super::trace::trace;
use super::{answer, second_reading};
use crate::base::{Budget, Cancel, Code, Detail, Diagnostic, Diagnostics, Limits, Lines, Span};
use crate::checkers::problem::{Certificate, Problem};
use crate::checkers::syntax;
use crate::checkers::syntax::Tree;
use crate::language::{
    Examiner, FileResult, Modules, Options, ProblemResult, Tally, Unfinished, Verdict,
};
use crate::modal::{Claim, Ruling, Wording};
use crate::statement::CANONICAL;

/// The result for a certificate, with what was found out about each proof.
#[derive(Clone)]
pub(crate) struct Findings {
    pub result: FileResult,
    /// One for each problem, in order.
    pub outcomes: Vec<Outcome>,
}

/// A text with all that was read from it and found in it.
pub(crate) struct CheckedText {
    pub tree: Tree,
    pub certificate: Certificate,
    pub analysis: Findings,
}

impl CheckedText {
    pub fn new(text: String, options: &Options, modules: &Modules) -> CheckedText {
        let tree = Tree::parse(text, options.limits);
        let mut certificate = Certificate::reread(&tree, &Certificate::default(), modules);
        if certificate.problems.is_empty() {
            demand_a_problem(&mut certificate);
        }
        let analysis = analyse_and_advise(&certificate, options);
        CheckedText { tree, certificate, analysis }
    }
}

/// Parses, reads and checks a text that needs no other file.
#[cfg(test)]
pub(crate) fn check_text(text: String, options: &Options) -> (Tree, Certificate, Findings) {
    let tree = Tree::parse(text, options.limits);
    let certificate = Certificate::read(&tree);
    let analysis = analyse_and_advise(&certificate, options);
    (tree, certificate, analysis)
}

fn analyse_and_advise(certificate: &Certificate, options: &Options) -> Findings {
    let cancel = Cancel::default();
    let mut analysis = analyse(certificate, options, &cancel);
    if options.advice {
        advise(certificate, &mut analysis, &cancel);
    }
    analysis
}

/// A specification is a sound file to edit, but a command needs something to give a verdict on.
fn demand_a_problem(certificate: &mut Certificate) {
    if certificate.specification.is_some() && !certificate.diagnostics.has_errors() {
        certificate.diagnostics.add(Code::NoCertificate, Span::empty(0), || {
            "this file is a specification, and has no problem; check a certificate that accumulates it"
        });
    }
}

/// Checks each problem as soon as it is read, and then forgets it. What is certified here has
/// been read twice.
pub(crate) fn check(
    text: String,
    options: &Options,
    mut examiner: Option<Examiner>,
    modules: &Modules,
    cancel: &Cancel,
) -> (String, FileResult) {
    let tree = Tree::parse(text, options.limits);
    let mut tally = tally(options);
    // Advice comes after all verdicts, on one budget. More of it than this is never shown.
    let mut to_advise = Vec::new();
    let mut starts = Vec::new();
    let lines = options.trace.then(|| Lines::new(tree.text()));
    let mut rest = Certificate::read_each(&tree, modules, |problem| {
        let mut outcome = judge(&problem, options, cancel);
        if outcome.verdict == Verdict::Certified
            && !second_reading::states(tree.text(), problem.head.start, outcome.indexes.theorem())
        {
            outcome.verdict = Verdict::Rejected;
            outcome.diagnostics.push(misread(problem.head));
        }
        if let Some(examiner) = examiner.as_mut().filter(|_| problem.is_readable)
            && let Some(fault) = answer::fault(examiner, &problem, &outcome.indexes)
        {
            outcome.verdict = outcome.verdict.max(Verdict::Rejected);
            outcome.diagnostics.push(fault);
        }
        starts.push(problem.head.start);
        let steps =
            lines.as_ref().and_then(|lines| Some(trace(&mut outcome.viewer(&problem)?, lines)));
        record(&problem, &outcome, steps, options, &mut tally);
        if options.advice && to_advise.len() < Diagnostics::CAP && wants_advice(&problem, &outcome)
        {
            to_advise.push(problem);
        }
    });
    if rest.stopped.is_none()
        && !rest.diagnostics.has_errors()
        && let Some(start) = second_reading::overlooked(tree.text(), &starts)
    {
        rest.diagnostics.push(misread(Span::empty(start)));
    }
    if starts.is_empty() {
        demand_a_problem(&mut rest);
    }
    let mut result = tally.finish(rest.diagnostics, rest.stopped);
    let budget = Budget::brief(cancel);
    for advice in to_advise.iter().filter_map(|problem| advice(problem, &budget)) {
        result.findings.push(advice.diagnostic);
    }
    (tree.into_text(), result)
}

/// Checks every problem, and keeps its proof.
pub(crate) fn analyse(certificate: &Certificate, options: &Options, cancel: &Cancel) -> Findings {
    let mut tally = tally(options);
    let mut outcomes = Vec::with_capacity(certificate.problems.len());
    for problem in &certificate.problems {
        let outcome = judge(problem, options, cancel);
        record(problem, &outcome, None, options, &mut tally);
        outcomes.push(outcome);
    }
    let result = tally.finish(certificate.diagnostics.clone(), certificate.stopped);
    Findings { result, outcomes }
}

/// Adds advice to the rejected problems, and says whether there is any.
pub(crate) fn advise(certificate: &Certificate, analysis: &mut Findings, cancel: &Cancel) -> bool {
    let budget = Budget::brief(cancel);
    let mut has_advised = false;
    for (problem, outcome) in certificate.problems.iter().zip(&mut analysis.outcomes) {
        if wants_advice(problem, outcome)
            && let Some(advice) = advice(problem, &budget)
        {
            outcome.countermodel = advice.countermodel;
            analysis.result.findings.push(advice.diagnostic);
            has_advised = true;
        }
    }
    has_advised
}

/// The formatted text, or else its syntax errors.
pub(crate) fn format(text: &str, limits: &Limits) -> Result<String, Box<FileResult>> {
    let tree = Tree::parse(text.to_owned(), *limits);
    syntax::format::formatted(&tree).ok_or_else(|| {
        let options = Options { limits: *limits, ..Options::default() };
        Box::new(Tally::new(&options).finish(tree.errors(), tree.stopped()))
    })
}

fn tally(options: &Options) -> Tally {
    let mut tally = Tally::new(options);
    tally.allows_repeats = true;
    tally
}

/// Checks a problem on a budget of its own.
fn judge(problem: &Problem, options: &Options, cancel: &Cancel) -> Outcome {
    check_problem(problem, options, &Budget::new(options.limits, cancel.clone()))
}

fn misread(span: Span) -> Diagnostic {
    Detail::new(
        "a second reading of this problem differs from the first, which is a bug in modalcert",
    )
    .at(Code::KernelRefused, span)
}

fn record(
    problem: &Problem,
    outcome: &Outcome,
    trace: Option<String>,
    options: &Options,
    tally: &mut Tally,
) {
    let ruling = outcome.ruling.clone().unwrap_or_else(|| uncertified(problem));
    let mut result = ProblemResult::new(problem.name.clone(), ruling, outcome.verdict);
    (result.size, result.unfinished) = (outcome.size, unfinished(problem, outcome));
    result.trace = trace.map(String::into_boxed_str);
    tally.add(
        result,
        problem.head,
        lint_problem(problem, options.reading()),
        outcome.diagnostics.clone(),
    );
}

/// Essential evidence has no tree to finish.
fn unfinished(problem: &Problem, outcome: &Outcome) -> Option<Unfinished> {
    let has_holes = !outcome.filled.is_empty() && !problem.is_essential();
    (has_holes && outcome.verdict == Verdict::Certified)
        .then_some(Unfinished::Open(outcome.filled.len()))
}

fn uncertified(problem: &Problem) -> Ruling {
    let indexes = &problem.indexes;
    let mut wording = Wording::of_theorem(indexes.theorem(), indexes.axioms(), CANONICAL);
    if !problem.has_sound_theorem {
        wording.statement.clear();
    }
    Ruling::uncertified(Claim::Valid, wording)
}
