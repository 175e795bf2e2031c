//! The part of a model that is drawn: the worlds nearest to the first one.

use crate::base::text::abbreviated;
use crate::evidence::Countermodel;
use crate::picture::{DrawnEdge, DrawnModel, FrameWorld, Room};

/// A verified model, with its whole relations.
pub(crate) fn of_countermodel(model: &Countermodel, room: Room) -> DrawnModel {
    let successors = |world| {
        let labelled = |(modality, seen)| (model.label(modality).unwrap_or_default(), seen);
        model.successors(world).map(labelled).collect()
    };
    frame(&model.names, |world| model.true_atoms(world).collect(), successors, room)
}

/// The worlds have `names`. `successors` gives the modality's label and the world of each edge.
pub(crate) fn frame<'a>(
    names: &[String],
    atoms: impl Fn(u32) -> Vec<&'a str>,
    successors: impl Fn(u32) -> Vec<(&'a str, u32)>,
    room: Room,
) -> DrawnModel {
    let (mut shown, mut worlds) = (Vec::new(), Vec::new());
    // A world that the first one does not lead to still matters to global premises.
    let mut roots = 0..names.len() as u32;
    while worlds.len() < room.worlds {
        if worlds.len() == shown.len() {
            let Some(root) = roots.find(|root| !shown.contains(root)) else { break };
            shown.push(root);
        }
        let (world, mut sees) = (shown[worlds.len()], Vec::new());
        for (modality, seen) in successors(world) {
            if shown.len() < room.worlds && !shown.contains(&seen) {
                shown.push(seen);
            }
            if let Some(to) = shown.iter().position(|&other| other == seen) {
                sees.push(DrawnEdge { to, modality: abbreviated(modality, room.width) });
            }
        }
        let atoms = abbreviated(&atoms(world).join(", "), room.width);
        let name = abbreviated(&names[world as usize], room.width);
        worlds.push(FrameWorld { number: world, name, atoms: format!("{{{atoms}}}"), sees });
    }
    DrawnModel { omitted: names.len() - worlds.len(), worlds, refutes: true }
}
