//! `wRv`, `0r1`, `w R_a v`, `Rxy`, `R(x, y)`, `s < t` and `w = v`.

use super::named::{FUTURE, PAST};
use crate::base::text::{abbreviated, listed};
use crate::base::{Span, unicode};
use crate::modal::{Modality, Names};
use crate::statement::reader::modalities::modality_name;
use crate::statement::reader::plain::runs::{is_index, is_letter_with_index};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WrittenEdge {
    pub from: Span,
    pub sign: RelationSign,
    pub to: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RelationSign {
    /// `R` or `r`, with the name of its modality, which may be empty.
    Letter(Span),
    /// `<`, or `>` with its worlds swapped.
    Earlier,
    Identity,
}

pub(crate) fn is_part_of_world(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || matches!(c, '.' | '_' | '\'' | '′')
        || (!c.is_ascii() && c.is_alphanumeric() && !unicode::is_invisible(c))
}

/// Whether `name` can name a world: it is a word or a number.
pub(crate) fn is_world(name: &str) -> bool {
    name.starts_with(char::is_alphanumeric)
        && !name.ends_with('.')
        && name.chars().all(is_part_of_world)
}

impl WrittenEdge {
    /// `None` unless all of `span` is an edge, and can be read in one way only.
    pub fn read(text: &str, span: Span) -> Option<WrittenEdge> {
        let whole = &text[span.range()];
        let start = span.start as usize;
        let around = |sign_start: usize, sign_end: usize, sign: RelationSign| {
            let (before, after) = (whole[..sign_start].trim_end(), whole[sign_end..].trim_start());
            let from = Span::from(start..start + before.len());
            let to = Span::new(span.end - after.len() as u32, span.end);
            (is_world(before) && is_world(after)).then_some(WrittenEdge { from, sign, to })
        };
        if let Some(at) = whole.find(['=', '<', '>']) {
            let sign = if whole[at..].starts_with('=') {
                RelationSign::Identity
            } else {
                RelationSign::Earlier
            };
            let edge = around(at, at + 1, sign)?;
            let is_reversed = whole[at..].starts_with('>');
            return Some(if is_reversed {
                WrittenEdge { from: edge.to, sign, to: edge.from }
            } else {
                edge
            });
        }
        if let Some(edge) = WrittenEdge::after_letter(text, span) {
            return Some(edge);
        }
        // With a blank on each side, the relation is plain whatever the worlds are called.
        let is_spaced = whole.split_whitespace().count() == 3;
        let mut readings = whole.match_indices(['R', 'r']).filter_map(|(at, letter)| {
            let stands_apart = whole[..at].ends_with(char::is_whitespace);
            // Words are full of the letter r.
            let is_between_numbers =
                whole.bytes().filter(|byte| !byte.is_ascii_digit()).count() == 1;
            let is_plain = letter == "R" || is_between_numbers || whole.len() == 3;
            if !(stands_apart || (is_plain && !is_spaced)) {
                return None;
            }
            let (name, end) = subscript(whole, at + 1, is_spaced)?;
            around(at, end, RelationSign::Letter(Span::from(start + name.start..start + name.end)))
        });
        readings.next().filter(|_| readings.next().is_none())
    }

    /// `Rxy`, `R x y` or `R(x, y)`. The `R` may have a subscript.
    fn after_letter(text: &str, span: Span) -> Option<WrittenEdge> {
        let rest = text[span.range()].strip_prefix('R')?;
        let at = |rest: &str, length: usize| {
            let start = span.end as usize - rest.len();
            Span::from(start..start + length)
        };
        let (name, rest) = if let Some(inside) = rest.strip_prefix("_{") {
            let length = inside.find('}')?;
            (at(inside, length), &inside[length + 1..])
        } else if let Some(index) = rest.strip_prefix('_') {
            // Without a blank or a bracket, the subscript is one character, as in TeX.
            let length = index.find([' ', '(']).or(index.chars().next().map(char::len_utf8))?;
            (at(index, length), &index[length..])
        } else {
            (at(rest, 0), rest)
        };
        let rest = rest.trim_start();
        let world = |part: &str, after: &str| {
            let end = span.end as usize - after.len() - (part.len() - part.trim_end().len());
            is_world(part.trim()).then(|| Span::from(end - part.trim().len()..end))
        };
        let (from, to) = if let Some(pair) = rest.strip_prefix('(') {
            let (first, second) = pair.strip_suffix(')')?.split_once(',')?;
            (world(first, &pair[first.len()..])?, world(second, ")")?)
        } else if let Some((first, second)) = rest.split_once(' ') {
            // `R R v` is about a world called `R`.
            let is_relation = first.starts_with(['R', 'r']) && text[span.range()].starts_with("R ");
            (world(first, &rest[first.len()..]).filter(|_| !is_relation)?, world(second, "")?)
        } else {
            match short_worlds(text, at(rest, rest.len()))?[..] {
                [from, to] => (from, to),
                _ => return None,
            }
        };
        Some(WrittenEdge { from, sign: RelationSign::Letter(name), to })
    }
}

/// The names that stand together at `span`: digits, as in `01`, or letters with an index, as in `ww'`.
pub(super) fn short_worlds(text: &str, span: Span) -> Option<Vec<Span>> {
    let word = Some(&text[span.range()]).filter(|word| is_world(word) && !word.contains('.'))?;
    let is_numbers = word.bytes().all(|byte| byte.is_ascii_digit());
    let (mut names, mut previous) = (Vec::<Span>::new(), ' ');
    for (at, c) in word.char_indices() {
        let own = Span::from(span.start as usize + at..span.start as usize + at + c.len_utf8());
        let is_letter = c.is_alphabetic() && !unicode::is_subscript(c);
        if is_numbers || (is_letter && previous != '_') {
            names.push(own);
        } else {
            names.last_mut()?.end = own.end;
        }
        previous = c;
    }
    Some(names)
}

impl RelationSign {
    /// Its relation among `modalities`, or else why it has none. A bare `R` is the bare □, or the
    /// only modality, or in tense logic the future.
    pub fn modality(self, text: &str, modalities: &Names) -> Result<Modality, String> {
        let name = match self {
            RelationSign::Identity => return Ok(Modality::IDENTITY),
            RelationSign::Earlier => FUTURE,
            RelationSign::Letter(name) => &text[name.range()],
        };
        let is_tense = modalities.find(PAST).is_some();
        let found = match modalities.find(&modality_name(name)) {
            None if name.is_empty() && modalities.count() <= 1 => Some(0),
            None if name.is_empty() && is_tense => modalities.find(FUTURE),
            found => found,
        };
        found.map(Modality).ok_or_else(|| {
            let all: Vec<u32> = (0..modalities.count()).collect();
            let relation = |&number: &u32| match modalities.name(number) {
                "" => "`R`".to_owned(),
                name => format!("`R_{}`", abbreviated(name, 40)),
            };
            let known = if all.is_empty() { "`R`".to_owned() } else { listed(&all, 6, relation) };
            match self {
                RelationSign::Earlier => {
                    format!("`<` is for the logic `tense`; here an edge is written with {known}")
                }
                _ if name.is_empty() => format!("say which relation this is: {known}"),
                _ => format!(
                    "the statement has no modality `[{}]`; its relations are {known}",
                    abbreviated(name, 40)
                ),
            }
        })
    }
}

/// The name of a modality in `edge` from `at` on, and where the relation ends: `_{a}`, or `_a` or
/// `₁` before a blank, or the `_a` of `wR_av`, or nothing.
fn subscript(edge: &str, at: usize, is_spaced: bool) -> Option<(std::ops::Range<usize>, usize)> {
    let rest = &edge[at..];
    if let Some(inside) = rest.strip_prefix("_{") {
        let end = at + 2 + inside.find('}')?;
        return Some((at + 2..end, end + 1));
    }
    let has_underscore = rest.starts_with('_');
    if !has_underscore && !is_spaced {
        return Some((at..at, at));
    }
    // Without a blank, the subscript is one character, as in TeX.
    let glued = || {
        let mut after = rest.strip_prefix('_')?.chars();
        after
            .next()
            .filter(|_| is_letter_with_index(after.as_str()) || is_index(after.as_str()))?;
        Some(rest.len() - after.as_str().len())
    };
    let end = at + rest.find(char::is_whitespace).or_else(glued)?;
    Some((at + usize::from(has_underscore)..end, end))
}
