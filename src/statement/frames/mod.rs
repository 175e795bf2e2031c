//! Edges, frame conditions and the logics that have them, as people write them.

mod condition;
mod edge;
mod named;
mod notation;

pub(crate) use condition::MOST_VARIABLES;
pub(crate) use edge::{RelationSign, WrittenEdge, is_part_of_world, is_world};
pub(crate) use named::{Beyond, FUTURE, PAST};
pub(crate) use notation::WorldNotation;
