//! The editor features of Checkers' language, a file for each.

pub(crate) mod actions;
mod atoms;
pub(crate) mod completion;
#[cfg(test)]
pub(crate) mod fixture;
pub(crate) mod goal;
pub(crate) mod hints;
pub(crate) mod hover;
pub(crate) mod lens;
pub(crate) mod locate;
mod moves;
pub(crate) mod names;
pub(crate) mod navigation;
pub(crate) mod offers;
pub(crate) mod panel;
pub(crate) mod rewrite;
mod setup;
pub(crate) mod signature;
mod source;
mod specified;
pub(crate) mod structure;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;
mod version;

pub(crate) use self::source::EditedText;
use super::problem::Certificate;
use super::syntax::Tree;

/// A text as it is now, parsed and read.
#[derive(Clone, Copy)]
pub(crate) struct ParsedFile<'a> {
    pub tree: &'a Tree,
    pub certificate: &'a Certificate,
}
