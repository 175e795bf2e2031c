//! A certified file with another kind of evidence.

mod export;
mod translate;

use std::any::Any;

pub(crate) use self::export::{ExportFormat, export};
use self::translate::{from_document, to_document};
use super::answer::{EvidenceKind, GaveUp};
use crate::base::{Cancel, Limits};
use crate::checkers;
use crate::checkers::ide::rewrite::convert_file;
use crate::checkers::write::Evidence;
use crate::language::{CheckedFile, Options};
use crate::tableau;

/// The text of `file` with the evidence `to`. Nothing has checked that text yet.
pub(crate) fn convert(
    file: &dyn CheckedFile,
    to: EvidenceKind,
    limits: Limits,
) -> Result<String, GaveUp> {
    let file: &dyn Any = file;
    if let Some(document) = file.downcast_ref::<tableau::check::CheckedText>() {
        return from_document(document, to, limits);
    }
    let certificate = file
        .downcast_ref::<checkers::check::CheckedText>()
        .ok_or(GaveUp::Bug("its language has no converter"))?;
    let is_built_in = certificate.certificate.specification.is_none();
    match to {
        EvidenceKind::Detailed if is_built_in => {
            Ok(convert_file(certificate, Evidence::Detailed, limits)?)
        }
        EvidenceKind::Essential if is_built_in => {
            Ok(convert_file(certificate, Evidence::Essential, limits)?)
        }
        EvidenceKind::Tableau => to_document(certificate, limits),
        _ => {
            let text = to_document(certificate, limits)?;
            let options = Options { limits, ..Options::default() };
            let document = tableau::check::CheckedText::new(text, &options, &Cancel::default());
            from_document(&document, to, limits)
        }
    }
}
