//! The editor features of tableau documents, a file for each.

mod actions;
mod completion;
mod derivation;
mod hints;
mod hover;
mod index;
mod lemma_goal;
mod locate;
mod logic;
mod memo;
mod navigation;
mod next;
mod panel;
mod play;
mod rename;
mod renumber;
mod source;
mod start_of_model;
mod structure;
mod symbols;
#[cfg(test)]
mod tests;
mod typing;
mod version;

#[cfg(test)]
pub(crate) use self::play::first_open_branch;
pub(crate) use self::play::played_out;
#[cfg(test)]
pub(crate) use self::source::CheckedSnapshot;
pub(crate) use self::source::EditedText;
use self::source::Snapshot;
