//! A tableau prover for the fifteen logics: a derivation for a valid theorem, and a model for
//! any other.
//!
//! It refutes the negated theorem, so all of this module is in the tableau reading: a
//! disjunction splits, a diamond demands a world, and a box passes its operand on. The search
//! ([`tableau`]) works on shared formulas and finds a [`sketch`], in which subproofs are shared
//! too. Only a finished sketch is [`unfold`]ed into a tree of indexes.

mod agenda;

mod cache;
mod edges;
mod explain;
mod forms;
mod model;
mod propagate;
mod rules;
mod sketch;
mod tableau;
#[cfg(test)]
mod tests;
mod trail;
mod unfold;

use rustc_hash::FxHashMap;

use self::agenda::Estimates;
use self::cache::{Cache, OpenWorld};
use self::forms::{FormId, Forms};
use self::rules::Rules;
use self::sketch::{SketchId, Sketches};
use self::tableau::{Tableau, World};
use self::trail::Trail;
use crate::base::{Budget, Stop};
use crate::modal::{Countermodel, Logic, Model, Theorem};
use crate::proof::{Branch, Derivation, Fact, Index, Indexes};

pub(crate) enum Outcome {
    /// It has no unused or repeated step.
    Proof(Derivation),
    /// Its first world falsifies the theorem.
    Refutation(Model),
}

/// Decides the theorem of `indexes`, in the logic of the recognised conditions among its axioms.
/// Indexes that are not labelled cannot use an axiom, so their logic is K.
pub(crate) fn prove(indexes: &mut Indexes, budget: &Budget) -> Result<Outcome, Stop> {
    let axioms = indexes.axioms().all().iter().filter(|_| indexes.is_labelled());
    let conditions: Vec<_> = axioms.filter_map(|axiom| axiom.condition).collect();
    let mut prover = Prover::in_logic(indexes, Logic::of(&conditions), budget)?;
    let root = prover.forms.of(indexes.theorem().root());
    match prover.search(&[root], budget)? {
        Ok(proof) => prover.unfold(proof, indexes, budget).map(Outcome::Proof),
        Err(open) => {
            model::extract(open, indexes.theorem(), prover.rules, budget).map(Outcome::Refutation)
        }
    }
}

/// Has `modal` verify a refutation, within the budget.
pub(crate) fn verify(
    model: Model,
    theorem: &Theorem,
    logic: Logic,
    budget: &Budget,
) -> Result<Option<Countermodel>, Stop> {
    Countermodel::verify(model, theorem, logic, |entries| {
        budget.tick().and(budget.hold(4 * entries))
    })
}

/// What the search knows of one theorem. Keep it to close many branches of one problem.
pub(crate) struct Prover {
    rules: Rules,
    forms: Forms,
    estimates: Estimates,
    sketches: Sketches,
    trail: Trail,
    branch: Branch,
}

impl Prover {
    /// A prover for K.
    pub fn new(indexes: &Indexes, budget: &Budget) -> Result<Prover, Stop> {
        Prover::in_logic(indexes, Logic::K, budget)
    }

    /// A derivation that closes `branch` and repeats none of its steps, if there is one.
    /// `indexes` must have the theorem that this prover was made for.
    pub fn prove_branch(
        &mut self,
        indexes: &mut Indexes,
        branch: &Branch,
        budget: &Budget,
    ) -> Result<Option<Derivation>, Stop> {
        let seeds = self.take_branch(indexes, branch, budget)?;
        let proof = self.search(&seeds, budget)?.ok();
        proof.map(|proof| self.unfold(proof, indexes, budget)).transpose()
    }

    fn in_logic(indexes: &Indexes, logic: Logic, budget: &Budget) -> Result<Prover, Stop> {
        let rules = Rules::of(logic);
        let forms = Forms::new(indexes.theorem(), rules, budget)?;
        Ok(Prover {
            rules,
            estimates: Estimates::new(&forms, forms.of(indexes.theorem().root()), budget)?,
            sketches: Sketches::new(&forms, budget)?,
            forms,
            trail: Trail::new(),
            branch: Branch::default(),
        })
    }

    /// Copies `branch`, turns each of its worlds into a demand of the parent world, and gives
    /// the formulas of the root world.
    fn take_branch(
        &mut self,
        indexes: &Indexes,
        branch: &Branch,
        budget: &Budget,
    ) -> Result<Vec<FormId>, Stop> {
        self.forms.forget_given();
        self.branch.undo(0);
        let (mut numbers, mut seeds) = (FxHashMap::<Index, usize>::default(), Vec::new());
        for &fact in branch.facts() {
            budget.tick()?;
            self.branch.add(fact);
            let (Fact::Formula(index) | Fact::World(index)) = fact else { continue };
            let Some((node, world)) = indexes.formula(index) else { continue };
            let form = if fact == Fact::World(index) {
                numbers.insert(index, self.forms.given.len());
                self.forms.add_given(index)
            } else {
                self.forms.of(node)
            };
            match numbers.get(&world) {
                Some(&number) => self.forms.given[number].forms.push(form),
                None if world == Index::ROOT_WORLD => seeds.push(form),
                None => {}
            }
        }
        Ok(seeds)
    }

    /// A proof, or else the worlds that stayed open.
    fn search(
        &mut self,
        seeds: &[FormId],
        budget: &Budget,
    ) -> Result<Result<SketchId, Vec<OpenWorld>>, Stop> {
        self.sketches.reset();
        self.trail.reset(self.forms.count());
        let mut tableau = Tableau {
            forms: &self.forms,
            estimates: &self.estimates,
            rules: self.rules,
            world: World::new(self.forms.successor, 0, self.trail.base),
            trail: &mut self.trail,
            sketches: &mut self.sketches,
            budget,
            cache: Cache::default(),
            ancestors: Vec::new(),
        };
        match tableau.run(seeds) {
            Ok(proof) => Ok(proof.ok_or(tableau.cache.worlds)),
            Err(stop) => {
                tableau.cache.discard();
                Err(stop)
            }
        }
    }

    fn unfold(
        &mut self,
        proof: SketchId,
        indexes: &mut Indexes,
        budget: &Budget,
    ) -> Result<Derivation, Stop> {
        unfold::unfold(proof, (&self.forms, &self.sketches), indexes, &mut self.branch, budget)
    }
}
