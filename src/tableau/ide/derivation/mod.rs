//! The editor features of derivations, a file for each.

pub(super) mod completion;
pub(super) mod goal;
pub(super) mod hover;
pub(super) mod moves;
pub(super) mod reasons;
pub(super) mod renumber;
pub(super) mod typing;

use super::locate::Context;
use crate::tableau::check::derivation::{DerivationWords, Traced};
use crate::tableau::problem::derivation::Derivation;

/// The derivation that a feature is asked about.
#[derive(Clone, Copy)]
pub(super) struct InDerivation<'a> {
    pub context: &'a Context<'a>,
    pub derivation: &'a Derivation,
}

impl<'a> InDerivation<'a> {
    pub fn of(context: &'a Context<'a>) -> Option<InDerivation<'a>> {
        let derivation = context.problem.derivation().filter(|_| context.problem.has_statement)?;
        Some(InDerivation { context, derivation })
    }

    /// In the author's notation, for edits.
    pub fn words(self) -> DerivationWords<'a> {
        DerivationWords::new(&self.context.voice, self.derivation)
    }

    /// For what is only shown.
    pub fn symbols(self) -> DerivationWords<'a> {
        DerivationWords::in_symbols(&self.context.voice, self.derivation)
    }

    pub fn traced(self) -> &'a Traced {
        self.context.snapshot.traced(self.context.number)
    }

    /// The last line that starts on the cursor's line of text, or above it.
    pub fn line_near(self, offset: u32) -> Option<usize> {
        self.derivation.line_at(self.context.voice.end_of_line(offset))
    }

    /// The same, if the cursor is on it.
    pub fn line_on(self, offset: u32) -> Option<usize> {
        let start = self.context.voice.line_start(offset);
        self.line_near(offset).filter(|&at| self.derivation.lines[at].span.end >= start)
    }
}
