//! Writes down what the kernel was told, whatever the format of the evidence, so that another
//! checker can repeat the derivation.

use rustc_hash::FxHashMap;

use crate::kernel::{Atom, Cut, Eigenvariable, FormulaId, Formulas, Fpc, Side, Slot};
use crate::modal::Hypothesis;

#[derive(Default)]
pub(crate) struct Recording {
    /// Those that the kernel got, if the statement was translated with a predicate for each formula.
    pub hypotheses: Vec<Hypothesis>,
    /// The formulas of the cuts.
    pub formulas: Formulas,
    pub choices: Vec<Choice>,
}

/// An expert's answer. The other rules leave no choice, or one that is easy to find again.
pub(crate) enum Choice {
    Decide(Slot),
    Witness(BranchTerm),
    Side(Side),
    Cut(FormulaId, Box<[BranchTerm]>),
}

/// A term's place among those of its branch. `None` if it is from another branch: then nothing is
/// known of it, so any fixed term does as well.
pub(crate) type BranchTerm = Option<u32>;

pub(crate) struct Recorder<'a, F> {
    inner: &'a mut F,
    choices: &'a mut Vec<Choice>,
    /// The terms of the branch that made a term last.
    branch: Vec<Eigenvariable>,
    places: FxHashMap<Eigenvariable, usize>,
}

/// The wrapped evidence for a sequent, and how many terms its branch has.
type Counted<Cert> = (Cert, usize);

impl<'a, F: Fpc> Recorder<'a, F> {
    /// The wrapper around `inner`, and the evidence to start it with.
    pub fn new(
        inner: &'a mut F,
        cert: F::Cert,
        choices: &'a mut Vec<Choice>,
    ) -> (Self, Counted<F::Cert>) {
        (Recorder { inner, choices, branch: Vec::new(), places: FxHashMap::default() }, (cert, 0))
    }

    fn place(&self, term: Eigenvariable, terms: usize) -> BranchTerm {
        let place = *self.places.get(&term)?;
        (place < terms && self.branch.get(place) == Some(&term)).then_some(place as u32)
    }
}

impl<F: Fpc> Fpc for Recorder<'_, F> {
    type Cert = Counted<F::Cert>;

    fn decide_expert(&mut self, (cert, terms): Self::Cert) -> Option<(Slot, Self::Cert)> {
        let (slot, cert) = self.inner.decide_expert(cert)?;
        self.choices.push(Choice::Decide(slot));
        Some((slot, (cert, terms)))
    }

    fn some_expert(&mut self, (cert, terms): Self::Cert) -> Option<(Eigenvariable, Self::Cert)> {
        let (witness, cert) = self.inner.some_expert(cert)?;
        self.choices.push(Choice::Witness(self.place(witness, terms)));
        Some((witness, (cert, terms)))
    }

    fn or_pos_expert(&mut self, (cert, terms): Self::Cert) -> Option<(Side, Self::Cert)> {
        let (side, cert) = self.inner.or_pos_expert(cert)?;
        self.choices.push(Choice::Side(side));
        Some((side, (cert, terms)))
    }

    fn cut_expert(&mut self, &(ref cert, terms): &Self::Cert) -> Option<Cut<Self::Cert>> {
        let Cut { formula, arguments, with_formula, with_negation } =
            self.inner.cut_expert(cert)?;
        let places = arguments.iter().map(|&term| self.place(term, terms)).collect();
        self.choices.push(Choice::Cut(formula, places));
        let (with_formula, with_negation) = ((with_formula, terms), (with_negation, terms));
        Some(Cut { formula, arguments, with_formula, with_negation })
    }

    fn all_clerk(&mut self, (cert, terms): Self::Cert, fresh: Eigenvariable) -> Option<Self::Cert> {
        self.branch.truncate(terms);
        self.branch.push(fresh);
        self.places.insert(fresh, terms);
        Some((self.inner.all_clerk(cert, fresh)?, terms + 1))
    }

    fn and_neg_clerk(&mut self, (cert, terms): Self::Cert) -> Option<(Self::Cert, Self::Cert)> {
        let (left, right) = self.inner.and_neg_clerk(cert)?;
        Some(((left, terms), (right, terms)))
    }

    fn and_pos_expert(&mut self, (cert, terms): Self::Cert) -> Option<(Self::Cert, Self::Cert)> {
        let (left, right) = self.inner.and_pos_expert(cert)?;
        Some(((left, terms), (right, terms)))
    }

    fn or_neg_clerk(&mut self, (cert, terms): Self::Cert) -> Option<Self::Cert> {
        Some((self.inner.or_neg_clerk(cert)?, terms))
    }

    fn false_clerk(&mut self, (cert, terms): Self::Cert) -> Option<Self::Cert> {
        Some((self.inner.false_clerk(cert)?, terms))
    }

    fn release_expert(&mut self, (cert, terms): Self::Cert) -> Option<Self::Cert> {
        Some((self.inner.release_expert(cert)?, terms))
    }

    fn store_clerk(
        &mut self,
        (cert, terms): Self::Cert,
        slot: Slot,
        negated: Option<Atom<Eigenvariable>>,
    ) -> Option<Self::Cert> {
        Some((self.inner.store_clerk(cert, slot, negated)?, terms))
    }

    fn true_expert(&mut self, (cert, _): Self::Cert) -> Option<()> {
        self.inner.true_expert(cert)
    }

    fn initial_expert(&mut self, (cert, _): Self::Cert, atom: Atom<Eigenvariable>) -> Option<Slot> {
        self.inner.initial_expert(cert, atom)
    }
}
