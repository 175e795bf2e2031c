//! What a symbol means if it names one formula, and its negation another.
//!
//! Its printed clauses are then too weak a meaning, since the two must contradict each other. So it
//! is pinned to a part of the problem whose negation is a part too.

use rustc_hash::{FxHashMap, FxHashSet};

use super::matching::StructureMatcher;
use super::meanings::{Meanings, Pins};
use super::schema::{ClauseRole, Schema};
use crate::base::{Budget, Diagnostics, Stop};
use crate::modal::{Connective, Form};
use crate::prover::Theory;

/// A meaning for each two-signed symbol with which the problem, `source`, gives the normal form.
/// One symbol is pinned after another, and the rest meanwhile mean their clauses.
pub(super) fn find(
    schema: &Schema,
    source: Form,
    theory: &mut Theory,
    budget: &Budget,
) -> Result<Pins, Stop> {
    let mut pins = FxHashMap::default();
    if schema.twins.is_empty() {
        return Ok(pins);
    }
    let mut matcher =
        StructureMatcher::new(theory, schema.originals.values().copied().collect(), budget);
    let candidates = parts_of_both_signs(source, &mut matcher, budget)?;
    for &(symbol, twin) in &schema.twins {
        for &candidate in &candidates {
            pins.extend([(symbol, candidate), (twin, !candidate)]);
            if gives_normal_form(schema, source, &pins, &mut matcher, budget)? {
                break;
            }
            pins.retain(|&pinned, _| pinned != symbol && pinned != twin);
        }
    }
    Ok(pins)
}

/// The parts of `source` whose negations seem to be parts too.
fn parts_of_both_signs(
    source: Form,
    matcher: &mut StructureMatcher,
    budget: &Budget,
) -> Result<Vec<Form>, Stop> {
    let (mut parts, mut pending, mut seen) = (Vec::new(), vec![source], FxHashSet::default());
    while let Some(form) = pending.pop() {
        budget.tick()?;
        let connective = matcher.theory.forms().get(form);
        if !matches!(connective, Connective::Literal(..) | Connective::Constant(_))
            && seen.insert(form)
        {
            parts.push(form);
            pending.extend(connective.operands());
        }
    }
    let shapes = FxHashSet::from_iter(parts.iter().map(|&part| matcher.shape(part)));
    // Simplification may have made two parts opposite that were not, so the others are tried last.
    parts.sort_by_cached_key(|&part| !shapes.contains(&matcher.shape(!part)));
    Ok(parts)
}

fn gives_normal_form(
    schema: &Schema,
    source: Form,
    pins: &Pins,
    matcher: &mut StructureMatcher,
    budget: &Budget,
) -> Result<bool, Stop> {
    let faults = &mut Diagnostics::default();
    let Some(meanings) = Meanings::new(schema, source, pins, matcher.theory, budget, faults)?
    else {
        return Ok(false);
    };
    let of_pins = schema.clauses.iter().filter_map(|clause| match clause.role {
        ClauseRole::OwnedBy(owner) => Some((*pins.get(&owner)?, clause.body)),
        _ => None,
    });
    let inputs = schema.clauses.iter().filter(|clause| clause.role == ClauseRole::Input);
    for (premise, body) in of_pins.chain(inputs.map(|clause| (source, clause.body))) {
        if matcher.implication_without_search(premise, meanings.of(body))?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}
