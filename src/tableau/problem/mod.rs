//! A document's problems once they are read.

mod document;
mod parts;
mod prefix;
mod shift;

pub(crate) use document::{Document, Placed, Receipt};
pub(crate) use parts::{
    Body, Citation, Cited, Definition, EdgeLine, Header, LemmaProof, LemmaRow, Line, ListedModel,
    Misindented, Number, Problem, Row, RowKind, Segment, Tableau, WorldRow,
};
pub(crate) use prefix::{PrefixId, Prefixes};
