//! The prover for statements with frame conditions.
//!
//! No procedure decides all of those. But a valid one has a closed tableau, which a fair search
//! finds ([`saturation`]), and most invalid ones have a small countermodel, which the SAT solver
//! finds ([`finite`]). The two take turns, each for about as long as the other.

mod finite;
mod proof;
mod saturation;

use std::time::Duration;

pub(crate) use self::finite::{ModelWishes, wished_model};
use self::saturation::Saturation;
use super::end::SearchEnd;
use crate::base::{Budget, Limits, Stop};
use crate::evidence::frames::Laws;
use crate::evidence::{Draft, OpenBranch};
use crate::modal::{KripkeModel, Statement};

const FIRST_TURN: Duration = Duration::from_millis(10);

/// A branch that stays open gives a model, but one of at most so many worlds is easier to read.
const SMALL: u32 = 4;

pub(super) fn close_branch(
    statement: &Statement,
    branch: &OpenBranch,
    budget: &Budget,
) -> Result<SearchEnd<Draft, KripkeModel>, Stop> {
    let laws = Laws::of(statement);
    let model_of_size = |size: u32, timeout: Duration| {
        let limits = Limits { timeout: timeout.min(budget.time_left()), ..budget.limits };
        finite::model(statement, &laws, branch, size, &Budget::new(limits, budget.cancel().clone()))
    };
    // Each search is given up when it reaches the memory limit.
    let mut tableau = Some(Saturation::new(statement, &laws, branch, budget));
    let (mut size, mut turn, mut tableau_turn) = (Some(1), FIRST_TURN, Duration::ZERO);
    while tableau.is_some() || size.is_some() {
        budget.poll()?;
        match tableau.as_mut().map_or(Ok(None), |tableau| tableau.run(tableau_turn)) {
            Ok(Some(SearchEnd::Open(model))) => {
                let smaller = 1..(model.valuation.len() as u32).min(SMALL + 1);
                let mut found =
                    smaller.filter_map(|size| model_of_size(size, 10 * FIRST_TURN).ok()?);
                return Ok(SearchEnd::Open(found.next().unwrap_or(model)));
            }
            Ok(Some(closed)) => return Ok(closed),
            Ok(None) => {}
            Err(Stop::Memory) => tableau = None,
            Err(stop) => return Err(stop),
        }
        let time_before = budget.time_left();
        match size.map(|size| model_of_size(size, turn)) {
            Some(Ok(Some(model))) => return Ok(SearchEnd::Open(model)),
            Some(Ok(None)) => size = size.map(|size| size + 1),
            Some(Err(Stop::Memory)) => size = None,
            Some(Err(_)) => turn = turn.saturating_mul(2),
            None => {}
        }
        tableau_turn = if size.is_some() {
            time_before.saturating_sub(budget.time_left())
        } else {
            Duration::MAX
        };
    }
    Err(Stop::Memory)
}
