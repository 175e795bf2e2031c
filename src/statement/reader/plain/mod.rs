//! What makes a statement plain, and the warnings for all other text.
//!
//! A plain statement can be taken in only one way. Text that is not plain keeps its reading, so
//! that old documents still open, and gets a warning that says what to write instead.
//!
//! - [`SeenSymbols`]: one spelling for each connective, and no comment inside.
//! - [`Arrows`]: brackets wherever the readers of a notation disagree on how arrows group.
//! - [`names`]: ordinary names for atoms and modalities.
//! - [`logics`]: ordinary names for logics, each for a modality that occurs.
//! - [`premises`]: no premise that is meant as a logic, a model or a world.
//! - [`separators`]: no `|` or `,` that a book means otherwise.
//!
//! The transcript has its own warnings, for LaTeX's delimiters and fonts.

mod arrows;
pub(in crate::statement) mod logics;
pub(in crate::statement) mod names;
mod premises;
pub(in crate::statement) mod runs;
mod separators;
mod symbols;
#[cfg(test)]
mod tests;
pub(in crate::statement) mod usual_letters;

pub(in crate::statement) use self::arrows::Arrows;
pub(in crate::statement) use self::symbols::SeenSymbols;
use super::Reader;
use crate::base::{Code, Detail, Diagnostics, Span};

impl Reader {
    /// Warns that the text at `span` is not plain.
    pub fn doubt(&mut self, span: Span, detail: impl Into<Detail>) {
        if self.warnings.len() < Diagnostics::CAP {
            self.warnings.push(detail.into().at(Code::DoubtfulReading, span));
        }
    }
}
