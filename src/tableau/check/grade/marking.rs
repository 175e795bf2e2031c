//! The grade and the points of one answer.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::asked::{Asked, AskedClaim};
use super::{Grade, GradedExercise, JudgedAnswer, SetExercise, Sheet};
use crate::base::text::abbreviated;
use crate::base::{Budget, Cancel, Code, Detail, Diagnostic, Severity, Span};
use crate::language::{Verdict, merge};
use crate::modal::{Atom, Modality};
use crate::statement::{Term, TermId};
use crate::tableau::check::judge::Judgement;
use crate::tableau::problem::{Body, Document, Keyword, Placed, Problem};

/// A problem in one of the student's texts.
#[derive(Clone, Copy)]
pub(super) struct HandedProblem<'a> {
    pub text: usize,
    pub document: &'a Arc<Document>,
    pub problem: &'a Placed,
}

pub(super) fn mark(sheet: &Sheet, exercise: &SetExercise, handed: HandedProblem) -> GradedExercise {
    let HandedProblem { text, document, problem: answer } = handed;
    let (question, own) = (sheet.question(exercise), Asked::of(document, answer));
    let difference = || exercise.asked.difference(question, &own, answer);
    if let Some(error) = answer.is_readable.then(difference).flatten() {
        return GradedExercise { text, ..GradedExercise::refused(Grade::Wrong, error) };
    }
    let problem = under_terms_of(question, answer);
    let budget = Budget::new(sheet.limits, Cancel::default());
    let Judgement { result, mut findings, outcome, .. } =
        Judgement::alone(document, &problem, &budget);
    let mut grade = match result.verdict() {
        Verdict::Certified => Grade::Right,
        Verdict::Unknown => Grade::Unfinished,
        Verdict::Rejected if result.unfinished.is_some() => Grade::Unfinished,
        Verdict::Rejected | Verdict::Malformed => Grade::Wrong,
    };
    let wanted = exercise.asked.wanted_claims(question);
    if let Some((worse, error)) = missing_claim(&wanted, &own, answer) {
        findings.push(error);
        grade = if grade == Grade::Wrong { grade } else { worse };
    }
    let whole = question.header.terms.points;
    let points = match grade {
        Grade::Right => whole,
        _ => {
            let parts = exercise.asked.parts(question);
            whole.share(parts_earned(&parts, &own, document, &problem, &budget), parts.len())
        }
    };
    let mut lints =
        answer.receipt.as_ref().map_or(&document.diagnostics, |it| &it.diagnostics).clone();
    lints.retain(|lint| answer.span.meets(lint.span));
    let mut diagnostics = merge(lints, findings);
    diagnostics.retain(|one| one.severity != Severity::Hint);
    let judged = JudgedAnswer {
        document: document.clone(),
        problem,
        outcome,
        diagnostics: diagnostics.clone(),
    };
    GradedExercise { grade, points, text, diagnostics, answer: Some(judged.into()) }
}

/// Whatever keyword and lines the student has put there, the rules are those of the sheet's exercise.
fn under_terms_of(question: &Problem, answer: &Problem) -> Problem {
    let mut problem = answer.clone();
    (problem.header.keyword, problem.header.terms) = (Keyword::Exercise, question.header.terms);
    let (Body::Symbolising(set), Body::Symbolising(own)) = (&question.body, &mut problem.body)
    else {
        return problem;
    };
    // The keys are in no text of the student's, so they have no place.
    let nowhere = Span::empty(answer.span.start);
    problem.question = question.question.clone();
    problem.question.terms.spans_mut().for_each(|span| *span = nowhere);
    own.keys = set.keys.iter().map(|&(_, key)| (nowhere, key)).collect();
    let (theirs, mut statement) = (&answer.question, (*problem.question.statement).clone());
    let (names, mut copies) = (&theirs.statement.forms, Vec::new());
    for id in theirs.terms.ids() {
        let forms = &mut statement.forms;
        let term = match theirs.terms.get(id).map(|operand: TermId| copies[operand.0 as usize]) {
            Term::Atom(atom) => Term::Atom(Atom(forms.atoms.add(names.atoms.name(atom.0)))),
            term @ (Term::Box(own, _) | Term::Dia(own, _)) => {
                term.with_modality(Modality(forms.modalities.add(names.modalities.name(own.0))))
            }
            term => term,
        };
        copies.push(problem.question.terms.add(forms, term, theirs.terms.span(id)));
    }
    problem.question.statement = statement.into();
    own.answer = own.answer.map(|(span, term)| (span, term.map(|it| copies[it.0 as usize])));
    problem
}

/// The best grade that is left if `answer`, which asks `own`, lacks one of the `wanted` claims.
fn missing_claim(
    wanted: &BTreeSet<AskedClaim>,
    own: &Asked,
    answer: &Problem,
) -> Option<(Grade, Diagnostic)> {
    let met = BTreeSet::from_iter(own.claims.iter().flat_map(|it| [it.clone(), it.as_hole()]));
    let first = wanted.difference(&met).next().filter(|_| answer.is_readable)?;
    let is_wanted =
        |claim: &AskedClaim| wanted.contains(claim) || wanted.contains(&claim.as_hole());
    let grade = if own.claims.iter().all(is_wanted) { Grade::Unfinished } else { Grade::Wrong };
    let message =
        format!("the sheet's line about `{}` is missing", abbreviated(&first.formula, 80));
    Some((grade, Detail::new(message).at(Code::OtherQuestion, answer.header.head)))
}

/// A part is earned if the model is verified with just the student's lines that are about that part.
fn parts_earned(
    parts: &BTreeSet<AskedClaim>,
    own: &Asked,
    document: &Document,
    problem: &Problem,
    budget: &Budget,
) -> usize {
    let Body::Model(listed) = &problem.body else { return 0 };
    let mut lines: BTreeMap<AskedClaim, Vec<usize>> = BTreeMap::new();
    for (at, claim) in own.claims.iter().enumerate() {
        lines.entry(claim.as_hole()).or_default().push(at);
    }
    let is_earned = |part: &&AskedClaim| {
        let Some(about) = lines.get(&part.as_hole()).filter(|_| budget.poll().is_ok()) else {
            return false;
        };
        let mut alone = problem.clone();
        if let Body::Model(model) = &mut alone.body
            && let Some(sets) = &mut model.sets
        {
            sets.claims = about.iter().map(|&at| listed.claims()[at].clone()).collect();
        }
        (part.is_hole() || about.iter().any(|&at| own.claims[at] == **part))
            && Judgement::alone(document, &alone, budget).result.verdict() == Verdict::Certified
    };
    parts.iter().filter(is_earned).count()
}
