//! Statements as people write them, and the files that benchmarks keep them in.
//!
//! What is read here is what a tableau document, `prove` and `check --proves` are about, so every
//! answer shows the statement as it was read.

mod constructors;
mod epistemic;
mod extent;
mod file;
mod frames;
mod latex;
mod letters;
mod lexer;
mod logics;
mod mistakes;
mod names;
mod normal;
mod operators_line;
mod parts;
mod print;
mod query;
mod reader;
mod scripts;
mod source;
mod spelling;
mod syntax;
mod terms;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod token;
mod transcript;

pub(crate) use extent::Extent;
pub(crate) use file::{FileInstance, instances, logic_in_title};
pub(crate) use frames::{
    Beyond, FUTURE, MOST_VARIABLES, PAST, RelationSign, WorldNotation, WrittenEdge,
    is_part_of_world, is_world, property_words,
};
pub(crate) use letters::{Letters, OPERATORS};
pub(crate) use logics::{NamedLogics, is_known_logic, read_logics};
pub(crate) use names::{Audience, allowed_names, is_module_name, rename};
pub(crate) use normal::NormalTheorem;
pub(crate) use parts::Setting;
pub(crate) use print::{CANONICAL, Notation, Printer, print_theorem};
pub(crate) use query::Query;
pub(crate) use reader::Reader;
pub(crate) use reader::modalities::modality_name;
pub(crate) use reader::parser::Argument;
pub(crate) use reader::plain::usual_letters::PlaceAbove;
pub(crate) use source::{Refusal, Remark, Source};
pub(crate) use spelling::{differs_beyond_spelling, with_usual_symbols};
pub(crate) use terms::{Question, Term, TermId, Terms};
pub(crate) use transcript::{Transcriber, Transcript, is_margin, may_be_typeset};

use crate::base::{Code, Detail, Diagnostic, Span, Stop};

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
