//! The number by which a proof cites one of its lines.

use std::fmt;
use std::hash::{Hash, Hasher};

/// `6`, or `6'` for its counterpart on another branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LineNumber {
    pub whole: u32,
    pub primes: u8,
}

impl LineNumber {
    /// The number that `text` starts with, and its length in bytes.
    #[inline]
    pub fn at_start_of(text: &str) -> Option<(LineNumber, usize)> {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let (mut number, mut length) =
            (LineNumber::from(text[..digits].parse::<u32>().ok()?), digits);
        for mark in text[digits..].chars() {
            let primes = match mark {
                '\'' | '′' => 1,
                '″' => 2,
                _ => break,
            };
            number.primes = number.primes.checked_add(primes)?;
            length += mark.len_utf8();
        }
        Some((number, length))
    }
}

/// As one number, so that a table can keep the next line near this one.
impl Hash for LineNumber {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u32(self.whole.wrapping_add(u32::from(self.primes) << 8));
    }
}

impl From<u32> for LineNumber {
    fn from(whole: u32) -> LineNumber {
        LineNumber { whole, primes: 0 }
    }
}

impl fmt::Display for LineNumber {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}{}", self.whole, "'".repeat(self.primes.into()))
    }
}
