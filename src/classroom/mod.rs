//! From the files that a class hands in to its marks and its feedback.
//!
//! It takes bytes and gives text, so the command line and the web page share it. No name or size in
//! an archive is trusted, and no entry is written anywhere.

mod archive;
pub(crate) mod csv;
pub(crate) mod feedback;
mod gradebook;
mod marks;
mod students;
#[cfg(test)]
mod tests;
mod text;
#[cfg(target_family = "wasm")]
mod wasm;

pub(crate) use self::gradebook::gradebook;
pub(crate) use self::marks::GradedStudent;
pub(crate) use self::students::{HandedFile, Student, students};
