//! From a syntax tree to a [`Certificate`]: the clauses of a module.

mod axioms;
mod evidence;
mod index;
mod reader;
mod reuse;
mod theorem;
mod tree;

use std::sync::Arc;

pub(crate) use index::index_parts;

use self::index::{IndexReader, Memo};
use self::reader::Reader;
use super::problem::{Certificate, Format, Problem};
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Edit, Span};
use crate::checkers::syntax::{Application, Kind, Lexer, Term, Tree, View, Word, unquote};
use crate::proof::Indexes;

/// Whether `text` is meant as a certificate, sound or not, unlike a `go.mod` or a λProlog program.
pub(crate) fn is_certificate(text: &str) -> bool {
    let mut tokens = Lexer::new(text, 0)
        .filter(|token| token.kind != Kind::Comment)
        .map(|token| &text[token.span.range()]);
    let mut previous = "";
    tokens.any(|token| {
        let before = std::mem::replace(&mut previous, token);
        let is_named = token.starts_with(['"', '“'])
            && (before == "problem" || before.eq_ignore_ascii_case("modalProblem"));
        is_named || (token == "modalProblem" && matches!(before, "" | "."))
    })
}

/// Declarations that Teyjus needs and that change nothing here.
const IGNORED: [&str; 12] = [
    "sig",
    "accum_sig",
    "use_sig",
    "import",
    "local",
    "localkind",
    "closed",
    "exportdef",
    "useonly",
    "infix",
    "infixl",
    "infixr",
];

impl Certificate {
    pub fn read(tree: &Tree) -> Certificate {
        Certificate::reread(tree, &Certificate::default())
    }

    /// The same as [`Certificate::read`], but faster if `earlier` was read from this tree before
    /// some edits.
    pub fn reread(tree: &Tree, earlier: &Certificate) -> Certificate {
        let is_same_tree = earlier.generation == tree.generation();
        let earlier = if is_same_tree { &earlier.problems[..] } else { &[] };
        let mut problems = Vec::new();
        let rest = Certificate::read_clauses(tree, earlier, |problem| problems.push(problem));
        Certificate { problems, ..rest }
    }

    /// Hands each problem to `take` as soon as it is read, and returns the certificate without them.
    pub fn read_each(tree: &Tree, take: impl FnMut(Problem)) -> Certificate {
        Certificate::read_clauses(tree, &[], take)
    }

    fn read_clauses(
        tree: &Tree,
        earlier: &[Problem],
        mut take: impl FnMut(Problem),
    ) -> Certificate {
        let (stopped, generation) = (tree.stopped(), tree.generation());
        let mut certificate = Certificate { stopped, generation, ..Certificate::default() };
        let mut count = 0;
        // The constructor of the first readable problem in each format.
        let mut formats: Vec<(Format, Span)> = Vec::new();
        let mut reader = Reader::new(tree);
        let mut memo = Memo::new(tree);
        for (span, clause) in tree.clauses() {
            let (head, body) = match clause.bare().view() {
                View::Infix { left, operator, right, .. } if tree.kind(operator) == Kind::Neck => {
                    (left, Some(right))
                }
                _ => (clause, None),
            };
            let first = head.separated(Kind::Comma).next().and_then(Term::application);
            match first.as_ref().map(|first| (first.word(), &**tree.name(first.head))) {
                Some((Some(Word::Accumulate), _)) => {
                    certificate.accumulated.extend(accumulated(tree, span))
                }
                Some((Some(Word::Module | Word::Type | Word::Kind | Word::End), _)) => {}
                Some((_, name)) if IGNORED.contains(&name) => {}
                Some((_, "problem")) => reader.unsupported(
                    head,
                    head.application().and_then(|a| a.arguments.get(2).copied()),
                ),
                _ => {
                    let Some(application) = reader.problem_head(head) else { continue };
                    // For one of very many small problems, a table of groups costs more than it saves.
                    let is_large =
                        |earlier: &&Problem| earlier.span.len() as usize * 64 >= tree.text().len();
                    let earlier = earlier.get(count).filter(is_large);
                    let problem =
                        read_problem(&mut reader, &mut memo, span, &application, body, earlier);
                    if problem.is_readable
                        && formats.iter().all(|&(format, _)| format != problem.format)
                    {
                        formats.push((problem.format, problem.constructor));
                    }
                    count += 1;
                    take(problem);
                }
            }
        }
        certificate.diagnostics = reader.diagnostics;
        certificate.warn_of_other_modules(&formats);
        if count == 0 && !certificate.diagnostics.has_errors() && tree.stopped().is_none() {
            let what = if tree.text().trim().is_empty() {
                "this file is empty"
            } else {
                "this file has no problem"
            };
            let message = format!(
                "{what}; a certificate has a clause `modalProblem \"name\" THEOREM EVIDENCE.`"
            );
            certificate.diagnostics.add(Code::NoCertificate, Span::empty(0), || message);
        }
        certificate
    }

