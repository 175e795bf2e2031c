//! Formulas as people write them, and the files that benchmarks keep them in, read into a
//! [`Theorem`](crate::modal::Theorem).
//!
//! Untrusted in the sense that matters to a reader: the certificate states the theorem that was
//! proved, and the formula stands beside it in a comment.

mod file;
mod lexer;
mod names;
mod normal;
mod parser;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use file::{Instance, instances, logic_in_title};
pub(crate) use names::{Audience, is_module_name, rename};
pub(crate) use normal::Formula;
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
    let mut parsed = parser::parse(text, instance, limits)?;
    if instance.dialect.asks_satisfiability() {
        parsed.negate();
    }
    normal::normalise(&parsed, limits).map_err(Unreadable::TooLarge)
}
