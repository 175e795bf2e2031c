//! The part of a countermodel that is drawn: the worlds nearest to the falsifying one.

use crate::base::text::{abbreviated, listed};
use crate::proof::named_worlds;
use crate::render::view::proof::Proof;
use crate::render::{Frame, Sight, World};

const WORLDS_SHOWN: usize = 16;
const ATOMS_SHOWN: usize = 5;

pub(super) fn countermodel(proof: &Proof) -> Option<Frame> {
    let model = proof.outcome?.countermodel.as_ref()?;
    let named = named_worlds(model, proof.indexes.theorem());
    let (mut shown, mut visited) = (vec![0], 0);
    while let Some(&world) = shown.get(visited) {
        for &seen in &model.worlds()[world].sees {
            if shown.len() < WORLDS_SHOWN && !shown.contains(&seen) {
                shown.push(seen);
            }
        }
        visited += 1;
    }
    let world = |&place: &usize| {
        let atoms = listed(&named[place].atoms, ATOMS_SHOWN, |atom| abbreviated(atom, 12));
        let sees = |&seen: &usize| model.worlds()[place].sees.contains(&shown[seen]);
        let sees = (0..shown.len()).filter(sees).map(Sight::bare).collect();
        World { name: named[place].name.clone(), atoms: format!("{{{atoms}}}"), sees }
    };
    Some(Frame { worlds: shown.iter().map(world).collect(), omitted: named.len() - shown.len() })
}
