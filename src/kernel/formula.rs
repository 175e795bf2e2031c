//! Polarised first-order formulas in negation normal form, in an arena.

/// A formula's place in its [`Formulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FormulaId(usize);

/// A bound variable, as the number of quantifiers between it and its own (a de Bruijn index).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub u32);

/// A numbered predicate applied to terms of type `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom<T> {
    /// P(x)
    Unary(u32, T),
    /// R(x, y)
    Binary(u32, T, T),
}

/// The main connective of a formula, with its operands: an atom (which is positive), a negated
/// atom, t⁺, t⁻, f⁺, f⁻, ∧⁺, ∧⁻, ∨⁺, ∨⁻, ∃ or ∀.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formula {
    Atom(Atom<Variable>),
    NotAtom(Atom<Variable>),
    TruePos,
    TrueNeg,
    FalsePos,
    FalseNeg,
    AndPos(FormulaId, FormulaId),
    AndNeg(FormulaId, FormulaId),
    OrPos(FormulaId, FormulaId),
    OrNeg(FormulaId, FormulaId),
    Exists(FormulaId),
    All(FormulaId),
}

/// An arena of formulas, in which operands precede the formulas that use them.
#[derive(Clone, Debug, Default)]
pub struct Formulas(Vec<Formula>);

impl Formulas {
    /// Adds a formula whose operands are already here.
    pub fn add(&mut self, formula: Formula) -> FormulaId {
        self.0.push(formula);
        FormulaId(self.0.len() - 1)
    }

    /// The formula `id`, unless it or its operands belong to another arena.
    pub fn get(&self, id: FormulaId) -> Option<Formula> {
        use Formula::*;
        self.0.get(id.0).copied().filter(|formula| match *formula {
            AndPos(a, b) | AndNeg(a, b) | OrPos(a, b) | OrNeg(a, b) => a < id && b < id,
            Exists(body) | All(body) => body < id,
            _ => true,
        })
    }
}

impl Formula {
    /// Whether the formula is decomposed under focus.
    pub(super) fn is_positive(self) -> bool {
        use Formula::*;
        matches!(self, Atom(_) | TruePos | FalsePos | AndPos(..) | OrPos(..) | Exists(_))
    }

    /// The main connective of the negation, whose operands are the negations of these.
    pub(crate) fn dual(self) -> Formula {
        use Formula::*;
        match self {
            Atom(atom) => NotAtom(atom),
            NotAtom(atom) => Atom(atom),
            TruePos => FalseNeg,
            FalseNeg => TruePos,
            TrueNeg => FalsePos,
            FalsePos => TrueNeg,
            AndPos(a, b) => OrNeg(a, b),
            OrNeg(a, b) => AndPos(a, b),
            AndNeg(a, b) => OrPos(a, b),
            OrPos(a, b) => AndNeg(a, b),
            Exists(body) => All(body),
            All(body) => Exists(body),
        }
    }
}
