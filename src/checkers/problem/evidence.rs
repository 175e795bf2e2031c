//! The kinds of evidence, and what each one holds.

use std::sync::Arc;

use super::{DecideTree, Specified, WrittenIndex};
use crate::base::Span;
use crate::checkers::problem::{Index, IndexPrinter, Move, Pairing};
use crate::checkers::syntax::Word;

/// What an author gave as evidence. Other layers ask it for a tree, entries or a bound, and seldom
/// need to know its kind.
#[derive(Clone, Debug)]
pub(crate) enum Given {
    /// Every step.
    Detailed(DecideTree),
    /// Only the pairs.
    Essential(EntryLists),
    /// Steps and pairs, under frame axioms.
    Labelled(Box<Labelled>),
    /// Any term, for a user's specification to interpret. It has no tree and no entries.
    Specified(Arc<Specified>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Labelled {
    /// Whether this is a `modtab-cert`.
    pub has_modal_steps: bool,
    pub tree: DecideTree,
    pub maps: EntryLists,
    pub bound: Option<(usize, Span)>,
    /// The list of axiom names in `state`, and its span.
    pub state_axioms: Option<(Vec<Index>, Span)>,
    /// The list of worlds in `state`, if it does not bind `default-ind`.
    pub unbound_root: Option<Span>,
}

/// By [`Pairing`].
pub(crate) type EntryLists = [EntryList; 3];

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
    pub first: WrittenIndex,
    pub second: WrittenIndex,
}

/// How evidence is spelled.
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

impl Given {
    /// Evidence in `format` that holds nothing yet.
    pub fn empty(format: Format) -> Given {
        let labelled = |has_modal_steps| {
            Given::Labelled(Box::new(Labelled { has_modal_steps, ..Labelled::default() }))
        };
        match format {
            Format::Detailed => Given::Detailed(DecideTree::new()),
            Format::Essential => Given::Essential(EntryLists::default()),
            Format::Labelled => labelled(false),
            Format::LabelledTableau => labelled(true),
        }
    }

    /// A user's format counts as labelled, since it may have axioms.
    pub fn format(&self) -> Format {
        match self {
            Given::Detailed(_) => Format::Detailed,
            Given::Essential(_) => Format::Essential,
            Given::Labelled(labelled) if labelled.has_modal_steps => Format::LabelledTableau,
            Given::Labelled(_) | Given::Specified(_) => Format::Labelled,
        }
    }

    #[inline]
    pub fn tree(&self) -> Option<&DecideTree> {
        match self {
            Given::Detailed(tree) => Some(tree),
            Given::Essential(_) | Given::Specified(_) => None,
            Given::Labelled(labelled) => Some(&labelled.tree),
        }
    }

    pub fn lists(&self) -> Option<&EntryLists> {
        match self {
            Given::Detailed(_) | Given::Specified(_) => None,
            Given::Essential(lists) => Some(lists),
            Given::Labelled(labelled) => Some(&labelled.maps),
        }
    }

    pub fn labelled(&self) -> Option<&Labelled> {
        match self {
            Given::Labelled(labelled) => Some(labelled),
            _ => None,
        }
    }

    pub fn specified(&self) -> Option<&Specified> {
        match self {
            Given::Specified(specified) => Some(specified),
            _ => None,
        }
    }

    pub(in crate::checkers) fn tree_mut(&mut self) -> Option<&mut DecideTree> {
        match self {
            Given::Detailed(tree) => Some(tree),
            Given::Essential(_) | Given::Specified(_) => None,
            Given::Labelled(labelled) => Some(&mut labelled.tree),
        }
    }

    pub(in crate::checkers) fn lists_mut(&mut self) -> Option<&mut EntryLists> {
        match self {
            Given::Detailed(_) | Given::Specified(_) => None,
            Given::Essential(lists) => Some(lists),
            Given::Labelled(labelled) => Some(&mut labelled.maps),
        }
    }
}

impl Format {
    pub const ALL: [Format; 4] =
        [Format::Detailed, Format::Essential, Format::Labelled, Format::LabelledTableau];

    pub fn is_labelled(self) -> bool {
        matches!(self, Format::Labelled | Format::LabelledTableau)
    }

    pub fn constructor(self) -> Word {
        match self {
            Format::Detailed => Word::Fitcert,
            Format::Essential => Word::Simpfitcert,
            Format::Labelled => Word::ModlabCert,
            Format::LabelledTableau => Word::ModtabCert,
        }
    }

    /// The module that Checkers accumulates for it.
    pub fn module(self) -> &'static str {
        match self {
            Format::Detailed => "fittings-tableaux",
            Format::Essential => "simpfit-tableaux",
            Format::Labelled => "labeled",
            Format::LabelledTableau => "tableaux",
        }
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

    /// Whether such an entry may have its indexes in either order, as only a `closure` may.
    pub fn is_unordered(self, pairing: Pairing) -> bool {
        self.entry(pairing) == Word::Closure
    }

    /// The parameters of `dectree`. In the labelled formats the second index is in the maps.
    pub fn node_parameters(self) -> &'static [&'static str] {
        if self.is_labelled() { &["INDEX", "CHILDREN"] } else { Word::Dectree.parameters() }
    }

    /// The constructors of an index.
    pub fn index_words(self) -> &'static [Word] {
        const ALL: [Word; 7] = [
            Word::Eind,
            Word::Lind,
            Word::Rind,
            Word::Bind,
            Word::None,
            Word::DefaultInd,
            Word::NewInd,
        ];
        if self.is_labelled() { &ALL } else { &ALL[..5] }
    }
}

impl IndexPrinter<'_> {
    /// The entry that allows `step`.
    pub fn entry(&self, format: Format, step: Move) -> String {
        let word = format.entry(Pairing::of(self.indexes, step.index).unwrap_or(Pairing::Literals));
        format!("{} {} {}", word.text(), self.argument(step.index), self.argument(step.other))
    }
}
