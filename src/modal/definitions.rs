//! The translation of a [`Statement`] for the kernel, with a fresh predicate for each formula.
//!
//! The kernel shows that some hypotheses contradict "the denial holds in a world". To see why that
//! proves the statement, take a countermodel. Read the predicate `A(x)` as "the formula `A` is true
//! in the world `x`", and `Rₘ` as the relation of the modality `m`. Then every [`Hypothesis`] is
//! true and so is the denial, which cannot be. So it is safe to let the proof pick its hypotheses.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::Arc;

use super::forms::{Connective, Form, Forms, Modality};
use super::frame::Geometric;
use super::logic::Condition;
use super::statement::Statement;
use crate::kernel;
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Fpc, Rejection, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Hypothesis {
    /// Where the formula is true, its operands are as its main connective says.
    Definition(Form),
    /// No world has both the formula and its negation.
    Exclusive(Form),
    /// Every world has the formula or its negation.
    Exhaustive(Form),
    /// Every world has this global premise, or this cited theorem.
    Everywhere(Form),
    /// The modality's relation meets a condition of its logic. Identity meets all five.
    Frame(Modality, Condition),
    /// The frame meets the statement's own condition with this number.
    Stated(usize),
    /// Identical worlds have the same edges.
    Congruence(Modality),
    /// Identical worlds have the same formulas.
    Substitution(Form),
}

/// A statement that the kernel has certified.
#[derive(Clone, Debug)]
pub(crate) struct Proved(Arc<Statement>);

impl Proved {
    /// Has the kernel prove `statement`. `formulas` holds whatever `fpc` will cut on.
    pub fn by_kernel<F: Fpc>(
        statement: &Arc<Statement>,
        cited: &[Proved],
        hypotheses: &[Hypothesis],
        mut formulas: Formulas,
        fpc: &mut F,
        cert: F::Cert,
    ) -> Result<Proved, Rejection> {
        let cited: Vec<&Statement> = cited.iter().map(Proved::statement).collect();
        let goal =
            goal(statement, &cited, hypotheses, &mut formulas).ok_or(Rejection::IllFormed)?;
        kernel::check(formulas, goal, fpc, cert).map(|_| Proved(statement.clone()))
    }

    pub fn statement(&self) -> &Statement {
        &self.0
    }
}

/// What the kernel is to prove, given the `cited` theorems. `None` if the statement is
/// ill-formed or a hypothesis is unfounded.
pub(super) fn goal(
    statement: &Statement,
    cited: &[&Statement],
    hypotheses: &[Hypothesis],
    formulas: &mut Formulas,
) -> Option<FormulaId> {
    if !statement.is_well_formed() {
        return None;
    }
    let mut forms = Cow::Borrowed(&statement.forms);
    let mut everywhere: HashSet<Form> = statement.globals.iter().copied().collect();
    for theorem in cited.iter().filter(|theorem| statement.may_cite(theorem)) {
        everywhere.insert(forms.to_mut().import(&theorem.forms, theorem.conclusion));
    }

    // ¬H₁ ∨⁻ (… ∨⁻ (¬Hₖ ∨⁻ ∀x. ¬D₁(x) ∨⁻ … ∨⁻ ¬Dₙ(x))), where the Dᵢ are the denial.
    let mut goal = formulas.add(Formula::FalseNeg);
    for form in statement.denial().rev() {
        let fails = formulas.add(Formula::NotAtom(holds(form, HERE)));
        goal = formulas.add(Formula::OrNeg(fails, goal));
    }
    goal = formulas.add(Formula::All(goal));
    for &hypothesis in hypotheses.iter().rev() {
        let negation = match hypothesis {
            Hypothesis::Frame(..) | Hypothesis::Stated(_) | Hypothesis::Congruence(_) => {
                statement.rule(hypothesis)?.negated(formulas)
            }
            Hypothesis::Everywhere(form) if !everywhere.contains(&form) => return None,
            _ => negated(hypothesis, &forms, formulas)?,
        };
        goal = formulas.add(Formula::OrNeg(negation, goal));
    }
    Some(goal)
}

