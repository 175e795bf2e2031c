//! Clauses: how they are compiled, what is odd about them, and how a call is answered.

mod arithmetic;
mod compile;
mod lint;
mod parts;
mod program;
mod solver;
mod vocabulary;

pub(super) use self::parts::EvidenceParts;
pub(super) use self::program::ClauseNumber;
pub(crate) use self::program::{ClauseSite, Program, SpecificationModule, WrittenClause};
pub(super) use self::solver::{ClauseSolver, Reply, StuckGoal};
pub(super) use self::vocabulary::Clerk;
pub(crate) use self::vocabulary::{CLERKS, is_clerk};
