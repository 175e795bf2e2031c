//! The stricter rules of an exercise, and what a student may be told.
//!
//! They can only refuse a step that the checker has found right.

mod discretion;
mod rule_names;
mod steps;

pub(crate) use discretion::withhold;
pub(super) use rule_names::names_another_rule;
pub(crate) use steps::Proctor;
