//! The edge of a row as the branch sees it, and how it fits a law.

use super::facts::{Branch, FactId};
use super::rules::{Rule, Step};
use crate::evidence::frames::{Binding, LawUse};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Edge, Modality};
use crate::tableau::problem::{EdgeLine, Number, PrefixId};
use smallvec::SmallVec;

/// A row's edge in one of its spellings. A world is `None` if its name is new.
#[derive(Clone, Copy)]
pub(crate) struct RowEdge {
    pub names: [PrefixId; 2],
    pub worlds: [Option<WorldId>; 2],
    pub modality: Modality,
}

impl RowEdge {
    pub fn between_used_worlds(self) -> Option<WorldEdge> {
        Some(WorldEdge { from: self.worlds[0]?, modality: self.modality, to: self.worlds[1]? })
    }

    /// Extends `binding` so that this is the `edge` of a law with so many `variables`. The worlds
    /// that the law creates must have new names, and no others may.
    pub fn as_conclusion(
        self,
        edge: Edge,
        variables: usize,
        mut binding: Binding,
    ) -> Option<Binding> {
        for (variable, world) in [edge.from, edge.to].into_iter().zip(self.worlds) {
            match ((variable as usize) < variables, world) {
                (true, Some(world))
                    if *binding[variable as usize].get_or_insert(world) == world => {}
                (false, None) => {}
                _ => return None,
            }
        }
        let fits_loop =
            self.worlds != [None; 2] || (edge.from == edge.to) == (self.names[0] == self.names[1]);
        (edge.modality == self.modality && fits_loop).then_some(binding)
    }
}

impl Branch<'_> {
    pub fn spellings(&self, line: &EdgeLine) -> SmallVec<[RowEdge; 2]> {
        // The two ends stand in for worlds, which they may not have yet.
        let between_ends = WorldEdge { from: WorldId(0), modality: line.modality, to: WorldId(1) };
        let spell = |edge: WorldEdge| {
            let names = [edge.from, edge.to].map(|end| line.ends[end.place()].0);
            RowEdge {
                names,
                worlds: names.map(|name| self.world_of(name)),
                modality: edge.modality,
            }
        };
        self.relations.spellings(between_ends).map(spell).collect()
    }

    /// The step that applies a law.
    pub fn step_of(&self, used: LawUse) -> Step {
        let laws = &self.relations.laws;
        let mut lines = laws.premises_of(used).filter_map(|edge| self.line_of(edge));
        let premise = lines.next();
        Step {
            rule: Rule::of_law(&laws[used.law]),
            premise,
            other: lines.find(|&it| Some(it) != premise),
        }
    }

    /// Whether each of `cites` is a premise of `used`. A law without premises is often cited with
    /// the line that calls for it, so there any line will do.
    pub fn fits_citation(&self, used: LawUse, cites: &[Number]) -> bool {
        let relations = &self.relations;
        let is_premise = |id: FactId| {
            let mut spellings =
                self.edge_of(id).into_iter().flat_map(|edge| relations.spellings(edge));
            relations.laws[used.law].rule.premises.is_empty()
                || spellings
                    .any(|edge| relations.laws.premises_of(used).any(|premise| premise == edge))
        };
        cites.iter().all(|cited| self.all_numbered(cited.value).any(is_premise))
    }

    /// Whether each of `cites` says what the fact `id` does.
    pub fn cites_only(&self, id: Option<FactId>, cites: &[Number]) -> bool {
        let content = |id: FactId| (self.fact(id).world, self.fact(id).form, self.edge_of(id));
        let is_it = |cited: FactId| id.map(content) == Some(content(cited));
        cites.iter().all(|cited| self.all_numbered(cited.value).any(is_it))
    }
}
