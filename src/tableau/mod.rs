//! Tableau documents: their syntax, and the way from text to problems and back.
//!
//! Reading goes line by line and always gives a document. A line that cannot be read is reported
//! once, and the others are read all the same. Nothing here knows the rules.

mod document;
pub(crate) mod format;
mod prefix;
mod read;
mod spell;
#[cfg(test)]
mod tests;
pub(crate) mod write;

pub(crate) use document::{
    Body, Citation, Document, Header, LemmaProof, Line, ListedModel, Misindented, Number, Problem,
    Row, RowKind, Segment, Source, Tableau,
};
pub(crate) use prefix::{PrefixId, Prefixes};
pub(crate) use read::{LineKind, Shape, WrittenHint, WrittenHints, comments, starts_as_document};
pub(crate) use spell::{Speller, Spellings};
