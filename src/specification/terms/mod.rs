//! λProlog's terms, in an arena that backtracking can cut back.

mod functor;
mod heap;
mod print;
mod reduce;
mod unify;
mod written;

pub(super) use self::functor::Functor;
pub(super) use self::heap::{Heap, HeapCell, HeapMark, Interruption, Value};
pub(crate) use self::written::{TermPiece, WrittenTerm};
