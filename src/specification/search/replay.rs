//! Leads the kernel through a derivation that has been found.

use std::iter::Peekable;
use std::slice;

use crate::evidence::{Recorder, Recording};
use crate::kernel::{Atom, Cut, Eigenvariable, FormulaId, Fpc, Rejection, Side, Slot};
use crate::modal::{self, Axioms, ProvedTheorem, Theorem};

/// An expert's answer. A term is the number of an eigenvariable, in the order of their making.
#[derive(Clone, Debug)]
pub(super) enum KernelMove {
    Decide(u32),
    Init(u32),
    Witness(u32),
    Side(Side),
    Cut(Box<(FormulaId, Vec<u32>)>),
}

/// All that the kernel is to be told, in the order in which it asks.
#[derive(Clone, Debug)]
pub(crate) struct KernelMoves {
    /// The problem's axioms. Their arena also holds the formulas of the cuts.
    pub(super) axioms: Axioms,
    pub(super) moves: Vec<KernelMove>,
}

impl KernelMoves {
    pub fn certify<'a>(&'a self, theorem: &'a Theorem) -> Result<ProvedTheorem<'a>, Rejection> {
        modal::certify(theorem, &self.axioms, &mut self.guide(), ())
    }

    /// What [`KernelMoves::certify`] tells the kernel, if that accepts it.
    pub fn record(&self, theorem: &Theorem) -> Option<Recording> {
        let formulas = self.axioms.formulas().clone();
        let (mut guide, mut recording) =
            (self.guide(), Recording { formulas, ..Recording::default() });
        let (mut recorder, start) = Recorder::new(&mut guide, (), &mut recording.choices);
        modal::certify(theorem, &self.axioms, &mut recorder, start).ok()?;
        Some(recording)
    }

    fn guide(&self) -> MoveGuide<'_> {
        MoveGuide { moves: self.moves.iter().peekable(), terms: Vec::new() }
    }
}

struct MoveGuide<'a> {
    moves: Peekable<slice::Iter<'a, KernelMove>>,
    terms: Vec<Eigenvariable>,
}

impl Fpc for MoveGuide<'_> {
    type Cert = ();

    fn decide_expert(&mut self, (): ()) -> Option<(Slot, ())> {
        let &KernelMove::Decide(slot) = self.moves.next()? else { return None };
        Some((Slot(slot as usize), ()))
    }

    fn initial_expert(&mut self, (): (), _: Atom<Eigenvariable>) -> Option<Slot> {
        let &KernelMove::Init(slot) = self.moves.next()? else { return None };
        Some(Slot(slot as usize))
    }

    fn some_expert(&mut self, (): ()) -> Option<(Eigenvariable, ())> {
        let &KernelMove::Witness(term) = self.moves.next()? else { return None };
        Some((*self.terms.get(term as usize)?, ()))
    }

    fn or_pos_expert(&mut self, (): ()) -> Option<(Side, ())> {
        let &KernelMove::Side(side) = self.moves.next()? else { return None };
        Some((side, ()))
    }

    fn cut_expert(&mut self, (): &()) -> Option<Cut<()>> {
        let is_cut = |next: &&KernelMove| matches!(next, KernelMove::Cut(_));
        let KernelMove::Cut(cut) = self.moves.next_if(is_cut)? else { return None };
        let (formula, terms) = (cut.0, cut.1.iter());
        let arguments =
            terms.map(|&term| self.terms.get(term as usize).copied()).collect::<Option<_>>()?;
        Some(Cut { formula, arguments, with_formula: (), with_negation: () })
    }

    fn all_clerk(&mut self, (): (), fresh: Eigenvariable) -> Option<()> {
        self.terms.push(fresh);
        Some(())
    }

    fn and_neg_clerk(&mut self, (): ()) -> Option<((), ())> {
        Some(((), ()))
    }

    fn and_pos_expert(&mut self, (): ()) -> Option<((), ())> {
        Some(((), ()))
    }

    fn or_neg_clerk(&mut self, (): ()) -> Option<()> {
        Some(())
    }

    fn false_clerk(&mut self, (): ()) -> Option<()> {
        Some(())
    }

    fn store_clerk(&mut self, (): (), _: Slot, _: Option<Atom<Eigenvariable>>) -> Option<()> {
        Some(())
    }

    fn true_expert(&mut self, (): ()) -> Option<()> {
        Some(())
    }

    fn release_expert(&mut self, (): ()) -> Option<()> {
        Some(())
    }
}
