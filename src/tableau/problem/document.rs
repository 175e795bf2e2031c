//! A document, whose problems it may share with its earlier versions.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::exercise::ExerciseTerms;
use super::parts::{Header, Problem};
use crate::base::{Diagnostics, Shift, Span, Stop};

/// Everything read from one file. It owns its data, so a worker can check it during later edits.
#[derive(Debug, Default)]
pub(crate) struct Document {
    pub text: String,
    pub problems: Vec<Placed>,
    /// Syntax errors, and warnings about how the text was read.
    pub diagnostics: Diagnostics,
    /// Each `operators` line.
    pub operators: Vec<Span>,
    /// The limit that kept the file from being read.
    pub stopped: Option<Stop>,
}

/// A problem at its place in one version of a document.
///
/// An edit moves all the problems below it, and correcting every span of a long proof takes much
/// longer than a keystroke may. So that is put off until this is first used as a [`Problem`].
#[derive(Debug)]
pub(crate) struct Placed {
    original: Arc<Problem>,
    shift: Shift,
    moved: OnceLock<Box<Problem>>,
    /// `None` if the next version must read it again.
    pub receipt: Option<Receipt>,
}

/// What reading a problem took and gave, besides the problem.
#[derive(Debug)]
pub(crate) struct Receipt {
    /// Its whole lines, with their indentation and comments.
    pub lines: Span,
    pub diagnostics: Diagnostics,
    pub bytes_held: usize,
}

impl Document {
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// Puts a problem that was cut out of a sheet under the `terms` that it had there.
    pub fn set_terms(&mut self, terms: ExerciseTerms) {
        for placed in &mut self.problems {
            Arc::make_mut(&mut placed.original).header.terms = terms;
        }
    }

    /// The number of the last problem that starts at or before `offset`.
    pub fn problem_at(&self, offset: u32) -> Option<usize> {
        self.problems.partition_point(|problem| problem.span().start <= offset).checked_sub(1)
    }
}

impl Placed {
    pub fn new(problem: Problem, receipt: Option<Receipt>) -> Placed {
        let (original, shift) = (Arc::new(problem), Shift::default());
        Placed { original, shift, moved: OnceLock::new(), receipt }
    }

    /// The same problem in a later version, where it stands further on by `shift`.
    pub fn moved(&self, shift: Shift) -> Placed {
        Placed {
            original: self.original.clone(),
            shift: Shift::between(self.original.span, shift.of(self.span())),
            moved: OnceLock::new(),
            receipt: self.receipt.as_ref().map(|receipt| Receipt {
                lines: shift.of(receipt.lines),
                diagnostics: receipt.diagnostics.moved(|span| shift.of(span)),
                bytes_held: receipt.bytes_held,
            }),
        }
    }

    /// The problem at no cost, but with spans that may be those of an earlier version.
    pub fn unplaced(&self) -> &Problem {
        &self.original
    }

    pub fn span(&self) -> Span {
        self.shift.of(self.original.span)
    }

    pub fn header(&self) -> Header {
        let mut header = self.original.header.clone();
        header.shift(&|span| self.shift.apply(span));
        header
    }

    /// From its keyword to the end of its statement and its global premises.
    pub fn stated(&self) -> Span {
        self.shift.of(Span::new(self.original.span.start, self.original.header.end()))
    }
}

impl Deref for Placed {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        if self.shift == Shift::default() {
            return &self.original;
        }
        self.moved.get_or_init(|| {
            let mut problem = Box::new(Problem::clone(&self.original));
            problem.move_to(|span| self.shift.of(span));
            problem
        })
    }
}
