//! Checks and finds proof certificates for modal logic, from K to S5.
//!
//! [`check`] gives the verdict on a certificate's text, and [`prove`] finds a certificate or a
//! countermodel for a formula. Either says that a theorem holds only after the [`kernel`] has
//! derived its translation.
//!
//! ```
//! use modalcert::{Answer, Options, ProveOptions, Verdict};
//!
//! let mut options = ProveOptions::default();
//! options.logic = "S4".parse().unwrap();
//! let Ok(Answer::Valid { certificate }) = modalcert::prove("box p -> box box p", &options) else {
//!     panic!("axiom 4 holds in S4");
//! };
//! let report = modalcert::check(&certificate, &Options::default());
//! assert_eq!(report.verdict, Verdict::Certified);
//! assert_eq!(report.problems[0].assumes, ["reflexive", "transitive"]);
//! ```
//!
//! The default features, `cli` and `server`, build the program. A library needs neither: with
//! `default-features = false`, nothing here opens a file or starts a thread.

// Without the program, nothing calls the editor features or draws a picture.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod kernel;
mod modal;

mod base;
mod checkers;
#[cfg(feature = "classroom")]
mod classroom;
#[cfg(feature = "cli")]
mod cli;
mod coq;
mod engine;
mod evidence;
#[cfg(test)]
mod fuzz;
#[cfg(feature = "server")]
mod host;
mod language;
mod picture;
mod prover;
mod resolution;
#[cfg(feature = "server")]
mod server;
mod specification;
mod statement;
mod tableau;

pub use base::{Limits, Severity};
pub use checkers::write::Evidence;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use engine::answer::{Answer, ProveOptions, prove};
pub use engine::{Diagnostic, Problem, Report, check};
pub use evidence::World;
pub use language::{Options, Verdict};
pub use modal::Logic;
