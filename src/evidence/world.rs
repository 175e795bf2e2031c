//! The worlds of a branch, and its edges. A law's edges are between variables, and a model has
//! numbers of its own, so the types keep the three apart.

use crate::modal::Modality;

/// Worlds are numbered in the order in which their branch got them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WorldId(pub u32);

crate::base::indexes_tables!(WorldId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WorldEdge {
    pub from: WorldId,
    pub modality: Modality,
    pub to: WorldId,
}

impl WorldId {
    /// Where the statement is denied.
    pub const ROOT: WorldId = WorldId(0);

    pub fn place(self) -> usize {
        self.0 as usize
    }
}
