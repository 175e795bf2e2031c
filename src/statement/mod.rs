//! Formulas as people write them, and the files that benchmarks keep them in, read into a
//! [`Theorem`](crate::modal::Theorem).
//!
//! Untrusted in the sense that matters to a reader: the certificate states the theorem that was
//! proved, and the formula stands beside it in a comment.

mod doubts;
mod extent;
mod file;
mod latex;
mod lexer;
mod logics;
mod mistakes;
mod names;
mod normal;
mod parser;
mod print;
mod reader;
mod stack;
mod terms;
#[cfg(test)]
mod tests;
mod token;

pub(crate) use extent::Extent;
pub(crate) use file::{Instance, instances, logic_in_title};
pub(crate) use logics::{Assumed, print_logics, read_logics};
pub(crate) use names::{Audience, is_module_name, rename};
pub(crate) use normal::Formula;
pub(crate) use print::{Notation, Operator, Printer, sides_of_iff};
pub(crate) use reader::Reader;
pub(crate) use terms::{Question, Term, TermId, Terms};

use crate::base::{Code, Detail, Diagnostic, Limits, Span, Stop};

/// Why a text gave no formula.
#[derive(Debug)]
pub(crate) enum Unreadable {
    Malformed(Box<Diagnostic>),
    TooLarge(Stop),
}

impl Unreadable {
    fn at(code: Code, span: Span, detail: impl Into<Detail>) -> Unreadable {
        Unreadable::Malformed(error(code, span, detail))
    }
}

fn error(code: Code, span: Span, detail: impl Into<Detail>) -> Box<Diagnostic> {
    detail.into().at(code, span).into()
}

/// What `instance` of `text` claims to be valid.
pub(crate) fn read(
    text: &str,
    instance: &Instance,
    limits: &Limits,
) -> Result<Formula, Unreadable> {
    let syntax = match instance.dialect {
        file::Dialect::Plain => parser::Syntax::Argument,
        file::Dialect::InToHyLo => parser::Syntax::InToHyLo,
        _ => parser::Syntax::Benchmark,
    };
    let mut reader = Reader::new(limits);
    let (premises, last) = parser::Parser::new(&mut reader, text, instance.span, syntax).run()?;
    let logics = Default::default();
    let mut statement =
        Question::new(reader.terms, reader.forms, logics, Vec::new(), premises, last).statement;
    if statement.modalities().count() > 1 {
        let message = "Checkers' language has only one modality";
        return Err(Unreadable::at(Code::UnsupportedFormat, instance.span, message));
    }
    let root = normal::implication(&mut statement);
    let root = if instance.dialect.asks_satisfiability() { !root } else { root };
    normal::normalise(&statement.forms, root, limits).map_err(Unreadable::TooLarge)
}
