//! The one place that chooses the language of a text.

use crate::checkers::Checkers;
use crate::checkers::read::is_certificate;
use crate::language::Language;
use crate::resolution::looks_like_output;
use crate::tableau::Tableaux;
use crate::tableau::read::starts_as_document;

/// The extensions that only our files have.
pub(crate) const OWN_EXTENSIONS: &[&str] = &["mcert", "tableau"];
/// The extension that Checkers' certificates share with Go, Fortran, AMPL and others.
pub(crate) const SHARED_EXTENSION: &str = "mod";

/// What a file's name, or the editor, says about its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    Tableau,
    /// The first word decides.
    Other,
}

pub(crate) fn language_of(naming: Naming, text: &str) -> &'static dyn Language {
    if naming == Naming::Tableau || starts_as_document(text) { &Tableaux } else { &Checkers }
}

/// What the commands can be given. A prover's output is in no language: it needs its problem.
pub(crate) enum TextKind {
    Written(&'static dyn Language),
    KspOutput,
}

pub(crate) fn kind_of(naming: Naming, text: &str) -> TextKind {
    // A certificate may quote KSP, and is a certificate all the same.
    if is_foreign_module(text) && looks_like_output(text) {
        return TextKind::KspOutput;
    }
    TextKind::Written(language_of(naming, text))
}

/// Whether the text of a `.mod` file is in none of our languages.
pub(crate) fn is_foreign_module(text: &str) -> bool {
    !starts_as_document(text) && !is_certificate(text)
}
