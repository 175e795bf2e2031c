//! Evidence in a format that a user has specified.

use std::sync::Arc;

use crate::base::Span;
use crate::kernel::{FormulaId, Formulas};
use crate::specification::{Program, Translation, WrittenTerm};

/// The clauses that a file has and accumulates.
#[derive(Debug)]
pub(crate) struct Specification {
    pub program: Arc<Program>,
    /// The one to try first.
    pub translation: Translation,
    /// Whether every module was found, and every clause could be read.
    pub is_sound: bool,
    /// The warnings in other files that may be why a proof fails.
    pub doubts: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Specified {
    pub specification: Arc<Specification>,
    pub evidence: WrittenTerm,
    /// Terms `NAME = PART`.
    pub definitions: Vec<WrittenTerm>,
    /// The axioms with the connectives that they are written with.
    pub written_axioms: (Formulas, Vec<FormulaId>),
    /// Each `_`, and each variable that no definition gives a value.
    pub holes: Vec<Span>,
    /// Where the text of each line of the clause ends.
    pub line_ends: Vec<u32>,
}

impl Specified {
    /// The first line of a part of the evidence. The rest is mostly the steps that follow.
    pub fn first_line(&self, part: Span) -> Span {
        let next = self.line_ends.partition_point(|&end| end <= part.start);
        Span::new(part.start, self.line_ends.get(next).map_or(part.end, |&end| end.min(part.end)))
    }
}
