//! What an editor gets in any language: its open text, and edits that make nothing worse.

mod actions;
mod guard;
mod rename;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use actions::{actions, resolve};
pub(crate) use rename::rename;
pub(crate) use text::{OpenText, is_blank};
