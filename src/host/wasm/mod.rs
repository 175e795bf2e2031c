//! What JavaScript offers to WebAssembly.

pub(crate) mod files;
pub(crate) mod tasks;

use crate::base::Budget;
use crate::engine::answer::{Attempt, Task};

/// With one thread, the provers take turns.
pub(crate) fn answer(task: Task, budget: &Budget) -> Attempt {
    task.run(budget)
}
