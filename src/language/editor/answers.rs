//! What the editor features that read a text answer with.

use std::path::PathBuf;

use crate::base::{Edit, Span};

pub(crate) struct Hover {
    pub span: Span,
    /// Made with [`super::Markup`].
    pub text: String,
}

/// More than any window shows.
pub(crate) const MOST_HINTS: usize = 2_000;

/// What the checker knows about a step, and its text does not say.
pub(crate) struct StepHint {
    pub offset: u32,
    pub label: String,
    /// Writes the hint into the text, if it has a written form.
    pub edit: Option<Edit>,
}

/// The line above a problem. The server puts the verdict in front of it.
pub(crate) struct Lens {
    /// The start of the problem.
    pub span: Span,
    /// The problem's name, as in the result of its check.
    pub name: String,
    /// Such as `8 steps`.
    pub sizes: Vec<String>,
    /// The statement as it was read, if that tells its author something new.
    pub reading: Option<String>,
}

/// About the most characters of a statement in a lens.
pub(crate) const READING_WIDTH: usize = 160;

/// A place that "go to definition" leads to.
pub(crate) struct DefinitionSite {
    /// The path and the text of its file, if that is another one.
    pub file: Option<(PathBuf, String)>,
    pub span: Span,
}

impl From<Span> for DefinitionSite {
    fn from(span: Span) -> DefinitionSite {
        DefinitionSite { file: None, span }
    }
}

pub(crate) struct Reference {
    pub span: Span,
    /// Whether this is the subformula itself, or a name or an axiom being defined.
    pub is_declaration: bool,
}

/// The parameters of the constructor that the cursor is in.
pub(crate) struct Signature {
    pub constructor: &'static str,
    pub parameters: Vec<&'static str>,
    pub active: usize,
}

/// The most problems in an outline, and the most parts of each.
pub(crate) const MOST_SYMBOLS: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Problem,
    Axiom,
    Part,
    Name,
}

pub(crate) struct OutlineSymbol {
    pub kind: SymbolKind,
    pub name: String,
    pub detail: String,
    pub span: Span,
    /// The part of `span` to show when the symbol is picked.
    pub focus: Span,
    pub children: Vec<OutlineSymbol>,
}

pub(crate) struct Fold {
    pub span: Span,
    pub is_comment: bool,
}

/// The kind of a semantic token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenClass {
    Keyword,
    /// A constructor of evidence, or a rule.
    Function,
    /// A constructor of indexes, or a prefix.
    Index,
    Operator,
    Atom,
    /// A named index, or a hole.
    Variable,
    /// A module, an axiom, a logic, a modality or a bound variable.
    Other,
    String,
    Number,
    Comment,
}
