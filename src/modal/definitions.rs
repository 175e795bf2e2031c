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

/// What the kernel is to prove, given the `cited` theorems. `None` if a hypothesis is unfounded.
pub(super) fn goal(
    statement: &Statement,
    cited: &[&Statement],
    hypotheses: &[Hypothesis],
    formulas: &mut Formulas,
) -> Option<FormulaId> {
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
            Hypothesis::Definition(form) if form.number() >= forms.count() => return None,
            Hypothesis::Everywhere(form) if !everywhere.contains(&form) => return None,
            _ => match statement.rule(hypothesis) {
                Some(rule) => rule.negated(formulas),
                None => negated(hypothesis, &forms, formulas)?,
            },
        };
        goal = formulas.add(Formula::OrNeg(negation, goal));
    }
    Some(goal)
}

impl Statement {
    /// What `hypothesis` says, if it is about edges alone and holds in every frame here.
    pub fn rule(&self, hypothesis: Hypothesis) -> Option<Geometric> {
        match hypothesis {
            Hypothesis::Frame(modality, condition) => {
                let is_known = modality.0 < self.forms.modalities.count();
                let is_met = is_known && self.logic(modality).implies(condition);
                (is_met || modality == Modality::IDENTITY)
                    .then(|| Geometric::of(condition, modality))
            }
            Hypothesis::Stated(number) => self.frames.get(number).cloned(),
            Hypothesis::Congruence(modality) => Some(Geometric::congruence(modality)),
            _ => None,
        }
    }

    /// Whether the conclusion of `theorem`, once proved, holds in every world of every model here:
    /// it has no premises, none of its logics is stronger, and its frame conditions are ours.
    pub fn may_cite(&self, theorem: &Statement) -> bool {
        let is_no_stronger = |modality: Modality| {
            let logic = self.logics.of(theorem.forms.modalities.name(modality.0));
            logic.extends(theorem.logic(modality))
        };
        let is_ours = |text: &String| self.frame_texts(true).contains(text);
        theorem.premises.is_empty()
            && theorem.globals.is_empty()
            && theorem.modalities().all(is_no_stronger)
            && theorem.frame_texts(true).iter().all(is_ours)
    }
}

/// The variable of the innermost quantifier.
const HERE: Variable = Variable(0);

/// The atom that says that `form` is true in a world.
pub(crate) fn holds(form: Form, world: Variable) -> Atom<Variable> {
    Atom::Unary(form.0, world)
}

/// ∃x. followed by what would make the hypothesis false at x.
fn negated(hypothesis: Hypothesis, forms: &Forms, formulas: &mut Formulas) -> Option<FormulaId> {
    let mut add = |formula| formulas.add(formula);
    let is = |form| Formula::Atom(holds(form, HERE));
    let is_not = |form| Formula::NotAtom(holds(form, HERE));
    let edge_to_here = |modality: Modality| Atom::Binary(modality.0, Variable(1), HERE);
    let body = match hypothesis {
        Hypothesis::Frame(..) | Hypothesis::Stated(_) | Hypothesis::Congruence(_) => return None,
        Hypothesis::Substitution(form) => {
            let same = add(Formula::Atom(edge_to_here(Modality::IDENTITY)));
            let fails_there = Formula::AndPos(same, add(is_not(form)));
            let somewhere = Formula::Exists(add(fails_there));
            Formula::AndPos(add(is(form)), add(somewhere))
        }
        Hypothesis::Everywhere(form) => is_not(form),
        Hypothesis::Exclusive(form) => Formula::AndPos(add(is(form)), add(is(!form))),
        Hypothesis::Exhaustive(form) => Formula::AndPos(add(is_not(form)), add(is_not(!form))),
        Hypothesis::Definition(form) => {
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
    };
    let body = add(body);
    Some(add(Formula::Exists(body)))
}
