//! What the stored edges of a branch say: which lines have them, and where boxes reach.

use super::facts::{Branch, Fact, FactId, Key, Written};
use super::rules::{Rule, Step, Target};
use crate::base::LineNumber;
use crate::evidence::frames::{LawUse, UNBOUND};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Condition, Form, Modality};

impl Branch<'_> {
    pub fn has_frames(&self) -> bool {
        !self.statement.frames.is_empty()
    }

    /// The edge of a fact, if it is a line with one.
    pub fn edge_of(&self, id: FactId) -> Option<WorldEdge> {
        let lines = &self.relations.lines;
        lines.binary_search_by_key(&id.0, |&(own, _)| own).ok().map(|place| lines[place].1)
    }

    /// The latest line with `edge`, in either spelling.
    pub fn line_of(&self, edge: WorldEdge) -> Option<FactId> {
        self.relations.are_stored.then(|| self.facts_under(Key::EdgeLine(edge)).next())?
    }

    pub fn add_edge_line(
        &mut self,
        edge: WorldEdge,
        written: Written,
        number: Option<LineNumber>,
    ) -> FactId {
        let id = self.facts.push(Fact { world: edge.from, form: Form::TRUE, written, number });
        self.relations.lines.push((id.0, edge));
        self.relations.add_edge(edge);
        let keys = self.relations.spellings(edge).map(Key::EdgeLine).chain(number.map(Key::Number));
        keys.for_each(|key| self.file(key, id.0));
        id
    }

    /// Whether a box reaches along `edge`: it is on the branch, or follows from those that are.
    pub fn reaches(&self, edge: WorldEdge) -> bool {
        let WorldEdge { from, modality, to } = edge;
        let follows =
            || self.relations.with_closure(|closure| closure.edges.has(edge)) == Some(true);
        (self.relations.are_stored && self.relations.edges.has(edge))
            || self.sees(from, to, modality, self.statement.logic(modality))
            || (self.has_frames() && follows())
    }

    /// Whether the boxes of `from` hold at `to` too, by the 4 or the 4r rule.
    pub fn carries(&self, from: WorldId, to: WorldId, modality: Modality) -> bool {
        let logic = self.statement.logic(modality);
        let by = |condition, from, to| {
            logic.implies(condition) && self.reaches(WorldEdge { from, modality, to })
        };
        self.sees_beyond(from, to, modality, logic)
            || (self.has_frames()
                && (by(Condition::Transitive, from, to) || by(Condition::Euclidean, to, from)))
    }

    /// Whether `step`, which gives a line at `target`, goes along the `cited` edges. Where its own
    /// edge only follows from others, any that starts or ends the way will do.
    pub fn uses_edges(&self, step: Step, target: Target, cited: &[WorldEdge]) -> bool {
        let (Some(premise), Target::Used(to)) = (step.premise, target) else {
            return cited.is_empty();
        };
        let ends = [self.fact(premise).world, to];
        let own = step.other.and_then(|line| self.edge_of(line));
        let is_own = |edge: &WorldEdge| self.relations.spellings(*edge).any(|it| Some(it) == own);
        let is_on_the_way = |edge: &WorldEdge| ends.contains(&edge.from) || ends.contains(&edge.to);
        match step.rule {
            _ if own.is_some() && cited.len() == 1 => is_own(&cited[0]),
            Rule::Box | Rule::Carry => cited.is_empty() || cited.iter().any(is_on_the_way),
            _ => cited.is_empty(),
        }
    }

    /// The other worlds that the branch says are the same as `world`.
    pub fn same_as(&self, world: WorldId) -> impl Iterator<Item = WorldId> {
        let identities = self.relations.edges.leaving(Modality::IDENTITY, world);
        identities.map(|(edge, _)| edge.to).filter(move |&other| other != world)
    }

    /// A use of a frame condition that ends in `false`, whose premises are on the branch.
    pub fn excluded(&self, is_wanted: impl Fn(LawUse) -> bool + Copy) -> Option<LawUse> {
        let mut excluding =
            self.relations.laws.numbered().filter(|(_, law)| law.rule.alternatives.is_empty());
        excluding.find_map(|(law, _)| self.relations.find_use(law, UNBOUND, is_wanted))
    }
}
