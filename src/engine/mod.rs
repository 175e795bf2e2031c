//! The one engine behind the library, the command line and the server. It chooses a language, and
//! checks a text, answers a question or converts a proof.
//!
//! It takes text and gives text or plain data. It opens no file and starts no thread.

pub(crate) mod answer;
pub(crate) mod convert;
pub(crate) mod derivation;
pub(crate) mod editor;
mod languages;
mod refutation;
mod report;
pub(crate) mod sheet;

pub(crate) use crate::checkers::read::mentions_problem;
pub(crate) use crate::tableau::check::{Grade, GradedExercise, Sheet};
pub(crate) use crate::tableau::draw::exercise::of_answer as picture_of_answer;
pub(crate) use crate::tableau::problem::Score;
pub(crate) use languages::{
    Naming, OWN_EXTENSIONS, SHARED_EXTENSION, TextKind, is_foreign_module, kind_of, language_of,
};
pub(crate) use refutation::{CheckedRefutation, refuse_refutation};
pub use report::{Diagnostic, Problem, Report, check};
