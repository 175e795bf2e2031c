//! What a hole for a whole subtree stands for.

use rustc_hash::FxHashSet;

use super::bound::keep_to_bound;
use super::cursor::{Cursor, Unclosed};
use crate::base::Stop;
use crate::checkers::problem::Derivation;
use crate::prover::SearchEnd;

impl Cursor<'_> {
    /// What a hole for a subtree stands for here: any proof in detailed evidence, and otherwise
    /// one that keeps to the entries.
    pub fn fill(&mut self) -> Result<SearchEnd<Derivation, Unclosed>, Stop> {
        if !self.problem.has_lists() {
            return Ok(self
                .close()?
                .map_or(SearchEnd::Open(Unclosed::Unprovable), SearchEnd::Closed));
        }
        match self.reconstruct(&FxHashSet::default())? {
            SearchEnd::Closed(derivation) => keep_to_bound(self, derivation),
            SearchEnd::Open(open) => Ok(SearchEnd::Open(Unclosed::Open(Box::new(open)))),
        }
    }
}
