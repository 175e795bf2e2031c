//! Edits that change a proof: filling holes, repairs, clean-up and conversion.
//!
//! An edit touches only what it must, and keeps every comment. Nothing here is trusted: the
//! edited text is checked like any other.

mod convert;
mod definitions;
mod editor;
mod fill;
mod follow;
mod repair;
mod setup;
#[cfg(test)]
mod tests;
mod unused;

pub(crate) use convert::{convert, convert_file, retarget};
pub(crate) use editor::Editor;
pub(crate) use fill::{fill, fillable_holes};
pub(crate) use repair::{complete, repair};
pub(crate) use setup::{meant_theorem, normalise, set_logic};
pub(crate) use unused::{Unused, remove_unused_names};
