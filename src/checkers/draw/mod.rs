//! A proof as a picture: the tableau around a step, and the countermodel of a false theorem.

mod artist;
mod numbers;
pub(crate) mod proof;
pub(crate) mod specified;
mod window;

use self::proof::{Proof, ProofStep};
use self::window::Window;
use crate::base::text::{abbreviated, counted};
use crate::language::Reading;
use crate::language::editor::{Focus, ProofTree};
use crate::picture::Room;
use crate::picture::model::of_countermodel;

/// Draws what there is `room` for around the focus; without one, around the first failure.
pub(crate) fn proof_tree(
    proof: &mut Proof,
    focus: Option<Focus>,
    reading: Reading,
    room: Room,
) -> ProofTree {
    let way = focus.and_then(|focus| proof.way_to(focus));
    let current = way.as_ref().and_then(|way| way.last()).map(|&(step, _)| step);
    let window = Window::around(proof, way.unwrap_or_else(|| proof.way_to_failure()), room);
    let (tableau, targets) = artist::draw(proof, &window, current, reading);
    ProofTree {
        title: abbreviated(&proof.problem.name, 100),
        caption: caption(proof, reading),
        statements: Vec::new(),
        tableau,
        targets,
        countermodel: proof
            .outcome
            .and_then(|outcome| outcome.countermodel.as_ref())
            .map(|model| of_countermodel(model, room)),
    }
}

fn caption(proof: &Proof, reading: Reading) -> String {
    let (noun, capital) = match reading {
        Reading::Tableau => ("tableau", "Tableau"),
        _ => ("sequent proof, root first", "Sequent proof, root first"),
    };
    let steps = counted(proof.size(proof.root()), "step", "steps");
    match proof.root() {
        ProofStep::Inferred { .. } => format!("Reconstructed {noun}, {steps}"),
        root @ ProofStep::Hole { .. } if proof.has_failed(root) => {
            "A branch that stays open".to_owned()
        }
        ProofStep::Hole { .. } if !proof.problem.is_essential() => {
            format!("{capital}, no steps yet")
        }
        ProofStep::Hole { .. } => "Not reconstructed yet".to_owned(),
        ProofStep::Written(_) if proof.has_filled_holes() => {
            format!("{capital}, with its holes filled")
        }
        ProofStep::Written(_) => format!("{capital}, {steps}"),
    }
}
