//! What is on a branch: its formulas, worlds and edges, and the steps that they allow.
//!
//! It judges no row and words no message.

mod access;
mod edge_moves;
mod facts;
mod filing;
mod loops;
mod model;
mod moves;
mod relations;
mod row_edge;
mod rules;
mod stored_edges;
mod unspent;
mod worded;

pub(crate) use edge_moves::EdgeMove;
pub(crate) use facts::UncitedWorld;
pub(crate) use facts::{Branch, Fact, FactId, Key, Mark, WorldNaming, Written};
pub(crate) use model::{BranchModel, MOST_MOVES};
pub(crate) use moves::Move;
pub(crate) use row_edge::RowEdge;
pub(crate) use rules::{Rule, Step, Target};
