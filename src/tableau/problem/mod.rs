//! A document's problems once they are read.

pub(crate) mod derivation;
mod document;
mod exercise;
mod model;
mod parts;
mod prefix;
mod shift;
mod textbook;

pub(crate) use self::textbook::{Outline, Textbook, Worded};
pub(crate) use document::{Document, Placed, Receipt};
pub(crate) use exercise::{AnswerForm, ExerciseTerms, HelpLevel, Score, Symbolising};
pub(crate) use model::{ClaimHole, ClaimRow, ListedModel, ModelSets, OpenSet, WorldRow};
pub(crate) use parts::{
    Body, Citation, Cited, Definition, EdgeLine, Header, Keyword, LemmaProof, LemmaRow, Line,
    Misindented, Number, Problem, Row, RowKind, Segment, Tableau,
};
pub(crate) use prefix::{PrefixId, Prefixes};
