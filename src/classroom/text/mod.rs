//! Takes the text out of whatever a student hands in.
//!
//! Lines and indentation matter in a proof, so they are kept, and so are the numbers and dashes
//! that a word processor has turned into a list. What is struck out is left out.

mod docx;
mod html;
mod rtf;

use super::archive;
use crate::base::{Limits, decode};

/// What one student's archive or Word document may inflate to. In bytes.
const ROOM: u64 = 32 << 20;
/// A word processor's units for one blank of indentation. A tab stop is four.
const TWIPS_PER_BLANK: i32 = 180;
const DEEPEST_INDENTATION: usize = 200;

/// The starts of files that have no text to take, and what they are.
const WITHOUT_TEXT: [(&[u8], &str); 5] = [
    (b"%PDF", "a PDF"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"GIF8", "a picture"),
    (b"\xd0\xcf\x11\xe0", "in Word's old format"),
];

/// Whether a file with this `start` is worth reading on.
pub(super) fn may_have_text(start: &[u8]) -> bool {
    let is_photo_or_film = start.get(4..8) == Some(b"ftyp");
    !is_photo_or_film && !WITHOUT_TEXT.iter().any(|(mark, _)| start.starts_with(mark))
}

/// The path of each text in a file, and that text or why there is none. Only a zip has several.
pub(super) fn texts_in(
    path: &str,
    bytes: Vec<u8>,
    limits: &Limits,
) -> Vec<(String, Result<String, String>)> {
    let room = ROOM.min(limits.max_bytes() as u64);
    if !archive::is_zip(&bytes) || !path.to_lowercase().ends_with(".zip") {
        return vec![(path.to_owned(), text_of(path, bytes, room))];
    }
    match archive::entries(&bytes, room, |_, start| may_have_text(start)) {
        Ok(entries) if !entries.is_empty() => {
            let share = room
                / entries.iter().filter(|(_, bytes)| archive::is_zip(bytes)).count().max(1) as u64;
            let inner = |(name, bytes): (String, _)| {
                (format!("{path}/{name}"), text_of(&name, bytes, share))
            };
            entries.into_iter().map(inner).collect()
        }
        Ok(_) => vec![(path.to_owned(), Err("this archive is empty".to_owned()))],
        Err(why) => vec![(path.to_owned(), Err(format!("this archive {why}")))],
    }
}

fn text_of(path: &str, bytes: Vec<u8>, room: u64) -> Result<String, String> {
    const KINDS: &str = "only plain text, HTML, RTF and .docx are read";
    if let Some((_, kind)) = WITHOUT_TEXT.iter().find(|(mark, _)| bytes.starts_with(mark)) {
        return Err(format!("this file is {kind}, and {KINDS}"));
    }
    if archive::is_zip(&bytes) {
        return docx::text(&bytes, room)?
            .ok_or_else(|| format!("this file is no Word document, and {KINDS}"));
    }
    if bytes.starts_with(b"{\\rtf") {
        return rtf::text(&bytes);
    }
    let (text, path) = (decode(bytes)?.text, path.to_lowercase());
    let start = String::from_iter(text.trim_start().chars().take(20)).to_lowercase();
    let is_html = [".html", ".htm"].iter().any(|it| path.ends_with(it))
        || ["<!doctype html", "<html"].iter().any(|it| start.starts_with(it));
    Ok(if is_html { html::text(&text) } else { text })
}

fn blanks(count: usize) -> String {
    " ".repeat(count.min(DEEPEST_INDENTATION))
}

fn indentation(twips: i32) -> String {
    blanks((twips.saturating_add(TWIPS_PER_BLANK / 2) / TWIPS_PER_BLANK).max(0) as usize)
}
