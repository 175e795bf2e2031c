//! Answers in Checkers' language.

use std::fmt::Write;
use std::sync::Arc;

use super::task::{Finding, GaveUp, Task, passed};
use crate::base::text::{abbreviated, listed};
use crate::base::{Budget, Limits};
use crate::checkers::check::check_problem;
use crate::checkers::check::search::decide;
use crate::checkers::problem::{Certificate, Indexes};
use crate::checkers::syntax::Tree;
use crate::checkers::write;
use crate::checkers::write::{Evidence, ModuleHeader};
use crate::language::Options;
use crate::modal::{Axioms, KripkeModel, Logic, Modality, Node, Theorem};
use crate::statement;
use crate::statement::{Audience, NormalTheorem, Notation, Question};

/// The memory that reading a certificate back takes for each node of its theorem and its tree,
/// and for each index. It is more than finding the proof took.
const BYTES_PER_NODE: usize = 96;
const BYTES_PER_INDEX: usize = 192;

/// Why Checkers' language cannot say `question`, if it cannot.
pub(super) fn obstacle(question: &Question) -> Option<String> {
    let statement = &question.statement;
    let names: Vec<_> = statement
        .modalities()
        .map(|modality| statement.forms.modalities.name(modality.0))
        .collect();
    if !statement.frames.is_empty() {
        let why = "Checkers' language is written here only for the logics of the cube, and this statement has a frame condition; the evidence `tableau` can hold it";
        return Some(why.to_owned());
    }
    let fault = if names.len() > 1 {
        let boxes = listed(&names, 4, |name| format!("`[{}]`", abbreviated(name, 40)));
        format!("has only one modality, and this statement has {boxes}")
    } else if !statement.globals.is_empty() {
        "has no global premises, and this statement has some".to_owned()
    } else {
        return None;
    };
    Some(format!("Checkers' language {fault}; the evidence `tableau` or `lemmas` can hold it"))
}

pub(super) fn decide(task: Task, evidence: Evidence, budget: &Budget) -> Result<Finding, GaveUp> {
    let (formula, mut indexes) = translate(task, &budget.limits)?;
    let derivation = match decide::prove(&mut indexes, budget)? {
        decide::Decided::Proof(derivation) => derivation,
        decide::Decided::Refutation(model) => return verify(task, model, &formula, budget),
    };
    let size = derivation.preorder().take(budget.limits.max_steps).count();
    let tree = if evidence == Evidence::Detailed { size } else { 0 };
    let nodes = tree + formula.theorem.nodes().len();
    budget.hold_bytes(BYTES_PER_NODE * nodes + BYTES_PER_INDEX * indexes.count())?;

    let comment = comment(task, task.verdict(true), &formula, indexes.theorem());
    let module = task.teyjus_module.unwrap_or("proof");
    let header = ModuleHeader { module, problem: task.name, comment: &comment };
    let text = write::module(&indexes, &derivation, evidence, &header, &budget.limits)?;
    let signature = task.teyjus_module.map(|name| write::signature(&indexes, evidence, name));
    let theorem = indexes.theorem().clone();
    drop((indexes, derivation));
    let certificate = read_back(text, &theorem, logic(task), budget)?;
    Ok(Finding::Proof { certificate, evidence: evidence.into(), size, signature })
}

/// The module with a hole for its evidence.
pub(super) fn stated(task: Task, limits: &Limits) -> Result<String, GaveUp> {
    let (formula, indexes) = translate(task, limits)?;
    let comment = comment(task, "To prove", &formula, indexes.theorem());
    let header = ModuleHeader { module: "proof", problem: task.name, comment: &comment };
    Ok(write::module_with_hole(&indexes, logic(task), &header, limits)?)
}

fn logic(task: Task) -> Logic {
    task.question.statement.logic(Modality(0))
}

