//! From a syntax tree to a [`Certificate`]: the clauses of a module.

mod axioms;
mod clause;
mod evidence;
mod index;
mod library;
mod reader;
mod recognise;
mod reuse;
mod shift;
mod specification;
mod specified;
mod term;
mod teyjus;
mod theorem;
mod tree;

pub(crate) use self::recognise::{is_certificate, mentions_problem};
pub(crate) use self::specification::BOUNDED_SEARCH;
pub(crate) use index::index_parts;

use rustc_hash::FxHashMap;

use self::clause::read_problem;
use self::index::ReadIndexes;
use self::reader::ClauseReader;
use super::problem::{Certificate, Format, Problem};
use super::syntax::{
    ClauseKind, PrologTerm, TermLexer, TermTokenKind, TermView, Tree, Word, is_declaration,
};
use crate::base::unicode::warn_of_controls;
use crate::base::{Code, Detail, Edit, Shift, Span, Stop};
use crate::language::Modules;

impl Certificate {
    /// For a text that needs no other file.
    pub fn read(tree: &Tree) -> Certificate {
        Certificate::reread(tree, &Certificate::default(), &Modules::default())
    }

    /// It is faster if `earlier` was read from this tree before some edits.
    pub fn reread(tree: &Tree, earlier: &Certificate, modules: &Modules) -> Certificate {
        if tree.clause_count() > tree.limits().max_problems() {
            let generation = tree.generation();
            return Certificate {
                stopped: Some(Stop::Problems),
                generation,
                ..Certificate::default()
            };
        }
        let is_same_tree = earlier.generation == tree.generation();
        let earlier = if is_same_tree { &earlier.problems[..] } else { &[] };
        let mut problems = Vec::new();
        let rest = ModuleReader::new(tree, earlier, modules).read(|problem| problems.push(problem));
        Certificate { problems, ..rest }
    }

    /// Hands each problem to `take` as soon as it is read, and returns the certificate without
    /// them. So there is no limit on their number.
    pub fn read_each(tree: &Tree, modules: &Modules, take: impl FnMut(Problem)) -> Certificate {
        ModuleReader::new(tree, &[], modules).read(take)
    }
}

struct ModuleReader<'t, 'e> {
    reader: ClauseReader<'t>,
    memo: ReadIndexes,
    /// The problems as they were before the last edits.
    earlier: &'e [Problem],
    problem_count: usize,
    /// Each format that a readable problem has, with the first constructor that selects it.
    formats: Vec<(Format, Span)>,
    accumulated: Vec<(Format, Span)>,
    /// The `end` of the module at hand, once it has come.
    end: Option<Span>,
}

impl<'t, 'e> ModuleReader<'t, 'e> {
    fn new(tree: &'t Tree, earlier: &'e [Problem], modules: &Modules) -> Self {
        ModuleReader {
            reader: ClauseReader::new(tree, modules.clone()),
            memo: ReadIndexes::new(tree),
            earlier,
            problem_count: 0,
            formats: Vec::new(),
            accumulated: Vec::new(),
            end: None,
        }
    }

    fn read(mut self, mut take: impl FnMut(Problem)) -> Certificate {
        let tree = self.reader.tree;
        // A problem with a fault is read again, to report it, and so is one whose specification may have changed.
        let sound = self.earlier.iter().filter(|problem| {
            problem.is_readable
                && problem.sources.flaws.is_empty()
                && problem.culprits.is_empty()
                && problem.given.specified().is_none()
        });
        let unchanged: FxHashMap<_, &Problem> =
            sound.map(|problem| (problem.sources.clause, problem)).collect();
        for ((span, clause), group) in tree.clauses().zip(tree.clause_groups()) {
            let problem = match unchanged.get(&Some(group)) {
                Some(earlier) => Some(Shift::between(earlier.span, span).problem(earlier)),
                None => self.clause(span, clause),
            };
            if let Some(mut problem) = problem {
                problem.sources.clause = Some(group);
                self.note(&problem);
                take(problem);
            }
        }
        if tree.stopped().is_none() {
            self.remark_on_the_whole();
        }
        Certificate {
            problems: Vec::new(),
            diagnostics: self.reader.diagnostics,
            stopped: tree.stopped(),
            accumulated: self.accumulated,
            specification: self.reader.loaded.and_then(|loaded| loaded.specification),
            generation: tree.generation(),
        }
    }

