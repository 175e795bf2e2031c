//! What stands before the content of a derivation's line: its number and its bars.

use super::scan::{Scan, is_blank};
use crate::base::Span;
use crate::statement::Extent;

pub(crate) const BARS: [&str; 5] = ["|", "│", "┃", "∣", "¦"];

#[derive(Clone, Copy, Default)]
pub(crate) struct LineMargin {
    /// With its digits.
    pub number: Option<(u32, Span)>,
    /// Where the number ends, with its dot or its bracket.
    pub number_end: u32,
    pub bars: usize,
}

impl LineMargin {
    /// Takes the margin. Bars, if the style `has_bars`, may stand on either side of the number.
    pub fn eat(scan: &mut Scan, has_bars: bool) -> LineMargin {
        let mut margin = LineMargin { number_end: scan.span().start, ..LineMargin::default() };
        let eat_bars = |scan: &mut Scan| std::iter::from_fn(|| scan.eat(&BARS)).count();
        margin.bars = if has_bars { eat_bars(scan) } else { 0 };
        if let Some((number, end)) = eat_number(scan) {
            (margin.number, margin.number_end) = (Some(number), end);
            margin.bars += if has_bars { eat_bars(scan) } else { 0 };
        }
        margin
    }
}

/// Takes `7.`, `7)`, `(7)`, or a `7` that stands apart.
fn eat_number(scan: &mut Scan) -> Option<((u32, Span), u32)> {
    let mut rest = *scan;
    let is_bracketed = rest.eat(&["("]).is_some();
    let number = rest.number().filter(|number| number.value.primes == 0)?;
    let after = &scan.text[number.span.end as usize..scan.span().end as usize];
    let end = match rest.eat(if is_bracketed { &[").", ")"] } else { &[".", ")"] }) {
        // `1.1` is a label.
        Some(_) if after.len() > 1 && after.as_bytes()[1].is_ascii_digit() => return None,
        Some(mark) => mark.end,
        None if is_bracketed => return None,
        None => {
            let is_bar = BARS.iter().any(|bar| rest.rest().starts_with(bar));
            let is_operand = Extent::starts_with_infix(rest.text, rest.span())
                || rest.rest().starts_with([':', 'R']) && !after.starts_with("  ");
            let is_apart = after.is_empty() || after.starts_with(is_blank);
            (is_bar || (is_apart && !is_operand)).then_some(number.span.end)?
        }
    };
    *scan = rest;
    Some(((number.value.whole, number.span), end))
}

/// Whether `content` is only the stroke that books draw under an assumption.
pub(crate) fn is_stroke(content: &str) -> bool {
    content != "_" && content.chars().all(|c| "-_─━—–├┝+|│".contains(c) || is_blank(c))
}
