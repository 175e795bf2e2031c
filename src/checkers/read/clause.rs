//! Reads one `modalProblem` clause.

use std::sync::Arc;

use super::index::{IndexReader, ReadIndexes};
use super::reader::ClauseReader;
use super::{axioms, specified, theorem};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Edit, Span};
use crate::checkers::problem::{Format, Given, Indexes, Problem};
use crate::checkers::syntax::{Application, PrologTerm, TermTokenKind, TermView, Word, unquote};

impl<'t> ClauseReader<'t> {
    /// The `modalProblem` that a clause's head should be.
    pub(super) fn problem_head(&mut self, head: PrologTerm<'t>) -> Option<Application<'t>> {
        self.is_sound = !head.is_damaged();
        if let TermView::Infix { operator, at, .. } = head.bare().view()
            && matches!(self.tree.kind(operator), TermTokenKind::Or | TermTokenKind::And)
        {
            self.error(
                head,
                Code::UnexpectedTerm,
                at,
                || "this operator splits the whole clause; put the theorem in parentheses",
            );
            return None;
        }
        const CLAUSES: [Word; 5] =
            [Word::ModalProblem, Word::Module, Word::Accumulate, Word::Type, Word::Kind];
        let application = self
            .one_of(head, "a clause", &CLAUSES)
            .filter(|a| a.word() == Some(Word::ModalProblem))?;
        if !(3..=4).contains(&application.arguments.len()) {
            self.wrong_arity(head, &application, &["NAME", "THEOREM", "EVIDENCE"]);
        }
        Some(application)
    }

    /// Refuses the evidence of one of Checkers' other formats.
    pub(super) fn unsupported(&mut self, clause: PrologTerm<'t>, evidence: Option<PrologTerm<'t>>) {
        let application = evidence.and_then(PrologTerm::application).or(clause.application());
        let Some(Application { head, head_span, .. }) = application else { return };
        let name = abbreviated(self.tree.name(head), 40);
        let format = match name.as_str() {
            "rsteps" | "dlist" | "problem" => "resolution ",
            name if name.starts_with("nested-sequent") => "nested sequent ",
            name if name.starts_with("ordinary-sequent") => "ordinary sequent ",
            _ => "",
        };
        self.is_sound = false;
        let remedy = match &self.load().missing {
            _ if evidence.is_some() || name == "problem" => "a certificate states a `modalProblem`".to_owned(),
            Some(missing) => missing.message.clone(),
            None => "`accumulate` its specification, or use `fitcert`, `simpfitcert`, `modlab-cert` or `modtab-cert`".to_owned(),
        };
        self.diagnostics.add(Code::UnsupportedFormat, head_span, || {
            format!("the {format}format `{name}` is not built in: {remedy}")
        });
    }
}

pub(super) fn read_problem<'t>(
    reader: &mut ClauseReader<'t>,
    memo: &mut ReadIndexes,
    span: Span,
    head: &Application<'t>,
    body: Option<PrologTerm<'t>>,
    earlier: Option<&Problem>,
) -> Problem {
    let is_list = |term: &PrologTerm| matches!(term.list(), list if list.tail.is_none() || !list.elements.is_empty());
    let name = head.arguments.first().copied();
    let rest = head.arguments.get(1..).unwrap_or_default();
    // No theorem is a lone name, so such an argument is a constructor that has lost its parentheses.
    let loose = rest
        .get(1)
        .filter(|second| rest.len() == 3 && !is_list(&rest[0]) && second.is(TermTokenKind::Name));
    let axioms =
        rest.first().filter(|term| (rest.len() == 3 && loose.is_none()) || is_list(term)).copied();
    if let Some(loose) = loose.zip(rest.last()).map(|(first, last)| first.span().to(last.span())) {
        reader.error(rest[1], Code::WrongArity, loose, || {
            let edits = [Edit::insert(loose.start, "("), Edit::insert(loose.end, ")")];
            Detail::new("the evidence is one argument, so it needs parentheses")
                .fix("Add parentheses", edits)
        });
    }
    let rest = &rest[usize::from(axioms.is_some())..];
    let (theorem, evidence) = (rest.first().copied(), rest.get(1).copied());
    if let Some(name) = name.filter(|name| !name.is(TermTokenKind::String)) {
        reader.expected(name, "the problem's name, in double quotes");
    }
    if axioms.is_some() && head.arguments.len() == 3 {
        reader.error(
            head.arguments[0],
            Code::WrongArity,
            head.head_span,
            || "this problem has axioms and a theorem, but no evidence",
        );
    }

    // Whether the theorem is sound does not depend on faults elsewhere in the clause.
    let was_sound = std::mem::replace(
        &mut reader.is_sound,
        theorem.is_some_and(|term| !term.bare().is_damaged()),
    );
    let (axiom_set, axiom_spans, axiom_names) = axioms::read(reader, axioms);
    let (formula, subformulas, sources) = theorem::read(reader, theorem, span.end, earlier);
    let has_sound_theorem = reader.is_sound;
    reader.is_sound &= was_sound;

    let specified =
        evidence.filter(|&evidence| !specified::is_built_in(evidence)).and_then(|evidence| {
            let specification = reader.load().specification.clone()?;
            Some(reader.specified(specification, span, axioms, evidence, body))
        });
    let head_of_evidence = evidence.and_then(PrologTerm::application).map(|it| it.head_span);
    let constructor = evidence
        .filter(|_| specified.is_none())
        .and_then(|evidence| reader.evidence_head(evidence));
    let format = Format::ALL.into_iter().find(|format| {
        constructor.as_ref().is_some_and(|c| c.word() == Some(format.constructor()))
    });
    if let (Some(axioms), Some(format @ (Format::Detailed | Format::Essential)), false) =
        (axioms, format, axiom_spans.is_empty())
    {
        reader.error(axioms, Code::UnexpectedTerm, axioms.span(), || {
            format!(
                "`{}` proves theorems of K and takes no axioms; use `modlab-cert`",
                format.constructor().text()
            )
        });
    }
    let given = match specified {
        Some(specified) => Given::Specified(Arc::new(specified)),
        None => Given::empty(format.unwrap_or(Format::Detailed)),
    };
    let head_of_evidence =
        head_of_evidence.filter(|_| constructor.is_some() || given.specified().is_some());
    let evidence = evidence.map_or(Span::empty(span.end), PrologTerm::span);
    let mut problem = Problem {
        name: name
            .filter(|name| name.is(TermTokenKind::String))
            .map_or_else(String::new, |name| unquote(name.bare().text())),
        span,
        head: head.head_span.to(name.map_or(head.head_span, PrologTerm::span)),
        is_readable: false,
        has_sound_theorem,
        indexes: Indexes::new(formula, Arc::new(axiom_set), given.format().is_labelled()),
        subformulas: subformulas.into(),
        axioms: axiom_spans,
        given,
        evidence,
        constructor: head_of_evidence.unwrap_or(evidence),
        definitions: Vec::new(),
        names: Default::default(),
        body_end: body.map_or(evidence.end, |body| body.span().end),
        loose_indexes: Vec::new(),
        culprits: Default::default(),
        sources,
    };
    let body = body.filter(|_| problem.given.specified().is_none());
    let mut indexes = IndexReader::new(reader, memo, &mut problem, axiom_names, body, earlier);
    if let Some(constructor) = constructor {
        indexes.evidence(&constructor.arguments, earlier);
    }
    indexes.finish();
    problem.is_readable = reader.is_sound;
    problem.sources.flaws = std::mem::take(&mut reader.flaws);
    problem.sources.flaws.sort_unstable();
    problem
}