    fn clause(&mut self, span: Span, clause: PrologTerm<'t>) -> Option<Problem> {
        let tree = self.reader.tree;
        let (head, body) = match clause.bare().view() {
            TermView::Infix { left, operator, right, .. }
                if tree.kind(operator) == TermTokenKind::Neck =>
            {
                (left, Some(right))
            }
            _ => (clause, None),
        };
        let first = head.separated(TermTokenKind::Comma).next().and_then(PrologTerm::application);
        let keyword = first.as_ref().map_or("", |first| &**tree.name(first.head));
        if is_declaration(keyword) {
            self.declaration(span, clause, first.and_then(|first| first.word()));
            return None;
        }
        if keyword == "problem" {
            let evidence = head.application().and_then(|head| head.arguments.get(2).copied());
            self.reader.unsupported(head, evidence);
            return None;
        }
        let is_rule =
            keyword != Word::ModalProblem.text() && tree.clause_kind(span) == ClauseKind::Rule;
        if is_rule && self.reader.load().specification.is_some() {
            return None;
        }
        self.reader.flaws.clear();
        let application = self.reader.problem_head(head)?;
        // For one of very many small problems, a table of groups costs more than it saves.
        let is_large = |earlier: &&Problem| earlier.span.len() as usize * 64 >= tree.text().len();
        let earlier = self.earlier.get(self.problem_count).filter(is_large);
        Some(read_problem(&mut self.reader, &mut self.memo, span, &application, body, earlier))
    }

    fn declaration(&mut self, span: Span, clause: PrologTerm<'t>, keyword: Option<Word>) {
        let tree = self.reader.tree;
        match keyword {
            Some(Word::Module) => self.end = None,
            Some(Word::End) => self.end = Some(span),
            _ => {}
        }
        let mut previous = "";
        for token in TermLexer::new(&tree.text()[..span.end as usize], span.start) {
            let text = &tree.text()[token.span.range()];
            let is_misplaced = match token.kind {
                TermTokenKind::Comment => continue,
                // A module may be named by its path.
                TermTokenKind::String => previous != "," && !is_declaration(previous),
                kind => matches!(kind, TermTokenKind::Neck | TermTokenKind::OpenList),
            };
            if is_misplaced {
                return self.reader.error(
                    clause,
                    Code::UnexpectedTerm,
                    token.span,
                    || "this cannot be part of a declaration; is a `.` missing before it?",
                );
            }
            if keyword == Some(Word::Accumulate)
                && let Some(format) = Format::ALL.into_iter().find(|format| format.module() == text)
            {
                self.accumulated.push((format, token.span));
            }
            previous = text;
        }
    }

    fn note(&mut self, problem: &Problem) {
        self.problem_count += 1;
        let is_new_format = self.formats.iter().all(|&(format, _)| format != problem.format());
        if problem.is_readable && is_new_format && problem.given.specified().is_none() {
            self.formats.push((problem.format(), problem.constructor));
        }
        let ClauseReader { tree, diagnostics, .. } = &mut self.reader;
        teyjus::warn_of_escapes(tree.text(), problem.head, diagnostics);
        if let Some(end) = self.end.take() {
            diagnostics.add(Code::TeyjusDiffers, problem.head, || teyjus::after_end(end));
        }
    }

    fn remark_on_the_whole(&mut self) {
        self.warn_of_other_modules();
        let ClauseReader { tree, diagnostics, loaded, .. } = &mut self.reader;
        let is_specification = loaded.as_ref().is_some_and(|loaded| loaded.specification.is_some());
        warn_of_controls(tree.text(), diagnostics);
        teyjus::warn_of_comments(tree.text(), diagnostics);
        if self.problem_count == 0 && !diagnostics.has_errors() && !is_specification {
            let what = if tree.text().trim().is_empty() { "is empty" } else { "has no problem" };
            diagnostics.add(Code::NoCertificate, Span::empty(0), || {
                format!(
                    "this file {what}; a certificate has a clause `modalProblem \"name\" THEOREM EVIDENCE.`"
                )
            });
        }
    }

    fn warn_of_other_modules(&mut self) {
        let formats = &self.formats;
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
        self.reader.diagnostics.add(Code::AccumulateMismatch, span, || {
            Detail::new(format!(
                "the evidence is a `{constructor}`, for which Checkers needs `{module}`, not `{}`",
                named.module()
            ))
            .related(selector, "this selects the format")
            .fix(format!("Accumulate `{module}`"), [fix])
        });
    }
}
