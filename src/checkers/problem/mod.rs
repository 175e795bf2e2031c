//! A certificate's problems once they are read, and the indexes and branches of their proofs.

mod branch;
mod certificate;
mod decide_tree;
mod derivation;
mod evidence;
mod index;
mod print;
mod specified;

pub(crate) use branch::{Branch, Fact, Facts, Move, Pairing};
pub(super) use certificate::Sources;
pub(crate) use certificate::{Certificate, Definition, Problem};
pub(crate) use decide_tree::{ByNode, DecideTree, NodeKind, TreeId, TreeNode, WrittenIndex};
pub(crate) use derivation::{Derivation, StepId};
pub(crate) use evidence::{Entry, EntryList, Format, Given};
pub(crate) use index::{Index, IndexShape, Indexes, Meaning, UNREADABLE_ATOM};
pub(crate) use print::{IndexNames, IndexPrinter, Words};
pub(crate) use specified::{Specification, Specified};
