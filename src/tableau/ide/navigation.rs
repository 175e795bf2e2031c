//! Go to the cited line, and find the other places that name something.

use super::Snapshot;
use super::locate::{Context, Thing};
use crate::base::Span;
use crate::language::editor::Reference;

/// From a citation, what it cites. From elsewhere on a line, its premise, cited or not.
pub(crate) fn definition(snapshot: &Snapshot, offset: u32) -> Option<Span> {
    let context = Context::near(snapshot, offset)?;
    let premise = || {
        let reason = snapshot.reasons(context.number)[context.row_at(offset)?]?;
        context.span_of(reason.premises[0]?)
    };
    match context.thing_at(offset) {
        Some((Thing::Atom(_), _)) | None if context.row_at(offset).is_some() => premise(),
        found => context.declaration(found?.0),
    }
}

pub(crate) fn references(snapshot: &Snapshot, offset: u32, limit: usize) -> Option<Vec<Reference>> {
    let context = Context::near(snapshot, offset)?;
    let (thing, _) = context.thing_at(offset)?;
    let (places, declaration) = (everywhere(&context, thing), context.declaration(thing));
    let start = places.partition_point(|place| place.end < offset).saturating_sub(limit / 2);
    let reference = |&span: &Span| Reference { span, is_declaration: Some(span) == declaration };
    Some(places[start..].iter().take(limit).map(reference).collect())
}

/// The places that name `thing`. Only a theorem is named outside its problem.
pub(super) fn everywhere(context: &Context, thing: Thing) -> Vec<Span> {
    let Thing::Theorem(first) = thing else { return context.places(thing) };
    let later = (first..).map_while(|number| Context::of(context.snapshot, number));
    later.flat_map(|problem| problem.places(thing)).collect()
}
