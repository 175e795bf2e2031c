//! What the clerks remember of the kernel's branch: where things are stored, and which
//! eigenvariable each world is.

use rustc_hash::FxHashMap;

use crate::checkers::problem::Index;
use crate::kernel::{Atom, Eigenvariable, Slot};

/// What a slot was filled with.
#[derive(Clone, Copy)]
pub(super) enum SlotContent {
    Formula(Index),
    Edge(Atom<Eigenvariable>),
    /// Something that the derivation never names.
    Anonymous,
}

pub(super) struct Store {
    formulas: Vec<Option<u32>>,
    edges: FxHashMap<Atom<Eigenvariable>, Slot>,
    /// For each slot of Θ, the label that it was first on its branch to have.
    labels: Vec<SlotContent>,
    /// A world is used only on the branch that made it last, so these need no undoing.
    pub worlds: FxHashMap<Index, Eigenvariable>,
}

impl Store {
    pub fn new(indexes: usize) -> Store {
        Store {
            formulas: vec![None; indexes],
            edges: FxHashMap::default(),
            labels: Vec::new(),
            worlds: FxHashMap::default(),
        }
    }

    pub fn record(&mut self, slot: Slot, label: SlotContent) {
        // The kernel reuses a slot only when it has left the branch that filled it.
        for stale in self.labels.drain(slot.0..) {
            match stale {
                SlotContent::Formula(index) => self.formulas[index.number()] = None,
                SlotContent::Edge(edge) => drop(self.edges.remove(&edge)),
                SlotContent::Anonymous => {}
            }
        }
        let is_first = match label {
            SlotContent::Formula(index) => {
                *self.formulas[index.number()].get_or_insert(slot.0 as u32) == slot.0 as u32
            }
            SlotContent::Edge(edge) => *self.edges.entry(edge).or_insert(slot) == slot,
            SlotContent::Anonymous => false,
        };
        self.labels.push(if is_first { label } else { SlotContent::Anonymous });
    }

    pub fn formula(&self, index: Index) -> Option<Slot> {
        self.formulas[index.number()].map(|slot| Slot(slot as usize))
    }

    pub fn edge(&self, edge: Atom<Eigenvariable>) -> Option<Slot> {
        self.edges.get(&edge).copied()
    }
}
