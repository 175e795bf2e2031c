//! A certificate's problems, as the author wrote them.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{DecideTree, Entry, EntryList, Format, Given, NodeKind, Specification, WrittenIndex};
use crate::base::{Diagnostics, Span, Stop};
use crate::checkers::problem::{Index, IndexNames, IndexPrinter, Indexes, Meaning, Move, Pairing};
use crate::checkers::syntax::{GroupId, TokenSymbol};
use crate::modal::Node;
use crate::modal::NodeId;

/// Everything read from one file. It owns its data, so a worker can check it during later edits.
#[derive(Debug, Default)]
pub(crate) struct Certificate {
    pub problems: Vec<Problem>,
    /// Syntax errors, and what the reader could not make sense of.
    pub diagnostics: Diagnostics,
    /// The limit that kept the file from being read.
    pub stopped: Option<Stop>,
    /// The names of evidence formats in `accumulate` lines.
    pub accumulated: Vec<(Format, Span)>,
    /// Its clauses and modules, if it has any use for them.
    pub specification: Option<Arc<Specification>>,
    /// The tree's [`crate::checkers::syntax::Tree::generation`] when it was read.
    pub generation: u64,
}

/// One `modalProblem` clause.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub name: String,
    /// The whole clause, with its dot.
    pub span: Span,
    /// `modalProblem` and the name.
    pub head: Span,
    /// Whether all of the clause could be read. Only then can it be checked.
    pub is_readable: bool,
    /// Whether the theorem and the axioms could be read, so that indexes mean what they say.
    pub has_sound_theorem: bool,
    pub indexes: Indexes,
    /// The span of each subformula, by its [`crate::modal::NodeId`].
    pub subformulas: IndexVec<NodeId, Span>,
    /// Each axiom's name, and its whole `pr`.
    pub axioms: Vec<(Span, Span)>,
    pub given: Given,
    /// Where `given` is written.
    pub evidence: Span,
    /// The evidence's constructor.
    pub constructor: Span,
    pub definitions: Vec<Definition>,
    pub names: IndexNames,
    /// Where the last definition ends, or else the evidence.
    pub body_end: u32,
    /// The indexes that stand outside nodes, entries and definitions.
    pub loose_indexes: Vec<WrittenIndex>,
    /// For an index that names nothing, by its start: the part at fault.
    pub culprits: FxHashMap<u32, Span>,
    pub(in crate::checkers) sources: Sources,
}

/// What a problem was read from, which lets the next reading take parts of it over.
#[derive(Clone, Debug, Default)]
pub(in crate::checkers) struct Sources {
    pub clause: Option<GroupId>,
    /// By subformula: its bracket group, if it is one.
    pub groups: Vec<Option<GroupId>>,
    /// By atom: its token.
    pub atoms: Vec<TokenSymbol>,
    /// Where each fault starts, reported or not, in order.
    pub flaws: Vec<u32>,
}

/// `NAME = INDEX`
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: Arc<str>,
    pub name_span: Span,
    pub value: WrittenIndex,
    pub span: Span,
    /// Whether the evidence mentions it, itself or through other names.
    pub is_used: bool,
}

impl Certificate {
    /// The problem that `offset` is in.
    pub fn problem_at(&self, offset: u32) -> Option<&Problem> {
        let before = self.problems.partition_point(|problem| problem.span.start <= offset);
        self.problems[..before].last().filter(|problem| problem.span.touches(offset))
    }
}

impl Problem {
    pub fn theorem_span(&self) -> Span {
        self.subformulas[self.indexes.theorem().root()]
    }

    /// Whether the entries are all the evidence there is: a `simpfitcert`, or maps with `_` for
    /// all steps or for all but the first.
    pub fn is_essential(&self) -> bool {
        match &**self.tree() {
            [] => true,
            [root] if root.kind == NodeKind::Hole || root.more_children.is_some() => {
                self.entries().next().is_some()
            }
            _ => false,
        }
    }

    /// Where the subformula that `index` names stands in the theorem.
    pub fn subformula(&self, index: Index) -> Option<Span> {
        self.indexes.formula(index).map(|(node, _)| self.subformulas[node])
    }

    /// Prints with the author's names. `indexes` are this problem's, perhaps with more.
    pub fn printer<'a>(&'a self, indexes: &'a Indexes) -> IndexPrinter<'a> {
        IndexPrinter::new(indexes, Some(&self.names))
    }

    pub fn format(&self) -> Format {
        self.given.format()
    }

    /// The written steps. Essential evidence has none.
    #[inline]
    pub fn tree(&self) -> &DecideTree {
        static NONE: DecideTree = DecideTree::new();
        self.given.tree().unwrap_or(&NONE)
    }

    /// Whether the format lists the pairs that a proof may use.
    pub fn has_lists(&self) -> bool {
        self.given.lists().is_some()
    }

    /// Detailed evidence has only empty lists.
    pub fn list(&self, pairing: Pairing) -> &EntryList {
        static NONE: EntryList =
            EntryList { span: Span { start: 0, end: 0 }, entries: Vec::new(), more: None };
        self.given.lists().map_or(&NONE, |lists| &lists[pairing as usize])
    }

    /// How often one branch may decide on one index, and where that is written.
    pub fn bound(&self) -> Option<(usize, Span)> {
        self.given.labelled()?.bound
    }

    pub fn entries(&self) -> impl Iterator<Item = (Pairing, &Entry)> {
        Pairing::ALL.into_iter().flat_map(|pairing| {
            self.list(pairing).entries.iter().map(move |entry| (pairing, entry))
        })
    }

    /// The move that an entry asks for. A `closure` may have its literals in either order.
    pub fn entry_move(&self, pairing: Pairing, entry: &Entry) -> Move {
        let (first, second) = (entry.first.index, entry.second.index);
        let is_flipped = self.format().is_unordered(pairing)
            && matches!(
                (self.indexes.node(first), self.indexes.node(second)),
                (Some(Node::Negative(_)), _) | (None, Some(Node::Positive(_)))
            );
        if is_flipped {
            Move { index: second, other: first }
        } else {
            Move { index: first, other: second }
        }
    }

    /// Every index in the text, not counting parts of indexes.
    pub fn written_indexes(&self) -> impl Iterator<Item = WrittenIndex> {
        let nodes = self.tree().iter().flat_map(|node| [node.index, node.other]);
        let entries = self.entries().flat_map(|(_, entry)| [entry.first, entry.second]);
        let definitions = self.definitions.iter().map(|definition| definition.value);
        nodes
            .chain(entries)
            .chain(definitions)
            .chain(self.loose_indexes.iter().copied())
            .filter(|written| written.span.len() > 0)
    }

    /// Whether the reader found no fault at `span`, not even one that a surplus child hides.
    pub fn is_flawless(&self, span: Span) -> bool {
        let flaws = &self.sources.flaws;
        flaws
            .get(flaws.partition_point(|&flaw| flaw < span.start))
            .is_none_or(|&flaw| flaw > span.end)
    }

    /// Whether an entry has a hole, and so stands for every entry that it matches.
    pub fn is_pattern(&self, entry: &Entry) -> bool {
        [entry.first, entry.second]
            .iter()
            .any(|written| self.indexes.meaning(written.index) == Meaning::Open)
    }

    /// Whether the author left this index, or part of it, to be inferred.
    pub fn is_hole(&self, written: WrittenIndex) -> bool {
        written.span.len() > 0 && self.indexes.meaning(written.index) == Meaning::Open
    }
}
