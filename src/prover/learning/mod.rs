//! The prover that learns. Its proofs are lemmas, so no work is done or written twice.
//!
//! Each world is a call to a SAT solver ([`sat`]) whose variables are formulas. A successor that
//! cannot exist teaches its parent a clause ([`search`], [`demands`]), as in Goré and Kikkert's
//! CEGAR-tableaux. Every clause is true in every world, so it is a lemma as it stands.

mod backoff;
mod cuts;
mod demands;
mod frame;
mod layers;
mod model;
mod nesting;
mod point;
mod probe;
mod sat;
mod search;
mod simplify;
mod stronger;
#[cfg(test)]
mod tests;
mod theory;
mod trim;
mod worlds;

use self::search::{LearningSearch, WorldAnswer};
pub(crate) use self::theory::Theory;
pub(crate) use self::trim::trim;
use crate::base::{Budget, Stop};
use crate::evidence::{Hint, LemmaId, Lemmas, Reason};
use crate::modal::{Connective, Form, KripkeModel, Statement};

/// A search that has proposed this many worlds is hard enough for probing to pay.
const EFFORT_BEFORE_PROBING: u64 = 1000;

/// What [`decide`] finds. Nothing has checked it yet.
pub(crate) enum Decision {
    /// The last lemma needs all the others.
    Valid(Lemmas),
    /// Its first world refutes the statement.
    Invalid(KripkeModel),
}

/// Decides `statement`. It adds the formulas that the lemmas need to the statement's forms.
pub(crate) fn decide(statement: &mut Statement, budget: &Budget) -> Result<Decision, Stop> {
    if let Some(model) = stronger::transitive_countermodel(statement, budget)? {
        return Ok(Decision::Invalid(model));
    }
    let (denial, globals): (Vec<Form>, _) =
        (statement.denial().collect(), statement.globals.clone());
    let mut theory = Theory::new(statement);
    let (root, mut hints) = prepare(&denial, &globals, &mut theory, budget)?;
    let mut search = LearningSearch::new(root, &mut theory, budget);
    match solve(root, &mut search, budget)? {
        Ok(world) => {
            let open = model::reachable(&search.worlds, world, budget)?;
            drop(search);
            let rules = theory.all_rules().to_vec();
            super::model::extract(&open, statement, &rules, budget).map(Decision::Invalid)
        }
        Err(mut last) => {
            drop(search);
            if !hints.is_empty() {
                hints.push(Hint::Lemma(last));
                let claim: Vec<Form> = denial.iter().map(|&form| !form).collect();
                last = theory.add(&claim, Reason::Propagation(&hints));
            }
            trim(theory.lemmas(), last, budget).map(Decision::Valid)
        }
    }
}

/// A lemma that denies `form`, if a short search finds one.
pub(crate) fn refute_briefly(
    form: Form,
    theory: &mut Theory,
    budget: &Budget,
) -> Result<Option<LemmaId>, Stop> {
    let answer = LearningSearch::new(form, theory, budget).run(None, probe::EFFORT)?;
    Ok(answer.and_then(Result::err))
}

/// Gives `theory` its global premises, simplified. The result is the one formula for the first
/// world, and the hints by which the denial implies it.
fn prepare(
    denial: &[Form],
    globals: &[Form],
    theory: &mut Theory,
    budget: &Budget,
) -> Result<(Form, Vec<Hint>), Stop> {
    let (mut root, mut hints) = (denial[0], Vec::new());
    for &form in &denial[1..] {
        root = theory.form(Connective::And(root, form));
        hints.push(Hint::Definition(root));
    }
    let written = [globals, &[root]].concat();
    theory.count_users(&written, budget)?;
    let simplified = simplify::simplify(&written, theory, budget)?;
    for (number, &(global, link)) in (0..).zip(&simplified[..globals.len()]) {
        let hints: Vec<Hint> =
            [Hint::Global(number)].into_iter().chain(link.map(Hint::Lemma)).collect();
        let lemma = theory.add(&[global], Reason::Propagation(&hints));
        theory.add_global(global, lemma);
    }
    let roots: Vec<Form> = simplified.iter().map(|&(form, _)| form).collect();
    theory.count_users(&roots, budget)?;
    let (root, link) = simplified[globals.len()];
    hints.extend(link.map(Hint::Lemma));
    Ok((root, hints))
}

/// The first world of a model, or a lemma that denies `root`.
fn solve(root: Form, search: &mut LearningSearch, budget: &Budget) -> Result<WorldAnswer, Stop> {
    if search.theory.all_rules().iter().any(|rules| rules.look_back()) {
        if let Some(answer) = search.run(None, EFFORT_BEFORE_PROBING)? {
            return Ok(answer);
        }
        let globals = search.theory.globals().iter().map(|&(global, _)| global);
        probe::probe(&Vec::from_iter(globals.chain([root])), search, budget)?;
    }
    search.run(None, u64::MAX)?.ok_or(Stop::Timeout)
}