impl Statement {
    /// What `hypothesis` says, if it is about edges alone and holds in every frame here.
    pub fn rule(&self, hypothesis: Hypothesis) -> Option<Geometric> {
        match hypothesis {
            Hypothesis::Frame(modality, condition) if self.has_relation(modality) => {
                let is_met =
                    modality == Modality::IDENTITY || self.logic(modality).implies(condition);
                is_met.then(|| Geometric::of(condition, modality))
            }
            Hypothesis::Stated(number) => self.frames.get(number).cloned(),
            Hypothesis::Congruence(modality) if self.has_relation(modality) => {
                Some(Geometric::congruence(modality))
            }
            _ => None,
        }
    }

    /// Whether the conclusion of `theorem`, once proved, holds in every world of every model here:
    /// it has no premises, none of its logics is stronger, and its frame conditions are ours.
    pub fn may_cite(&self, theorem: &Statement) -> bool {
        let name = |modality: Modality| theorem.forms.modalities.name(modality.0);
        let is_no_stronger =
            |modality: Modality| self.logics.of(name(modality)).extends(theorem.logic(modality));
        // A modality that is not ours gets a number that none of our conditions has.
        let names = &self.forms.modalities;
        let ours = |modality| Modality(names.find(name(modality)).unwrap_or(names.count()));
        theorem.premises.is_empty()
            && theorem.globals.is_empty()
            && theorem.modalities().all(is_no_stronger)
            && theorem.frames.iter().all(|rule| self.frames.contains(&rule.renamed(ours)))
    }
}

/// The variable of the innermost quantifier.
const HERE: Variable = Variable(0);

/// The atom that says that `form` is true in a world.
pub(crate) fn holds(form: Form, world: Variable) -> Atom<Variable> {
    Atom::Unary(form.0, world)
}

/// ∃x. followed by what would make a hypothesis about a form false at x. `None` for any other
/// hypothesis, and if there is no such form.
fn negated(hypothesis: Hypothesis, forms: &Forms, formulas: &mut Formulas) -> Option<FormulaId> {
    let mut add = |formula| formulas.add(formula);
    let is = |form| Formula::Atom(holds(form, HERE));
    let is_not = |form| Formula::NotAtom(holds(form, HERE));
    let edge_to_here = |modality: Modality| Atom::Binary(modality.0, Variable(1), HERE);
    let body = match hypothesis {
        Hypothesis::Substitution(form) if forms.has(form) => {
            let same = add(Formula::Atom(edge_to_here(Modality::IDENTITY)));
            let fails_there = Formula::AndPos(same, add(is_not(form)));
            let somewhere = Formula::Exists(add(fails_there));
            Formula::AndPos(add(is(form)), add(somewhere))
        }
        Hypothesis::Everywhere(form) => is_not(form),
        Hypothesis::Exclusive(form) if forms.has(form) => {
            Formula::AndPos(add(is(form)), add(is(!form)))
        }
        Hypothesis::Exhaustive(form) if forms.has(form) => {
            Formula::AndPos(add(is_not(form)), add(is_not(!form)))
        }
        Hypothesis::Definition(form) if forms.has(form) => {
            let operands_fail = match forms.get(form) {
                Connective::Constant(false) => Formula::TruePos,
                Connective::Constant(true) | Connective::Literal(..) => Formula::FalsePos,
                Connective::And(a, b) => Formula::OrNeg(add(is_not(a)), add(is_not(b))),
                Connective::Or(a, b) => Formula::AndPos(add(is_not(a)), add(is_not(b))),
                Connective::Box(modality, a) => {
                    let edge = add(Formula::Atom(edge_to_here(modality)));
                    let fails_there = Formula::AndPos(edge, add(is_not(a)));
                    Formula::Exists(add(fails_there))
                }
                Connective::Dia(modality, a) => {
                    let no_edge = add(Formula::NotAtom(edge_to_here(modality)));
                    let fails_there = Formula::OrNeg(no_edge, add(is_not(a)));
                    Formula::All(add(fails_there))
                }
            };
            Formula::AndPos(add(is(form)), add(operands_fail))
        }
        _ => return None,
    };
    let body = add(body);
    Some(add(Formula::Exists(body)))
}
