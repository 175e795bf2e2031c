//! What every untrusted layer shares: spans, diagnostics, limits and the handling of raw text.

mod budget;
mod code;
mod diagnostic;
pub(crate) mod disposal;
mod encoding;
mod ids;
mod line_number;
mod span;
pub(crate) mod text;
pub(crate) mod unicode;

pub use budget::Limits;
pub(crate) use budget::{Budget, Cancel, Stop, bytes_of, bytes_of_table};
pub(crate) use code::Code;
pub use code::Severity;
pub(crate) use diagnostic::{Detail, Diagnostic, Diagnostics, Fix};
pub(crate) use encoding::{Decoded, decode};
pub(crate) use ids::indexes_tables;
pub(crate) use line_number::LineNumber;
pub(crate) use span::{Edit, Lines, Shift, Span};
