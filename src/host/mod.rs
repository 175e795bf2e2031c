//! What the command line and the server share, and the engine does without: files and threads.

mod input;

pub(crate) use input::{Input, Refused, has_extension};
