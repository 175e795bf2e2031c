//! Reads a zip into memory.

use std::io::{Cursor, Read};

use zip::ZipArchive;

const MOST_ENTRIES: usize = 20_000;
/// Enough of an entry to tell what kind of file it is.
const START: u64 = 1024;

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// The path and the bytes of each file. One that is not `wanted`, given its path and its start, keeps
/// only that start. All together may inflate to `room` bytes.
///
/// # Errors
///
/// The rest of a sentence that starts with the archive's name.
pub(super) fn entries(
    bytes: &[u8],
    mut room: u64,
    wanted: impl Fn(&str, &[u8]) -> bool,
) -> Result<Vec<(String, Vec<u8>)>, String> {
    let damaged = |why: &dyn std::fmt::Display| format!("is damaged, or locked ({why})");
    let too_large = format!("inflates to more than {} MiB", room >> 20);
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|why| damaged(&why))?;
    if archive.len() > MOST_ENTRIES {
        return Err(format!("has more than {MOST_ENTRIES} files"));
    }
    let mut found = Vec::new();
    for number in 0..archive.len() {
        let mut entry = archive.by_index(number).map_err(|why| damaged(&why))?;
        // Many programs write UTF-8 and do not say so.
        let path = String::from_utf8(entry.name_raw().to_vec());
        let path = path
            .unwrap_or_else(|raw| raw.as_bytes().iter().map(|&byte| char::from(byte)).collect());
        let path = path.replace('\\', "/");
        if path.ends_with('/') || is_clutter(&path) {
            continue;
        }
        let (mut contents, stated_size) = (Vec::new(), entry.size());
        entry.by_ref().take(START).read_to_end(&mut contents).map_err(|why| damaged(&why))?;
        if wanted(&path, &contents) {
            if stated_size > room {
                return Err(too_large);
            }
            entry.take(room + 1).read_to_end(&mut contents).map_err(|why| damaged(&why))?;
        }
        room = room.checked_sub(contents.len() as u64).ok_or_else(|| too_large.clone())?;
        found.push((path, contents));
    }
    found.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(found)
}

/// What an operating system or a word processor leaves in a folder.
fn is_clutter(path: &str) -> bool {
    path.split('/').any(|part| {
        let is_hidden = part.starts_with('.') && !matches!(part, "." | "..");
        is_hidden
            || part.starts_with("~$")
            || matches!(part, "__MACOSX" | "Thumbs.db" | "desktop.ini")
    })
}
