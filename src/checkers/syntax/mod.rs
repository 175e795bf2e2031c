//! Text to a tree of λProlog terms, and back through the formatter. It knows terms, not proofs.
//!
//! Parsing always yields a tree, and the tree loses nothing: it holds the text, and only
//! whitespace and comments lie between its tokens.
//!
//! A file is usually one huge clause, so the unit of work is the bracket group. `pairing` lexes
//! and pairs brackets without recursion, `repair` decides what unpaired ones meant, and `grammar`
//! parses each group's flat contents. Groups are shared: `recent` recognises an index that was
//! just written without reading it again, and an edit rebuilds only the groups around it.

mod arena;
mod clauses;
mod errors;
pub(crate) mod format;
mod grammar;
mod kinds;
mod lexer;
mod lookup;
mod pairing;
mod recent;
mod repair;
mod term;
#[cfg(test)]
mod tests;
mod tree;
mod vocabulary;

pub(crate) use arena::{Element, GroupId, TokenSymbol};
pub(crate) use kinds::ClauseKind;
pub(crate) use lexer::{
    TermLexer, TermToken, TermTokenKind, comments, is_variable_name, quote, unquote,
};
pub(crate) use term::{Application, PrologTerm, PrologTerms, TermView};
pub(crate) use tree::Tree;
pub(crate) use vocabulary::{Word, is_declaration};
