//! Completes partial evidence: reconstruction from essential evidence, and hole filling.
//!
//! Untrusted, budgeted and cancellable. What comes out is evidence for the kernel, never a
//! verdict.

mod assemble;
mod bound;
pub(crate) mod builder;
mod cursor;
pub(crate) mod decide;
mod entries;
mod expand;
mod fill;
mod holes;
pub(crate) mod moves;
mod reconstruct;
mod suggest;
mod trim;

pub(crate) use cursor::{Cursor, Mark, Unclosed};
pub(crate) use entries::Entries;
pub(crate) use expand::{everything, reachable};
pub(crate) use holes::Plan;
pub(crate) use suggest::{closing_entries, needed_by};
pub(crate) use trim::trim;