    /// `formats` are those of the problems, each with a constructor that selects it.
    fn warn_of_other_modules(&mut self, formats: &[(Format, Span)]) {
        let Some(&(named, span)) = self.accumulated.first() else { return };
        let is_served = |format| self.accumulated.iter().any(|&(served, _)| served == format);
        let Some(&(format, selector)) = formats.iter().find(|&&(format, _)| !is_served(format))
        else {
            return;
        };
        let (constructor, module) = (format.constructor().text(), format.module());
        let is_needed = formats.iter().any(|&(format, _)| format == named);
        let fix = if is_needed {
            Edit::insert(span.end, format!(", {module}"))
        } else {
            Edit::replace(span, module)
        };
        self.diagnostics.add(Code::AccumulateMismatch, span, || {
            Detail::new(format!(
                "the evidence is a `{constructor}`, for which Checkers needs `{module}`, not `{}`",
                named.module()
            ))
            .related(selector, "this selects the format")
            .fix(format!("Accumulate `{module}`"), [fix])
        });
    }
}

fn accumulated(tree: &Tree, clause: Span) -> impl Iterator<Item = (Format, Span)> {
    Lexer::new(&tree.text()[..clause.end as usize], clause.start).filter_map(|token| {
        let format = Format::ALL
            .into_iter()
            .find(|format| format.module() == &tree.text()[token.span.range()]);
        Some((format?, token.span))
    })
}

impl<'t> Reader<'t> {
    /// The `modalProblem` that a clause's head should be.
    fn problem_head(&mut self, head: Term<'t>) -> Option<Application<'t>> {
        self.is_sound = !head.is_damaged();
        if let View::Infix { operator, at, .. } = head.bare().view()
            && matches!(self.tree.kind(operator), Kind::Or | Kind::And)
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
    fn unsupported(&mut self, clause: Term<'t>, evidence: Option<Term<'t>>) {
        let application = evidence.and_then(Term::application).or(clause.application());
        let Some(Application { head, head_span, .. }) = application else { return };
        let name = abbreviated(self.tree.name(head), 40);
        let format = match name.as_str() {
            "rsteps" | "dlist" | "problem" => "resolution ",
            name if name.starts_with("nested-sequent") => "nested sequent ",
            name if name.starts_with("ordinary-sequent") => "ordinary sequent ",
            _ => "",
        };
        self.is_sound = false;
        self.diagnostics.add(Code::UnsupportedFormat, head_span, || {
            format!(
                "the {format}format `{name}` is not supported; the formats are `fitcert`, `simpfitcert`, `modlab-cert` and `modtab-cert`"
            )
        });
    }
}

fn read_problem<'t>(
    reader: &mut Reader<'t>,
    memo: &mut Memo,
    span: Span,
    head: &Application<'t>,
    body: Option<Term<'t>>,
    earlier: Option<&Problem>,
) -> Problem {
    let is_list = |term: &Term| matches!(term.list(), list if list.tail.is_none() || !list.elements.is_empty());
    let name = head.arguments.first().copied();
    let rest = head.arguments.get(1..).unwrap_or_default();
    let axioms = rest.first().filter(|term| rest.len() == 3 || is_list(term)).copied();
    let rest = &rest[usize::from(axioms.is_some())..];
    let (theorem, evidence) = (rest.first().copied(), rest.get(1).copied());
    if let Some(name) = name.filter(|name| !name.is(Kind::String)) {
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

    let constructor = evidence.and_then(|evidence| reader.evidence_head(evidence));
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
    let format = format.unwrap_or(Format::Detailed);
    let evidence = evidence.map_or(Span::empty(span.end), Term::span);
    let mut problem = Problem {
        name: name
            .filter(|name| name.is(Kind::String))
            .map_or_else(String::new, |name| unquote(name.bare().text())),
        span,
        head: head.head_span.to(name.map_or(head.head_span, Term::span)),
        is_readable: false,
        has_sound_theorem,
        indexes: Indexes::new(formula, Arc::new(axiom_set), format.is_labelled()),
        subformulas,
        axioms: axiom_spans,
        format,
        evidence,
        constructor: constructor.as_ref().map_or(evidence, |constructor| constructor.head_span),
        tree: Vec::with_capacity(earlier.map_or(0, |earlier| earlier.tree.len() + 16)),
        lists: Default::default(),
        bound: None,
        state_axioms: None,
        unbound_root: None,
        definitions: Vec::new(),
        names: Default::default(),
        body_end: body.map_or(evidence.end, |body| body.span().end),
        loose_indexes: Vec::new(),
        culprits: Default::default(),
        sources,
    };
    let mut indexes = IndexReader::new(reader, memo, &mut problem, axiom_names, body);
    if let Some(constructor) = constructor {
        indexes.evidence(&constructor.arguments, earlier);
    }
    indexes.finish();
    problem.is_readable = reader.is_sound;
    problem.sources.flaws = std::mem::take(&mut reader.flaws);
    problem.sources.flaws.sort_unstable();
    problem
}
