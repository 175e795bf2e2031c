//! Proofs in no language: indexes and their meaning, branches, derivations and countermodels.
//!
//! Each language reads into these and writes from them, and the provers produce them.

mod assumption;
mod branch;
pub(crate) mod builder;
mod countermodel;
mod derivation;
mod draft;
mod drafting;
mod edges;
mod index;
mod lemmas;
mod print;
mod script;

pub(crate) use assumption::Assumptions;
pub(crate) use branch::{Branch, Fact, Facts, Move, Pairing};
pub use countermodel::World;
pub(crate) use countermodel::{Countermodel, world_names};
pub(crate) use derivation::{Derivation, StepId};
pub(crate) use draft::{Draft, DraftStep, OpenBranch, Origin};
pub(crate) use drafting::{Drafter, Fork, LineId, prepare_for_drafts};
pub(crate) use edges::Frame;
pub(crate) use index::{Index, Indexes, Meaning, Shape, UNREADABLE_ATOM};
pub(crate) use lemmas::{Hint, LemmaId, Lemmas, Reason};
pub(crate) use print::{Names, Printer, Reading, Words};
pub(crate) use script::{Label, Opcode, Script};
