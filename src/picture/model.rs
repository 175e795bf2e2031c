//! The part of a model that is drawn: the worlds nearest to the first one.

use crate::base::text::{abbreviated, listed};
use crate::evidence::Countermodel;
use crate::picture::{DrawnEdge, DrawnModel, FrameWorld};

const WORLDS_SHOWN: usize = 16;
const ATOMS_SHOWN: usize = 5;

/// A verified model, with its whole relations.
pub(crate) fn of_countermodel(model: &Countermodel) -> DrawnModel {
    let successors = |world| {
        let labelled = |(modality, seen)| (model.label(modality).unwrap_or_default(), seen);
        model.successors(world).map(labelled).collect()
    };
    frame(&model.names, |world| model.true_atoms(world).collect(), successors)
}

/// The worlds have `names`. `successors` gives the modality's label and the world of each edge.
pub(crate) fn frame<'a>(
    names: &[String],
    atoms: impl Fn(u32) -> Vec<&'a str>,
    successors: impl Fn(u32) -> Vec<(&'a str, u32)>,
) -> DrawnModel {
    let (mut shown, mut worlds) = (Vec::new(), Vec::new());
    // A world that the first one does not lead to still matters to global premises.
    let mut roots = 0..names.len() as u32;
    while worlds.len() < WORLDS_SHOWN {
        if worlds.len() == shown.len() {
            let Some(root) = roots.find(|root| !shown.contains(root)) else { break };
            shown.push(root);
        }
        let (world, mut sees) = (shown[worlds.len()], Vec::new());
        for (modality, seen) in successors(world) {
            if shown.len() < WORLDS_SHOWN && !shown.contains(&seen) {
                shown.push(seen);
            }
            if let Some(to) = shown.iter().position(|&other| other == seen) {
                sees.push(DrawnEdge { to, modality: abbreviated(modality, 12) });
            }
        }
        let atoms = listed(&atoms(world), ATOMS_SHOWN, |atom| abbreviated(atom, 12));
        let name = abbreviated(&names[world as usize], 70);
        worlds.push(FrameWorld { number: world, name, atoms: format!("{{{atoms}}}"), sees });
    }
    DrawnModel { omitted: names.len() - worlds.len(), worlds, refutes: true }
}
