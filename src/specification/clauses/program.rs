//! A specification, ready to run.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::{Diagnostics, Lines, Span};
use crate::specification::terms::{Functor, Heap, TermPiece, Value, WrittenTerm};

/// The clauses of one file.
#[derive(Debug, Default)]
pub(crate) struct SpecificationModule {
    /// What messages call it: `numbered.mod`. The certificate's own file has no name.
    pub name: String,
    pub path: Option<PathBuf>,
    /// Its predicates give way to a user's of the same name.
    pub is_built_in: bool,
    /// Empty for the certificate's own file, which may be huge.
    pub text: String,
    pub clauses: Vec<WrittenClause>,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenClause {
    pub term: WrittenTerm,
    /// Where it starts, counted from 1.
    pub line: usize,
    /// Its text on one line, cut short.
    pub summary: String,
}

/// Where a clause is written.
#[derive(Clone, Copy)]
pub(crate) struct ClauseSite<'a> {
    pub module: &'a SpecificationModule,
    pub clause: &'a WrittenClause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::specification) struct ClauseNumber(pub u32);

/// The first predicates are the clerks and experts, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PredicateId(pub u32);

#[derive(Debug)]
pub(super) struct Predicate {
    pub name: Functor,
    pub arity: usize,
    pub clauses: Vec<ClauseNumber>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CompiledClause {
    pub module: u32,
    /// Its place among that module's clauses.
    pub written: u32,
    pub head: Value,
    pub slots: u32,
    /// Where its body starts in the code, unless it is a fact.
    pub body: Option<u32>,
}

/// A goal is a term whose variables are the slots of its clause.
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Call(PredicateId, Value),
    Unify(Value),
    /// `is` or a comparison.
    Calculate(Value),
    /// A goal whose head is a variable, or that is no goal at all.
    Refuse(Value),
    /// Goes on, and after a failure goes to this place.
    Try(u32),
    Jump(u32),
    /// Notes in a slot how many choices there are.
    Mark(u32),
    /// Drops the choices that were made since the slot was marked, or else since the clause was called.
    Cut(Option<u32>),
    Fail,
    Proceed,
}

pub(crate) struct Program {
    pub modules: Vec<Arc<SpecificationModule>>,
    /// By module: its faulty clauses, and warnings.
    pub remarks: Vec<Diagnostics>,
    /// The clauses' terms. A mutex only because a heap has a budget, which threads cannot share.
    pub(super) heap: std::sync::Mutex<Heap>,
    pub(super) predicates: Vec<Predicate>,
    pub(super) predicate_ids: FxHashMap<(Functor, usize), PredicateId>,
    pub(super) clauses: Vec<CompiledClause>,
    pub(super) code: Vec<Instruction>,
    /// By clause: its head.
    pub(super) heads: Vec<Span>,
}

impl Program {
    pub(in crate::specification) fn site(&self, clause: ClauseNumber) -> ClauseSite<'_> {
        let CompiledClause { module, written, .. } = self.clauses[clause.0 as usize];
        let module = &*self.modules[module as usize];
        ClauseSite { module, clause: &module.clauses[written as usize] }
    }

    /// The user's clauses whose heads mention `name`, each with the place of that. For a predicate,
    /// these are the clauses that define it.
    pub fn clauses_matching(&self, name: &str) -> Vec<(ClauseSite<'_>, Span)> {
        let in_head = |(number, &head): (usize, &Span)| {
            let site = self.site(ClauseNumber(number as u32));
            let term = &site.clause.term;
            let is_it = |&&(piece, span): &&(TermPiece, Span)| {
                head.covers(span)
                    && matches!(piece, TermPiece::Structure { name: own, .. } if *term.names[own as usize] == *name)
            };
            let &(_, span) = term.pieces.iter().find(is_it)?;
            (!site.module.is_built_in).then_some((site, span))
        };
        self.heads.iter().enumerate().filter_map(in_head).collect()
    }
}

/// The rest follows from the modules.
impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.modules.fmt(f)
    }
}

impl WrittenClause {
    pub fn new(term: WrittenTerm, text: &str, lines: &Lines) -> WrittenClause {
        const WIDTH: usize = 200;
        let span = term.span();
        let words = text[span.range()].split_whitespace().take(WIDTH);
        let summary = crate::base::text::abbreviated(&Vec::from_iter(words).join(" "), WIDTH);
        WrittenClause { term, line: lines.line(span.start) + 1, summary }
    }
}

/// `numbered.mod:12`, or `line 12` in the certificate's own file.
impl std::fmt::Display for ClauseSite<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &*self.module.name {
            "" => write!(f, "line {}", self.clause.line),
            name => write!(f, "{name}:{}", self.clause.line),
        }
    }
}
