//! The new world of an edge that cites nothing.
//!
//! Any diamond of its parent justifies such an edge, and so does seriality, so nothing is guessed.
//! The world stays *unspent* until a line needs it as the witness of one diamond. From then on it is
//! that diamond's world on every branch below the edge.

use super::facts::{Branch, FactId, Key, UncitedWorld};
use crate::evidence::WorldId;
use crate::modal::{Connective, Form};

impl Branch<'_> {
    fn place_of_uncited(&self, world: WorldId) -> Option<usize> {
        self.uncited.binary_search_by_key(&world, |it| it.world).ok()
    }

    pub fn unspent(&self, world: WorldId) -> Option<UncitedWorld> {
        Some(self.uncited[self.place_of_uncited(world)?]).filter(|it| it.spent_on.is_none())
    }

    /// The diamond or the box that `world` is for.
    pub fn creator(&self, world: WorldId) -> Option<FactId> {
        match self.place_of_uncited(world) {
            Some(place) => self.uncited[place].spent_on,
            None => self.facts_under(Key::Creator(world)).next(),
        }
    }

    /// The diamond whose witness the line `world: form` could be, if `world` is unspent. It must
    /// stand above the edge: what comes later may depend on the world.
    pub fn diamond_to_spend_on(&self, world: WorldId, form: Form) -> Option<FactId> {
        let (edge, origin) = (self.unspent(world)?.edge, self.worlds[world].origin?);
        let diamond = self.forms().find(Connective::Dia(origin.modality, form))?;
        self.facts_under(Key::Fact(origin.parent, diamond)).find(|&id| id < edge)
    }

    /// Gives the unspent `world` to `diamond`. Going back up the tableau does not undo this.
    pub fn spend(&mut self, world: WorldId, diamond: FactId) {
        if let Some(place) = self.place_of_uncited(world) {
            self.uncited[place].spent_on = Some(diamond);
        }
    }
}
