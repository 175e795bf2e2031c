//! The tests of the real binary and server, as one program, so that the crate is linked once.

mod check;
mod coq;
mod corpus;
mod course;
mod derivations;
mod docs;
mod documents;
mod frames;
mod grade;
mod ksp;
mod layers;
mod misreading;
mod notation;
mod prove;
mod released;
mod render;
mod reports;
mod server;
mod specifications;
mod statements;
#[path = "../support/mod.rs"]
mod support;
