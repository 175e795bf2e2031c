//! The search for a derivation in LKFᵃ, its replay in the kernel, and what an author is told of it.

mod attempts;
mod claim;
mod elaborate;
mod failure;
mod formulas;
mod replay;
mod rules;
mod steps;
mod store;
mod view;

pub(crate) use self::attempts::{Ending, Searched, search};
pub(crate) use self::claim::{Claimed, Translation};
pub(crate) use self::replay::KernelMoves;
pub(crate) use self::view::{ShownFormula, Viewer};
