//! Gives a file new contents, and keeps all else about it.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::output::Trouble;

/// Gives a file new contents, or else leaves it as it was. Its links, owner, permissions and
/// extended attributes are kept.
pub(super) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Trouble> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    write(&target, bytes).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn write(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut successor = sibling(target)?;
    if let Ok(old) = fs::metadata(target) {
        if !old.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if old.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let can_replace = takes_identity(successor.as_file(), target, &old);
        // After the owner, since a change of owner clears the set-user-ID bit.
        successor.as_file().set_permissions(old.permissions())?;
        if !can_replace {
            return overwrite(target, bytes, successor);
        }
    }
    successor.write_all(bytes)?;
    successor.as_file().sync_all()?;
    successor.persist(target).map(drop).map_err(|failure| failure.error)
}

/// A new file beside `target`, which is removed when it is dropped.
fn sibling(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Created the ordinary way, so that a new file gets the ordinary permissions.
    tempfile::Builder::new()
        .prefix(".modalcert-")
        .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))
}

/// Gives `successor` the owner and the attributes of the file at `target`, and says whether it can
/// then take that file's place unnoticed. It cannot if the file has other names too.
#[cfg(unix)]
fn takes_identity(successor: &File, target: &Path, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let is_copied = |name: std::ffi::OsString| match xattr::get(target, &name) {
        Ok(Some(value)) => successor.set_xattr(&name, &value).is_ok(),
        Ok(None) => true,
        Err(_) => false,
    };
    old.nlink() == 1
        && fchown(successor, Some(old.uid()), Some(old.gid())).is_ok()
        // A file system that cannot list attributes has none.
        && xattr::list(target).into_iter().flatten().all(is_copied)
}

/// Elsewhere the standard library can neither count a file's names nor set its owner, so the
/// atomic way is taken.
#[cfg(not(unix))]
fn takes_identity(_successor: &File, _target: &Path, _old: &Metadata) -> bool {
    true
}

/// Writes into the file itself. That is not atomic, so the old contents are saved in `backup`
/// first: they are put back after a failure, and outlive a crash.
fn overwrite(target: &Path, bytes: &[u8], mut backup: NamedTempFile) -> io::Result<()> {
    let old = fs::read(target)?;
    backup.write_all(&old)?;
    backup.as_file().sync_all()?;
    let mut file = File::options().write(true).open(target)?;
    let Err(error) = fill(&mut file, bytes) else { return Ok(()) };
    if fill(&mut file, &old).is_ok() {
        return Err(error);
    }
    let (_, kept) = backup.keep()?;
    Err(io::Error::other(format!("{error}; its old contents are in {}", kept.display())))
}

fn fill(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
