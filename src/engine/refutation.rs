//! The output of KSP, checked against its problem or written as a document.

use super::answer::GaveUp;
use crate::base::{Budget, Cancel, Code, Detail, Diagnostics, Severity, Span, Stop};
use crate::evidence::Lemmas;
use crate::evidence::clerks::{KernelRefusal, LemmaFailure, certify_lemmas};
use crate::language::{Examiner, FileResult, Options, ProblemResult, Tally, Verdict};
use crate::modal::{Claim, Ruling};
use crate::resolution::{PrintedProof, read_output, to_lemmas};
use crate::statement::{CANONICAL, Notation, Query, Question, WorldNotation};
use crate::tableau::write::Subject;

/// The result of a command that has no use for KSP's output, which cannot be `treated`.
pub(crate) fn refuse_refutation(treated: &str) -> FileResult {
    let message = format!(
        "this is KSP's output, which cannot be {treated}; to get it as a document, run \
         `modalcert convert --to lemmas --proves-file PROBLEM.ksp OUTPUT`"
    );
    FileResult::refused(
        Verdict::Malformed,
        Detail::new(message).at(Code::NoCertificate, Span::empty(0)),
    )
}

pub(crate) struct CheckedRefutation {
    pub result: FileResult,
    certified: Option<CertifiedLemmas>,
}

struct CertifiedLemmas {
    /// The problem, with the formulas that the lemmas need.
    question: Question,
    lemmas: Lemmas,
    ruling: Ruling,
}

impl CheckedRefutation {
    /// KSP may print several proofs. One must be certified, and none may have a wrong step.
    pub fn new(text: &str, problem: Option<&Query>, options: &Options) -> CheckedRefutation {
        let budget = &Budget::new(options.limits, Cancel::default());
        let (mut tally, mut errors) = (Tally::new(options), Diagnostics::default());
        let read = read_output(text, budget, &mut errors);
        let (Ok(proofs @ [first, ..]), Some(problem), false) =
            (read.as_deref(), problem, errors.has_errors())
        else {
            if let (Ok([first, ..]), None) = (read.as_deref(), problem) {
                errors.add(Code::NoCertificate, first.heading, || {
                    "this is KSP's output, which does not say what it refutes; run \
                     `modalcert check --proves-file PROBLEM.ksp OUTPUT`"
                });
            }
            return CheckedRefutation { result: tally.finish(errors, read.err()), certified: None };
        };
        let (mut certified, mut faults) = (None, Vec::new());
        for proof in proofs {
            let mut own = Diagnostics::default();
            let attempt = certify(proof, &problem.question, budget, &mut own);
            faults.extend(own.finish());
            match attempt {
                Ok(found) => certified = certified.or(found),
                Err(stop) => {
                    let why = format!(
                        "the check of this proof gave up: {}",
                        stop.describe(&options.limits)
                    );
                    faults.push(Detail::new(why).at(Code::LimitReached, proof.heading));
                    break;
                }
            }
        }
        let (mut verdict, mut findings) = (Verdict::Certified, Diagnostics::default());
        for mut fault in faults {
            if !matches!(fault.code, Code::UnexplainedClause | Code::LimitReached) {
                verdict = Verdict::Rejected;
            } else if certified.is_some() {
                fault.severity = Severity::Warning;
            }
            findings.push(fault);
        }
        let ruling = match &certified {
            Some(certified) => certified.ruling.clone(),
            None => Ruling::uncertified(Claim::Valid, problem.question.wording()),
        };
        let mut result = ProblemResult::new(problem.title.clone(), ruling, verdict);
        result.size = first.size();
        tally.add(result, first.heading, Diagnostics::default(), findings);
        CheckedRefutation { result: tally.finish(errors, None), certified }
    }

    /// The proof by lemmas, if it is certified. Nothing has checked that text yet.
    pub fn document(&self, options: &Options) -> Result<String, GaveUp> {
        let (Some(certified), [problem]) = (&self.certified, &self.result.problems[..]) else {
            return Err(GaveUp::Bug("it has no lemmas"));
        };
        let subject = Subject {
            question: &certified.question,
            name: &problem.name,
            notation: Notation::Ascii,
            worlds: WorldNotation::Prefixes,
        };
        Ok(subject
            .with_lemmas(&certified.lemmas, &Budget::new(options.limits, Cancel::default()))?)
    }
}

fn certify(
    proof: &PrintedProof,
    problem: &Question,
    budget: &Budget,
    faults: &mut Diagnostics,
) -> Result<Option<CertifiedLemmas>, Stop> {
    budget.poll()?;
    let mut question = problem.clone();
    let Some(lemmas) = to_lemmas(proof, question.statement_mut(), budget, faults)? else {
        return Ok(None);
    };
    let (statement, place) = (&question.statement, proof.heading);
    let fault = match certify_lemmas(statement, &lemmas, budget, None) {
        // The converter had the statement in its hands, so it is compared like any other.
        Ok(proved) => match Examiner::new(problem, Claim::Valid).fault(proved.statement(), place, place) {
            Some(fault) => fault,
            None => {
                let ruling = Ruling::proved(&proved, &question, CANONICAL);
                return Ok(Some(CertifiedLemmas { question, lemmas, ruling }));
            }
        },
        Err(LemmaFailure::Kernel(KernelRefusal::Stopped(stop))) => return Err(stop),
        Err(_) => Detail::new(
            "the kernel refused this proof although no step was found at fault, which is a bug in modalcert",
        )
        .at(Code::KernelRefused, place),
    };
    faults.push(fault);
    Ok(None)
}
