//! With 5 but not 4, the search must decide twice as many formulas. Most such statements that have
//! a countermodel have a transitive one, so a part of the time goes to looking for that.

use rustc_hash::FxHashSet;

use super::{Decision, decide};
use crate::base::{Budget, Limits, Stop};
use crate::evidence::refutation;
use crate::modal::{Condition, Edge, KripkeModel, Logic, Logics, Statement};
use crate::prover::rules::Rules;

pub(super) fn transitive_countermodel(
    statement: &Statement,
    budget: &Budget,
) -> Result<Option<KripkeModel>, Stop> {
    let has_twins = |logic: Logic| Rules::of(logic).has_twins();
    if !statement.modalities().any(|modality| has_twins(statement.logic(modality))) {
        return Ok(None);
    }
    let mut stronger = statement.clone();
    let Logics { named, others } = &mut stronger.logics;
    for logic in named.iter_mut().map(|(_, logic)| logic).chain([others]) {
        if has_twins(*logic) {
            *logic = Logic::of(&[logic.conditions(), &[Condition::Transitive]].concat());
        }
    }
    let limits = Limits { timeout: budget.time_left() / 10, ..budget.limits };
    let share = &Budget::new(limits, budget.cancel().clone());
    let Ok(Decision::Invalid(model)) = decide(&mut stronger, share) else { return Ok(None) };
    // The edges that only transitivity gives must now be listed.
    let Some(closed) = refutation(model, &stronger, budget)? else { return Ok(None) };
    let mut model = closed.model().clone();
    let seen: FxHashSet<_> = model.edges.iter().map(|edge| (edge.modality, edge.to)).collect();
    let entries: FxHashSet<_> = model.edges.iter().map(|edge| (edge.modality, edge.from)).collect();
    for &(modality, from) in entries.difference(&seen) {
        if has_twins(statement.logic(modality)) {
            model.edges.extend(closed.sees(modality, from).iter().map(|&to| Edge {
                from,
                modality,
                to,
            }));
        }
    }
    model.edges.sort_unstable();
    model.edges.dedup();
    Ok(Some(model))
}
