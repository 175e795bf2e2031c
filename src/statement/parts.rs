//! What goes into a question: the user's setting, and the parts that a dialect has read.

use std::sync::Arc;

use super::letters::Letters;
use super::logics::NamedLogics;
use super::reader::Reader;
use super::source::{Remark, Source};
use super::terms::TermId;
use crate::base::Limits;
use crate::modal::Logics;

/// What the user says beside the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Setting {
    /// They replace those of the file.
    pub logics: Option<NamedLogics>,
    pub frames: Vec<String>,
    pub globals: Vec<String>,
    pub letters: Letters,
    pub asks_satisfiability: bool,
    pub limits: Limits,
    pub include: Option<Include>,
}

/// Reads the file that a source includes by a name, or says why it cannot.
pub(crate) type Include = fn(&Source, &str, &Limits) -> Result<Arc<Source>, String>;

/// The parts of a statement, as far as they have been read.
pub(super) struct Parts {
    pub reader: Reader,
    pub logics: Logics,
    /// Whether the text gives a logic for the modalities that it does not name one for.
    pub names_every_logic: bool,
    pub globals: Vec<TermId>,
    pub premises: Vec<TermId>,
    pub warnings: Vec<Remark>,
}
