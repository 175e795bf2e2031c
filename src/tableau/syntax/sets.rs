//! The words of a model with `W`, `R` and `V`: the names of sets, and their members.

use super::scan::Scan;
use crate::base::Span;
use crate::statement::{RelationSign, Unreadable, WrittenEdge, is_part_of_world, is_world};

pub(crate) const EMPTY_SETS: [&str; 4] = ["∅", "Ø", "ø", "⌀"];
pub(crate) const OPENING_BRACES: [&str; 2] = ["{", "\\{"];
pub(crate) const CLOSING_BRACES: [&str; 2] = ["}", "\\}"];
pub(super) const PAIR_STARTS: [&str; 6] = ["(", "⟨", "〈", "\u{2329}", "‹", "<"];
pub(super) const PAIR_ENDS: [&str; 6] = [")", "⟩", "〉", "\u{232a}", "›", ">"];

/// What stands before an `=`.
#[derive(Clone, Copy)]
pub(crate) enum SetName {
    Worlds,
    /// With the name of its modality, which may be empty.
    Relation(Span),
    /// With its atom, or its world.
    Valuation(Span),
}

/// Whether `line` gives one of the sets.
pub(crate) fn starts_sets(line: Scan) -> bool {
    eat_set_name(&mut line.without_comment()).is_some()
}

/// Takes `W =`, `R =`, `R_a =`, `V(p) =` or `V(w) =`.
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
    let end = rest.find([',', ';']).unwrap_or(rest.len());
    // The comma of `R(w, v)` does not end the edge.
    let pair = rest[..end].contains('(').then(|| rest.find(')')).flatten();
    rest = &rest[..pair.map_or(end, |closer| closer + 1)];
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
