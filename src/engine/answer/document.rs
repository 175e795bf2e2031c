//! Answers as tableau documents.

use std::sync::Arc;

use super::report::can_be_listed;
use super::task::{EvidenceKind, Finding, GaveUp, Task, passed};
use crate::base::text::printable;
use crate::base::{Budget, Stop};
use crate::evidence::{Countermodel, OpenBranch, prepare_for_drafts};
use crate::modal::Connective::{And, Box, Constant, Dia, Literal, Or};
use crate::modal::{Claim, Form, KripkeModel, Modality, Statement};
use crate::prover;
use crate::prover::{Closure, Decision};
use crate::statement::{Letters, Notation, Question, WorldNotation};
use crate::tableau::check::{Judgement, script_of};
use crate::tableau::problem::derivation::Calculus;
use crate::tableau::problem::{Document, Problem};
use crate::tableau::write::Subject;

pub(super) fn by_tableau(task: Task, budget: &Budget) -> Result<Finding, GaveUp> {
    let mut question = task.question.clone();
    prepare_for_drafts(question.statement_mut());
    let branch = OpenBranch::of(question.statement.denial());
    match prover::close_branch(&question.statement, &branch, budget)? {
        Closure::Closed(draft) => {
            let text = subject(task, &question).with_tableau(&draft, budget)?;
            drop((draft, question));
            proof(task, text, EvidenceKind::Tableau, budget)
        }
        Closure::Open(model) => verified(task, model, budget),
        Closure::Lost => Err(GaveUp::Bug("its tableau could not be spelled out")),
    }
}

/// A tableau with edges, turned into labelled sequents.
pub(super) fn by_sequents(task: Task, budget: &Budget) -> Result<Finding, GaveUp> {
    let mut question = task.question.clone();
    prepare_for_drafts(question.statement_mut());
    let (statement, branch) = (&question.statement, OpenBranch::of(question.statement.denial()));
    let draft = match prover::close_branch(statement, &branch, budget)? {
        Closure::Closed(draft) => draft,
        Closure::Open(model) => return verified(task, model, budget),
        Closure::Lost => return Err(GaveUp::Bug("its tableau could not be spelled out")),
    };
    // A box that is passed on whole costs a cut, so the prover that never does that gets a moment.
    let moment = Budget::brief(budget.cancel());
    let draft =
        match statement.frames.is_empty().then(|| prover::saturate(statement, &branch, &moment)) {
            Some(Ok(Closure::Closed(along_edges))) => along_edges,
            _ => draft,
        };
    let subject = Subject { worlds: WorldNotation::Names, ..subject(task, &question) };
    let document =
        Document::read_within(subject.with_tableau(&draft, budget)?, Letters::NONE, budget);
    document.stopped.map_or(Ok(()), Err)?;
    let text = document
        .problems
        .first()
        .map(|it| tableau_as_sequents(&document, it, task.notation, budget));
    let text = text
        .transpose()?
        .flatten()
        .ok_or(GaveUp::Bug("its tableau could not be turned into sequents"))?;
    proof(task, text, EvidenceKind::Sequents, budget)
}

/// The steps of a right tableau as labelled sequents. `None` if it is none, or cites a theorem.
pub(in crate::engine) fn tableau_as_sequents(
    document: &Document,
    problem: &Problem,
    notation: Notation,
    budget: &Budget,
) -> Result<Option<String>, Stop> {
    let subject = Subject {
        question: &problem.question,
        name: &problem.header.name,
        notation,
        worlds: WorldNotation::Names,
    };
    script_of(document, problem, budget)?
        .map_or(Ok(None), |script| subject.with_sequents(&script, budget))
}

/// Lemmas, or a proof by axioms that is made of them.
pub(super) fn by_lemmas(task: Task, budget: &Budget) -> Result<Finding, GaveUp> {
    let mut question = task.question.clone();
    match learn(&mut question, budget)? {
        Decision::Valid(lemmas) if task.evidence == Some(EvidenceKind::Axioms) => proof(
            task,
            subject(task, &question).with_axioms(&lemmas, None, budget)?,
            EvidenceKind::Axioms,
            budget,
        ),
        Decision::Valid(lemmas) => {
            let text = subject(task, &question).with_lemmas(&lemmas, budget)?;
            drop((lemmas, question));
            proof(task, text, EvidenceKind::Lemmas, budget)
        }
        Decision::Invalid(model) => verified(task, model, budget),
    }
}

/// The learning prover's countermodel, where its proof would be of no use.
pub(super) fn only_a_model(task: Task, budget: &Budget) -> Result<Finding, GaveUp> {
    match learn(&mut task.question.clone(), budget)? {
        Decision::Valid(_) => Err(GaveUp::Inexpressible("it has a proof by lemmas".to_owned())),
        Decision::Invalid(model) => verified(task, model, budget),
    }
}

fn learn(question: &mut Question, budget: &Budget) -> Result<Decision, GaveUp> {
    if !question.statement.frames.is_empty() {
        let why = "lemmas and axioms cannot use a frame condition, and this statement has one; the evidence `tableau` or `sequents` can hold it";
        return Err(GaveUp::Inexpressible(why.to_owned()));
    }
    Ok(prover::decide(question.statement_mut(), budget)?)
}

/// The theorem with a hole for its proof.
pub(super) fn stated(task: Task) -> String {
    let subject = subject(task, task.question);
    match task.evidence {
        Some(EvidenceKind::Axioms) => subject.with_method(Calculus::Axioms),
        Some(EvidenceKind::Sequents) => subject.with_method(Calculus::Sequents),
        _ => subject.with_hole(),
    }
}

