//! A model as its author wrote it: world by world, or as the sets `W`, `R` and `V`.

use crate::base::Span;
use crate::modal::{Atom, KripkeModel, Modality, Truth};
use crate::statement::{TermId, Transcript};

#[derive(Clone, Debug, Default)]
pub(crate) struct ListedModel {
    pub model: KripkeModel,
    /// By world.
    pub rows: Vec<WorldRow>,
    /// Its lines of text, without those that only continue a set.
    pub lines: Vec<Span>,
    /// Each further place that names a world.
    pub mentions: Vec<(u32, Span)>,
    pub atoms: Vec<(Atom, Span)>,
    /// `None` if it is listed world by world.
    pub sets: Option<ModelSets>,
}

/// Where a world is introduced: `WORLD: ATOMS [sees WORLD, …]`, or just its name in `W`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WorldRow {
    pub span: Span,
    pub name: Span,
}

/// What only a model with `W`, `R` and `V` has.
#[derive(Clone, Debug, Default)]
pub(crate) struct ModelSets {
    /// Where each relation is first written.
    pub relations: Vec<(Modality, Span)>,
    /// The modalities of S5 that have no `R`. The first world has an edge to each, which is enough.
    pub universal: Vec<Modality>,
    /// Whether each world has its `V(w)`, so that every atom has a value.
    pub lists_every_world: bool,
    pub claims: Vec<ClaimRow>,
    /// Each set that is left for a student, and its `_`.
    pub holes: Vec<(OpenSet, Span)>,
}

/// `W = _`, `R = _`, `V(p) = _` or `V(w) = _`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OpenSet {
    Worlds,
    Relation(Modality),
    OfAtom(Atom),
    OfWorld(u32),
}

/// `A at _`, `w ? A` or `M ? A`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClaimHole {
    Set,
    In(u32),
    Everywhere,
}

/// `w ⊨ A`, `M ⊭ A`, `A at {…}` or `A at _`. The line `w, v ⊨ A` makes two.
#[derive(Clone, Debug)]
pub(crate) struct ClaimRow {
    pub span: Span,
    pub term: TermId,
    pub truth: Result<Truth, ClaimHole>,
    /// The set, the hole, the one world, or the model's name.
    pub worlds: Span,
}

impl ListedModel {
    pub fn claims(&self) -> &[ClaimRow] {
        self.sets.as_ref().map_or(&[], |sets| &sets.claims)
    }

    pub fn open_sets(&self) -> &[(OpenSet, Span)] {
        self.sets.as_ref().map_or(&[], |sets| &sets.holes)
    }

    /// Whether a student may choose `set`. Where `W` is a hole, so is each set that is not written.
    pub fn is_open(&self, set: OpenSet) -> bool {
        let has = |wanted| self.open_sets().iter().any(|&(own, _)| own == wanted);
        let is_written = match set {
            OpenSet::Relation(modality) => {
                self.sets.iter().flat_map(|sets| &sets.relations).any(|it| it.0 == modality)
            }
            OpenSet::OfAtom(atom) => self.atoms.iter().any(|it| it.0 == atom),
            OpenSet::Worlds | OpenSet::OfWorld(_) => true,
        };
        has(set) || (has(OpenSet::Worlds) && !is_written)
    }

    /// By world. `text` is the document's.
    pub fn names(&self, text: &str) -> Vec<String> {
        self.rows
            .iter()
            .map(|row| Transcript::plain(&text[row.name.range()]).into_owned())
            .collect()
    }
}
