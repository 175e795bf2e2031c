//! A certificate's problems, as the author wrote them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::{Diagnostics, Span, Stop};
use crate::checkers::syntax::{Element, GroupId, Symbol, Word};
use crate::modal::Node;
use crate::proof::{Index, Indexes, Meaning};
use crate::proof::{Move, Pairing};
use crate::proof::{Names, Printer};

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
    /// The tree's [`crate::checkers::syntax::Tree::generation`] when it was read.
    pub generation: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// `fitcert`
    Detailed,
    /// `simpfitcert`
    Essential,
    /// `modlab-cert`
    Labelled,
    /// `modtab-cert`
    LabelledTableau,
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
    pub subformulas: Vec<Span>,
    /// Each axiom's name, and its whole `pr`.
    pub axioms: Vec<(Span, Span)>,
    pub format: Format,
    pub evidence: Span,
    /// The evidence's constructor.
    pub constructor: Span,
    /// The decide tree in preorder. Essential evidence has none.
    pub tree: Vec<TreeNode>,
    /// The lists of each [`Pairing`]. Detailed evidence has none.
    pub lists: [EntryList; 3],
    pub bound: Option<(usize, Span)>,
    /// The list of axiom names in `state`, and its span.
    pub state_axioms: Option<(Vec<Index>, Span)>,
    /// The list of worlds in `state`, if it does not bind `default-ind`.
    pub unbound_root: Option<Span>,
    pub definitions: Vec<Definition>,
    pub names: Names,
    /// Where the last definition ends, or else the evidence.
    pub body_end: u32,
    /// The indexes that stand outside nodes, entries and definitions.
    pub loose_indexes: Vec<Written>,
    /// For an index that names nothing, by its start: the part at fault.
    pub culprits: FxHashMap<u32, Span>,
    pub(super) sources: Sources,
}

/// What a problem was read from, which lets the next reading take parts of it over.
#[derive(Clone, Debug, Default)]
pub(super) struct Sources {
    pub clause: Option<GroupId>,
    /// By subformula: its bracket group, if it is one.
    pub groups: Vec<Option<GroupId>>,
    /// By atom: its token.
    pub atoms: Vec<Symbol>,
    /// Where each fault starts, reported or not, in order.
    pub flaws: Vec<u32>,
}

/// An index at a place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Written {
    pub index: Index,
    /// Empty where the format leaves the index out.
    pub span: Span,
    /// The token or group that it was read from, if it is one.
    pub source: Option<Element>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Step,
    /// The axiom of a `modal` step. Its only child is the rest of the same `dectree`.
    Modal,
    /// `_` for a subtree.
    Hole,
    Unreadable,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TreeNode {
    pub kind: NodeKind,
    /// The whole subtree.
    pub span: Span,
    /// From `dectree` to the end of the last index.
    pub head: Span,
    pub index: Written,
    /// In the labelled formats this is an unwritten hole, which the maps must fill.
    pub other: Written,
    /// The list of children.
    pub list: Span,
    /// The `_` that stands for the list, or for its rest.
    pub more_children: Option<Span>,
    /// The root is its own parent.
    pub parent: u32,
    /// The place of the first node after this subtree.
    pub end: u32,
    /// Whether it is, or is under, a child that its parent does not have. Those are never checked.
    pub is_surplus: bool,
    /// The subtree's bracket group, if it is one.
    pub group: Option<GroupId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct EntryList {
    pub span: Span,
    pub entries: Vec<Entry>,
    /// The `_` that stands for the list, or for its rest.
    pub more: Option<Span>,
}

/// A `closure`, a `boxinfo` or an entry of a map. An `axiom-entry` for several axioms is one of
/// these for each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub span: Span,
    pub first: Written,
    pub second: Written,
}

/// `NAME = INDEX`
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: Arc<str>,
    pub name_span: Span,
    pub value: Written,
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

impl Format {
    pub const ALL: [Format; 4] =
        [Format::Detailed, Format::Essential, Format::Labelled, Format::LabelledTableau];

    pub fn is_labelled(self) -> bool {
        matches!(self, Format::Labelled | Format::LabelledTableau)
    }

    pub fn constructor(self) -> Word {
        [Word::Fitcert, Word::Simpfitcert, Word::ModlabCert, Word::ModtabCert][self as usize]
    }

