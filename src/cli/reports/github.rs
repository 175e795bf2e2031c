//! The workflow commands by which GitHub Actions shows a message on a line of a file.

use super::CheckedInput;
use crate::base::Severity;
use crate::base::text::printable;
use crate::engine::{Diagnostic, Report};

pub(super) fn report(checked: &CheckedInput) -> String {
    let diagnostics = Report::new(checked.text, checked.result).diagnostics;
    let annotations = diagnostics.iter().map(|diagnostic| annotation(checked.file, diagnostic));
    let verdicts = checked.verdicts();
    annotations.chain(verdicts.lines().map(inert)).collect()
}

pub(super) fn trouble(message: &str) -> String {
    format!("::error::{}\n", data(message))
}

fn annotation(file: &str, diagnostic: &Diagnostic) -> String {
    let Diagnostic { line, column, end_line, end_column, code, .. } = *diagnostic;
    let command = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "notice",
    };
    let file = data(file.trim_start_matches("./")).replace(':', "%3A").replace(',', "%2C");
    // GitHub takes columns only within one line, and counts the last one in.
    let columns = if line == end_line {
        format!(",col={column},endColumn={}", column.max(end_column - 1))
    } else {
        String::new()
    };
    let message = data(&diagnostic.message);
    format!(
        "::{command} file={file},line={line},endLine={end_line}{columns},title={code}::{message}\n"
    )
}

fn data(text: &str) -> String {
    let lines = Vec::from_iter(text.lines().map(|line| printable(line).replace('%', "%25")));
    lines.join("%0A")
}

/// A line for the log. The runner would obey one that starts with `::`, or has `##[` anywhere.
fn inert(line: &str) -> String {
    let guard = if line.trim_start().starts_with("::") { "./" } else { "" };
    format!("{guard}{}\n", line.replace("##[", "## ["))
}
