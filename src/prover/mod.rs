//! Decides a statement in any of the fifteen logics: a proof if it is valid, and else a model.
//!
//! This level is the tableau prover, whose proofs are trees without cuts, as Checkers' language and
//! readable tableaux need. It refutes the statement's denial: a disjunction splits, a diamond
//! demands a world, and a box passes its operand on. The search ([`tableau`]) works on shared
//! formulas and finds a [`sketch`], in which subproofs are shared too. Only a finished sketch is
//! unfolded, into a tree of indexes ([`unfold`]) or the lines of a document ([`draft`]).

mod agenda;
mod cache;
mod draft;
mod edges;
mod explain;
mod forms;
mod learning;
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
use self::draft::Folded;
use self::forms::{FormId, Forms};
pub(crate) use self::learning::{Decision, decide};
use self::sketch::{SketchId, Sketches};
use self::tableau::{Tableau, World};
use self::trail::Trail;
use crate::base::{Budget, Stop};
use crate::modal::{Form, KripkeModel, Logic, Statement};
use crate::proof::{Branch, Countermodel, Derivation, Draft, Fact, Index, Indexes, OpenBranch};

pub(crate) enum Outcome {
    /// It has no unused or repeated step.
    Proof(Derivation),
    /// Its first world falsifies the theorem. Its atoms are numbered as the theorem's are.
    Refutation(KripkeModel),
}

/// What [`close_branch`] finds.
pub(crate) enum Closure {
    /// It has no unused line.
    Closed(Draft),
    /// Its first world makes the branch true. Nothing has verified that yet.
    Open(KripkeModel),
    /// The proof could not be spelled out, which is a bug.
    Lost,
}

/// Decides the theorem of `indexes`, in the logic of the recognised conditions among its axioms.
/// Indexes that are not labelled cannot use an axiom, so their logic is K.
pub(crate) fn prove(indexes: &mut Indexes, budget: &Budget) -> Result<Outcome, Stop> {
    let axioms = indexes.axioms().all().iter().filter(|_| indexes.is_labelled());
    let conditions: Vec<_> = axioms.filter_map(|axiom| axiom.condition).collect();
    let mut prover = Prover::in_logic(indexes, Logic::of(&conditions), budget)?;
    let root = prover.of_nodes[indexes.theorem().root().0 as usize];
    match prover.search.run(&[root], budget)? {
        Ok(proof) => prover.unfold(proof, indexes, budget).map(Outcome::Proof),
        Err(open) => prover.search.model(&open, &prover.statement, budget).map(Outcome::Refutation),
    }
}

/// Has the trusted evaluator verify that `model` refutes a theorem of Checkers' language.
pub(crate) fn verify(
    model: KripkeModel,
    theorem: &crate::modal::Theorem,
    logic: Logic,
    budget: &Budget,
) -> Result<Option<Countermodel>, Stop> {
    Countermodel::verify(model, &Statement::of_theorem(theorem, logic).0, budget)
}

/// Closes a branch of a tableau for `statement`, which has been through
/// [`crate::proof::prepare_for_drafts`]. The draft has no formula that the statement lacks.
pub(crate) fn close_branch(
    statement: &Statement,
    branch: &OpenBranch,
    budget: &Budget,
) -> Result<Closure, Stop> {
    let mut question = statement.clone();
    let folded = Folded::new(&mut question, branch);
    (question.premises, question.conclusion) = (Vec::new(), !folded.root);
    let mut search = Search::new(&question, folded.root, budget)?;
    match search.run(&[search.forms.of(folded.root)], budget)? {
        Ok(proof) => {
            let found = (&search.forms, &search.sketches);
            let draft = draft::unfold(proof, found, statement, (branch, &folded), budget)?;
            Ok(draft.map_or(Closure::Lost, Closure::Closed))
        }
        Err(open) => search.model(&open, &question, budget).map(Closure::Open),
    }
}

/// The tables of the search, which outlive one run of it.
struct Search {
    forms: Forms,
    estimates: Estimates,
    sketches: Sketches,
    trail: Trail,
}

impl Search {
    /// For runs that start from `root` or from its subformulas.
    fn new(statement: &Statement, root: Form, budget: &Budget) -> Result<Search, Stop> {
        let forms = Forms::new(statement, &[root], budget)?;
        Ok(Search {
            estimates: Estimates::new(&forms, &[forms.of(root)], budget)?,
            sketches: Sketches::new(&forms, budget)?,
            forms,
            trail: Trail::new(),
        })
    }

    /// A proof, or else the worlds that stayed open.
    fn run(
        &mut self,
        seeds: &[FormId],
        budget: &Budget,
    ) -> Result<Result<SketchId, Vec<OpenWorld>>, Stop> {
        self.sketches.reset();
        self.trail.reset(self.forms.count());
        let mut tableau = Tableau {
            forms: &self.forms,
            estimates: &self.estimates,
            world: World::root(self.trail.base),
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

    fn model(
        &self,
        open: &[OpenWorld],
        statement: &Statement,
        budget: &Budget,
    ) -> Result<KripkeModel, Stop> {
        model::extract(open, statement, &self.forms.rules, budget)
    }
}

/// What the search knows of one theorem of Checkers' language. Keep it to close many branches.
pub(crate) struct Prover {
    statement: Statement,
    search: Search,
    /// The negation of each node of the theorem.
    of_nodes: Vec<FormId>,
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
        let proof = self.search.run(&seeds, budget)?.ok();
        proof.map(|proof| self.unfold(proof, indexes, budget)).transpose()
    }

    fn in_logic(indexes: &Indexes, logic: Logic, budget: &Budget) -> Result<Prover, Stop> {
        let (statement, of_nodes) = Statement::of_theorem(indexes.theorem(), logic);
        let search = Search::new(&statement, !statement.conclusion, budget)?;
        let of_nodes = of_nodes.into_iter().map(|form| search.forms.of(!form)).collect();
        Ok(Prover { statement, search, of_nodes, branch: Branch::default() })
    }

    /// Copies `branch`, turns each of its worlds into a demand of the parent world, and gives
    /// the formulas of the root world.
    fn take_branch(
        &mut self,
        indexes: &Indexes,
        branch: &Branch,
        budget: &Budget,
    ) -> Result<Vec<FormId>, Stop> {
        let forms = &mut self.search.forms;
        forms.forget_given();
        self.branch.undo(0);
        let (mut numbers, mut seeds) = (FxHashMap::<Index, usize>::default(), Vec::new());
        for &fact in branch.facts() {
            budget.tick()?;
            self.branch.add(fact);
            let (Fact::Formula(index) | Fact::World(index)) = fact else { continue };
            let Some((node, world)) = indexes.formula(index) else { continue };
            let form = if fact == Fact::World(index) {
                numbers.insert(index, forms.given.len());
                forms.add_given(index)
            } else {
                self.of_nodes[node.0 as usize]
            };
            match numbers.get(&world) {
                Some(&number) => forms.given[number].forms.push(form),
                None if world == Index::ROOT_WORLD => seeds.push(form),
                None => {}
            }
        }
        Ok(seeds)
    }

    fn unfold(
        &mut self,
        proof: SketchId,
        indexes: &mut Indexes,
        budget: &Budget,
    ) -> Result<Derivation, Stop> {
        let found = (&self.search.forms, &self.search.sketches);
        unfold::unfold(proof, found, &self.of_nodes, indexes, &mut self.branch, budget)
    }
}
