//! Tableaux, derivations, trees of inferences and Kripke models as SVG, LaTeX and text.
//!
//! Pure: plain data in, a string out. Each format escapes every piece of text itself, so callers
//! pass names and formulas as the user wrote them.

mod columns;
mod compose;
mod format;
pub(crate) mod inferences;
pub(crate) mod latex;
mod layout;
mod margins;
pub(crate) mod model;
mod parts;
mod sequents;
pub(crate) mod svg;
mod table;
mod text;

#[cfg(test)]
mod tests;

pub(crate) use compose::svg_of_proof;
#[cfg(test)]
pub(crate) use compose::{svg_document, text_document};
pub(crate) use format::PictureFormat;
pub(crate) use inferences::{DrawnInference, InferencePicture, InferenceTree};
pub(crate) use parts::{
    Arrangement, DrawnEdge, DrawnKind, DrawnLine, DrawnModel, DrawnTableau, FLAWED_CLOSURE,
    FrameWorld, Picture, Room,
};
