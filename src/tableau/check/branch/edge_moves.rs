//! The steps with edges that can be taken next on a branch.

use rustc_hash::FxHashSet;

use super::facts::{Branch, FactId};
use super::rules::Rule;
use crate::evidence::WorldEdge;
use crate::evidence::frames::{EdgeStore, HornClosure, Law, LawUse, UNBOUND};
use crate::modal::{Condition, Hypothesis};

/// How many uses of a law are looked at for each move that is wanted.
const EFFORT: usize = 100;

/// An application of a law that would add something to the branch. A world that the branch lacks,
/// or has no name for, is new.
pub(crate) struct EdgeMove {
    pub rule: Rule,
    /// The latest line that it uses.
    pub premise: Option<FactId>,
    /// The premises that must be written first, each with its own.
    pub preparation: Vec<(WorldEdge, Vec<WorldEdge>)>,
    pub premises: Vec<WorldEdge>,
    /// The edges that it adds: one list, or one for each item of a split, or none if it closes.
    pub adds: Vec<Vec<WorldEdge>>,
}

impl Branch<'_> {
    /// About `limit` moves that a complete branch must have made, and whether there may be more.
    pub fn due_edge_moves(&self, limit: usize) -> (Vec<EdgeMove>, bool) {
        let relations = &self.relations;
        if !self.has_frames() {
            return (Vec::new(), false);
        }
        // The rest of what a law has given comes before anything else.
        for &(used, alternative) in relations.applied.iter().rev().take(EFFORT) {
            let unwritten = relations
                .laws
                .conclusion_of(used, alternative)
                .filter(|&edge| !relations.edges.has(edge));
            let adds: Vec<WorldEdge> = unwritten.collect();
            if !adds.is_empty() {
                return (vec![EdgeMove { adds: vec![adds], ..self.edge_move(used, None) }], true);
            }
        }
        // A box asks for a successor when it needs one.
        let is_due = |law: &Law| {
            !law.is_horn() && !matches!(law.hypothesis, Hypothesis::Frame(_, Condition::Serial))
        };
        let found = relations.with_closure(|closure| {
            let (uses, is_partial) = self.unmet(&closure.edges, is_due, limit);
            (uses.into_iter().map(|used| self.edge_move(used, Some(closure))).collect(), is_partial)
        });
        found.unwrap_or((Vec::new(), true))
    }

    /// About `limit` edges that follow in one step, for those who write them all. A branch can be
    /// complete without them, since boxes reach along such edges anyway.
    pub fn optional_edge_moves(&self, limit: usize) -> Vec<EdgeMove> {
        let is_offered = |law: &Law| self.has_names() && law.is_horn() && !law.is_silent;
        let (uses, _) = self.unmet(&self.relations.edges, is_offered, limit);
        uses.into_iter().map(|used| self.edge_move(used, None)).collect()
    }

    /// The uses of the `wanted` laws whose premises are among `edges`, and whose conclusion is not.
    fn unmet<T>(
        &self,
        edges: &EdgeStore<T>,
        wanted: impl Fn(&Law) -> bool,
        limit: usize,
    ) -> (Vec<LawUse>, bool) {
        let (relations, mut uses, mut effort) = (&self.relations, Vec::new(), EFFORT * limit);
        // Two uses that differ only in the order of their edges are one move.
        let mut conclusions = FxHashSet::default();
        for (number, law) in relations.laws.numbered().filter(|(_, law)| wanted(law)) {
            let mut visit = |binding| {
                let used = LawUse::new(number, binding);
                let is_named = used.worlds[..law.rule.variables]
                    .iter()
                    .all(|&it| self.prefix_of(it).is_some());
                if is_named && relations.laws.is_met(used, edges, relations.budget) == Ok(false) {
                    let mut conclusion: Vec<WorldEdge> = self
                        .alternatives(used)
                        .into_iter()
                        .flatten()
                        .flat_map(|it| relations.spellings(it))
                        .collect();
                    conclusion.sort_unstable();
                    uses.extend(conclusions.insert(conclusion).then_some(used));
                }
                effort = effort.saturating_sub(1);
                (effort == 0 || uses.len() >= limit).then_some(())
            };
            if relations
                .within_limits(|budget| edges.find(law.premises(), UNBOUND, budget, &mut visit))
                != Some(None)
            {
                return (uses, true);
            }
        }
        (uses, false)
    }

    fn alternatives(&self, used: LawUse) -> Vec<Vec<WorldEdge>> {
        let laws = &self.relations.laws;
        let edges = |alternative| {
            let (used, _) = laws.creating(used, alternative, self.worlds.next_idx());
            laws.conclusion_of(used, alternative).collect()
        };
        (0..laws[used.law].rule.alternatives.len()).map(edges).collect()
    }

    fn edge_move(&self, used: LawUse, closure: Option<&HornClosure>) -> EdgeMove {
        let (laws, edges) = (&self.relations.laws, &self.relations.edges);
        let premises: Vec<WorldEdge> = laws.premises_of(used).collect();
        let steps = closure
            .map(|it| it.derivation(laws, premises.iter().rev().copied(), |edge| edges.has(edge)));
        let written = steps.into_iter().flatten().filter(|(_, used)| !laws[used.law].is_silent);
        let preparation: Vec<(WorldEdge, Vec<WorldEdge>)> =
            written.map(|(edge, used)| (edge, laws.premises_of(used).collect())).collect();
        let all_used = premises.iter().chain(preparation.iter().flat_map(|(_, premises)| premises));
        EdgeMove {
            rule: Rule::of_law(&laws[used.law]),
            premise: all_used.filter_map(|&edge| self.line_of(edge)).max(),
            adds: self.alternatives(used),
            preparation,
            premises,
        }
    }
}
