//! The marks that give a tableau its shape: the dash of an item, and the ending of a branch.

use super::scan::Scan;

/// A word processor turns a dash at the start of a line into a bullet.
pub(crate) const DASHES: [&str; 11] =
    ["-", "–", "—", "−", "•", "◦", "▪", "‣", "⁃", "●", "\u{f0b7}"];
const CROSSES: [&str; 10] = ["×", "✕", "✖", "✗", "✘", "❌", "⨯", "⨉", "╳", "⊗"];
const OPENINGS: [&str; 4] = ["open", "○", "◯", "↑"];

/// Whether a line can only be a row, and so cannot continue a statement.
pub(crate) fn is_plainly_a_row(mut scan: Scan) -> bool {
    scan = scan.without_comment();
    scan.eat(&DASHES);
    if scan.line_number().is_some() || scan.eat(&CROSSES).is_some() || scan.rest() == "_" {
        return true;
    }
    let (name, _) = scan.take_while(|c| c.is_alphanumeric() || matches!(c, '.' | '_'));
    !name.is_empty() && scan.rest().starts_with(':')
}

pub(crate) enum Ending {
    Cross,
    Open,
    Hole,
}

/// Takes what starts an ending.
pub(crate) fn eat_ending(scan: &mut Scan) -> Option<Ending> {
    if scan.rest() == "_" {
        return scan.eat(&["_"]).map(|_| Ending::Hole);
    }
    if OPENINGS.iter().any(|word| word.eq_ignore_ascii_case(scan.rest())) {
        scan.advance(scan.rest().len());
        return Some(Ending::Open);
    }
    if scan.eat(&CROSSES).is_some() {
        return Some(Ending::Cross);
    }
    // An `x` can also be a world or an atom, as in `x R y` and `x, 0`.
    let mut after = *scan;
    after.eat_word("x")?;
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let rest = after.rest();
    let is_cross =
        rest.is_empty() || is_number(rest) || rest.strip_prefix(['(', '[']).is_some_and(is_number);
    is_cross.then(|| {
        *scan = after;
        Ending::Cross
    })
}
