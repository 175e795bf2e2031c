//! λProlog's terms, in an arena that backtracking can cut back.

mod functor;
mod heap;
mod print;
mod reduce;
mod unify;
mod written;

pub(super) use self::functor::Functor;
pub(super) use self::heap::{Halt, Heap, HeapCell, HeapMark, Value};
pub(crate) use self::written::{Piece, WrittenTerm};
