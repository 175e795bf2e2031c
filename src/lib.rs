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

pub mod kernel;
mod modal;

mod base;
mod check;
mod checkers;
mod cli;
mod fpc;
#[cfg(test)]
mod fuzz;
mod ide;
mod proof;
mod prove;
mod prover;
mod render;
mod rewrite;
mod search;
mod server;
mod statement;
mod tableau;

pub use base::{Limits, Severity};
pub use check::{Diagnostic, Options, Problem, Report, Verdict, check};
pub use checkers::write::Evidence;
#[doc(hidden)]
pub use cli::run_command_line;
pub use modal::Logic;
pub use proof::World;
pub use prove::{Answer, ProveOptions, prove};
