//! Lets an id index an [`IndexVec`](index_vec::IndexVec), a table that takes no other kind of id.

/// For structs that wrap a `u32`.
macro_rules! indexes_tables {
    ($($id:ident),*) => {$(
        impl index_vec::Idx for $id {
            #[inline]
            fn from_usize(place: usize) -> $id {
                $id(place as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

pub(crate) use indexes_tables;

use crate::modal::{Atom, Modality, NodeId};

// The trusted code may not import the library, so its ids are listed here.
indexes_tables!(Atom, Modality, NodeId);
