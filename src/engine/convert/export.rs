//! A certified file of either language, for the checker that is proved sound in Coq.

use std::any::Any;
use std::borrow::Cow;

use super::translate::regions;
use crate::base::text::end_of_line;
use crate::base::{Span, Stop};
use crate::checkers;
use crate::coq::{ExportedProblem, Support, trace, vernacular};
use crate::engine::answer::GaveUp;
use crate::language::{CheckedFile, Options};
use crate::modal::{Atom, Claim, Forms, Logics, Modality, Node, NodeId, Theorem};
use crate::statement::{Question, Term, TermId, Terms};
use crate::tableau;

#[derive(Clone, Copy)]
pub(crate) enum ExportFormat {
    Coq,
    Trace,
}

pub(crate) fn export(
    file: &dyn CheckedFile,
    format: ExportFormat,
    options: &Options,
) -> Result<String, GaveUp> {
    let file: &dyn Any = file;
    let problems = match (file.downcast_ref(), file.downcast_ref()) {
        (Some(document), _) => of_document(document, options)?,
        (_, Some(certificate)) => of_certificate(certificate)?,
        _ => return Err(GaveUp::Bug("its language has no converter")),
    };
    Ok(match format {
        ExportFormat::Coq => vernacular(&problems, &options.limits),
        ExportFormat::Trace => trace(&problems, &options.limits),
    }?)
}

fn of_document<'a>(
    checked: &'a tableau::check::CheckedText,
    options: &Options,
) -> Result<Vec<ExportedProblem<'a>>, GaveUp> {
    let (text, problems) = (&checked.document.text, &checked.document.problems);
    let recordings = checked.recordings(options).ok_or(Stop::Timeout)?;
    let regions = regions(text, problems.iter().map(|problem| end_of_line(text, problem.span.end)));
    let mut exported = Vec::new();
    for (place, recording) in recordings.into_iter().enumerate() {
        let (problem, outcome) = (&problems[place], &checked.analysis.outcomes[place]);
        let support = match (problem.claim(), &outcome.countermodel) {
            (Claim::Valid, _) => Support::Proof { recording, cited: &outcome.cited },
            (Claim::Invalid, Some(model)) => Support::Countermodel(&model.refutation),
            (Claim::Invalid, None) => return Err(GaveUp::Bug("its countermodel is lost")),
            (Claim::Model, _) => Support::Nothing,
        };
        let mut question = Cow::Borrowed(&problem.question);
        if let Some(extended) = &outcome.extended {
            question.to_mut().statement = extended.statement().clone().into();
        }
        exported.push(ExportedProblem {
            name: &problem.header.name,
            comments: lines(text, tableau::read::comments(text, regions[place])),
            question,
            axioms: None,
            support,
        });
    }
    Ok(exported)
}

fn of_certificate(
    checked: &checkers::check::CheckedText,
) -> Result<Vec<ExportedProblem<'_>>, GaveUp> {
    let (text, problems) = (checked.tree.text(), &checked.certificate.problems);
    let regions = regions(text, problems.iter().map(|problem| problem.span.end));
    let mut exported = Vec::new();
    for ((problem, outcome), region) in problems.iter().zip(&checked.analysis.outcomes).zip(regions)
    {
        let recording =
            outcome.record().ok_or(GaveUp::Bug("the kernel refused its proof the second time"))?;
        exported.push(ExportedProblem {
            name: &problem.name,
            comments: lines(text, checkers::syntax::comments(text, region)),
            question: Cow::Owned(as_question(outcome.indexes.theorem())),
            axioms: Some(outcome.indexes.axioms()),
            support: Support::Proof { recording, cited: &[] },
        });
    }
    Ok(exported)
}

/// The lines of the comments, without the signs that make them comments.
fn lines(text: &str, comments: impl Iterator<Item = Span>) -> Vec<&str> {
    let inside = |span: Span| {
        let comment = &text[span.range()];
        comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/")).unwrap_or(comment)
    };
    let lines = comments.map(inside).flat_map(|comment| comment.split(['\n', '\r']));
    lines
        .map(|line| line.trim().trim_start_matches('%').trim())
        .filter(|line| !line.is_empty())
        .collect()
}

/// The theorem in negation normal form, just as it is written.
fn as_question(theorem: &Theorem) -> Question {
    let (mut forms, mut terms) = (Forms::default(), Terms::default());
    let bare = Modality(forms.modalities.add(""));
    let atoms: Vec<Atom> =
        theorem.atoms().map(|atom| Atom(forms.atoms.add(theorem.name(atom)))).collect();
    let mut add = |term| terms.add(&mut forms, term, Span::empty(0));
    let mut of_nodes: Vec<TermId> = Vec::new();
    for &node in theorem.nodes() {
        let of = |operand: NodeId| of_nodes[operand.0 as usize];
        let term = match node {
            Node::Positive(atom) => Term::Atom(atoms[atom.0 as usize]),
            Node::Negative(atom) => Term::Not(add(Term::Atom(atoms[atom.0 as usize]))),
            Node::And(a, b) => Term::And(of(a), of(b)),
            Node::Or(a, b) => Term::Or(of(a), of(b)),
            Node::Box(a) => Term::Box(bare, of(a)),
            Node::Dia(a) => Term::Dia(bare, of(a)),
        };
        of_nodes.push(add(term));
    }
    let conclusion = of_nodes[theorem.root().0 as usize];
    Question::new(terms, forms, Logics::default(), Vec::new(), Vec::new(), conclusion)
}
