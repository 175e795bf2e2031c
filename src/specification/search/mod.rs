//! The search for a derivation in LKFᵃ, its replay in the kernel, and what an author is told of it.

mod attempts;
mod claim;
mod elaborate;
mod failure;
mod formulas;
mod moves;
mod notes;
mod places;
mod replay;
mod rules;
mod show;
mod steps;
mod store;
mod view;

pub(crate) use self::attempts::{EndedSearch, SearchEnding, search};
pub(crate) use self::claim::{Claimed, Translation};
pub(crate) use self::replay::KernelMoves;
pub(crate) use self::view::{ShownFormula, Viewer};
