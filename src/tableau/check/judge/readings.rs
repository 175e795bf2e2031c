//! A tableau is accepted if any reading of it is right.
//!
//! A row that creates a world and cites nothing can have several readings that differ in the edges
//! that they give: a diamond or a frame condition, or the diamonds of two worlds. The walk takes the
//! first. If a row about that world is then wrong, the tableau is walked again with the next.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::tableau::problem::PrefixId;

/// Each walk changes the readings of all suspect rows at once, so few are needed.
pub(super) const MOST_WALKS: usize = 12;

/// By row, the number of the reading to take, if it is not the first.
pub(crate) type Choices = BTreeMap<usize, usize>;

#[derive(Default)]
pub(crate) struct Readings {
    choices: Choices,
    /// By the name of a world whose row has several readings: that row, and how many it has.
    ambiguous: FxHashMap<PrefixId, (usize, usize)>,
    /// The rows whose world a wrong row has, each with the number of its next reading.
    suspects: Choices,
    /// The rows whose world a line needs as a witness.
    settled: Vec<usize>,
}

impl Readings {
    pub fn with(choices: Choices) -> Readings {
        Readings { choices, ..Readings::default() }
    }

    /// One of the `readings` of `row`, which creates the worlds with the `names`.
    pub fn choose<T: Copy>(&mut self, row: usize, names: &[PrefixId], readings: &[T]) -> Option<T> {
        for &name in names {
            if readings.len() > 1 {
                self.ambiguous.insert(name, (row, readings.len()));
            } else {
                self.ambiguous.remove(&name);
            }
        }
        readings.get(self.choice(row)).or(readings.first()).copied()
    }

    fn choice(&self, row: usize) -> usize {
        self.choices.get(&row).copied().unwrap_or(0)
    }

    /// Notes that a row about the worlds with these `names` is wrong. An edge can only have come with
    /// the later of its two.
    pub fn suspect(&mut self, names: impl Iterator<Item = PrefixId>) {
        if let Some(&(row, count)) = names.filter_map(|name| self.ambiguous.get(&name)).max() {
            self.suspects.insert(row, (self.choice(row) + 1) % count);
        }
    }

    pub fn settle(&mut self, row: usize) {
        self.settled.push(row);
    }

    /// The choices for another walk.
    pub fn next_choices(&self) -> Choices {
        let mut changes = self.suspects.clone();
        self.settled.iter().for_each(|row| _ = changes.remove(row));
        self.choices.clone().into_iter().chain(changes).filter(|&(_, choice)| choice > 0).collect()
    }
}
