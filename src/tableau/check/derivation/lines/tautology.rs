//! `Taut` and `PL`. The prover gets a letter for each atom and for each formula that starts with a
//! box or a diamond. Most proofs use few tautologies, so each is decided once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::attempt::Misstep;
use crate::base::Budget;
use crate::modal::{Atom, Logic};
use crate::statement::{Term, TermId};
use crate::tableau::check::derivation::Grounds;
use crate::tableau::check::derivation::template::{ProofTemplate, Vantage};
use crate::tableau::problem::derivation::{DistinctFormulas, RuleSchema, SchemaPart};

#[derive(Default)]
pub(super) struct Tautologies {
    /// Each proof, or else the letters that are true where the schema fails.
    decided: FxHashMap<RuleSchema, Result<Arc<ProofTemplate>, Vec<Atom>>>,
    bytes: usize,
}

impl Tautologies {
    pub fn decide(
        &mut self,
        formulas: &DistinctFormulas,
        premises: &[TermId],
        conclusion: TermId,
        budget: &Budget,
    ) -> Result<Grounds, Misstep> {
        let mut outline = PropositionalOutline::default();
        outline.schema.premises = premises.iter().map(|&it| outline.part(formulas, it)).collect();
        outline.schema.conclusion = outline.part(formulas, conclusion);
        let PropositionalOutline { schema, letters, .. } = outline;
        let decided = match self.decided.get(&schema) {
            Some(decided) => decided,
            None => {
                let proved = ProofTemplate::prove(&schema, Vantage::Here, Logic::K, budget);
                let proved = proved.map_err(Misstep::Stopped)?.map(Arc::new);
                self.bytes += size_of_val(&schema.terms[..])
                    + proved.as_deref().map_or(0, ProofTemplate::bytes);
                budget.hold_bytes(self.bytes).map_err(Misstep::Stopped)?;
                self.decided.entry(schema).or_insert(proved)
            }
        };
        match decided {
            Ok(template) => Ok(Grounds::Propositional(template.clone(), letters)),
            Err(true_letters) => {
                let mut values =
                    Vec::from_iter(letters.into_iter().map(|formula| (formula, false)));
                true_letters.iter().for_each(|letter| values[letter.0 as usize].1 = true);
                Err(Misstep::Refuted(values))
            }
        }
    }
}

#[derive(Default)]
struct PropositionalOutline {
    schema: RuleSchema,
    /// By letter: the formula that it stands for.
    letters: Vec<TermId>,
    /// By formula: its part of the schema.
    parts: FxHashMap<TermId, TermId>,
}

impl PropositionalOutline {
    fn part(&mut self, formulas: &DistinctFormulas, whole: TermId) -> SchemaPart {
        let mut pending: smallvec::SmallVec<[TermId; 16]> = smallvec::smallvec![whole];
        while let Some(&formula) = pending.last() {
            let term = formulas.get(formula);
            if self.parts.contains_key(&formula) {
                pending.pop();
                continue;
            }
            let outlined = if matches!(term, Term::Atom(_) | Term::Box(..) | Term::Dia(..)) {
                self.letters.push(formula);
                Term::Atom(Atom(self.letters.len() as u32 - 1))
            } else if let Some(operand) = term.operands().find(|it| !self.parts.contains_key(it)) {
                pending.push(operand);
                continue;
            } else {
                term.map(|operand| self.parts[&operand])
            };
            self.parts.insert(formula, TermId(self.schema.terms.len() as u32));
            self.schema.terms.push(outlined);
            pending.pop();
        }
        SchemaPart::line(self.parts[&whole])
    }
}
