//! Why a line is wrong, in its author's own notation. It only reads a branch.

mod blame;
mod foreign;
mod incomplete;
mod mistakes;
mod voice;
mod wrong_edge;
pub(super) mod wrong_frame;
mod wrong_line;
mod wrong_prefix;
mod wrong_split;
mod wrong_theorem;

pub(crate) use blame::{Blame, Blamer};
pub(crate) use foreign::Foreign;
pub(crate) use mistakes::{Mistake, OWN_WORLD, Teacher};
pub(crate) use voice::Voice;
