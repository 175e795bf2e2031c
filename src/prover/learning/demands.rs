//! What a world asks of its successors, and what it learns when one of them is impossible.

use rustc_hash::FxHashSet;

use super::cuts::{Cuts, Passed, refute_cluster};
use super::theory::Theory;
use super::worlds::Sieve;
use crate::evidence::{LemmaId, Reason};
use crate::modal::{Connective, Form, Modality};

/// What all the successors of one kind get.
pub(super) struct Legacy {
    pub modality: Modality,
    /// Whether they are in the cluster of a euclidean modality, but out of the parent's sight.
    pub is_far: bool,
    passed: Vec<Passed>,
    pub sieve: Sieve,
}

impl Legacy {
    fn new(modality: Modality, is_far: bool, passed: Vec<Passed>) -> Legacy {
        let sieve = Sieve::new(passed.iter().map(|passed| passed.form).collect());
        Legacy { modality, is_far, passed, sieve }
    }
}

/// A successor that must exist.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    /// Its place in [`Demands::legacies`].
    pub legacy: usize,
    /// The operand of a diamond, or ⊤ if seriality alone asks for a successor.
    pub operand: Form,
}

#[derive(Default)]
pub(super) struct Demands {
    pub legacies: Vec<Legacy>,
    /// The last is to be tried first.
    pub open: Vec<Demand>,
}

impl Demands {
    /// Those of a world where the `relevant` formulas hold. If it is in the `cluster` of a
    /// modality, that modality's diamonds are its parent's demands, and not its own.
    pub fn of(
        relevant: &[Form],
        cluster: Option<Modality>,
        cuts: &Cuts,
        theory: &mut Theory,
    ) -> Demands {
        let mut modal: Vec<(Modality, Form)> = Vec::new();
        for &form in relevant {
            if let Connective::Box(modality, _) | Connective::Dia(modality, _) =
                theory.forms().get(form)
                && cluster != Some(modality)
            {
                modal.push((modality, form));
            }
        }
        // The same order in each call lets a successor's solver keep its trail.
        modal.sort_unstable();
        let mut demands = Demands::default();
        for group in modal.chunk_by(|a, b| a.0 == b.0) {
            demands.add_modality(group, cuts, theory);
        }
        demands
    }

    fn add_modality(&mut self, group: &[(Modality, Form)], cuts: &Cuts, theory: &mut Theory) {
        let (modality, legacy, before) = (group[0].0, self.legacies.len(), self.open.len());
        let rules = theory.rules(modality);
        // In a cluster, the parent's boxes reach every member directly. But in KB5 they bind the
        // parent too once it has a successor, which the successor has to tell it.
        let passes_boxes = match rules.euclidean {
            true => rules.symmetric && !rules.reflexive,
            false => rules.transitive,
        };
        let mut passed = Vec::with_capacity(group.len());
        for &(_, source) in group {
            match theory.forms().get(source) {
                Connective::Box(_, form) => {
                    passed.push(Passed { form, source });
                    if passes_boxes {
                        passed.push(Passed { form: source, source });
                    }
                }
                Connective::Dia(_, operand) => self.open.push(Demand { legacy, operand }),
                _ => {}
            }
        }
        if self.open.len() == before && rules.serial && !rules.reflexive {
            self.open.push(Demand { legacy, operand: Form::TRUE });
        }
        if self.open.len() == before {
            return;
        }
        cuts.pass_on(modality, &mut passed, theory);
        self.legacies.push(Legacy::new(modality, false, passed));
        if rules.has_twins() {
            self.add_far_members(modality, cuts, theory);
        }
    }

    /// With 5 but not 4, the cluster's diamonds may need members that the parent does not see.
    /// For them, the sources are the cluster's formulas.
    fn add_far_members(&mut self, modality: Modality, cuts: &Cuts, theory: &Theory) {
        let (legacy, mut passed) = (self.legacies.len(), Vec::new());
        for shared in cuts.of_cluster(modality) {
            match theory.forms().get(shared) {
                Connective::Box(_, form) => {
                    passed.push(Passed { form, source: shared });
                    passed.push(Passed { form: shared, source: shared });
                }
                Connective::Dia(_, operand) => {
                    passed.push(Passed { form: shared, source: shared });
                    self.open.push(Demand { legacy, operand });
                }
                _ => {}
            }
        }
        self.legacies.push(Legacy::new(modality, true, passed));
    }

    pub fn assumptions(&self, demand: Demand) -> Vec<Form> {
        let passed = &self.legacies[demand.legacy].passed;
        passed.iter().map(|passed| passed.form).chain([demand.operand]).collect()
    }

    /// The parent's lemma, given that the lemma `core` rules out the successor for `demand`.
    pub fn refute(&self, demand: Demand, core: LemmaId, theory: &mut Theory) -> LemmaId {
        let Legacy { modality, is_far, ref passed, .. } = self.legacies[demand.legacy];
        let mut unexplained: FxHashSet<Form> =
            theory.lemmas().clause(core).iter().copied().collect();
        let mut used = passed.clone();
        used.retain(|passed| unexplained.remove(&!passed.form));
        if is_far {
            return refute_cluster(core, &used, modality, demand.operand, theory);
        }
        let mut clause: Vec<Form> = used.iter().map(|passed| !passed.source).collect();
        if !unexplained.is_empty() && demand.operand != Form::TRUE {
            clause.push(!theory.form(Connective::Dia(modality, demand.operand)));
        } else if !theory.rules(modality).serial {
            clause.push(!theory.form(Connective::Dia(modality, Form::TRUE)));
        }
        clause.sort_unstable();
        clause.dedup();
        theory.add(&clause, Reason::Successor { modality, from: core })
    }
}
