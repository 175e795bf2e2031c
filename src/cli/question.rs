//! The statement that `prove` and `check --proves` are given: its file, its instance, its messages.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::output::{Halt, Status, Trouble};
use super::{output, snippet};
use crate::base::text::{abbreviated, listed, printable};
use crate::base::{Decoded, Limits};
use crate::host::Input;
use crate::statement;
use crate::statement::{FileInstance, Remark, Source};

pub(super) fn read_file(path: &Path, limits: &Limits) -> Result<Arc<Source>, Halt> {
    let input = Input::named(path);
    match input.read(limits)? {
        Ok(decoded) => Ok(source(&input, decoded)),
        // Status 1 is a verdict, so a file that is not text is trouble.
        Err(refused) => match refused.report(&input) {
            Status::Unknown => Err(Status::Unknown.into()),
            _ => Err(Status::Trouble.into()),
        },
    }
}

fn source(input: &Input, decoded: Decoded) -> Arc<Source> {
    Arc::new(Source {
        name: input.name(),
        path: Some(input.path.clone()),
        is_encoding_guessed: decoded.is_guessed(),
        text: decoded.text,
    })
}

/// Finds a file as TPTP says: beside the one that includes it, or else under `$TPTP`.
pub(super) fn include(from: &Source, name: &str, limits: &Limits) -> Result<Arc<Source>, String> {
    let beside = from.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    let folders = [Some(Path::new(".").join(beside)), std::env::var_os("TPTP").map(PathBuf::from)];
    let mut paths = folders.into_iter().flatten().map(|folder| folder.join(name));
    let path = paths.find(|path| path.is_file()).ok_or(
        "there is no such file beside this one, or in the folder that the variable `TPTP` names",
    )?;
    let input = Input::named(&path);
    let decoded = input.read(limits)?.map_err(|refused| refused.diagnostic.message)?;
    Ok(source(&input, decoded))
}

/// The formulas of `source`, or else the status after showing the error.
pub(super) fn instances(source: &Arc<Source>) -> Result<Vec<FileInstance>, Status> {
    statement::instances(&source.text).map_err(|error| report(source.remark(*error)))
}

/// The instance with this label. Where the labels are names, a number counts from 1.
pub(super) fn find<'a>(
    all: &'a [FileInstance],
    label: &str,
    source: &Source,
) -> Result<&'a FileInstance, Trouble> {
    let number = label.parse::<usize>().ok();
    let is_numbered = all.iter().any(|one| one.label.parse::<usize>().is_ok());
    let wanted = number.map_or_else(|| label.to_owned(), |number| number.to_string());
    let mut labelled = all.iter().filter(|one| one.label == wanted);
    let counted = number.filter(|_| !is_numbered).and_then(|n| all.get(n.checked_sub(1)?));
    let (name, label) = (&source.name, abbreviated(label, 40));
    match (labelled.next().or(counted), labelled.next()) {
        (Some(instance), None) => Ok(instance),
        (Some(_), Some(_)) => Err(format!("{name} has more than one instance {label}")),
        (None, _) => {
            let labels = listed(all, 30, |one| one.label.clone());
            Err(format!("{name} has no instance {label}; it has {labels}"))
        }
    }
}

/// Shows an error.
pub(super) fn report(mut error: Remark) -> Status {
    if error.source.is_encoding_guessed {
        error.diagnostic.message += "\nthis file is not valid UTF-8, so it was read as \
                                     Windows-1252; if its symbols look wrong, save it as UTF-8";
    }
    show(&[error]);
    Status::Trouble
}

pub(super) fn show(remarks: &[Remark]) {
    for group in remarks.chunk_by(|a, b| Arc::ptr_eq(&a.source, &b.source)) {
        let diagnostics: Vec<_> = group.iter().map(|remark| remark.diagnostic.clone()).collect();
        let Source { name, text, .. } = &*group[0].source;
        output::eprint_styled(&snippet::render(name, text, &diagnostics));
    }
}

pub(super) fn note(text: &str) {
    output::eprint_styled(&format!("\x1b[1mnote\x1b[0m: {}\n", printable(text)));
}

/// A formula may start with `-`, so a mistyped option would otherwise pass for one.
pub(super) fn formula(text: &str) -> Result<String, String> {
    let is_option = text.strip_prefix("--").is_some_and(|name| {
        name.len() > 2 && name.chars().all(|c| c.is_ascii_alphabetic() || c == '-')
    });
    if is_option { Err("there is no such option".to_owned()) } else { Ok(text.to_owned()) }
}
