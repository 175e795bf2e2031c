//! Files on disk.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The regular file with this `file:` URI and this path, if there is one.
pub(crate) fn find(_uri: &str, path: Option<&Path>) -> Option<PathBuf> {
    path.filter(|path| path.is_file()).map(Path::to_owned)
}

/// The path of the file or folder with this `file:` URI and this path, whether or not it exists.
pub(crate) fn locate(_uri: &str, path: Option<&Path>) -> Option<PathBuf> {
    path.map(Path::to_owned)
}

/// The folder that a setting names. A relative one starts at `root`.
pub(crate) fn folder(setting: &str, root: Option<&Path>) -> PathBuf {
    root.unwrap_or(Path::new("")).join(setting)
}

/// `None` if the file has more than `limit` bytes. `-` is standard input.
pub(crate) fn read(path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let (reader, size): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin().lock()), 0)
    } else {
        let file = File::open(path)?;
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
