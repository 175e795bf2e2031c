//! Edges, frame conditions and the logics that have them, as people write them.

mod condition;
mod edge;
mod first_order;
mod line;
mod named;
mod notation;

pub(crate) use condition::MOST_VARIABLES;
pub(super) use condition::of_modality;
pub(crate) use edge::{RelationSign, WrittenEdge, is_part_of_world, is_world};
pub(super) use named::Tense;
pub(crate) use named::{Beyond, FUTURE, PAST, property_words};
pub(crate) use notation::WorldNotation;
