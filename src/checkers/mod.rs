//! Checkers' language: its syntax, and the way from text to problems and back.
//!
//! Everything here works on broken files. What cannot be read is reported once and then stays
//! silent.

mod decide_tree;
mod evidence;
mod problem;
mod read;
mod recognise;
mod spell;
pub(crate) mod syntax;
pub(crate) mod write;

pub(crate) use decide_tree::{ByNode, NodeKind, TreeId, TreeNode, Written};
pub(crate) use evidence::{Entry, Format, Given};
pub(crate) use problem::{Certificate, Definition, Problem};
pub(crate) use read::index_parts;
pub(crate) use recognise::{is_certificate, mentions_problem};
pub(crate) use spell::Speller;
