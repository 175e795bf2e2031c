//! The evidence that provers find and that documents are read into: drafts of tableaux, lemmas,
//! scripts for the kernel, and countermodels.

pub(crate) mod clerks;
mod countermodel;
mod draft;
mod drafting;
mod edges;
pub(crate) mod frames;
mod lemmas;
mod recording;
mod script;
mod world;

pub use countermodel::World;
pub(crate) use countermodel::refutation;
pub(crate) use countermodel::{Countermodel, world_names};
pub(crate) use draft::{Draft, DraftStep, FrameStep, OpenBranch, Origin};
pub(crate) use drafting::{Drafter, LineId, SplitPoint, prepare_for_drafts};
pub(crate) use edges::BranchFrame;
pub(crate) use lemmas::{Hint, LemmaId, Lemmas, Reason};
pub(crate) use recording::{BranchTerm, Choice, Recorder, Recording};
pub(crate) use script::{Label, Opcode, Script, StepPlace};
pub(crate) use world::{WorldEdge, WorldId};