    /// The module that Checkers accumulates for it.
    pub fn module(self) -> &'static str {
        ["fittings-tableaux", "simpfit-tableaux", "labeled", "tableaux"][self as usize]
    }

    /// The constructor of an entry.
    pub fn entry(self, pairing: Pairing) -> Word {
        match (pairing, self.is_labelled()) {
            (Pairing::Literals, false) => Word::Closure,
            (Pairing::World, false) => Word::Boxinfo,
            (Pairing::Literals, true) => Word::InitEntry,
            (Pairing::World, true) => Word::DiaboxEntry,
            (Pairing::Instance, _) => Word::AxiomEntry,
        }
    }
}

impl Problem {
    pub fn theorem_span(&self) -> Span {
        self.subformulas[self.indexes.theorem().root().0 as usize]
    }

    /// Whether the entries are all the evidence there is: a `simpfitcert`, or maps with `_` for
    /// all steps or for all but the first.
    pub fn is_essential(&self) -> bool {
        match &self.tree[..] {
            [] => true,
            [root] if root.kind == NodeKind::Hole || root.more_children.is_some() => {
                self.entries().next().is_some()
            }
            _ => false,
        }
    }

    /// Where the subformula that `index` names stands in the theorem.
    pub fn subformula(&self, index: Index) -> Option<Span> {
        self.indexes.formula(index).map(|(node, _)| self.subformulas[node.0 as usize])
    }

    /// Prints with the author's names. `indexes` are this problem's, perhaps with more.
    pub fn printer<'a>(&'a self, indexes: &'a Indexes) -> Printer<'a> {
        Printer::new(indexes, Some(&self.names))
    }

    /// The places of the children of the node at `place`, surplus ones too.
    pub fn children(&self, place: usize) -> impl Iterator<Item = usize> + Clone {
        let end = self.tree[place].end as usize;
        let within = move |child: usize| (child < end).then_some(child);
        std::iter::successors(within(place + 1), move |&child| {
            within(self.tree[child].end as usize)
        })
    }

    /// The innermost node that `offset` is in.
    pub fn node_at(&self, offset: u32) -> Option<usize> {
        let mut place =
            self.tree.partition_point(|node| node.span.start <= offset).checked_sub(1)?;
        while !self.tree[place].span.touches(offset) {
            place = Some(self.tree[place].parent as usize).filter(|_| place > 0)?;
        }
        Some(place)
    }

    /// The way from the root to the node at `place`: each ancestor, and the number of the child
    /// taken there.
    pub fn way_to(&self, mut place: usize) -> Vec<(usize, usize)> {
        let mut way = Vec::new();
        while place > 0 {
            let parent = self.tree[place].parent as usize;
            way.push((parent, self.children(parent).take_while(|&child| child != place).count()));
            place = parent;
        }
        way.reverse();
        way
    }

    pub fn list(&self, pairing: Pairing) -> &EntryList {
        &self.lists[pairing as usize]
    }

    pub fn entries(&self) -> impl Iterator<Item = (Pairing, &Entry)> {
        Pairing::ALL.into_iter().flat_map(|pairing| {
            self.list(pairing).entries.iter().map(move |entry| (pairing, entry))
        })
    }

    /// The move that an entry asks for. A `closure` may have its literals in either order.
    pub fn entry_move(&self, pairing: Pairing, entry: &Entry) -> Move {
        let (first, second) = (entry.first.index, entry.second.index);
        let is_flipped = (self.format, pairing) == (Format::Essential, Pairing::Literals)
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
    pub fn written_indexes(&self) -> impl Iterator<Item = Written> {
        let nodes = self.tree.iter().flat_map(|node| [node.index, node.other]);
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
    pub fn is_hole(&self, written: Written) -> bool {
        written.span.len() > 0 && self.indexes.meaning(written.index) == Meaning::Open
    }
}

impl Written {
    pub fn at(index: Index, span: Span) -> Written {
        Written { index, span, source: None }
    }

    pub(super) fn absent(index: Index, at: u32) -> Written {
        Written::at(index, Span::empty(at))
    }
}

impl Printer<'_> {
    /// The entry that allows `step`.
    pub fn entry(&self, format: Format, step: Move) -> String {
        let word = format.entry(Pairing::of(self.indexes, step.index).unwrap_or(Pairing::Literals));
        format!("{} {} {}", word.text(), self.argument(step.index), self.argument(step.other))
    }
}
