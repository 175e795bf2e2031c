//! Telling the kinds of formula file apart, and finding the formulas in each.

pub(super) mod ksp;
mod leantap;
mod lwb;
mod scan;
mod symbols;
#[cfg(test)]
mod tests;
pub(super) mod tptp;

pub(crate) use self::lwb::logic_in_title;
use crate::base::{Code, Detail, Diagnostic, Diagnostics, Span, unicode};
use crate::modal::Logic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// One formula and nothing else.
    Plain,
    /// `1: formula`, `2: formula`, … between `begin` and `end`.
    Lwb,
    /// A formula between `begin` and `end`.
    InToHyLo,
    /// Prolog facts `fml(name, limit, formula, logic).`
    ModLeanTap,
    /// Lists from `sos(formulas).` to `end_of_list.`
    Ksp,
    /// Annotated formulas such as `tff(…).`, or QMLTP's `qmf(…).`
    Tptp,
}

impl Dialect {
    /// Whether the question is if a formula can be true, so that its negation is to be proved.
    pub fn asks_satisfiability(self) -> bool {
        matches!(self, Dialect::InToHyLo | Dialect::ModLeanTap | Dialect::Ksp)
    }

    /// Whether a file can hold several formulas.
    pub fn is_list(self) -> bool {
        matches!(self, Dialect::Lwb | Dialect::ModLeanTap)
    }
}

/// One formula of a file.
#[derive(Clone, Debug)]
pub(crate) struct FileInstance {
    /// Its number or name in the file.
    pub label: String,
    pub span: Span,
    pub dialect: Dialect,
    /// The logic that the file states for it.
    pub logic: Option<Logic>,
    /// Those about the file as a whole go with its first instance.
    pub warnings: Vec<Diagnostic>,
}

impl FileInstance {
    /// All of `text`, as one formula.
    pub fn whole(text: &str) -> FileInstance {
        let instance = FileInstance::new("1", Span::from(0..text.len()), Dialect::Plain);
        FileInstance { warnings: control_characters(text), ..instance }
    }

    fn new(label: &str, span: Span, dialect: Dialect) -> FileInstance {
        FileInstance { label: label.to_owned(), span, dialect, logic: None, warnings: Vec::new() }
    }
}

/// The formulas of `text`, which are at least one. They are found here, and not yet parsed.
pub(crate) fn instances(text: &str) -> Result<Vec<FileInstance>, Box<Diagnostic>> {
    let whole = |dialect| FileInstance { dialect, ..FileInstance::whole(text) };
    if ksp::is_ksp(text) {
        return Ok(vec![whole(Dialect::Ksp)]);
    } else if tptp::is_tptp(text) {
        return Ok(vec![whole(Dialect::Tptp)]);
    }
    for list in [lwb::numbered, leantap::facts, lwb::intohylo] {
        let mut warnings = Vec::new();
        let mut found = list(text, &mut warnings)?;
        if let Some(first) = found.first_mut() {
            first.warnings = [warnings, control_characters(text)].concat();
            return Ok(found);
        }
    }
    Ok(vec![FileInstance::whole(text)])
}

fn control_characters(text: &str) -> Vec<Diagnostic> {
    let mut warnings = Diagnostics::default();
    // Old editors end a file with Ctrl-Z.
    unicode::warn_of_controls(text.strip_suffix('\u{1a}').unwrap_or(text), &mut warnings);
    unicode::warn_of_lone_returns(text, &mut warnings);
    warnings.finish()
}

/// Warns that the text at `span` is no part of any instance.
fn skipped(span: Span, why: &str, warnings: &mut Vec<Diagnostic>) {
    if warnings.len() < Diagnostics::CAP {
        warnings
            .push(Detail::new(format!("{why}, so it is skipped")).at(Code::DoubtfulReading, span));
    }
}
