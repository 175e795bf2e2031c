//! What a search is given.

use std::sync::Arc;

use crate::kernel::{FormulaId, Formulas};
use crate::modal::{Axioms, Theorem};
use crate::specification::clauses::Program;
use crate::specification::terms::WrittenTerm;

/// A problem whose evidence is in a user's format.
#[derive(Clone, Copy)]
pub(crate) struct Claimed<'a> {
    pub theorem: &'a Theorem,
    pub axioms: &'a Axioms,
    /// The axioms as they are written, which is how a specification sees them.
    pub written_axioms: (&'a Formulas, &'a [FormulaId]),
    pub evidence: &'a WrittenTerm,
    /// Terms `NAME = PART`.
    pub definitions: &'a [WrittenTerm],
    pub program: &'a Arc<Program>,
    /// The translation to try first.
    pub translation: Translation,
    /// A format whose evidence `within N` allows any derivation with N decisions on a branch.
    pub bounded_search: &'a Arc<Program>,
}

/// Checkers has two translations, and a specification is written for one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Translation {
    /// The paper's: `d+` stands before each compound operand.
    DelaysCompounds,
    /// It stands before each literal too.
    DelaysAll,
}

impl Translation {
    pub(super) fn other(self) -> Translation {
        match self {
            Translation::DelaysCompounds => Translation::DelaysAll,
            Translation::DelaysAll => Translation::DelaysCompounds,
        }
    }
}
