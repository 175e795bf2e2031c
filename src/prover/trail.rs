//! What is known of each formula in the worlds from the root to the current one, and why.

use super::forms::FormId;
use super::sketch::SketchId;

/// A place on the trail.
pub(super) type TrailPlace = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TrailMark {
    /// It is on the branch.
    Asserted,
    /// Adding it would close the branch. A cut-free proof cannot assert its negation instead.
    Refuted,
    /// It follows from what is asserted.
    Satisfied,
    /// It lies under an asserted disjunction, so its other marks are kept up to date.
    Watched,
    /// It is an operand of a watched formula. There is one such entry for each.
    Operand,
}

#[derive(Clone, Copy)]
pub(super) enum Why {
    // Reasons to assert.
    Seed,
    Global,
    Inherited(FormId),
    Carried,
    Decision,
    Conjunct(TrailPlace),
    Reflected(TrailPlace),
    Forced {
        clause: TrailPlace,
        refuted: TrailPlace,
    },
    // Reasons to refute.
    Opposed(TrailPlace),
    /// It is ⊥, or has the shape A ∧ ¬A.
    Absurd,
    OperandRefuted(TrailPlace),
    OperandsRefuted(TrailPlace, TrailPlace),
    /// A search refuted it, from this range of [`Trail::premises`].
    Lemma(u32, u32),
    // The other marks.
    Satisfied,
    Watched,
    OperandOf(FormId),
}

impl Why {
    pub fn mark(self) -> TrailMark {
        match self {
            Why::Seed
            | Why::Global
            | Why::Inherited(_)
            | Why::Carried
            | Why::Decision
            | Why::Conjunct(_)
            | Why::Reflected(_)
            | Why::Forced { .. } => TrailMark::Asserted,
            Why::Opposed(_)
            | Why::Absurd
            | Why::OperandRefuted(_)
            | Why::OperandsRefuted(..)
            | Why::Lemma(..) => TrailMark::Refuted,
            Why::Satisfied => TrailMark::Satisfied,
            Why::Watched => TrailMark::Watched,
            Why::OperandOf(_) => TrailMark::Operand,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct TrailEntry {
    pub form: FormId,
    pub why: Why,
    /// The entry before this one with the same formula and mark, in any world, or zero.
    previous: TrailPlace,
    /// For a refuted formula, its proof once that has been asked for.
    pub proof: Option<SketchId>,
}

pub(super) struct Trail {
    /// The first is a filler, so that zero is no place.
    entries: Vec<TrailEntry>,
    /// For each formula and mark, the last entry.
    latest: Vec<[TrailPlace; 5]>,
    /// Where the current world's entries start.
    pub base: TrailPlace,
    /// The first entry whose consequences are not drawn yet.
    pub head: TrailPlace,
    /// The asserted boxes and demands, up to `head`.
    modal: Vec<TrailPlace>,
    premises: Vec<TrailPlace>,
}

impl Trail {
    pub fn new() -> Trail {
        let filler = TrailEntry { form: FormId(0), why: Why::Watched, previous: 0, proof: None };
        Trail {
            entries: vec![filler],
            latest: Vec::new(),
            base: 1,
            head: 1,
            modal: Vec::new(),
            premises: Vec::new(),
        }
    }

    /// Empties the trail, and makes room for `forms` formulas.
    pub fn reset(&mut self, forms: usize) {
        self.undo(1);
        self.base = 1;
        self.latest.resize(forms, [0; 5]);
    }

    pub fn end(&self) -> TrailPlace {
        self.entries.len() as TrailPlace
    }

    pub fn entry(&self, at: TrailPlace) -> TrailEntry {
        self.entries[at as usize]
    }

    pub fn set_proof(&mut self, at: TrailPlace, proof: SketchId) {
        self.entries[at as usize].proof = Some(proof);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
            + size_of_val(&self.latest[..])
            + size_of_val(&self.premises[..])
    }

    /// Where `form` got `mark` in the current world.
    #[inline]
    pub fn find(&self, form: FormId, mark: TrailMark) -> Option<TrailPlace> {
        Some(self.latest[form.place()][mark as usize]).filter(|&at| at >= self.base)
    }

    #[inline]
    pub fn has(&self, form: FormId, mark: TrailMark) -> bool {
        self.find(form, mark).is_some()
    }

    /// Whether `form` is asserted or satisfied.
    #[inline]
    pub fn holds(&self, form: FormId) -> bool {
        self.has(form, TrailMark::Asserted) || self.has(form, TrailMark::Satisfied)
    }

    /// Whether `form` is refuted in the parent world, whose entries start at `parent_base`.
    pub fn is_refuted_above(&self, form: FormId, parent_base: TrailPlace) -> bool {
        let latest = self.latest[form.place()][TrailMark::Refuted as usize];
        (if latest >= self.base { self.entry(latest).previous } else { latest }) >= parent_base
    }

    /// The watched formula that the [`TrailMark::Operand`] entry `at` names, and the next such entry.
    pub fn user(&self, at: TrailPlace) -> Option<(FormId, Option<TrailPlace>)> {
        let TrailEntry { why: Why::OperandOf(user), previous, .. } = self.entry(at) else {
            return None;
        };
        Some((user, Some(previous).filter(|&at| at >= self.base)))
    }

    /// Marks `form`, unless it has that mark already.
    #[inline]
    pub fn mark(&mut self, form: FormId, why: Why) {
        let (end, mark) = (self.end(), why.mark());
        let latest = &mut self.latest[form.place()][mark as usize];
        if *latest < self.base || mark == TrailMark::Operand {
            let previous = std::mem::replace(latest, end);
            self.entries.push(TrailEntry { form, why, previous, proof: None });
        }
    }

    /// Refutes `form`, which has no mark of truth or falsity yet.
    pub fn add_lemma(&mut self, form: FormId, proof: SketchId, premises: &[TrailPlace]) {
        let start = self.premises.len() as u32;
        self.premises.extend_from_slice(premises);
        self.mark(form, Why::Lemma(start, self.premises.len() as u32));
        self.set_proof(self.end() - 1, proof);
    }

    pub fn premises(&self, start: u32, end: u32) -> &[TrailPlace] {
        &self.premises[start as usize..end as usize]
    }

    pub fn note_modal(&mut self, at: TrailPlace) {
        self.modal.push(at);
    }

    /// The boxes and demands of the current world.
    pub fn modal(&self) -> impl Iterator<Item = FormId> {
        let start = self.modal.partition_point(|&at| at < self.base);
        self.modal[start..].iter().map(|&at| self.entry(at).form)
    }

    /// Everything asserted or satisfied in the current world.
    pub fn holding(&self) -> impl Iterator<Item = FormId> {
        let entries = self.entries[self.base as usize..].iter();
        let holds = |entry: &&TrailEntry| {
            matches!(entry.why.mark(), TrailMark::Asserted | TrailMark::Satisfied)
        };
        entries.filter(holds).map(|entry| entry.form)
    }

    /// Forgets the entries from `end` on. The consequences of the others were all drawn.
    pub fn undo(&mut self, end: TrailPlace) {
        for entry in self.entries.drain(end as usize..).rev() {
            self.latest[entry.form.place()][entry.why.mark() as usize] = entry.previous;
            if let Why::Lemma(start, _) = entry.why {
                self.premises.truncate(start as usize);
            }
        }
        self.modal.truncate(self.modal.partition_point(|&at| at < end));
        self.head = end;
    }
}