/// Has the trusted evaluator verify `model`: as it is, or else in the document that was asked for.
pub(super) fn verified(task: Task, model: KripkeModel, budget: &Budget) -> Result<Finding, GaveUp> {
    if task.evidence.is_some_and(EvidenceKind::is_of_documents) {
        return verified_as_document(task, &model, budget);
    }
    let model =
        Countermodel::verify(model, &task.question.statement, budget)?.ok_or(WRONG_MODEL)?;
    if can_be_listed(&model, &budget.limits) {
        Ok(Finding::Model { model: model.into(), document: None })
    } else if task.evidence.is_none() {
        // A document leaves out the edges that the logic gives.
        verified_as_document(task, model.refutation.model(), budget)
    } else {
        Err(Stop::Memory.into())
    }
}

const WRONG_MODEL: GaveUp = GaveUp::Bug("its countermodel does not falsify the formula");

fn verified_as_document(
    task: Task,
    model: &KripkeModel,
    budget: &Budget,
) -> Result<Finding, GaveUp> {
    let text = subject(task, task.question).with_countermodel(model, budget)?;
    let ReadBack { text, countermodel, .. } = read_back(task, text, Claim::Invalid, budget)?;
    Ok(Finding::Model { model: countermodel.ok_or(WRONG_MODEL)?.into(), document: Some(text) })
}

fn subject<'a>(task: Task<'a>, question: &'a Question) -> Subject<'a> {
    let usual = if question.statement.frames.is_empty() {
        WorldNotation::Prefixes
    } else {
        WorldNotation::Names
    };
    Subject {
        question,
        name: task.name,
        notation: task.notation,
        worlds: task.worlds.unwrap_or(usual),
    }
}

fn proof(
    task: Task,
    text: String,
    evidence: EvidenceKind,
    budget: &Budget,
) -> Result<Finding, GaveUp> {
    let ReadBack { text, size, .. } = read_back(task, text, Claim::Valid, budget)?;
    Ok(Finding::Proof { certificate: text, evidence, size, signature: None })
}

pub(super) struct ReadBack {
    text: String,
    size: usize,
    countermodel: Option<Countermodel>,
}

/// Puts the verdict above `text`, and checks that as any reader would, and that it makes `claim`
/// of the very question.
pub(super) fn read_back(
    task: Task,
    mut text: String,
    claim: Claim,
    budget: &Budget,
) -> Result<ReadBack, GaveUp> {
    text.insert_str(0, &comment(task, claim));
    budget.poll()?;
    let document = Document::read_within(text, Letters::NONE, budget);
    document.stopped.map_or_else(|| budget.poll(), Err)?;
    let ([problem], false) = (&document.problems[..], document.diagnostics.has_errors()) else {
        return Err(GaveUp::Bug("its document cannot be read back"));
    };
    if !is_same(&problem.question.statement, &task.question.statement) {
        return Err(GaveUp::Bug("its document is about another statement"));
    }
    let Judgement { result, outcome, .. } = Judgement::alone(&document, problem, budget);
    passed(result.verdict(), budget)?;
    if result.claim() != claim {
        return Err(GaveUp::Bug("its document claims the opposite"));
    }
    let countermodel = Arc::unwrap_or_clone(outcome).countermodel;
    Ok(ReadBack { text: document.text, size: result.size, countermodel })
}

fn comment(task: Task, claim: Claim) -> String {
    let verdict = task.verdict(claim == Claim::Valid);
    let frames = printable(&task.question.wording().frames);
    let remark = match (task.asks_satisfiability, claim) {
        (false, _) => "",
        (true, Claim::Valid) => " The theorem is the formula's negation.",
        (true, Claim::Invalid | Claim::Model) => {
            " The formula is true where its negation fails, in world 1."
        }
    };
    format!("% {verdict} {frames}.{remark}\n")
}

/// Whether both have the same logics and frame conditions, and the same formulas in the same order.
fn is_same(read: &Statement, asked: &Statement) -> bool {
    let shape = |one: &Statement| (one.globals.len(), one.premises.len());
    let has_same_logic = |modality: Modality| {
        read.logic(modality) == asked.logics.of(read.forms.modalities.name(modality.0))
    };
    let frames = |one: &Statement| one.frame_texts(one.modalities().count() > 1);
    if !read.modalities().all(has_same_logic)
        || frames(read) != frames(asked)
        || shape(read) != shape(asked)
    {
        return false;
    }
    let globals = read.globals.iter().copied().zip(asked.globals.iter().copied());
    let mut pairs: Vec<(Form, Form)> = globals.chain(read.denial().zip(asked.denial())).collect();
    let (left, right) = (&read.forms, &asked.forms);
    // By form that was read: the one that it has been compared with.
    let mut partners = vec![None; left.count()];
    while let Some((own, other)) = pairs.pop() {
        if partners[own.number()].replace(other) == Some(other) {
            continue;
        }
        match (left.get(own), right.get(other)) {
            (Constant(a), Constant(b)) if a == b => {}
            (Literal(p, a), Literal(q, b))
                if a == b && left.atoms.name(p.0) == right.atoms.name(q.0) => {}
            (And(a, c), And(b, d)) | (Or(a, c), Or(b, d)) => pairs.extend([(a, b), (c, d)]),
            (Box(m, a), Box(n, b)) | (Dia(m, a), Dia(n, b))
                if left.modalities.name(m.0) == right.modalities.name(n.0) =>
            {
                pairs.push((a, b));
            }
            _ => return false,
        }
    }
    true
}
