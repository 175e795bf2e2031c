//! Goes through a derivation again, from the choices that the kernel was given.
//!
//! The kernel shows its sequents to nobody, so they are worked out here. Nothing is checked: the
//! kernel has done that.

use rustc_hash::FxHashMap;

use crate::evidence::{BranchTerm, Choice, Recording};
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Side, Variable};

/// A formula or its negation, with values for its free variables.
#[derive(Clone, Copy)]
pub(super) struct Substituted {
    pub id: FormulaId,
    /// Whether `id` is in the arena of the cuts, and not in the goal's.
    pub is_cut: bool,
    is_negated: bool,
    /// The place in [`Rerun::worlds`] of the innermost variable's value.
    scope: Option<usize>,
}

/// `⊢ Θ ⇑ Γ` or `⊢ Θ ⇓ B`
#[derive(Clone, Copy, Default)]
pub(super) struct LkfSequent {
    /// How many steps are between it and the root.
    pub depth: usize,
    /// The length of Θ.
    pub stored: usize,
    /// The formula that the step before has stored.
    pub newest: Option<Substituted>,
    pub is_focused: bool,
    /// The place in [`Rerun::formulas`] of B, or of the first formula of Γ.
    first: Option<usize>,
    /// How many eigenvariables its branch has.
    terms: u32,
}

