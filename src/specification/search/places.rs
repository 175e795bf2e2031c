//! From a place in the evidence to the steps that used it.

use rustc_hash::FxHashSet;

use super::rules::ProofSearch;
use super::steps::KernelRule;
use super::store::StoredFormula;
use super::view::{ShownEntry, Viewer};
use crate::base::Span;
use crate::specification::clauses::Clerk;
use crate::specification::terms::Value;

impl Viewer<'_> {
    /// The innermost part of the evidence at `offset` that a proof could get to, and the steps
    /// that took it apart.
    pub fn uses(&self, offset: u32) -> Option<(Span, Vec<usize>)> {
        let ProofSearch { solver, steps, .. } = &*self.search;
        let shape = |part| solver.heap.parts(part).map(|(name, arguments)| (name, arguments.len()));
        let reached: FxHashSet<_> = steps.iter().map(|step| shape(step.part)).collect();
        let is_like_a_step = |&(part, _): &(Value, Span)| {
            part == solver.parts.whole
                || (solver.parts.is_step(part) && reached.contains(&shape(part)))
        };
        let (part, span) = solver.parts.around(offset).find(is_like_a_step)?;
        Some((span, (0..steps.len()).filter(|&number| steps[number].part == part).collect()))
    }

    /// What the index at `offset` names, and the span of that index. `uses` are the steps that
    /// took apart the evidence around it.
    pub fn index_at(&mut self, offset: u32, uses: &[usize]) -> Option<(Span, ShownEntry)> {
        const MOST_TRIED: usize = 64;
        let used_part = uses.first().map(|&step| self.search.steps[step].part);
        let (span, stored) = (self.search.solver.parts.around(offset))
            .take_while(|&(part, _)| Some(part) != used_part)
            .take(MOST_TRIED)
            .find_map(|(part, span)| Some((span, self.named_by(part, uses)?)))?;
        Some((span, self.entry(stored, true)))
    }

    fn named_by(&self, part: Value, uses: &[usize]) -> Option<StoredFormula> {
        let ProofSearch { solver, steps, theta, .. } = &*self.search;
        let (heap, hash) = (&solver.heap, solver.heap.hash(part)?);
        let is_index = |stored: &StoredFormula| heap.hash(stored.index) == Some(hash);
        // A clause may build an index from what is written: `line 2` from `2`.
        let parts_of =
            |index| heap.arguments(heap.follow(index)).iter().map(|&one| heap.follow(one));
        let is_in_index =
            |stored: &StoredFormula| parts_of(stored.index).any(|one| heap.hash(one) == Some(hash));

        let taken =
            uses.iter().filter(|&&step| self.failed_step() != Some(step)).map(|&step| steps[step]);
        let looked_up = taken
            .filter(|step| matches!(step.rule, KernelRule::Asks(Clerk::Decide | Clerk::Init)))
            .find(|step| {
                heap.follow(step.answer(0)) == part
                    || parts_of(step.answer(0)).any(|one| one == part)
            });
        if let Some(step) = looked_up {
            return theta.get(step.entry);
        }
        let Some(&last) = uses.last() else { return theta.all().find(is_index) };
        let branch = || theta.members(steps[last].conclusion.theta);
        // A step that failed has looked nothing up.
        let meant = || branch().find(is_in_index).filter(|_| self.failed_step() == Some(last));
        branch().find(is_index).or_else(meant).or_else(|| theta.all().find(is_index))
    }
}
