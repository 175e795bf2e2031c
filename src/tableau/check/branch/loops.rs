//! Where a branch would go on for ever: in a transitive logic, or under global premises.
//!
//! A world that has nothing but what an earlier one has needs no new worlds. In the model of the
//! branch, it sees what that one sees.

use rustc_hash::FxHashSet;

use super::facts::Branch;
use crate::evidence::{WorldEdge, WorldId};
use crate::modal::{Condition, Connective, Edge, Form, Modality};

/// A longer branch is a program's, which writes a model instead.
const MOST_WORLDS: usize = 200;
const MOST_FACTS: usize = 5_000;

impl Branch<'_> {
    /// The first world that `world` only repeats, as far as `modality` goes.
    pub(super) fn original_of(&self, world: WorldId, modality: Modality) -> Option<WorldId> {
        if !self.may_loop(modality) {
            return None;
        }
        let own = self.facts.iter().filter(|fact| fact.world == world);
        let own = Vec::from_iter(own.map(|fact| fact.form));
        let boxes = self.boxes_beyond(world, modality);
        self.worlds.indices().take(world.place()).find(|&earlier| {
            own.iter().all(|&form| self.find(earlier, form).is_some())
                && boxes.is_subset(&self.boxes_beyond(earlier, modality))
        })
    }

    /// The edges that stand in for the worlds which repeating ones did not create.
    pub(super) fn loop_edges(&self) -> Vec<Edge> {
        let mut edges = Vec::new();
        for modality in self.statement.modalities().filter(|&it| self.may_loop(it)) {
            for world in self.worlds.indices().filter(|&it| self.lacks_a_successor(it, modality)) {
                let Some(from) = self.original_of(world, modality) else { continue };
                let is_seen = |&to: &WorldId| self.reaches(WorldEdge { from, modality, to });
                let mut seen = Vec::from_iter(self.worlds.indices().filter(is_seen));
                // In a serial logic, an original without successors is its own.
                seen.extend(seen.is_empty().then_some(from));
                edges.extend(seen.iter().map(|to| Edge { from: world.0, modality, to: to.0 }));
            }
        }
        edges
    }

    /// With symmetry or Euclid's condition, such edges would lead back too.
    fn may_loop(&self, modality: Modality) -> bool {
        let logic = self.statement.logic(modality);
        (logic.implies(Condition::Transitive) || !self.statement.globals.is_empty())
            && !logic.implies(Condition::Symmetric)
            && !logic.implies(Condition::Euclidean)
            && !self.has_frames()
            && self.worlds.len() <= MOST_WORLDS
            && self.facts.len() <= MOST_FACTS
    }

    /// The boxes that hold of all that `world` sees: its own, and with transitivity its ancestors'.
    fn boxes_beyond(&self, world: WorldId, modality: Modality) -> FxHashSet<Form> {
        let is_transitive = self.statement.logic(modality).implies(Condition::Transitive);
        let above = |&world: &WorldId| self.parent(world, modality).filter(|_| is_transitive);
        let path = FxHashSet::from_iter(std::iter::successors(Some(world), above));
        let forms = self.facts.iter().filter(|fact| path.contains(&fact.world)).map(|it| it.form);
        let is_box = |&form: &Form| matches!(self.forms().get(form), Connective::Box(own, _) if own == modality);
        forms.filter(is_box).collect()
    }

    /// Whether a diamond of `world`, or a box in a serial logic, asks for a world that it lacks.
    fn lacks_a_successor(&self, world: WorldId, modality: Modality) -> bool {
        let is_serial = self.statement.logic(modality).implies(Condition::Serial);
        let sees = |to| self.reaches(WorldEdge { from: world, modality, to });
        let mut own = self.facts.iter().filter(|fact| fact.world == world);
        own.any(|fact| match self.forms().get(fact.form) {
            Connective::Dia(own, operand) if own == modality => {
                !self.sees_one_with(world, modality, operand)
            }
            Connective::Box(own, operand) if own == modality && is_serial => {
                !self.worlds.indices().any(sees) && self.find(world, operand).is_none()
            }
            _ => false,
        })
    }
}