/// A rule of LKFᵃ. Slots count from 1, so the last slot of Θ is its length.
#[derive(Clone, Copy)]
pub(super) enum LkfRule {
    Plain(&'static str),
    WithSlot(&'static str, usize),
    WithTerm(&'static str, BranchTerm),
}

/// Lists that share their tails. Each cell has an item and the place of the next.
type Cells<T> = Vec<(T, Option<usize>)>;

fn push<T>(cells: &mut Cells<T>, item: T, rest: Option<usize>) -> Option<usize> {
    cells.push((item, rest));
    Some(cells.len() - 1)
}

fn items<T: Copy>(cells: &Cells<T>, first: Option<usize>) -> impl Iterator<Item = T> {
    let cell = |place: Option<usize>| cells.get(place?);
    std::iter::successors(cell(first), move |(_, next)| cell(*next)).map(|&(item, _)| item)
}

pub(super) struct Rerun<'a> {
    of_goal: &'a Formulas,
    of_cuts: &'a Formulas,
    choices: std::slice::Iter<'a, Choice>,
    theta: Vec<Substituted>,
    /// Where a negated atom was stored. Another branch may have taken that slot since.
    slots: FxHashMap<Atom<BranchTerm>, usize>,
    formulas: Cells<Substituted>,
    worlds: Cells<BranchTerm>,
    /// The sequents still to prove, each with how many `formulas` and `worlds` it needs.
    pending: Vec<(LkfSequent, usize, usize)>,
}

/// Calls `visit` with each sequent and its rule, in preorder. `None` if the choices do not fit.
pub(super) fn replay(
    (of_goal, goal): (&Formulas, FormulaId),
    recording: &Recording,
    mut visit: impl FnMut(&Rerun, LkfSequent, LkfRule),
) -> Option<()> {
    let mut rerun = Rerun {
        of_goal,
        of_cuts: &recording.formulas,
        choices: recording.choices.iter(),
        theta: Vec::new(),
        slots: FxHashMap::default(),
        formulas: Vec::new(),
        worlds: Vec::new(),
        pending: Vec::new(),
    };
    let goal = Substituted { id: goal, is_cut: false, is_negated: false, scope: None };
    rerun.require(LkfSequent::default(), &[goal]);
    while let Some((sequent, formulas, worlds)) = rerun.pending.pop() {
        rerun.theta.truncate(sequent.stored);
        rerun.formulas.truncate(formulas);
        rerun.worlds.truncate(worlds);
        let rule = rerun.step(sequent)?;
        visit(&rerun, sequent, rule);
    }
    rerun.choices.next().is_none().then_some(())
}

impl Rerun<'_> {
    /// Applies the one rule that fits. A right premise is required first, and so proved last.
    fn step(&mut self, sequent: LkfSequent) -> Option<LkfRule> {
        use Formula::*;
        let mut premise = LkfSequent { depth: sequent.depth + 1, newest: None, ..sequent };
        let Some(first) = sequent.first else { return self.cut_or_decide(premise) };
        let formula;
        (formula, premise.first) = self.formulas[first];
        let of = |id| formula.operand(id);
        let name = match (sequent.is_focused, self.connective(formula)?) {
            (false, TrueNeg) => "t⁻",
            (true, TruePos) => "t⁺",
            (false, FalseNeg) => {
                self.require(premise, &[]);
                "f⁻"
            }
            (false, OrNeg(_, delayed)) | (true, AndPos(_, delayed))
                if let Some(delay) = self.delay(formula) =>
            {
                self.require(premise, &[of(delayed)]);
                delay
            }
            (false, OrNeg(a, b)) => {
                self.require(premise, &[of(a), of(b)]);
                "∨⁻"
            }
            (false, AndNeg(a, b)) | (true, AndPos(a, b)) => {
                self.require(premise, &[of(b)]);
                self.require(premise, &[of(a)]);
                if sequent.is_focused { "∧⁺" } else { "∧⁻" }
            }
            (true, OrPos(a, b)) => {
                let &Choice::Side(side) = self.choices.next()? else { return None };
                let (kept, name) =
                    if side == Side::Left { (a, "∨⁺ left") } else { (b, "∨⁺ right") };
                self.require(premise, &[of(kept)]);
                name
            }
            (false, All(body)) => {
                let fresh = Some(sequent.terms);
                let body = self.bind(of(body), fresh);
                self.require(LkfSequent { terms: sequent.terms + 1, ..premise }, &[body]);
                return Some(LkfRule::WithTerm("∀", fresh));
            }
            (true, Exists(body)) => {
                let &Choice::Witness(witness) = self.choices.next()? else { return None };
                let body = self.bind(of(body), witness);
                self.require(premise, &[body]);
                return Some(LkfRule::WithTerm("∃", witness));
            }
            (true, Atom(atom)) => {
                let slot = self.slot_of(self.ground(atom, formula)?)?;
                return Some(LkfRule::WithSlot("init", slot + 1));
            }
            (true, _) => {
                self.require(LkfSequent { is_focused: false, ..premise }, &[formula]);
                "release"
            }
            (false, _) => return Some(self.store(premise, formula)),
        };
        Some(LkfRule::Plain(name))
    }

    fn cut_or_decide(&mut self, premise: LkfSequent) -> Option<LkfRule> {
        match self.choices.next()? {
            Choice::Decide(slot) => {
                let focus = *self.theta.get(slot.0)?;
                self.require(LkfSequent { is_focused: true, ..premise }, &[focus]);
                Some(LkfRule::WithSlot("decide", slot.0 + 1))
            }
            Choice::Cut(id, arguments) => {
                let open = Substituted { id: *id, is_cut: true, is_negated: false, scope: None };
                let cut = arguments.iter().fold(open, |cut, &term| self.bind(cut, term));
                self.require(premise, &[Substituted { is_negated: true, ..cut }]);
                self.require(premise, &[cut]);
                Some(LkfRule::Plain("cut"))
            }
            Choice::Witness(_) | Choice::Side(_) => None,
        }
    }

    fn store(&mut self, premise: LkfSequent, formula: Substituted) -> LkfRule {
        // The oldest copy is kept, since it serves the most branches.
        if let Some(atom) = self.negated_atom(formula).filter(|&it| self.slot_of(it).is_none()) {
            self.slots.insert(atom, self.theta.len());
        }
        self.theta.push(formula);
        let stored = self.theta.len();
        self.require(LkfSequent { stored, newest: Some(formula), ..premise }, &[]);
        LkfRule::WithSlot("store", stored)
    }

    /// Adds `premise` to what is to be proved, with `formulas` in front of its own.
    fn require(&mut self, mut premise: LkfSequent, formulas: &[Substituted]) {
        for &formula in formulas.iter().rev() {
            premise.first = push(&mut self.formulas, formula, premise.first);
        }
        self.pending.push((premise, self.formulas.len(), self.worlds.len()));
    }

    fn bind(&mut self, body: Substituted, term: BranchTerm) -> Substituted {
        Substituted { scope: push(&mut self.worlds, term, body.scope), ..body }
    }

    fn slot_of(&self, atom: Atom<BranchTerm>) -> Option<usize> {
        let slot = *self.slots.get(&atom)?;
        (self.negated_atom(*self.theta.get(slot)?)? == atom).then_some(slot)
    }

    fn negated_atom(&self, formula: Substituted) -> Option<Atom<BranchTerm>> {
        let Formula::NotAtom(atom) = self.connective(formula)? else { return None };
        self.ground(atom, formula)
    }

    fn ground(&self, atom: Atom<Variable>, within: Substituted) -> Option<Atom<BranchTerm>> {
        let value = |Variable(depth)| self.values(within).nth(depth as usize);
        Some(match atom {
            Atom::Unary(predicate, x) => Atom::Unary(predicate, value(x)?),
            Atom::Binary(predicate, x, y) => Atom::Binary(predicate, value(x)?, value(y)?),
        })
    }

    pub fn connective(&self, formula: Substituted) -> Option<Formula> {
        let top = if formula.is_cut { self.of_cuts } else { self.of_goal }.get(formula.id)?;
        Some(if formula.is_negated { top.dual() } else { top })
    }

    /// `∂⁺` for t⁺ ∧⁺ A, and `∂⁻` for f⁻ ∨⁻ A.
    pub fn delay(&self, formula: Substituted) -> Option<&'static str> {
        let is = |operand, unit| self.connective(formula.operand(operand)) == Some(unit);
        match self.connective(formula)? {
            Formula::AndPos(unit, _) if is(unit, Formula::TruePos) => Some("∂⁺"),
            Formula::OrNeg(unit, _) if is(unit, Formula::FalseNeg) => Some("∂⁻"),
            _ => None,
        }
    }

    /// The values of the formula's free variables, the innermost first.
    pub fn values(&self, formula: Substituted) -> impl Iterator<Item = BranchTerm> {
        items(&self.worlds, formula.scope)
    }

    /// Γ, or B.
    pub fn right_of_arrow(&self, sequent: LkfSequent) -> impl Iterator<Item = Substituted> {
        items(&self.formulas, sequent.first)
    }
}

impl Substituted {
    pub fn operand(self, id: FormulaId) -> Substituted {
        Substituted { id, ..self }
    }
}
