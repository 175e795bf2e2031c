//! Finds the files in folders, and keeps count of what it passes over.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::output::Trouble;
use crate::engine::{OWN_EXTENSIONS, SHARED_EXTENSION};
use crate::host::{Input, has_extension};

/// The files that the arguments name.
#[derive(Default)]
pub(super) struct FoundFiles {
    pub inputs: Vec<Result<Input, Trouble>>,
    pub skipped: Skipped,
}

/// What a folder holds that might be, or hold, a certificate, and that gets no verdict.
#[derive(Clone, Copy, Default)]
pub(super) struct Skipped {
    /// `.mod` files of some other language.
    pub foreign: usize,
    hidden: usize,
    /// Links to folders, which could lead in a circle.
    linked: usize,
    /// Pipes and devices, which could keep a reader waiting.
    special: usize,
}

/// The named files, with each folder replaced by the files of our languages in name order.
pub(super) fn discover(paths: &[PathBuf]) -> FoundFiles {
    discover_all(paths, has_our_extension)
}

/// The same with all files that are `wanted`.
pub(super) fn discover_all(paths: &[PathBuf], wanted: fn(&Path) -> bool) -> FoundFiles {
    let mut found = FoundFiles::default();
    for (argument, path) in paths.iter().enumerate() {
        if is_folder(path) {
            found.add_folder(path, argument, wanted);
        } else {
            found.inputs.push(Ok(Input::named(path)));
        }
    }
    found
}

/// A complaint for each folder among `paths` that none of `used` was found in.
pub(super) fn barren(paths: &[PathBuf], used: &[&Input]) -> Vec<Trouble> {
    let is_barren = |&(argument, path): &(usize, &PathBuf)| {
        is_folder(path) && used.iter().all(|input| input.folder != Some(argument))
    };
    let folders = paths.iter().enumerate().filter(is_barren);
    folders.map(|(_, path)| format!("there is no certificate in {}", path.display())).collect()
}

impl FoundFiles {
    fn add_folder(&mut self, folder: &Path, argument: usize, wanted: fn(&Path) -> bool) {
        let mut entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {
                    if is_hidden(&entry) {
                        self.skipped.hidden += 1;
                        entries.skip_current_dir();
                    }
                }
                Ok(entry) => self.add_file(entry, argument, wanted),
                Err(error) => self.inputs.push(Err(format!("cannot read a folder: {error}"))),
            }
        }
    }

    fn add_file(&mut self, entry: DirEntry, argument: usize, wanted: fn(&Path) -> bool) {
        let path = entry.path();
        if entry.path_is_symlink() && path.is_dir() {
            self.skipped.linked += 1;
            return;
        }
        if !wanted(path) {
            return;
        }
        if is_hidden(&entry) {
            self.skipped.hidden += 1;
        } else if path.exists() && !path.is_file() {
            self.skipped.special += 1;
        } else {
            // A broken link is an input too: reading it says what is wrong.
            self.inputs.push(Ok(Input { path: entry.into_path(), folder: Some(argument) }));
        }
    }
}

impl Skipped {
    /// `3 skipped (2 with no problem, 1 hidden)`, unless nothing was.
    pub fn describe(self) -> Option<String> {
        let kinds = [
            (self.foreign, "with no problem"),
            (self.hidden, "hidden"),
            (self.linked, "linked to a folder"),
            (self.special, "not a regular file"),
        ];
        let total: usize = kinds.iter().map(|(count, _)| count).sum();
        let present = kinds.iter().filter(|(count, _)| *count > 0);
        let reasons: Vec<String> = present.map(|(count, why)| format!("{count} {why}")).collect();
        (total > 0).then(|| format!("{total} skipped ({})", reasons.join(", ")))
    }
}

fn is_folder(path: &Path) -> bool {
    path != Path::new("-") && path.is_dir()
}

fn is_hidden(entry: &DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().starts_with(b".")
}

fn has_our_extension(path: &Path) -> bool {
    has_extension(path, SHARED_EXTENSION)
        || OWN_EXTENSIONS.iter().any(|extension| has_extension(path, extension))
}
