//! A document's problems once they are read.

mod document;
mod prefix;

pub(crate) use document::{
    Body, Citation, Definition, Document, Header, LemmaProof, LemmaRow, Line, ListedModel,
    Misindented, Number, Problem, Row, RowKind, Segment, Source, Tableau, WorldRow,
};
pub(crate) use prefix::{PrefixId, Prefixes};
