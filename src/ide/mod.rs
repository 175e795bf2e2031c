//! One file for each editor feature. Plain data and byte offsets: no LSP types, no I/O.

pub(crate) mod checkers;
pub(crate) mod markup;
