//! The words of a claim about a model: `w ⊨ A`, `M ⊭ A` and `A at {…}`.

use super::scan::Scan;
use super::sets::{EMPTY_SETS, OPENING_BRACES, PAIR_ENDS, PAIR_STARTS, eat_world};
use crate::base::Span;

const TRUE_SIGNS: [&str; 5] = ["⊨", "⊧", "⊩", "|=", "||-"];
const FALSE_SIGNS: [&str; 8] = ["⊭", "⊮", "⊨\u{338}", "⊩\u{338}", "|/=", "|≠", "¬⊨", "|!="];

/// A claim, cut into its parts.
pub(crate) enum ClaimParts<'t> {
    /// `w ⊨ A`, `w, v ⊭ A`, `M, w ⊨ A`, or `w ? A`, which has no value. Only `W` tells which names
    /// are worlds.
    InWorlds { names: Vec<Span>, value: Option<bool>, formula: Scan<'t> },
    /// `A at {…}` or `A at _`
    At { formula: Scan<'t>, worlds: Scan<'t> },
}

impl<'t> ClaimParts<'t> {
    /// `None` if `line` is no claim.
    pub fn of(line: Scan<'t>) -> Option<ClaimParts<'t>> {
        ClaimParts::in_worlds(line).or_else(|| {
            let (formula, mut worlds) = line.split_at_last("at")?;
            worlds.advance("at".len());
            let mut start = worlds;
            let is_set = start.eat(&OPENING_BRACES).or_else(|| start.eat(&EMPTY_SETS)).is_some();
            (is_set || worlds.rest() == "_").then_some(ClaimParts::At { formula, worlds })
        })
    }

    fn in_worlds(mut rest: Scan<'t>) -> Option<ClaimParts<'t>> {
        let is_pair = rest.eat(&PAIR_STARTS).is_some();
        let mut names = vec![eat_world(&mut rest).ok()?];
        while rest.eat(&[","]).is_some() {
            names.push(eat_world(&mut rest).ok()?);
        }
        if is_pair {
            rest.eat(&PAIR_ENDS)?;
        }
        let signs = [(&FALSE_SIGNS[..], Some(false)), (&TRUE_SIGNS, Some(true)), (&["?"], None)];
        let (_, value) = signs.into_iter().find(|(spellings, _)| rest.eat(spellings).is_some())?;
        // Some books write `M ⊨_w A`.
        let mut after = rest;
        if is_model_name(&rest.text[names[0].range()])
            && let Some(opener) = after.eat(&["_{", "_"])
            && let Ok(world) = eat_world(&mut after)
            && (opener.len() == 1 || after.eat(&["}"]).is_some())
            && !after.is_empty()
        {
            names.push(world);
            rest = after;
        }
        Some(ClaimParts::InWorlds { names, value, formula: rest })
    }
}

/// Where the claim at `span` has its `⊨`, `⊭` or `?`, however that is spelled.
pub(crate) fn sign_of_claim(text: &str, span: Span) -> Option<Span> {
    let in_latex = ["\\not\\models", "\\nvDash", "\\nVdash", "\\models", "\\vDash", "\\Vdash"];
    let places =
        FALSE_SIGNS.iter().chain(&TRUE_SIGNS).chain(&in_latex).chain(&["?"]).filter_map(|sign| {
            let start = span.start + text[span.range()].find(sign)? as u32;
            Some(Span::new(start, start + sign.len() as u32))
        });
    places.min_by_key(|place| (place.start, std::cmp::Reverse(place.end)))
}

/// `M`, `M'` or `M_1`
pub(crate) fn is_model_name(name: &str) -> bool {
    let is_index = |c: char| c.is_numeric() || matches!(c, '_' | '\'' | '′');
    name.strip_prefix('M').is_some_and(|index| index.chars().all(is_index))
}
