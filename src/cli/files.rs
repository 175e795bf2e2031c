//! Finding, reading and rewriting files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::output::{self, Status, Trouble};
use super::snippet;
use crate::base::{Code, Decoded, Detail, Diagnostic, Limits, Span, Stop, decode};
use crate::check::{Language, Verdict, unread};
use crate::checkers::is_certificate;

/// A file to work on; `-` is standard input.
pub(super) struct Input {
    pub path: PathBuf,
    /// The place among the arguments of the folder that it was found in.
    pub folder: Option<usize>,
}

/// A file whose bytes were not taken as text.
pub(super) struct Refused {
    pub verdict: Verdict,
    pub diagnostic: Diagnostic,
}

impl Refused {
    /// Says on standard error why the file was refused.
    pub fn report(self, input: &Input) -> Status {
        output::eprint_styled(&snippet::render(&input.name(), "", &[self.diagnostic]));
        self.verdict.into()
    }
}

impl Input {
    pub fn named(path: &Path) -> Input {
        Input { path: path.to_owned(), folder: None }
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// The language of this file, whose contents are `text`.
    pub fn language(&self, text: &str) -> Language {
        Language::of(Some(&self.path), text)
    }

    pub fn is_stdin(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Reads and decodes the file. One past the size limit is not read to its end.
    pub fn read(&self, limits: &Limits) -> Result<Result<Decoded, Refused>, Trouble> {
        let bytes = self
            .bytes(limits.max_bytes() as u64)
            .map_err(|error| format!("cannot read {}: {error}", self.name()))?;
        Ok(match bytes {
            Some(bytes) => decode(bytes).map_err(|why| Refused {
                verdict: Verdict::Malformed,
                diagnostic: Detail::new(why).at(Code::NotText, Span::empty(0)),
            }),
            None => {
                Err(Refused { verdict: Verdict::Unknown, diagnostic: unread(Stop::Size, limits) })
            }
        })
    }

    fn bytes(&self, limit: u64) -> io::Result<Option<Vec<u8>>> {
        let (reader, size): (Box<dyn Read>, u64) = if self.is_stdin() {
            (Box::new(io::stdin().lock()), 0)
        } else {
            let file = File::open(&self.path)?;
            let size = file.metadata()?.len();
            (Box::new(file), size)
        };
        if size > limit {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize + 1)?;
        reader.take(limit + 1).read_to_end(&mut bytes)?;
        Ok((bytes.len() as u64 <= limit).then_some(bytes))
    }

    /// Whether this is a `.mod` file of some other language that a folder happened to hold.
    pub fn is_foreign(&self, contents: &Result<Decoded, Refused>) -> bool {
        self.folder.is_some()
            && has_extension(&self.path, Language::SHARED_EXTENSION)
            && contents.as_ref().map_or_else(
                |refused| refused.verdict == Verdict::Malformed,
                |decoded| !is_certificate(&decoded.text),
            )
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn has_our_extension(path: &Path) -> bool {
    has_extension(path, Language::SHARED_EXTENSION)
        || Language::OWN_EXTENSIONS.iter().any(|extension| has_extension(path, extension))
}

/// The named files, with each folder replaced by the files of our languages in name order.
/// Hidden files and folders are passed over.
pub(super) fn discover(paths: &[PathBuf]) -> Vec<Result<Input, Trouble>> {
    let mut inputs = Vec::new();
    for (place, path) in paths.iter().enumerate() {
        if path == Path::new("-") || !path.is_dir() {
            inputs.push(Ok(Input::named(path)));
            continue;
        }
        let is_visible = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_visible) {
            match entry.map(DirEntry::into_path) {
                Ok(path) if has_our_extension(&path) && path.is_file() => {
                    inputs.push(Ok(Input { path, folder: Some(place) }));
                }
                Ok(_) => {}
                Err(error) => inputs.push(Err(format!("cannot read a folder: {error}"))),
            }
        }
    }
    inputs
}

/// A complaint for each folder among `paths` that none of `used` was found in.
pub(super) fn barren_folders(paths: &[PathBuf], used: &[&Input]) -> Vec<Trouble> {
    let is_barren = |&(place, path): &(usize, &PathBuf)| {
        path != Path::new("-")
            && path.is_dir()
            && used.iter().all(|input| input.folder != Some(place))
    };
    paths
        .iter()
        .enumerate()
        .filter(is_barren)
        .map(|(_, path)| format!("there is no certificate in {}", path.display()))
        .collect()
}

/// Gives a file new contents, or else leaves it as it was. A link stays a link, and the
/// permissions are kept.
pub(super) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Trouble> {
    let write = || {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let permissions = fs::metadata(&target).map(|metadata| metadata.permissions()).ok();
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        // Created the ordinary way, so that a new file gets the ordinary permissions.
        let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        permissions.map(|permissions| file.as_file().set_permissions(permissions)).transpose()?;
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error: io::Error| format!("cannot write {}: {error}", path.display()))
}
