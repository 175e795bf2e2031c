//! Runs a user's specification of an evidence format: λProlog clauses that define the kernel's
//! clerks and experts.
//!
//! None of it is trusted. It searches for a derivation, with backtracking and unification, and the
//! kernel then replays that against its own translation of the theorem. It reads no text, and
//! nothing here recurses on the depth of a term or of a search.
//!
//! Each folder imports only from those before it: `terms`, `clauses`, `search`.

mod clauses;
mod search;
mod terms;

pub(crate) use self::clauses::{CLERKS, Program, SpecificationModule, WrittenClause, is_clerk};
pub(crate) use self::search::{
    Claimed, EndedSearch, KernelMoves, SearchEnding, ShownFormula, Translation, Viewer, search,
};
pub(crate) use self::terms::{TermPiece, WrittenTerm};
