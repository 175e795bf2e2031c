//! What a hole for a whole subtree stands for.

use rustc_hash::FxHashSet;

use super::bound::keep_to_bound;
use super::cursor::{Cursor, Unclosed};
use crate::base::Stop;
use crate::checkers::problem::Derivation;

impl Cursor<'_> {
    /// What a hole for a subtree stands for here: any proof in detailed evidence, and otherwise
    /// one that keeps to the entries.
    pub fn fill(&mut self) -> Result<Result<Derivation, Unclosed>, Stop> {
        if !self.problem.has_lists() {
            return Ok(self.close()?.ok_or(Unclosed::Unprovable));
        }
        match self.reconstruct(&FxHashSet::default())? {
            Ok(derivation) => keep_to_bound(self, derivation),
            Err(open) => Ok(Err(Unclosed::Open(Box::new(open)))),
        }
    }
}
