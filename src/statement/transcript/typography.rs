//! What word processors, PDFs and phones make of the characters that were typed.

use unicode_normalization::UnicodeNormalization;

use super::printed::Printed;
use crate::base::text::is_bidirectional;
use crate::base::unicode::is_invisible;
use crate::statement::latex::Font;
use crate::statement::lexer::is_name_part;

const DASHES: [char; 6] = ['‐', '‑', '‒', '–', '—', '−'];

/// Arrows that autocorrection has changed in part, and those of other fonts.
const ARROWS: [(&str, &str); 5] = [
    ("↔", "<→ ←> ←→ ⬌ ⭤"),
    ("⇔", "<⇒ ⇐> ⇐⇒ ≤> ⬄"),
    ("→", "-→ 🡪 🡒 ⭢ ⇾ ➝ ➞ ➙ ⮕"),
    ("⇒", "=⇒ 🡺 ⇨"),
    ("→", "➔ ➜ ➡"),
];

/// A quick test that passes over text of ASCII and the usual logical symbols. It has no branches
/// within a block, so that the compiler can test many bytes at once.
pub(crate) fn may_be_typeset(text: &str) -> bool {
    const BLOCK: usize = 256;
    let is_suspect = |byte: u8, next: u8| {
        let is_tex = (byte == b'\\') | (byte == b'$') | (byte == b'{');
        // Of U+2000 to U+2FFF, the logical symbols lie between U+2140 and U+26FF.
        let is_symbol = (0x85..=0x9b).contains(&next);
        let is_accent = (byte == 0xc2) & ((next == 0xad) | (next == 0xb4));
        let is_rare = (0xca..=0xcd).contains(&byte) | (byte == 0xd8) | (byte >= 0xe1);
        // `←` and the last bytes of `→`, `⇒`, `⇐`, `−` and `≤`, beside a part of an ASCII arrow.
        let is_after = (byte >= 0x80) & ((next == b'>') | ((byte == 0x90) & (next == 0xe2)));
        let is_before = ((byte == b'<') | (byte == b'-') | (byte == b'=')) & (next == 0xe2);
        let is_other_arrow = (byte == 0x87) & ((next == 0xa8) | (next == 0xbe));
        let is_arrow = is_after | is_before | is_other_arrow;
        is_tex | is_accent | is_arrow | (is_rare & !((byte == 0xe2) & is_symbol))
    };
    let bytes = text.as_bytes();
    let Some(&last) = bytes.last() else { return false };
    let mut blocks = bytes.chunks(BLOCK).zip(bytes[1..].chunks(BLOCK));
    is_suspect(last, 0)
        || blocks.any(|(block, followers)| {
            let pairs = block.iter().zip(followers);
            pairs.fold(false, |found, (&byte, &next)| found | is_suspect(byte, next))
        })
}

/// Whether `c` can stand before the text of a line: it is blank, or has no shape.
pub(crate) fn is_margin(c: char) -> bool {
    c.is_whitespace() || (is_invisible(c) && !is_bidirectional(c))
}

/// Whether `c` is invisible, but takes the room of a space.
pub(super) fn is_filler(c: char) -> bool {
    matches!(c, '\u{2800}' | '\u{3164}' | '\u{ffa0}' | '\u{115f}' | '\u{1160}')
}

/// What was typed for the start of `rest`, if that is something else. `before` is the transcript.
pub(super) fn typed(before: &str, rest: &str) -> Option<Printed> {
    let first = rest.chars().next()?;
    let after = &rest[first.len_utf8()..];
    if first.is_ascii() && after.as_bytes().first().is_none_or(u8::is_ascii) {
        return None;
    }
    let follows_name = before.ends_with(is_name_part);
    let as_text = |text: &str| Some(Printed::new(text, first.len_utf8()));
    match first {
        '¬' | '□' | '◇' | '∧' | '∨' | '→' | '↔' | '(' | ' ' => None,
        '’' | 'ʼ' | '´' if follows_name => as_text("'"),
        '“' | '”' | '％' | '＃' | '＂' | '＼' | '＄' => None,
        _ if DASHES.contains(&first) => {
            let is_arrow = after.trim_start_matches('-').starts_with('>');
            // A minus sign after a bar may be "or not", which gets a warning.
            let is_turnstile = before.ends_with('|') && first != '−';
            as_text("-").filter(|_| is_arrow || is_turnstile)
        }
        // Within a name, it is an error: it may or may not be meant to cut the name in two.
        _ if is_invisible(first) => {
            let is_inside = follows_name && after.starts_with(is_name_part);
            as_text("").filter(|_| !is_inside && !is_filler(first) && !is_bidirectional(first))
        }
        _ => arrow(rest).or_else(|| styled(first)),
    }
}

fn arrow(rest: &str) -> Option<Printed> {
    ARROWS.iter().find_map(|&(meant, all)| {
        let written = all.split(' ').find(|written| rest.starts_with(written))?;
        Some(Printed::new(meant, written.len()))
    })
}

/// A mathematical letter, a ligature or a full-width character, as the ordinary one.
fn styled(c: char) -> Option<Printed> {
    let font = match c {
        // The compatibility form would make one letter of the two kinds of phi.
        '𝜙' => return Some(Printed::new("ϕ", c.len_utf8())),
        '𝐴'..='𝑧' | '𝛢'..='𝜛' | 'ℎ' | 'ﬀ'..='ﬄ' | '！'..='～' => Font::Usual,
        '𝐀'..='𝐳' | '𝑨'..='𝒛' => Font::Bold,
        '𝒜'..='𝔃' | 'ℬ' | 'ℰ' | 'ℱ' | 'ℋ' | 'ℐ' | 'ℒ' | 'ℳ' | 'ℛ' => {
            Font::Script
        }
        '𝔄'..='𝔷' | 'ℭ' | 'ℌ' | 'ℑ' | 'ℜ' => Font::Fraktur,
        '𝖠'..='𝙯' => Font::Sans,
        '\u{1d400}'..='\u{1d7ff}' => Font::Other,
        _ => return None,
    };
    let plain: String = std::iter::once(c).nfkc().collect();
    Some(Printed { font, ..Printed::new(&plain, c.len_utf8()) })
}
