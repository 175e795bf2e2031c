//! A proof that shares its work: a list of clauses, each of which is true in every world.
//!
//! The statement is proved when a lemma consists of negations of its denial: the conclusion, and
//! negated premises. That lemma is the last.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::base::{Budget, Stop};
use crate::modal::{Form, Modality};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LemmaId(pub u32);

crate::base::indexes_tables!(LemmaId);

/// Something to propagate with. One that propagates nothing is passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Hint {
    Lemma(LemmaId),
    /// The clauses that tie a formula, of either sign, to its operands. For `A ∧ B` they are
    /// `¬(A ∧ B) ∨ A`, `¬(A ∧ B) ∨ B` and `(A ∧ B) ∨ ¬A ∨ ¬B`. For `□A` in a reflexive logic
    /// it is `¬□A ∨ A`. That ⊤ is true needs no hint.
    Definition(Form),
    /// The global premise with this number.
    Global(u32),
}

/// Why no world can make all members of a clause false.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reason<'a> {
    /// Unit propagation with these, in order, ends in a conflict.
    Propagation(&'a [Hint]),
    /// The world would have a successor that makes all members of the lemma `from` false.
    ///
    /// The successor is that of one `◇A` which the world makes true, or any in a serial logic. It
    /// gets `A`, and `B` for each `□B`. With 4 it also gets `□B` itself, with 5 each `◇B` itself,
    /// and with B it gets `◇B` for each `B`.
    Successor { modality: Modality, from: LemmaId },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lemmas {
    entries: IndexVec<LemmaId, LemmaExtent>,
    members: Vec<Form>,
    hints: Vec<Hint>,
}

/// Where a lemma's members and hints end.
#[derive(Clone, Copy, Debug, Default)]
struct LemmaExtent {
    members: usize,
    hints: usize,
    successor: Option<(Modality, LemmaId)>,
}

impl Hint {
    /// The same hint among other forms and lemmas.
    pub fn map(
        self,
        mut form: impl FnMut(Form) -> Form,
        lemma: impl Fn(LemmaId) -> LemmaId,
    ) -> Hint {
        match self {
            Hint::Lemma(cited) => Hint::Lemma(lemma(cited)),
            Hint::Definition(defined) => Hint::Definition(form(defined)),
            Hint::Global(_) => self,
        }
    }

    pub fn lemma(self) -> Option<LemmaId> {
        match self {
            Hint::Lemma(cited) => Some(cited),
            Hint::Definition(_) | Hint::Global(_) => None,
        }
    }
}

impl Lemmas {
    /// Adds the disjunction of `clause`. The reason cites earlier lemmas only.
    pub fn add(&mut self, clause: &[Form], reason: Reason) -> LemmaId {
        self.members.extend_from_slice(clause);
        let successor = match reason {
            Reason::Propagation(hints) => {
                self.hints.extend_from_slice(hints);
                None
            }
            Reason::Successor { modality, from } => Some((modality, from)),
        };
        self.end_lemma(successor)
    }

    /// Adds the lemma `id` of `other`, with its forms, lemmas and modality as the functions give them.
    pub fn add_copy(
        &mut self,
        other: &Lemmas,
        id: LemmaId,
        mut form: impl FnMut(Form) -> Form,
        lemma: impl Fn(LemmaId) -> LemmaId,
        modality: impl Fn(Modality) -> Modality,
    ) -> LemmaId {
        self.members.extend(other.clause(id).iter().map(|&member| form(member)));
        match other.reason(id) {
            Reason::Propagation(hints) => {
                self.hints.extend(hints.iter().map(|hint| hint.map(&mut form, &lemma)));
                self.end_lemma(None)
            }
            Reason::Successor { modality: own, from } => {
                self.end_lemma(Some((modality(own), lemma(from))))
            }
        }
    }

    /// The lemmas that `hints` cite, in order, with all that those cite which it `goes_past`.
    pub fn needed_by(
        &self,
        hints: &[Hint],
        goes_past: impl Fn(LemmaId) -> bool,
        budget: &Budget,
    ) -> Result<Vec<LemmaId>, Stop> {
        let mut pending = Vec::from_iter(hints.iter().filter_map(|hint| hint.lemma()));
        let mut needed = FxHashSet::default();
        while let Some(id) = pending.pop() {
            budget.tick()?;
            match self.reason(id) {
                _ if !needed.insert(id) || !goes_past(id) => {}
                Reason::Successor { from, .. } => pending.push(from),
                Reason::Propagation(hints) => {
                    pending.extend(hints.iter().filter_map(|it| it.lemma()))
                }
            }
        }
        let mut needed = Vec::from_iter(needed);
        needed.sort_unstable();
        Ok(needed)
    }

    fn end_lemma(&mut self, successor: Option<(Modality, LemmaId)>) -> LemmaId {
        self.entries.push(LemmaExtent {
            members: self.members.len(),
            hints: self.hints.len(),
            successor,
        });
        LemmaId(self.entries.len() as u32 - 1)
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = LemmaId> + ExactSizeIterator + use<> {
        (0..self.entries.len() as u32).map(LemmaId)
    }

    pub fn clause(&self, id: LemmaId) -> &[Form] {
        &self.members[self.before(id).members..self.entries[id].members]
    }

    pub fn reason(&self, id: LemmaId) -> Reason<'_> {
        let entry = self.entries[id];
        match entry.successor {
            Some((modality, from)) => Reason::Successor { modality, from },
            None => Reason::Propagation(&self.hints[self.before(id).hints..entry.hints]),
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
            + size_of_val(&self.members[..])
            + size_of_val(&self.hints[..])
    }

    fn before(&self, id: LemmaId) -> LemmaExtent {
        (id.0 as usize).checked_sub(1).map_or(LemmaExtent::default(), |before| self.entries[before])
    }
}
