//! One file for each editor feature. Plain data and byte offsets: no LSP types, no I/O.
//!
//! Each file here holds a feature's result types, and an entry point that takes a [`File`] in
//! either language. The work is done in the language's own folder. The server uses only this face.

pub(crate) mod actions;
pub(crate) mod analysis;
pub(crate) mod checkers;
pub(crate) mod completion;
mod file;
pub(crate) mod format;
pub(crate) mod goal;
mod guard;
pub(crate) mod hints;
pub(crate) mod hover;
pub(crate) mod lens;
pub(crate) mod markup;
pub(crate) mod moves;
pub(crate) mod navigation;
pub(crate) mod picture;
pub(crate) mod rename;
pub(crate) mod signature;
pub(crate) mod structure;
mod tableau;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;
pub(crate) mod typing;

pub(crate) use file::{File, Naming, Source, is_blank};
