//! The prover that learns. Its proofs are lemmas, so no work is done or written twice.
//!
//! Each world is a call to a SAT solver ([`sat`]) whose variables are formulas. A successor that
//! cannot exist teaches its parent a clause ([`search`], [`demands`]), as in Goré and Kikkert's
//! CEGAR-tableaux. Every clause is true in every world, so it is a lemma as it stands.

mod cuts;
mod demands;
mod model;
mod sat;
mod search;
#[cfg(test)]
mod tests;
mod theory;
mod trim;
mod worlds;

use self::search::Search;
use self::theory::Theory;
use crate::base::{Budget, Stop};
use crate::modal::{Connective, Form, KripkeModel, Statement};
use crate::proof::{Hint, Lemmas, Reason};

/// What [`decide`] finds. Nothing has checked it yet.
pub(crate) enum Decision {
    /// The last lemma needs all the others.
    Valid(Lemmas),
    /// Its first world refutes the statement.
    Invalid(KripkeModel),
}

/// Decides `statement`. It adds the formulas that the lemmas need to the statement's forms.
pub(crate) fn decide(statement: &mut Statement, budget: &Budget) -> Result<Decision, Stop> {
    let denial: Vec<Form> = statement.denial().collect();
    let mut theory = Theory::new(statement);
    let (mut root, mut hints) = (denial[0], Vec::new());
    for &form in &denial[1..] {
        root = theory.form(Connective::And(root, form));
        hints.push(Hint::Definition(root));
    }
    let globals: Vec<Form> = theory.globals().iter().map(|&(global, _)| global).collect();
    theory.count_users(globals.into_iter().chain([root]), budget)?;
    let mut search = Search::new(root, &mut theory, budget);
    match search.run()? {
        Ok(world) => {
            let open = model::reachable(&search.worlds, world, budget)?;
            drop(search);
            let rules = theory.all_rules().to_vec();
            super::model::extract(&open, statement, &rules, budget).map(Decision::Invalid)
        }
        Err(mut last) => {
            if !hints.is_empty() {
                hints.push(Hint::Lemma(last));
                let claim: Vec<Form> = denial.iter().map(|&form| !form).collect();
                last = theory.add(&claim, Reason::Propagation(&hints));
            }
            trim::trim(theory.lemmas(), last, budget).map(Decision::Valid)
        }
    }
}
