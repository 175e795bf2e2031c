//! The ways in which KSP's simplifications hide the structure of a problem: they replace a
//! contradictory part by `false`, they merge boxes, and they rewrite small parts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::ConjunctIndex;
use crate::base::{Budget, Stop};
use crate::evidence::{Hint, LemmaId, Reason};
use crate::modal::{Connective, Form, Modality};
use crate::prover::{Theory, refute_briefly};

/// The most connectives and atoms in a part that the prover is asked to refute.
const LARGEST_DROPPED_PART: u32 = 1000;
/// How many pairs of parts the prover is asked to compare.
const MOST_COMPARISONS: usize = 20_000;

pub(super) struct Rewrites<'a> {
    budget: &'a Budget,
    /// The lemma that denies a part, or none if that was tried in vain.
    refutations: FxHashMap<Form, Option<LemmaId>>,
    merged: FxHashMap<(Form, Modality), Option<Form>>,
    /// For a conjunction and its merged box, the lemma that it implies that.
    links: FxHashMap<(Form, Form), LemmaId>,
    comparisons: usize,
}

impl<'a> Rewrites<'a> {
    pub fn new(budget: &'a Budget) -> Rewrites<'a> {
        let (refutations, merged, links, comparisons) = Default::default();
        Rewrites { budget, refutations, merged, links, comparisons }
    }

    /// The lemma that a part of the problem is false, so that KSP may have dropped it.
    pub fn refute(
        &mut self,
        part: Form,
        index: &mut ConjunctIndex,
        theory: &mut Theory,
    ) -> Result<Option<LemmaId>, Stop> {
        if index.size(part, theory.forms()) > LARGEST_DROPPED_PART {
            return Ok(None);
        }
        if !self.refutations.contains_key(&part) {
            self.refutations.insert(part, refute_briefly(part, theory, self.budget)?);
        }
        Ok(self.refutations[&part])
    }

    /// The lemma that denies a `part` of the problem together with the `negated` form that KSP may
    /// have simplified it to. The part must be consistent, so this never refutes the problem itself.
    pub fn simplification(
        &mut self,
        [part, negated]: [Form; 2],
        index: &mut ConjunctIndex,
        theory: &mut Theory,
    ) -> Result<Option<LemmaId>, Stop> {
        let size = index.size(part, theory.forms());
        self.comparisons += usize::from(size > 1);
        if size == 1
            || self.comparisons > MOST_COMPARISONS
            || self.refute(part, index, theory)?.is_some()
        {
            return Ok(None);
        }
        let both = theory.form(Connective::And(part, negated));
        Ok(self.refute(both, index, theory)?.map(|lemma| {
            let hints = [Hint::Definition(both), Hint::Lemma(lemma)];
            theory.add(&[!part, !negated], Reason::Propagation(&hints))
        }))
    }

    /// `□(A ∧ B)` for a conjunction with `□A` and `□B`.
    pub fn merged_box(
        &mut self,
        conjunction: Form,
        modality: Modality,
        index: &mut ConjunctIndex,
        theory: &mut Theory,
    ) -> Result<Option<Form>, Stop> {
        if let Some(&known) = self.merged.get(&(conjunction, modality)) {
            return Ok(known);
        }
        let mut hints = Vec::new();
        let mut boxes = Vec::new();
        for part in self.sure_parts(conjunction, &mut hints, index, theory)? {
            match theory.forms().get(part) {
                Connective::Box(own, operand) if own == modality && part != conjunction => {
                    boxes.push((part, operand))
                }
                _ => {}
            }
        }
        let merged = merge(&boxes, modality, theory).map(|(merged, lemma)| {
            hints.push(Hint::Lemma(lemma));
            let link = theory.add(&[!conjunction, merged], Reason::Propagation(&hints));
            self.links.insert((conjunction, merged), link);
            merged
        });
        self.merged.insert((conjunction, modality), merged);
        Ok(merged)
    }

    pub fn link(&self, conjunction: Form, merged: Form) -> Option<LemmaId> {
        self.links.get(&(conjunction, merged)).copied()
    }

    /// The conjuncts of `whole`, once each disjunction with only one possible member has become that
    /// member. The `hints` make them true.
    fn sure_parts(
        &mut self,
        whole: Form,
        hints: &mut Vec<Hint>,
        index: &mut ConjunctIndex,
        theory: &mut Theory,
    ) -> Result<Vec<Form>, Stop> {
        let (mut parts, mut pending, mut seen) = (Vec::new(), vec![whole], FxHashSet::default());
        while let Some(form) = pending.pop() {
            self.budget.tick()?;
            match theory.forms().get(form) {
                _ if !seen.insert(form) => {}
                Connective::And(..) => {
                    for conjunct in index.conjuncts(form, theory) {
                        hints.push(theory.implication(form, conjunct));
                        pending.push(conjunct);
                    }
                }
                Connective::Or(..) => {
                    let (mut denials, mut possible) = (Vec::new(), Vec::new());
                    for disjunct in theory.operands(form) {
                        match self.refute(disjunct, index, theory)? {
                            Some(lemma) => denials.push(Hint::Lemma(lemma)),
                            None => possible.push(disjunct),
                        }
                    }
                    if let [only] = possible[..] {
                        hints.extend(denials.into_iter().chain([theory.disjunction(form)]));
                        pending.push(only);
                    }
                }
                _ => parts.push(form),
            }
        }
        Ok(parts)
    }
}

/// One box for these, each of which comes with its operand, and the lemma that they imply it.
fn merge(
    boxes: &[(Form, Form)],
    modality: Modality,
    theory: &mut Theory,
) -> Option<(Form, LemmaId)> {
    let (&(_, mut all), others) = boxes.split_first()?;
    let mut hints = Vec::new();
    for &(_, operand) in others {
        all = theory.form(Connective::And(all, operand));
        hints.push(Hint::Definition(all));
    }
    let merged = theory.form(Connective::Box(modality, all));
    let inside = Vec::from_iter(boxes.iter().map(|&(_, operand)| !operand).chain([all]));
    let outside = Vec::from_iter(boxes.iter().map(|&(boxed, _)| !boxed).chain([merged]));
    let from = theory.add(&inside, Reason::Propagation(&hints));
    Some((merged, theory.add(&outside, Reason::Successor { modality, from })))
}
