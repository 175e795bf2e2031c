//! An answer symbolises its sentence if the kernel certifies that it is equivalent to a key.

use super::elaborate::Elaborator;
use super::holes::Searched;
use crate::base::text::{abbreviated, listed};
use crate::base::{Budget, Code, Detail, Diagnostics, Stop};
use crate::evidence::clerks::{KernelRefusal, certify_script};
use crate::evidence::{Countermodel, Lemmas, prepare_for_drafts};
use crate::modal::{Evaluator, Ruling};
use crate::statement::{CANONICAL, Term, TermId};
use crate::tableau::problem::{Keyword, Problem, Symbolising};

pub(super) enum Symbolised {
    Rightly(Ruling),
    /// The answer and the first key differ in the first world of this model.
    Wrongly(Box<Countermodel>),
    /// There is no answer, or no key.
    Open,
}

pub(super) fn judge(
    problem: &Problem,
    symbolising: &Symbolising,
    budget: &Budget,
    findings: &mut Diagnostics,
) -> Result<Symbolised, KernelRefusal> {
    let Some((span, Some(answer))) = symbolising.answer else {
        let span = symbolising.answer.map_or(problem.header.head, |(span, _)| span);
        let detail = Detail::new("this exercise has no answer yet; write one as `answer □p`");
        findings.push(detail.unfinished_work().at(Code::OpenBranch, span));
        return Ok(Symbolised::Open);
    };
    if symbolising.keys.is_empty() {
        let detail =
            Detail::new("only grading can tell whether this is right, as the key is not here");
        findings.push(detail.unfinished_work().at(Code::OpenBranch, span));
        return Ok(Symbolised::Open);
    }
    let (mut difference, mut stop) = (None, None);
    for &(_, key) in &symbolising.keys {
        let theorem = equivalence(problem, key, answer);
        let (question, mut elaborator) = (&theorem.question, Elaborator::new(&theorem, budget));
        match elaborator.search(budget) {
            Ok(Searched::Closed(..)) => {
                let (lemmas, script) = (Lemmas::default(), &elaborator.script);
                let proved =
                    certify_script(&question.statement, &[], &lemmas, script, budget, None)?;
                return Ok(Symbolised::Rightly(Ruling::proved(&proved, question, CANONICAL)));
            }
            Ok(Searched::Open(model)) => _ = difference.get_or_insert(model),
            Ok(Searched::Bug) => {
                let message = "the search gave a wrong answer, which is a bug in modalcert";
                findings.add(Code::KernelRefused, span, || message);
            }
            Err(reached) => stop = Some(reached),
        }
    }
    stop.map_or(Ok(()), |stop| Err(KernelRefusal::Stopped(stop)))?;
    let Some(model) = difference else { return Ok(Symbolised::Open) };
    let detail =
        explain(problem, symbolising, answer, &model, budget).map_err(KernelRefusal::Stopped)?;
    findings.push(detail.at(Code::NotEquivalent, span));
    Ok(Symbolised::Wrongly(model))
}

/// The theorem `key ↔ answer`, in the logic of `problem` and with its global premises.
fn equivalence(problem: &Problem, key: TermId, answer: TermId) -> Problem {
    let mut theorem = problem.clone();
    theorem.header.keyword = Keyword::Theorem;
    let question = &mut theorem.question;
    let (mut statement, span) = ((*question.statement).clone(), question.terms.span(answer));
    question.conclusion = question.terms.add(&mut statement.forms, Term::Iff(key, answer), span);
    statement.conclusion = question.terms.form(question.conclusion);
    prepare_for_drafts(&mut statement);
    question.statement = statement.into();
    theorem
}

fn explain(
    problem: &Problem,
    symbolising: &Symbolising,
    answer: TermId,
    model: &Countermodel,
    budget: &Budget,
) -> Result<Detail, Stop> {
    let (question, watch) = (&problem.question, |bytes| budget.watch(bytes));
    let (statement, form) = (&question.statement, question.terms.form(answer));
    let evaluator = Evaluator::new(model.refutation.model().clone(), statement, watch)?;
    let holds = evaluator.map(|mut it| it.holds(&statement.forms, form, 0, watch)).transpose()?;
    let values = match holds {
        Some(true) => "this is true and the sentence is false",
        Some(false) => "this is false and the sentence is true",
        None => "this and the sentence differ",
    };
    let atoms_of = |mut pending: Vec<TermId>| {
        let mut names = std::collections::BTreeSet::new();
        while let Some(term) = pending.pop().map(|id| question.terms.get(id)) {
            if let Term::Atom(atom) = term {
                names.insert(statement.forms.atoms.name(atom.0));
            }
            pending.extend(term.operands());
        }
        names
    };
    let in_keys = atoms_of(symbolising.keys.iter().map(|&(_, key)| key).collect());
    let foreign = Vec::from_iter(atoms_of(vec![answer]).difference(&in_keys).copied());
    let mut message = format!("{values} in world 1 of this model{}", model.lines());
    if !foreign.is_empty() {
        let names = listed(&foreign, 5, |name| format!("`{}`", abbreviated(name, 40)));
        message += &format!("\nthe sentence is not about {names}");
    }
    Ok(Detail::new(message))
}
