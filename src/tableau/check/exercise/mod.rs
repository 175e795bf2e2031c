//! The stricter rules of an exercise, and what a student may be told.
//!
//! They can only refuse a step that the checker has found right.

mod discretion;
mod steps;

pub(crate) use discretion::withhold;
pub(crate) use steps::Proctor;
