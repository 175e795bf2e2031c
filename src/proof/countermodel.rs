//! Countermodels with their worlds named by prefixes, for people and for JSON.

use std::fmt;

use serde::Serialize;

use crate::base::text::{abbreviated, listed};
use crate::modal::{Countermodel, Theorem};

/// A world of a countermodel.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct World {
    /// Its name, such as `1.2`. The falsifying world is `1`.
    #[serde(rename = "world")]
    pub name: String,
    /// The atoms that are true in it. All others are false.
    #[serde(rename = "true")]
    pub atoms: Vec<String>,
    /// The names of the worlds that it sees.
    pub sees: Vec<String>,
}

/// The model's worlds in its own order. Each is named after the first world that sees it; where
/// that name would be very long, it is `w` and a number.
pub(crate) fn named_worlds(model: &Countermodel, theorem: &Theorem) -> Vec<World> {
    const LONGEST: usize = 64;
    let worlds = model.worlds();
    let mut names: Vec<Option<String>> = vec![None; worlds.len()];
    names[0] = Some("1".to_owned());
    let mut queue = std::collections::VecDeque::from([(0, "1".to_owned())]);
    while let Some((place, prefix)) = queue.pop_front() {
        let unnamed: Vec<usize> =
            worlds[place].sees.iter().copied().filter(|&seen| names[seen].is_none()).collect();
        for (number, seen) in (1..).zip(unnamed) {
            let name = if prefix.len() < LONGEST && prefix.starts_with('1') {
                format!("{prefix}.{number}")
            } else {
                format!("w{}", seen + 1)
            };
            queue.push_back((seen, names[seen].insert(name).clone()));
        }
    }
    let name = |place: usize| names[place].clone().unwrap_or_else(|| format!("w{}", place + 1));
    let describe = |(place, world): (usize, &crate::modal::World)| World {
        name: name(place),
        atoms: world.atoms.iter().map(|&atom| theorem.name(atom).to_owned()).collect(),
        sees: world.sees.iter().map(|&seen| name(seen)).collect(),
    };
    worlds.iter().enumerate().map(describe).collect()
}

impl World {
    /// One line, with at most `limit` atoms and successors.
    pub(crate) fn describe(&self, limit: usize) -> String {
        let list = |names: &[String], otherwise: &str| match names {
            [] => otherwise.to_owned(),
            _ => listed(names, limit, |name| abbreviated(name, limit.saturating_mul(8))),
        };
        format!(
            "world {} makes {} true, and sees {}",
            self.name,
            list(&self.atoms, "no atom"),
            list(&self.sees, "no world")
        )
    }
}

impl fmt::Display for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(usize::MAX))
    }
}
