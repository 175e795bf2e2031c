//! Decides a statement in any of the fifteen logics: a proof if it is valid, and else a model. One
//! with frame conditions of its own goes to [`frames`].
//!
//! This level is the tableau prover, whose proofs are trees without cuts, as Checkers' language and
//! readable tableaux need. It refutes the statement's denial: a disjunction splits, a diamond
//! demands a world, and a box passes its operand on. The search ([`tableau`]) works on shared
//! formulas and finds a [`sketch`], in which subproofs are shared too. Only a finished sketch is
//! unfolded, into the lines of a document ([`draft`]) or, by Checkers' language, into its tree.

mod agenda;
mod cache;
mod draft;
mod end;
mod forms;
mod frames;
mod learning;
mod model;
mod rules;
mod sketch;
mod tableau;
mod trail;

use self::agenda::Estimates;
use self::cache::{Cache, OpenWorld};
use self::draft::Folded;
pub(crate) use self::end::SearchEnd;
pub(crate) use self::forms::{FormId, SearchForm, SearchForms};
pub(crate) use self::frames::{ModelWishes, wished_model};
pub(crate) use self::learning::{Decision, Theory, decide, refute_briefly, trim};
pub(crate) use self::sketch::{Sketch, SketchId, Sketches, Visit};
use self::tableau::{SearchWorld, TableauSearch};
use self::trail::Trail;
use crate::base::{Budget, Stop};
use crate::evidence::{Draft, OpenBranch};
use crate::modal::{Form, KripkeModel, Statement};

/// What [`close_branch`] finds.
pub(crate) enum Closure {
    /// It has no unused line.
    Closed(Draft),
    /// Its first world makes the branch true. Nothing has verified that yet.
    Open(KripkeModel),
    /// The proof could not be spelled out, which is a bug.
    Lost,
}

/// Closes a branch of a tableau for `statement`, which has been through
/// [`crate::evidence::prepare_for_drafts`]. The draft has no formula that the statement lacks.
pub(crate) fn close_branch(
    statement: &Statement,
    branch: &OpenBranch,
    budget: &Budget,
) -> Result<Closure, Stop> {
    if !statement.frames.is_empty() {
        return saturate(statement, branch, budget);
    }
    let mut question = statement.clone();
    let folded = Folded::new(&mut question, branch);
    (question.premises, question.conclusion) = (Vec::new(), !folded.root);
    let mut search = SearchTables::new(&question, folded.root, budget)?;
    match search.run(&[search.forms.of(folded.root)], budget)? {
        SearchEnd::Closed(proof) => {
            let found = (&search.forms, &search.sketches);
            let draft = draft::unfold(proof, found, statement, (branch, &folded), budget)?;
            Ok(draft.map_or(Closure::Lost, Closure::Closed))
        }
        SearchEnd::Open(open) => search.model(&open, &question, budget).map(Closure::Open),
    }
}

/// The same by the prover for frame conditions. It is slower, but passes formulas only along edges,
/// as labelled sequents do.
pub(crate) fn saturate(
    statement: &Statement,
    branch: &OpenBranch,
    budget: &Budget,
) -> Result<Closure, Stop> {
    Ok(match frames::close_branch(statement, branch, budget)? {
        SearchEnd::Closed(draft) => Closure::Closed(draft),
        SearchEnd::Open(model) => Closure::Open(model),
    })
}

/// The tables of the search, which outlive one run of it.
pub(crate) struct SearchTables {
    pub forms: SearchForms,
    estimates: Estimates,
    pub sketches: Sketches,
    trail: Trail,
}

impl SearchTables {
    /// For runs that start from `root` or from its subformulas.
    pub fn new(statement: &Statement, root: Form, budget: &Budget) -> Result<SearchTables, Stop> {
        let forms = SearchForms::new(statement, &[root], budget)?;
        Ok(SearchTables {
            estimates: Estimates::new(&forms, &[forms.of(root)], budget)?,
            sketches: Sketches::new(&forms, budget)?,
            forms,
            trail: Trail::new(),
        })
    }

    /// A proof, or else the worlds that stayed open.
    pub fn run(
        &mut self,
        seeds: &[FormId],
        budget: &Budget,
    ) -> Result<SearchEnd<SketchId, Vec<OpenWorld>>, Stop> {
        self.sketches.reset();
        self.trail.reset(self.forms.count());
        let mut tableau = TableauSearch {
            forms: &self.forms,
            estimates: &self.estimates,
            world: SearchWorld::root(self.trail.base),
            trail: &mut self.trail,
            sketches: &mut self.sketches,
            budget,
            cache: Cache::default(),
            ancestors: Vec::new(),
        };
        match tableau.run(seeds) {
            Ok(Some(proof)) => Ok(SearchEnd::Closed(proof)),
            Ok(None) => Ok(SearchEnd::Open(tableau.cache.worlds)),
            Err(stop) => {
                tableau.cache.discard();
                Err(stop)
            }
        }
    }

    pub fn model(
        &self,
        open: &[OpenWorld],
        statement: &Statement,
        budget: &Budget,
    ) -> Result<KripkeModel, Stop> {
        model::extract(open, statement, &self.forms.rules, budget)
    }
}
