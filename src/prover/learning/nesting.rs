//! Shortening chains of boxes and diamonds.
//!
//! With 5, all successors agree on every box and diamond, so the middle one of three operators says
//! nothing: `□◇□p` is `□□p`. In S4, `□□p` is `□p`. Without this, a chain costs the search a
//! formula for each of its operators, in every world.

use super::cuts::agreement;
use super::theory::Theory;
use crate::evidence::{Hint, LemmaId, Reason};
use crate::modal::{Connective, Form, Modality};

/// A formula whose box is equivalent to that of `operand`.
pub(super) fn shorter_operand(modality: Modality, operand: Form, theory: &Theory) -> Form {
    let rules = theory.rules(modality);
    let below = |form: Form| modal_parts(form, theory).filter(|parts| parts.0 == modality);
    match below(operand) {
        Some((_, inner, _)) if rules.euclidean && below(inner).is_some() => inner,
        Some((_, inner, true)) if rules.reflexive && rules.transitive => inner,
        _ => operand,
    }
}

/// The lemma that a box or diamond implies the one that [`shorter_operand`] makes of it.
pub(super) fn implication(long: Form, short: Form, theory: &mut Theory) -> Option<LemmaId> {
    // For diamonds, it is the converse for their negations. Those are `□□u` or `□◇u`, and `□u`.
    let (modality, _, is_forward) = modal_parts(long, theory)?;
    let [long_box, short_box] = [long, short].map(|form| if is_forward { form } else { !form });
    let (_, middle, _) = modal_parts(long_box, theory)?;
    let (_, u, is_middle_a_box) = modal_parts(middle, theory)?;
    let claim = [!long, short];
    let mut prover = ChainProver { modality, theory };
    let hints = match (is_forward, is_middle_a_box) {
        (true, true) if prover.theory.rules(modality).reflexive => vec![Hint::Definition(long)],
        (false, true) if prover.theory.rules(modality).transitive => {
            return Some(prover.by_successor(&claim, middle));
        }
        (true, true) => return Some(prover.by_successor(&claim, middle)),
        (true, false) => {
            let (everywhere, spread) = prover.spreads(!u);
            let clash = prover.by_successor(&[!long, !everywhere, short], middle);
            vec![Hint::Lemma(spread), Hint::Lemma(clash)]
        }
        (false, true) => {
            let (_, spread) = prover.spreads(u);
            let seen = prover.sees(u, short_box, long_box);
            vec![Hint::Lemma(seen), Hint::Lemma(spread)]
        }
        (false, false) => {
            let seen = prover.sees(u, short_box, long_box);
            let five = prover.by_successor(&[!middle, long_box], middle);
            vec![Hint::Lemma(seen), Hint::Lemma(five)]
        }
    };
    Some(theory.add(&claim, Reason::Propagation(&hints)))
}

/// The modality and operand of a box or diamond, and whether it is a box.
fn modal_parts(form: Form, theory: &Theory) -> Option<(Modality, Form, bool)> {
    match theory.forms().get(form) {
        Connective::Box(modality, operand) => Some((modality, operand, true)),
        Connective::Dia(modality, operand) => Some((modality, operand, false)),
        _ => None,
    }
}

struct ChainProver<'a, 't> {
    modality: Modality,
    theory: &'a mut Theory<'t>,
}

impl ChainProver<'_, '_> {
    /// Proves `clause`, whose negation gives some successor both `form` and its negation.
    fn by_successor(&mut self, clause: &[Form], form: Form) -> LemmaId {
        let from = self.theory.excluded_middle(form);
        self.theory.add(clause, Reason::Successor { modality: self.modality, from })
    }

    /// For a box or diamond `u`: the formula `□□u`, and the lemma that `◇u` implies it.
    fn spreads(&mut self, u: Form) -> (Form, LemmaId) {
        let modality = self.modality;
        let [all, none] = [u, !u].map(|side| self.theory.form(Connective::Box(modality, side)));
        let everywhere = self.theory.form(Connective::Box(modality, all));
        let is_box = matches!(self.theory.forms().get(u), Connective::Box(..));
        let from = agreement(modality, if is_box { u } else { !u }, self.theory);
        (everywhere, self.theory.add(&[none, everywhere], Reason::Successor { modality, from }))
    }

    /// The lemma that `◇u` holds where `□u` does, if `other_box` is false and so gives a successor.
    fn sees(&mut self, u: Form, box_of_u: Form, other_box: Form) -> LemmaId {
        let diamond = self.theory.form(Connective::Dia(self.modality, u));
        self.by_successor(&[!box_of_u, other_box, diamond], u)
    }
}
