//! The numbers that lines have in the whole picture, so that folding changes none of them.

use index_vec::IndexVec;

use super::proof::{MOST_COUNTED, Proof, ProofStep};
use crate::checkers::problem::{ByNode, Move, StepId};
use crate::modal::Node;

/// How many numbered lines each subtree has.
pub(super) struct LineCounts {
    written: ByNode<usize>,
    /// By step of the derivation.
    inferred: IndexVec<StepId, usize>,
}

impl LineCounts {
    pub fn of(proof: &Proof) -> LineCounts {
        let mut counts = LineCounts {
            written: ByNode::filled(proof.problem.tree(), 0),
            inferred: IndexVec::new(),
        };
        if let Some(outcome) = proof.outcome {
            // In a derivation children come before their parent, and in the written tree after it.
            for id in (0..proof.inferred_count() as u32).map(StepId) {
                let below =
                    outcome.derivation.children(id).iter().map(|&child| counts.inferred[child]);
                counts.inferred.push(total(proof, Some(outcome.derivation.step(id)), below));
            }
        }
        for node in proof.problem.tree().ids().rev() {
            let step = ProofStep::Written(node);
            let below = proof.children(step).into_iter().map(|child| counts.under(child));
            counts.written[node] = total(proof, proof.plain_move(step), below);
        }
        counts
    }

    pub fn under(&self, step: ProofStep) -> usize {
        match step {
            ProofStep::Written(node) => self.written[node],
            ProofStep::Inferred { id, .. } => self.inferred[id],
            ProofStep::Hole { .. } => 0,
        }
    }

    /// How many of the lines under `step` come before those that it adds for its child `child`.
    pub fn before_child(&self, proof: &Proof, step: ProofStep, child: usize) -> usize {
        let earlier = proof.children(step).into_iter().take(child).map(|child| self.under(child));
        total(proof, proof.plain_move(step), earlier)
    }
}

/// The lines of a move whose children have `below` lines each.
fn total(proof: &Proof, made: Option<Move>, below: impl Iterator<Item = usize>) -> usize {
    let is_restated = made.is_some_and(|made| {
        made == Move::on(made.index)
            && matches!(proof.indexes().node(made.index), Some(Node::Negative(_)))
    });
    let children: usize =
        below.enumerate().map(|(child, lines)| added(proof, made, child) + lines).sum();
    MOST_COUNTED.min(usize::from(is_restated) + children)
}

/// How many lines a move adds for a child. This does not depend on the branch, so a step whose
/// entry turns out to be missing leaves a gap in the numbers.
pub(super) fn added(proof: &Proof, made: Option<Move>, child: usize) -> usize {
    let indexes = proof.indexes();
    let Some(made) = made.filter(|made| indexes.is_labelled() || made.is_well_formed(indexes))
    else {
        return 0;
    };
    match indexes.node(made.index) {
        Some(Node::Or(..)) => 2,
        Some(Node::Box(_)) if indexes.is_labelled() => 2,
        Some(Node::And(..) | Node::Box(_) | Node::Dia(_)) => 1,
        Some(Node::Positive(_) | Node::Negative(_)) => 0,
        None => {
            let alternative =
                indexes.rule(made.index).and_then(|rule| rule.alternatives.get(child));
            alternative.map_or(0, |alternative| alternative.edges.len())
        }
    }
}
