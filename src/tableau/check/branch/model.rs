//! The model that an open branch gives.

use super::facts::Branch;
use crate::base::Budget;
use crate::evidence::WorldId;
use crate::evidence::frames::model_of_branch;
use crate::evidence::refutation;
use crate::modal::{Atom, Condition, Connective, Edge, KripkeModel, Refutation};

/// How many moves are looked at, to see whether a branch is complete.
pub(crate) const MOST_MOVES: usize = 1_000;

/// A model as a branch gives it, before the evaluator has seen it.
pub(crate) struct BranchModel {
    pub model: KripkeModel,
    /// By world of the model, that of the branch. Identical worlds are one.
    pub worlds: Vec<WorldId>,
}

impl Branch<'_> {
    /// Whether some rule is found that a complete branch must still apply.
    pub fn lacks_a_step(&self) -> bool {
        self.moves(MOST_MOVES).found.iter().any(|one| !one.is_optional)
            || !self.due_edge_moves(1).0.is_empty()
    }

    /// Its model and the worlds in that, if no rule is left and the trusted evaluator agrees.
    pub fn complete_model(&self, budget: &Budget) -> Option<(Refutation, Vec<WorldId>)> {
        if self.clash().is_some() || self.lacks_a_step() {
            return None;
        }
        let BranchModel { model, worlds } = self.model()?;
        Some((refutation(model, self.statement, budget).ok()??, worlds))
    }

    /// `None` past a limit.
    pub fn model(&self) -> Option<BranchModel> {
        let true_atoms = self.facts.iter().filter_map(|fact| match self.forms().get(fact.form) {
            Connective::Literal(atom, true) => Some((fact.world, atom)),
            _ => None,
        });
        let (model, worlds) = match self.has_frames() {
            true => self
                .relations
                .with_closure(|closure| model_of_branch(&closure.edges, true_atoms))?,
            false => (self.model_of_tree(true_atoms), self.worlds.indices().collect()),
        };
        Some(BranchModel { model: self.with_serial_loops(model), worlds })
    }

    /// The evaluator adds the edges that the cube's conditions give.
    fn model_of_tree(&self, true_atoms: impl Iterator<Item = (WorldId, Atom)>) -> KripkeModel {
        let mut model =
            KripkeModel { valuation: vec![Vec::new(); self.worlds.len()], edges: Vec::new() };
        true_atoms.for_each(|(world, atom)| model.valuation[world.place()].push(atom));
        for (to, world) in (0..).zip(&self.worlds) {
            if let Some(origin) = world.origin {
                model.edges.push(Edge { from: origin.parent.0, modality: origin.modality, to });
            }
        }
        model.edges.extend(self.loop_edges());
        model
    }

    /// A world that needs a successor and has no box to satisfy can be its own.
    fn with_serial_loops(&self, mut model: KripkeModel) -> KripkeModel {
        for modality in self.statement.modalities() {
            let logic = self.statement.logic(modality);
            // Without T, the evaluator gives a world a successor only by B or 5, if one sees it.
            let looks_back =
                logic.implies(Condition::Symmetric) || logic.implies(Condition::Euclidean);
            let mut has_one = vec![logic.implies(Condition::Reflexive); model.valuation.len()];
            for edge in model.edges.iter().filter(|edge| edge.modality == modality) {
                has_one[edge.from as usize] = true;
                has_one[edge.to as usize] |= looks_back;
            }
            let lacking = (0..)
                .zip(has_one)
                .filter(|&(_, has_one)| !has_one && logic.implies(Condition::Serial));
            model.edges.extend(lacking.map(|(world, _)| Edge { from: world, modality, to: world }));
        }
        model
    }
}
