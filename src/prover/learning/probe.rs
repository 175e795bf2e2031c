//! Refuting small conjunctions by themselves.
//!
//! With B or 5, some contradictions show only in another world, as `◇¬p ∧ ◇□p` does in K5.
//! There it is mixed up with the other choices, and is learned again for each combination of them.

use super::search::LearningSearch;
use super::theory::Theory;
use crate::base::{Budget, Stop};
use crate::modal::{Connective, Form};

/// The most connectives and atoms in a conjunction that is tried.
const LARGEST: u8 = 40;
/// The most worlds that are proposed for one conjunction, and for all together.
pub(super) const EFFORT: u64 = 100;
const TOTAL_EFFORT: u64 = 50_000;

/// Tries each small modal conjunction that is a member of a disjunction in the `roots`.
pub(super) fn probe(
    roots: &[Form],
    search: &mut LearningSearch,
    budget: &Budget,
) -> Result<(), Stop> {
    let limit = search.proposals + TOTAL_EFFORT;
    for conjunction in candidates(roots, search.theory, budget)? {
        if search.proposals > limit {
            break;
        }
        if let Some(Err(denial)) = search.run(Some(conjunction), EFFORT)? {
            search.layers.share(denial, search.theory);
        }
    }
    Ok(())
}

/// Operands come before their users, so that what is found for them helps.
fn candidates(roots: &[Form], theory: &Theory, budget: &Budget) -> Result<Vec<Form>, Stop> {
    let forms = theory.forms();
    let all = || (0..forms.count() as u32).map(Form);
    let (mut occurs, mut is_member) = (vec![false; forms.count()], vec![false; forms.count()]);
    roots.iter().for_each(|root| occurs[root.number()] = true);
    for form in all().rev() {
        budget.tick()?;
        let operands = match forms.get(form) {
            _ if !occurs[form.number()] => continue,
            Connective::And(a, b) | Connective::Or(a, b) => [a, b],
            Connective::Box(_, a) | Connective::Dia(_, a) => [a, a],
            Connective::Constant(_) | Connective::Literal(..) => continue,
        };
        for operand in operands {
            occurs[operand.number()] = true;
            is_member[operand.number()] |= matches!(forms.get(form), Connective::Or(..));
        }
    }
    // By form: its size, and whether it has a modal operator.
    let mut measures: Vec<(u8, bool)> = Vec::with_capacity(forms.count());
    for form in all() {
        budget.tick()?;
        let (size, is_modal) = match forms.get(form) {
            Connective::And(a, b) | Connective::Or(a, b) => {
                let (a, b) = (measures[a.number()], measures[b.number()]);
                (a.0.saturating_add(b.0), a.1 || b.1)
            }
            Connective::Box(_, a) | Connective::Dia(_, a) => (measures[a.number()].0, true),
            Connective::Constant(_) | Connective::Literal(..) => (0, false),
        };
        measures.push((size.saturating_add(1), is_modal));
    }
    let is_candidate = |form: &Form| {
        let (size, is_modal) = measures[form.number()];
        let is_conjunction = matches!(forms.get(*form), Connective::And(..));
        is_conjunction && is_member[form.number()] && is_modal && size <= LARGEST
    };
    Ok(all().filter(is_candidate).collect())
}
