//! Decides a theorem or closes a branch with the tableau prover, and gives its proof indexes.

mod edges;
#[cfg(test)]
mod tests;
mod unfold;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::base::{Budget, Stop};
use crate::checkers::problem::{Branch, Derivation, Fact, Index, Indexes};
use crate::evidence::Countermodel;
use crate::modal::{KripkeModel, Logic, NodeId, Statement, Theorem};
use crate::prover::{FormId, SearchEnd, SearchTables, SketchId};

pub(crate) enum Decided {
    /// It has no unused or repeated step.
    Proof(Derivation),
    /// Its first world falsifies the theorem. Its atoms are numbered as the theorem's are.
    Refutation(KripkeModel),
}

/// Decides the theorem of `indexes`, in the logic of the recognised conditions among its axioms.
/// Indexes that are not labelled cannot use an axiom, so their logic is K.
pub(crate) fn prove(indexes: &mut Indexes, budget: &Budget) -> Result<Decided, Stop> {
    let axioms = indexes.axioms().all().iter().filter(|_| indexes.is_labelled());
    let conditions: Vec<_> = axioms.filter_map(|axiom| axiom.condition).collect();
    let mut prover = TheoremProver::in_logic(indexes, Logic::of(&conditions), budget)?;
    let root = prover.of_nodes[indexes.theorem().root()];
    match prover.search.run(&[root], budget)? {
        SearchEnd::Closed(proof) => prover.unfold(proof, indexes, budget).map(Decided::Proof),
        SearchEnd::Open(open) => {
            prover.search.model(&open, &prover.statement, budget).map(Decided::Refutation)
        }
    }
}

/// Has the trusted evaluator verify that `model` refutes a theorem of Checkers' language.
pub(crate) fn verify(
    model: KripkeModel,
    theorem: &Theorem,
    logic: Logic,
    budget: &Budget,
) -> Result<Option<Countermodel>, Stop> {
    Countermodel::verify(model, &Statement::of_theorem(theorem, logic).0, budget)
}

/// What the search knows of one theorem of Checkers' language. Keep it to close many branches.
pub(crate) struct TheoremProver {
    statement: Statement,
    search: SearchTables,
    /// The negation of each node of the theorem.
    of_nodes: IndexVec<NodeId, FormId>,
    branch: Branch,
    /// The worlds of `branch`, by the numbers that the search gives them.
    given_worlds: Vec<Index>,
}

impl TheoremProver {
    /// A prover for K.
    pub fn new(indexes: &Indexes, budget: &Budget) -> Result<TheoremProver, Stop> {
        TheoremProver::in_logic(indexes, Logic::K, budget)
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
        let proof = self.search.run(&seeds, budget)?.proof();
        proof.map(|proof| self.unfold(proof, indexes, budget)).transpose()
    }

    fn in_logic(indexes: &Indexes, logic: Logic, budget: &Budget) -> Result<TheoremProver, Stop> {
        let (statement, of_nodes) = Statement::of_theorem(indexes.theorem(), logic);
        let search = SearchTables::new(&statement, !statement.conclusion, budget)?;
        let of_nodes = of_nodes.into_iter().map(|form| search.forms.of(!form)).collect();
        Ok(TheoremProver {
            statement,
            search,
            of_nodes,
            branch: Branch::default(),
            given_worlds: Vec::new(),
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
        let forms = &mut self.search.forms;
        forms.forget_given();
        self.given_worlds.clear();
        self.branch.undo(0);
        let (mut numbers, mut seeds) = (FxHashMap::<Index, usize>::default(), Vec::new());
        for &fact in branch.facts() {
            budget.tick()?;
            self.branch.add(fact);
            let (Fact::Formula(index) | Fact::World(index)) = fact else { continue };
            let Some((node, world)) = indexes.formula(index) else { continue };
            let form = if fact == Fact::World(index) {
                numbers.insert(index, forms.given.len());
                self.given_worlds.push(index);
                forms.add_given()
            } else {
                self.of_nodes[node]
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
        unfold::unfold(
            proof,
            found,
            &self.of_nodes,
            &self.given_worlds,
            indexes,
            &mut self.branch,
            budget,
        )
    }
}
