//! What a picture shows of a checked problem.

pub(crate) mod document;
pub(crate) mod model;
pub(crate) mod proof;
pub(crate) mod proof_tree;
