//! The words of a model with `W`, `R` and `V`: the names of sets, their members, and claims.

use super::scan::Scan;
use crate::base::Span;
use crate::statement::{RelationSign, Unreadable, WrittenEdge, is_part_of_world, is_world};

pub(crate) const EMPTY_SETS: [&str; 6] = ["∅", "Ø", "ø", "⌀", "\\emptyset", "\\varnothing"];
pub(crate) const OPENING_BRACES: [&str; 2] = ["{", "\\{"];
pub(crate) const CLOSING_BRACES: [&str; 2] = ["}", "\\}"];
const PAIR_STARTS: [&str; 7] = ["(", "⟨", "〈", "\u{2329}", "‹", "<", "\\langle"];
const PAIR_ENDS: [&str; 7] = [")", "⟩", "〉", "\u{232a}", "›", ">", "\\rangle"];
const TRUE_SIGNS: [&str; 6] = ["⊨", "⊧", "⊩", "|=", "\\models", "\\vDash"];
const FALSE_SIGNS: [&str; 8] =
    ["⊭", "⊮", "⊨\u{338}", "|/=", "|≠", "\\not\\models", "\\not\\vDash", "\\nvDash"];

/// What stands before an `=`.
pub(crate) enum SetName {
    Worlds,
    /// With the name of its modality, which may be empty.
    Relation(Span),
    /// With its atom.
    Valuation(Span),
}

/// Whether `line` gives one of the sets.
pub(crate) fn starts_sets(line: Scan) -> bool {
    eat_set_name(&mut line.without_comment()).is_some()
}

/// Takes `W =`, `R =`, `R_a =` or `V(p) =`.
pub(crate) fn eat_set_name(scan: &mut Scan) -> Option<(SetName, Span)> {
    let (mut rest, start) = (*scan, scan.span().start);
    let name = if rest.eat(&["W"]).is_some() {
        SetName::Worlds
    } else if rest.eat(&["R"]).is_some() {
        let is_braced = rest.eat(&["_{", "_"]).is_some_and(|span| span.len() == 2);
        let (_, name) = rest.take_while(is_part_of_world);
        if is_braced {
            rest.eat(&["}"])?;
        }
        SetName::Relation(name)
    } else {
        rest.eat(&["V", "v"]).and_then(|_| rest.eat(&["("]))?;
        let (_, atom) = rest.take_while(|c| c != ')');
        rest.eat(&[")"])?;
        SetName::Valuation(Scan::new(scan.text, atom).span())
    };
    let span = Scan::new(scan.text, Span::new(start, rest.span().start)).span();
    // `=>` and `==` are connectives.
    rest.eat(&["="]).filter(|_| !rest.rest().starts_with(['=', '>']))?;
    *scan = rest;
    Some((name, span))
}

pub(crate) fn eat_world(scan: &mut Scan) -> Result<Span, Unreadable> {
    let start = *scan;
    let (name, span) = scan.take_while(is_part_of_world);
    if is_world(name) { Ok(span) } else { Err(start.expected("the name of a world")) }
}

/// Takes `(w, v)`, `⟨w, v⟩` or `wRv`. It is one of `relation`, unless it names another.
pub(crate) fn eat_edge(scan: &mut Scan, relation: Span) -> Result<WrittenEdge, Unreadable> {
    let start = *scan;
    if scan.eat(&PAIR_STARTS).is_some() {
        let from = eat_world(scan)?;
        scan.eat(&[","]).ok_or_else(|| scan.expected("`,` between the two worlds"))?;
        let to = eat_world(scan)?;
        scan.eat(&PAIR_ENDS).ok_or_else(|| scan.expected("the end of the pair"))?;
        return Ok(WrittenEdge { from, sign: RelationSign::Letter(relation), to });
    }
    let mut rest = scan.rest();
    rest = &rest[..rest.find([',', ';']).unwrap_or(rest.len())];
    // The brace of `R_{a}` does not end the set.
    let inner_braces = usize::from(rest.contains("_{"));
    let length = rest.match_indices('}').nth(inner_braces).map_or(rest.len(), |(at, _)| at);
    let own = scan.first(rest[..length].trim_end_matches('\\').len());
    scan.advance(own.rest().len());
    let edge =
        WrittenEdge::read(scan.text, own.span()).filter(|it| it.sign != RelationSign::Identity);
    let mut edge = edge.ok_or_else(|| start.expected("an edge, such as `(w, v)` or `wRv`"))?;
    if matches!(edge.sign, RelationSign::Letter(name) if name.len() == 0) {
        edge.sign = RelationSign::Letter(relation);
    }
    Ok(edge)
}

/// A claim, cut into its parts.
pub(crate) enum ClaimParts<'t> {
    /// `w ⊨ A` or `w ⊭ A`
    InWorld { world: Span, value: bool, formula: Scan<'t> },
    /// `A at {…}` or `A at _`
    At { formula: Scan<'t>, worlds: Scan<'t> },
}

impl<'t> ClaimParts<'t> {
    /// `None` if `line` is no claim.
    pub fn of(line: Scan<'t>) -> Option<ClaimParts<'t>> {
        let mut rest = line;
        // Books name the model too, as in `M, w ⊨ A`.
        let mut after_model = line;
        if after_model.eat(&["M", "𝔐", "ℳ"]).and_then(|_| after_model.eat(&[","])).is_some() {
            rest = after_model;
        }
        if let Ok(world) = eat_world(&mut rest) {
            let is_false = rest.eat(&FALSE_SIGNS).is_some();
            if is_false || rest.eat(&TRUE_SIGNS).is_some() {
                return Some(ClaimParts::InWorld { world, value: !is_false, formula: rest });
            }
        }
        let (formula, mut worlds) = line.split_at_last("at")?;
        worlds.advance("at".len());
        let mut start = worlds;
        let is_set = start.eat(&OPENING_BRACES).or_else(|| start.eat(&EMPTY_SETS)).is_some();
        (is_set || worlds.rest() == "_").then_some(ClaimParts::At { formula, worlds })
    }
}
