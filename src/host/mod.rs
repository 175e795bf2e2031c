//! What the command line and the server share, and the engine does without: files, tasks and
//! threads. `native/` and `wasm/` offer the same items.

mod input;
mod modules;
#[cfg(not(target_family = "wasm"))]
mod native;
#[cfg(target_family = "wasm")]
mod wasm;

pub(crate) use input::{Input, Refused, has_extension};
pub(crate) use modules::ModulePath;
#[cfg(not(target_family = "wasm"))]
pub(crate) use native::{answer, files, free_memory_in_background, tasks};
#[cfg(target_family = "wasm")]
pub(crate) use wasm::{answer, files, tasks};
