//! From the bytes of a file, however it was saved, to text and back.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::unicode::is_invisible;

pub(crate) struct Decoded {
    /// The text, without a byte-order mark.
    pub text: String,
    /// UTF-8 or UTF-16.
    encoding: &'static Encoding,
    marked: bool,
    /// The bytes that were not UTF-8, each with the offset in `text` of its Windows-1252 character.
    stray_bytes: Vec<(u32, u8)>,
}

/// Reads UTF-8, or UTF-16 with or without a byte-order mark. A byte that is not UTF-8 is read as
/// Windows-1252 by itself, so one such byte in a comment does not change the names around it.
///
/// # Errors
///
/// Says why the bytes are not text.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<Decoded, String> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("this file is UTF-32; save it as UTF-8".to_owned());
    }
    let mark = Encoding::for_bom(&bytes);
    let encoding = match (mark, &bytes[..]) {
        (Some((encoding, _)), _) => encoding,
        // A certificate starts with ASCII, so the zero half of each unit gives UTF-16 away.
        (None, [1..=127, 0, 1..=127, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, 0, 1..=127, ..]) => UTF_16BE,
        (None, _) => UTF_8,
    };
    bytes.drain(..mark.map_or(0, |(_, length)| length));
    let (text, stray_bytes) = if encoding == UTF_8 {
        refuse_binary(&bytes)?;
        match String::from_utf8(bytes) {
            Ok(text) => (text, Vec::new()),
            Err(error) => decode_mixed(error.as_bytes()),
        }
    } else {
        let text = encoding
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .ok_or("this file starts as UTF-16 but is not valid UTF-16; save it as UTF-8")?;
        refuse_binary(text.as_bytes())?;
        (text.into_owned(), Vec::new())
    };
    Ok(Decoded { text, encoding, marked: mark.is_some(), stray_bytes })
}

fn refuse_binary(bytes: &[u8]) -> Result<(), String> {
    let Some(nul) = memchr::memchr(0, bytes) else { return Ok(()) };
    let line = memchr::memchr_iter(b'\n', &bytes[..nul]).count() + 1;
    Err(format!("this is a binary file, not text: it has a NUL character in line {line}"))
}

fn decode_mixed(bytes: &[u8]) -> (String, Vec<(u32, u8)>) {
    let every_byte: Vec<u8> = (0..=u8::MAX).collect();
    let legacy: Vec<char> =
        WINDOWS_1252.decode_without_bom_handling(&every_byte).0.chars().collect();
    let (mut text, mut stray_bytes) = (String::with_capacity(bytes.len()), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            stray_bytes.push((text.len() as u32, byte));
            text.push(legacy[usize::from(byte)]);
        }
    }
    (text, stray_bytes)
}

impl Decoded {
    /// Whether some bytes were not Unicode, so that Windows-1252 is only a guess.
    pub fn is_guessed(&self) -> bool {
        !self.stray_bytes.is_empty()
    }

    /// The bytes of `respaced`, which is this text with other white space, saved as this file was.
    /// `None` if it differs by more than that and could not be saved faithfully.
    pub fn encode(&self, respaced: &str) -> Option<Vec<u8>> {
        let units = || self.marked.then_some(0xfeff).into_iter().chain(respaced.encode_utf16());
        if self.encoding == UTF_16LE {
            return Some(units().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Some(units().flat_map(u16::to_be_bytes).collect());
        }
        let mut bytes = if self.marked { b"\xef\xbb\xbf".to_vec() } else { Vec::new() };
        if self.stray_bytes.is_empty() {
            bytes.extend(respaced.as_bytes());
            return Some(bytes);
        }
        self.encode_mixed(respaced, &mut bytes)?;
        // Stray bytes that became neighbours could read as one UTF-8 character.
        decode(bytes.clone()).is_ok_and(|again| again.text == respaced).then_some(bytes)
    }

    /// Gives each character the bytes that it had, by walking both texts side by side.
    fn encode_mixed(&self, respaced: &str, bytes: &mut Vec<u8>) -> Option<()> {
        let may_vanish = |c: char| c.is_whitespace() || c.is_control() || is_invisible(c);
        let mut original = self.text.char_indices();
        for c in respaced.chars() {
            if c.is_ascii_whitespace() {
                bytes.push(c as u8);
                continue;
            }
            let (offset, was) = original.find(|&(_, was)| was == c || !may_vanish(was))?;
            if was != c {
                return None;
            }
            match self.stray_bytes.binary_search_by_key(&(offset as u32), |&(at, _)| at) {
                Ok(found) => bytes.push(self.stray_bytes[found].1),
                Err(_) => bytes.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_text_and_its_own_bytes_back() {
        let files: [&[u8]; 7] = [
            "% é\n".as_bytes(),
            "\u{feff}% é\n".as_bytes(),
            b"% \xe9\n",
            b"\xff\xfe%\0 \0\xe9\0\n\0",
            b"\xfe\xff\0%\0 \0\xe9\0\n",
            b"%\0 \0\xe9\0\n\0",
            b"\0%\0 \0\xe9\0\n",
        ];
        for bytes in files {
            let decoded = decode(bytes.to_vec()).unwrap();
            assert_eq!(decoded.text, "% é\n");
            assert_eq!(decoded.encode(&decoded.text).unwrap(), bytes);
        }
    }

    #[test]
    fn in_a_mixed_file_each_character_keeps_its_own_bytes() {
        let decoded = decode(b"\xc3\xa9\xa0\xe9  %\xc2\xa0\xc3\xa0".to_vec()).unwrap();
        assert_eq!(decoded.text, "é\u{a0}é  %\u{a0}à");
        assert_eq!(decoded.encode("é\né %\u{a0}à").unwrap(), b"\xc3\xa9\n\xe9 %\xc2\xa0\xc3\xa0");
        assert_eq!(decoded.encode("é e"), None);
        assert_eq!(decode(b"\xc3 \xa9".to_vec()).unwrap().encode("Ã©"), None);
    }

    #[test]
    fn what_is_not_text_is_named() {
        let error = |bytes: &[u8]| decode(bytes.to_vec()).err().unwrap();
        assert!(error(b"\x7fELF\x02\0\0\0").contains("binary"));
        assert!(error(b"a\nb\n\0").ends_with("line 3"));
        assert!(error(b"\xff\xfe\0\0a\0\0\0").contains("UTF-32"));
        assert!(error(b"\xff\xfea\0\0\xd8").contains("UTF-16"));
    }
}
