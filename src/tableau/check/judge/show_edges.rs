//! Takes steps with edges on a branch, and shows the kernel the edges that a step needs.

use smallvec::SmallVec;

use super::elaborate::Elaborator;
use crate::base::LineNumber;
use crate::evidence::frames::LawUse;
use crate::evidence::{BranchFrame, Label, Origin};
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Condition, Edge, Hypothesis, Modality};
use crate::tableau::check::branch::{FactId, Key, UncitedWorld, Written};
use crate::tableau::problem::PrefixId;

/// Where the edge of a line comes from.
#[derive(Clone, Copy)]
pub(crate) enum EdgeSource {
    /// It is on the branch, or a law that was applied has given it.
    Known(WorldEdge),
    /// It leads to a new world for this diamond or, by seriality, for this box.
    Creator(FactId),
    /// It leads to a new world that is not yet for anything. Until it is, this diamond justifies it,
    /// or else seriality.
    Unspent { origin: Origin, diamond: Option<FactId>, row: usize },
    /// It is this edge of the only alternative of a law.
    Law(LawUse, Edge),
}

impl Elaborator<'_> {
    /// Adds a line with an edge. A new world gets its name from `names`.
    pub fn take_edge(
        &mut self,
        source: EdgeSource,
        names: [Option<PrefixId>; 2],
        written: Written,
        number: Option<LineNumber>,
    ) -> (FactId, WorldEdge) {
        let edge = match source {
            EdgeSource::Known(edge) => edge,
            EdgeSource::Creator(premise) => {
                let to = self.create(premise, None);
                let origin = self.branch.worlds[to].origin;
                WorldEdge {
                    from: self.branch.fact(premise).world,
                    modality: origin.map_or(Modality(0), |it| it.modality),
                    to,
                }
            }
            EdgeSource::Unspent { origin, diamond, row } => {
                let to = self.create_unspent(origin, diamond, row);
                WorldEdge { from: origin.parent, modality: origin.modality, to }
            }
            EdgeSource::Law(used, edge) => self.take_alternative(used, 0).edge(&edge),
        };
        self.branch.name_world(edge.from, names[0]);
        self.branch.name_world(edge.to, names[1]);
        (self.branch.add_edge_line(edge, written, number), edge)
    }

    fn create_unspent(&mut self, origin: Origin, diamond: Option<FactId>, row: usize) -> WorldId {
        let (step, above) = (self.script.next_place(), self.label(origin.parent));
        let label = match diamond {
            Some(diamond) => self.script.demand(self.branch.fact(diamond).form, above),
            None => self.script.successor(origin.modality, above),
        };
        let world = self.branch.add_world(None, Some(origin), label);
        let edge = self.branch.facts.next_idx();
        self.branch.uncited.push(UncitedWorld { world, row, edge, step, spent_on: None });
        world
    }

    /// Enters an alternative of a law, and gives the use with the worlds that this creates. The
    /// alternatives of a split must be entered in order, each on the branch where it was made.
    pub fn take_alternative(&mut self, used: LawUse, alternative: usize) -> LawUse {
        if alternative == 0 {
            self.apply_law(used);
        }
        let laws = &self.branch.relations.laws;
        let (used, created) = laws.creating(used, alternative, self.branch.worlds.next_idx());
        let edges: SmallVec<[WorldEdge; 4]> = laws.conclusion_of(used, alternative).collect();
        let origin = match laws[used.law].hypothesis {
            Hypothesis::Frame(modality, Condition::Serial) => {
                Some(Origin { parent: used.worlds[0], modality })
            }
            _ => None,
        };
        for _ in 0..created {
            self.branch.add_world(None, origin, self.script.new_label());
        }
        let place = self.branch.relations.applied.len() as u32;
        self.branch.relations.applied.push((used, alternative));
        for edge in edges {
            self.branch.file(Key::Shown(edge), 0);
            self.branch.file(Key::Granted(edge), place);
        }
        used
    }

    /// Has the kernel apply a law. If that has no alternative, it closes the branch.
    pub fn apply_law(&mut self, used: LawUse) {
        let premises: SmallVec<[WorldEdge; 4]> =
            self.branch.relations.laws.premises_of(used).collect();
        premises.into_iter().for_each(|premise| self.show(premise));
        let law = &self.branch.relations.laws[used.law];
        let labels: SmallVec<[Label; 4]> =
            used.worlds[..law.rule.variables].iter().map(|&it| self.label(it)).collect();
        self.script.apply(law.hypothesis, &labels);
    }

    fn is_shown(&self, edge: WorldEdge) -> bool {
        self.branch.has(Key::Edge(edge.modality, edge.from, edge.to))
            || (self.branch.relations.are_stored && self.branch.has(Key::Shown(edge)))
    }

    /// Shows the kernel an edge that is on the branch, or follows from those that are.
    pub fn show(&mut self, edge: WorldEdge) {
        let (WorldEdge { from, modality, to }, branch) = (edge, &self.branch);
        if self.is_shown(edge) {
            return;
        }
        if modality != Modality::IDENTITY
            && branch.sees(from, to, modality, branch.statement.logic(modality))
        {
            return BranchRelation { elaborator: self, modality }.connect(from, to);
        }
        let relations = &branch.relations;
        let mirror =
            relations.laws.mirror(edge).map(|(mirror, _)| mirror).filter(|&it| self.is_shown(it));
        let steps = if modality == Modality::IDENTITY && from == to {
            self.script.edge(modality, Condition::Reflexive, &[self.label(from)]);
            return self.branch.file(Key::Shown(edge), 0);
        } else if let Some(step) = mirror.and_then(|mirror| relations.laws.mirror(mirror)) {
            vec![step]
        } else {
            let is_known = |edge| self.is_shown(edge) || relations.edges.has(edge);
            relations
                .with_closure(|closure| closure.derivation(&relations.laws, [edge], is_known))
                .unwrap_or_default()
        };
        for (derived, used) in steps {
            self.apply_law(used);
            self.branch.file(Key::Shown(derived), 0);
        }
    }
}

/// One relation of the branch. Every condition of its logic is available, assumed or implied.
struct BranchRelation<'e, 'a> {
    elaborator: &'e mut Elaborator<'a>,
    modality: Modality,
}

impl BranchFrame for BranchRelation<'_, '_> {
    type World = WorldId;

    fn sees(&self, from: WorldId, to: WorldId) -> bool {
        self.elaborator.branch.has(Key::Edge(self.modality, from, to))
    }

    fn parent(&self, world: WorldId) -> Option<WorldId> {
        self.elaborator.branch.parent(world, self.modality)
    }

    fn some_successor(&mut self, world: WorldId) -> WorldId {
        // The rules ask for this only where the branch has one.
        self.elaborator
            .branch
            .worlds_under(Key::Child(world, self.modality))
            .next()
            .unwrap_or(world)
    }

    fn apply(&mut self, condition: Condition, worlds: [WorldId; 3]) -> bool {
        let BranchRelation { elaborator, modality } = self;
        if !elaborator.branch.statement.logic(*modality).implies(condition) {
            return false;
        }
        let [from, to, via] = worlds.map(|world| elaborator.label(world));
        let labels: &[Label] = match condition {
            Condition::Serial => return false,
            Condition::Reflexive => &[from],
            Condition::Symmetric => &[to, from],
            Condition::Transitive => &[from, via, to],
            Condition::Euclidean => &[via, from, to],
        };
        elaborator.script.edge(*modality, condition, labels);
        elaborator.branch.file(Key::Edge(*modality, worlds[0], worlds[1]), worlds[1].0);
        true
    }
}
