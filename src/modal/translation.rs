//! The polarised translation into first-order logic (Libal and Volpe, section 3.1).

use super::axiom::{Axioms, REL};
use super::formula::{Node, NodeId, Theorem};
use crate::kernel;
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Fpc, Rejection, Variable};

/// A theorem that the kernel has certified, with the axioms that it may assume.
pub(crate) struct ProvedTheorem<'a> {
    pub(super) theorem: &'a Theorem,
    pub(super) axioms: &'a Axioms,
}

/// Has the kernel prove that the theorem holds in every world of every frame that meets the axioms.
pub(crate) fn certify<'a, F: Fpc>(
    theorem: &'a Theorem,
    axioms: &'a Axioms,
    fpc: &mut F,
    cert: F::Cert,
) -> Result<ProvedTheorem<'a>, Rejection> {
    if !theorem.is_well_formed() || !axioms.are_well_formed() {
        return Err(Rejection::IllFormed);
    }
    let (formulas, goal) = goal(theorem, axioms);
    kernel::check(formulas, goal, fpc, cert).map(|_| ProvedTheorem { theorem, axioms })
}

/// ∂⁺(N₁) ∨⁻ (… ∨⁻ (∂⁺(Nₖ) ∨⁻ ∀x.\[theorem\]ₓ^∂⁺)), where each Nᵢ is a negated frame condition.
pub(crate) fn goal(theorem: &Theorem, axioms: &Axioms) -> (Formulas, FormulaId) {
    let mut formulas = axioms.formulas().clone();
    let truth = formulas.add(Formula::TruePos);
    let translated = translate(theorem, &mut formulas, truth);
    let mut goal = formulas.add(Formula::All(translated));
    for axiom in axioms.all().iter().rev() {
        let delayed = formulas.add(Formula::AndPos(truth, axiom.negation));
        goal = formulas.add(Formula::OrNeg(delayed, goal));
    }
    (formulas, goal)
}

/// \[theorem\]ₓ^∂⁺. The current world is always the innermost variable.
fn translate(theorem: &Theorem, formulas: &mut Formulas, truth: FormulaId) -> FormulaId {
    const HERE: Variable = Variable(0);
    const EDGE_TO_HERE: Atom<Variable> = Atom::Binary(REL, Variable(1), HERE);
    let falsity = formulas.add(Formula::FalseNeg);
    let edge = formulas.add(Formula::Atom(EDGE_TO_HERE));
    let no_edge = formulas.add(Formula::NotAtom(EDGE_TO_HERE));

    let mut translations: Vec<FormulaId> = Vec::with_capacity(theorem.nodes().len());
    for &node in theorem.nodes() {
        let of = |operand: NodeId| translations[operand.0 as usize];
        let formula = match node {
            Node::Positive(p) => Formula::Atom(Atom::Unary(p.0, HERE)),
            Node::Negative(p) => Formula::NotAtom(Atom::Unary(p.0, HERE)),
            // Negative formulas get the delay ∂⁺(A) = t⁺ ∧⁺ A.
            Node::And(a, b) => Formula::AndPos(truth, formulas.add(Formula::AndNeg(of(a), of(b)))),
            Node::Or(a, b) => Formula::AndPos(truth, formulas.add(Formula::OrNeg(of(a), of(b)))),
            Node::Box(a) => {
                let body = formulas.add(Formula::OrNeg(no_edge, of(a)));
                Formula::AndPos(truth, formulas.add(Formula::All(body)))
            }
            // The delay ∂⁻(A) = f⁻ ∨⁻ A ends the focus.
            Node::Dia(a) => {
                let delayed = formulas.add(Formula::OrNeg(falsity, of(a)));
                Formula::Exists(formulas.add(Formula::AndPos(edge, delayed)))
            }
        };
        translations.push(formulas.add(formula));
    }
    translations[theorem.root().0 as usize]
}
