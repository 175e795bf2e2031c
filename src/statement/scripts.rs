//! What stands above and below a symbol: the power of `□²p`, and the logic of `⊨_T`.

use unicode_normalization::UnicodeNormalization;

use super::lexer::{is_name_part, is_raised_digit};
use crate::base::unicode::is_subscript;

/// The highest power of a modal operator.
pub(super) const HIGHEST_POWER: usize = 1000;

/// No name of a logic is longer, in bytes.
const LONGEST_SUBSCRIPT: usize = 100;

/// The number that `text` starts with as `²`, `^2` or `^{2}`, and its length.
pub(super) fn power(text: &str) -> Option<(usize, usize)> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (number, length) = if let Some(braced) = text.strip_prefix("^{") {
        let number = &braced[..digits(braced)];
        braced[number.len()..].strip_prefix('}')?;
        (number, "^{}".len() + number.len())
    } else if let Some(rest) = text.strip_prefix('^') {
        (&rest[..digits(rest)], 1 + digits(rest))
    } else {
        let length = text.len() - text.trim_start_matches(is_raised_digit).len();
        (&text[..length], length)
    };
    if number.is_empty() {
        return None;
    }
    Some((number.nfkc().collect::<String>().parse().unwrap_or(usize::MAX), length))
}

/// The length of the subscript that `text` starts with: `_T`, `_{K4}` or `ₛ₄`.
pub(super) fn subscript_length(text: &str) -> Option<usize> {
    let rest = match text.strip_prefix('_') {
        None => text.trim_start_matches(is_subscript),
        Some(rest) if rest.starts_with('{') => after_braces(rest)?,
        Some(rest) if rest.starts_with(char::is_alphanumeric) => {
            rest.trim_start_matches(|c| is_name_part(c) || c == '.')
        }
        Some(_) => text,
    };
    Some(text.len() - rest.len()).filter(|&length| length > 0)
}

/// What follows the group in braces that `text` starts with.
fn after_braces(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('{')?;
    let mut depth = 0;
    for (at, byte) in inside.bytes().enumerate().take(LONGEST_SUBSCRIPT) {
        match byte {
            b'}' if depth == 0 => return Some(&inside[at + 1..]),
            b'}' => depth -= 1,
            b'{' => depth += 1,
            _ => {}
        }
    }
    None
}
