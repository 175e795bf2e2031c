//! The text of an RTF document.

use encoding_rs::{Encoding, WINDOWS_1252};
use rtf_grimoire::tokenizer::{Token, read_token};

use super::indentation;

/// The groups that hold no text of the page.
const UNSEEN: [&str; 11] = [
    "fonttbl",
    "colortbl",
    "stylesheet",
    "info",
    "pict",
    "object",
    "header",
    "footer",
    "footnote",
    "listtable",
    "fldinst",
];
const SYMBOLS: [(&str, &str); 12] = [
    ("par", "\n"),
    ("line", "\n"),
    ("row", "\n"),
    ("page", "\n"),
    ("tab", "\t"),
    ("cell", "  "),
    ("lquote", "‘"),
    ("rquote", "’"),
    ("ldblquote", "“"),
    ("rdblquote", "”"),
    ("bullet", "•"),
    ("endash", "–"),
];

/// What holds within one pair of braces.
#[derive(Clone, Copy, Default)]
struct RtfGroup {
    is_unseen: bool,
    is_struck: bool,
    /// Whether it is the number or the bullet of an item.
    is_marker: bool,
    /// How many characters stand in for each one of Unicode.
    fallbacks: usize,
    left: i32,
    first_line: i32,
}

#[derive(Default)]
struct RtfReader {
    /// In UTF-16, as `\u` counts.
    text: Vec<u16>,
    line: Vec<u16>,
    group: RtfGroup,
    around: Vec<RtfGroup>,
    to_skip: usize,
    code_page: Option<&'static Encoding>,
}

pub(super) fn text(mut rest: &[u8]) -> Result<String, String> {
    let mut reader = RtfReader {
        group: RtfGroup { fallbacks: 1, ..RtfGroup::default() },
        ..RtfReader::default()
    };
    while !rest.is_empty() {
        let token;
        (rest, token) = read_token(rest).map_err(|_| "this RTF document is damaged")?;
        match token {
            Token::StartGroup => reader.around.push(reader.group),
            Token::EndGroup if reader.around.len() <= 1 => break,
            Token::EndGroup => {
                (reader.group, reader.to_skip) = (reader.around.pop().unwrap_or_default(), 0)
            }
            Token::Text(bytes) => reader.bytes(&bytes),
            Token::ControlWord { name, arg } => reader.control(&name, arg),
            Token::ControlSymbol('*') => reader.group.is_unseen = true,
            Token::ControlSymbol('\n' | '\r') => reader.write("\n"),
            Token::ControlSymbol('~') => reader.write(" "),
            Token::ControlSymbol('_') => reader.write("-"),
            Token::ControlSymbol(own @ ('\\' | '{' | '}')) => reader.bytes(&[own as u8]),
            _ => {}
        }
    }
    reader.end_line();
    Ok(String::from_utf16_lossy(&reader.text))
}

impl RtfReader {
    fn control(&mut self, name: &str, argument: Option<i32>) {
        let (group, number) = (&mut self.group, argument.unwrap_or(0));
        match name {
            "'" => self.bytes(&[number as u8]),
            "u" => {
                // A negative number stands for the upper half.
                self.line.extend((!group.is_unseen && !group.is_struck).then_some(number as u16));
                self.to_skip = group.fallbacks;
            }
            "uc" => group.fallbacks = number.clamp(0, 4) as usize,
            "ansicpg" => {
                self.code_page = Encoding::for_label(format!("windows-{number}").as_bytes())
            }
            "strike" | "striked" | "deleted" | "v" => group.is_struck = argument != Some(0),
            "plain" => group.is_struck = false,
            "pard" => (group.left, group.first_line) = (0, 0),
            "li" => group.left = number,
            "fi" => group.first_line = number,
            "listtext" | "pntext" => group.is_marker = true,
            // A formula's text stands in a group that older readers are to skip.
            "moMath" => group.is_unseen = false,
            _ if UNSEEN.contains(&name) => group.is_unseen = true,
            _ => {
                SYMBOLS.iter().filter(|it| it.0 == name).for_each(|(_, symbol)| self.write(symbol))
            }
        }
    }

    fn bytes(&mut self, bytes: &[u8]) {
        let skipped = self.to_skip.min(bytes.len());
        self.to_skip -= skipped;
        let (text, _) =
            self.code_page.unwrap_or(WINDOWS_1252).decode_without_bom_handling(&bytes[skipped..]);
        self.write(&text.replace('\u{a0}', " "));
    }

    fn write(&mut self, text: &str) {
        match text {
            _ if self.group.is_unseen => {}
            "\n" => self.end_line(),
            _ if self.group.is_struck => {}
            _ if self.group.is_marker => {
                // Word's bullet is a dot in the font Symbol, and its second one is an `o`.
                let marker = text.trim().replace(['·', 'o', '§'], "•");
                let is_last = text.ends_with('\t') && !(self.line.is_empty() && marker.is_empty());
                self.line.extend(marker.encode_utf16().chain(is_last.then_some(u16::from(b' '))));
            }
            _ => self.line.extend(text.encode_utf16()),
        }
    }

    /// A paragraph's indentation may be set after its marker.
    fn end_line(&mut self) {
        let margin = indentation(self.group.left.saturating_add(self.group.first_line));
        self.text
            .extend(margin.encode_utf16().chain(self.line.drain(..)).chain([u16::from(b'\n')]));
    }
}
