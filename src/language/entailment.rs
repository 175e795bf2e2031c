//! Whether a logic gives what an axiom assumes.

use std::convert::Infallible;

use crate::modal::{Axiom, Condition, Logic, Relation};

const MOST_VARIABLES: usize = 6;

impl Logic {
    /// Whether every frame of the logic meets the axiom's condition. The test looks for the
    /// conclusion among the edges that the premises force, which is sound but not complete.
    pub(crate) fn gives(self, axiom: &Axiom) -> bool {
        let Some(rule) = axiom.rule.as_ref().filter(|rule| rule.variables <= MOST_VARIABLES) else {
            return false;
        };
        let named = rule.variables.max(1);
        // Seriality gives each world a successor, and that one another.
        let worlds = if self.implies(Condition::Serial) { 3 * named } else { named };
        let successors = (0..worlds - named).map(|world| (world, world + named));
        let mut sees = vec![Vec::new(); worlds];
        for (from, to) in rule.premises.iter().copied().chain(successors) {
            sees[from].push(to as u32);
        }
        let Ok(forced) = Relation::close(sees, self, |_| Ok::<(), Infallible>(()));
        // An alternative's own variables, at most two, may stand for any worlds.
        let mut alternatives = rule.alternatives.iter().filter(|one| one.created <= 2);
        alternatives.any(|alternative| {
            (0..worlds.pow(alternative.created as u32)).any(|choice| {
                let witnesses = [choice % worlds, choice / worlds];
                let world =
                    |v: usize| v.checked_sub(rule.variables).map_or(v, |own| witnesses[own]) as u32;
                alternative.edges.iter().all(|&(x, y)| forced.sees(world(x)).contains(&world(y)))
            })
        })
    }
}