/// The theorem with its atoms as they were written, and the indexes of the one with allowed names.
fn translate(task: Task, limits: &Limits) -> Result<(NormalTheorem, Indexes), GaveUp> {
    if let Some(why) = obstacle(task.question) {
        return Err(GaveUp::Inexpressible(why));
    }
    let formula =
        NormalTheorem::of(&task.question.statement, limits).map_err(|_| GaveUp::TheoremTooLarge)?;
    let audience = task.teyjus_module.map_or(Audience::Modalcert, |_| Audience::Teyjus);
    let theorem = Arc::new(statement::rename(&formula, audience));
    let axioms = Arc::new(Axioms::standard(logic(task).conditions()));
    Ok((formula, Indexes::new(theorem, axioms, logic(task) != Logic::K)))
}

/// Verifies the model against the statement itself, which lacks the atom that spells constants.
fn verify(
    task: Task,
    mut model: KripkeModel,
    formula: &NormalTheorem,
    budget: &Budget,
) -> Result<Finding, GaveUp> {
    for atoms in &mut model.valuation {
        atoms.retain(|&atom| Some(atom) != formula.constant);
    }
    super::document::verified(task, model, budget)
}

/// Checks `text` as any reader would, and that it states `theorem` and assumes no more than
/// `logic` gives.
pub(super) fn read_back(
    text: String,
    theorem: &Theorem,
    logic: Logic,
    budget: &Budget,
) -> Result<String, GaveUp> {
    budget.poll()?;
    let tree = Tree::parse(text, budget.limits);
    budget.poll()?;
    let certificate = Certificate::read(&tree);
    certificate.stopped.map_or_else(|| budget.poll(), Err)?;
    let ([problem], false) = (&certificate.problems[..], certificate.diagnostics.has_errors())
    else {
        return Err(GaveUp::Bug("its certificate cannot be read back"));
    };
    if !is_same(problem.indexes.theorem(), theorem) {
        return Err(GaveUp::Bug("its certificate states another theorem"));
    }
    let options = Options { limits: budget.limits, logic: Some(logic), ..Options::default() };
    let verdict = check_problem(problem, &options, budget).verdict;
    drop(certificate);
    passed(verdict, budget).map(|()| tree.into_text())
}

/// The statement as it was written and as it was read, and how the theorem differs from it.
fn comment(task: Task, verdict: &str, formula: &NormalTheorem, renamed: &Theorem) -> String {
    let mut comment = format!("{verdict} {}:\n", task.question.wording().frames);
    let lines = task.written.unwrap_or_default().split(['\n', '\r']);
    for line in lines.filter(|line| !line.is_empty()) {
        let _ = writeln!(comment, "  {}", line.trim_end());
    }
    let read_as = task.question.read_as(Notation::Unicode, super::report::SHOWN_WIDTH);
    if task.asks_satisfiability {
        let _ = writeln!(comment, "The theorem is its negation:\n  {read_as}");
    } else if task.written.is_none() {
        let _ = writeln!(comment, "  {read_as}");
    } else if task.written != Some(&read_as) {
        let _ = writeln!(comment, "Read as:\n  {read_as}");
    }
    for atom in formula.theorem.atoms() {
        let (written, name) = (formula.theorem.name(atom), renamed.name(atom));
        if Some(atom) == formula.constant {
            let _ = writeln!(
                comment,
                "true is written (++ {name} !! -- {name}), and false (-- {name} && ++ {name})."
            );
        } else if written != name {
            let _ = writeln!(comment, "The atom {written} is written {name}.");
        }
    }
    comment
}

/// Whether two theorems are the same tree, with the same names.
fn is_same(left: &Theorem, right: &Theorem) -> bool {
    let mut pairs = vec![(left.root(), right.root())];
    while let Some((a, b)) = pairs.pop() {
        match (left.node(a), right.node(b)) {
            (Node::Positive(p), Node::Positive(q)) | (Node::Negative(p), Node::Negative(q))
                if left.name(p) == right.name(q) => {}
            (Node::Box(a), Node::Box(b)) | (Node::Dia(a), Node::Dia(b)) => pairs.push((a, b)),
            (Node::Or(a, c), Node::Or(b, d)) | (Node::And(a, c), Node::And(b, d)) => {
                pairs.extend([(a, b), (c, d)]);
            }
            _ => return false,
        }
    }
    true
}
