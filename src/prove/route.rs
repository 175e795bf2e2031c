//! The choice of prover and evidence, where the user has made none.

use super::task::{Finding, GaveUp, Task};
use super::{document, module};
use crate::base::Budget;
use crate::checkers::write::Evidence;

pub(super) fn decide(task: Task, budget: &Budget) -> Result<Finding, GaveUp> {
    match module::obstacle(task.question) {
        None => module::decide(task, Evidence::Detailed, budget),
        Some(_) => document::by_tableau(task, budget),
    }
}
