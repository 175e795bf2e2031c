//! The lemmas that a derivation becomes, while they are written.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::template::{ProofTemplate, Vantage};
use crate::base::{Budget, Stop};
use crate::evidence::{Hint, LemmaId, Lemmas, Reason, Script};
use crate::modal::{Atom, Connective, Form, Logic, Statement};
use crate::statement::{Question, TermId};
use crate::tableau::problem::derivation::{Instantiation, RuleRow, RuleSchema};

pub(crate) struct Groundwork<'a> {
    pub(super) question: &'a Question,
    pub(super) budget: &'a Budget,
    /// The problem's own, with the further forms that the lemmas speak of.
    pub statement: Statement,
    /// The last one states the theorem.
    pub lemmas: Lemmas,
    /// The lemmas that a script proves, and not their reason.
    pub scripts: FxHashMap<LemmaId, Script>,
    /// The lemmas that are instances of earlier problems. Each still needs its script.
    pub borrowed: BTreeMap<LemmaId, usize>,
    /// By the address of a schema in its table.
    templates: FxHashMap<(*const RuleSchema, Vantage), Arc<ProofTemplate>>,
}

impl<'a> Groundwork<'a> {
    pub(super) fn new(question: &'a Question, budget: &'a Budget) -> Groundwork<'a> {
        let statement = Statement::clone(&question.statement);
        let (lemmas, scripts, borrowed, templates) = Default::default();
        Groundwork { question, budget, statement, lemmas, scripts, borrowed, templates }
    }

    pub(super) fn form(&self, formula: TermId) -> Form {
        self.question.terms.form(formula)
    }

    pub(super) fn add(&mut self, connective: Connective) -> Form {
        self.statement.forms.add(connective)
    }

    pub(super) fn lemma(&mut self, clause: &[Form], hints: &[Hint]) -> LemmaId {
        self.lemmas.add(clause, Reason::Propagation(hints))
    }

    pub(super) fn watch(&self) -> Result<(), Stop> {
        self.budget.watch(self.lemmas.bytes() + 16 * self.statement.forms.count())
    }

    /// The proof of a schema of `rule`. One that has none gets no hints, so its uses fail.
    pub(super) fn template(
        &mut self,
        rule: &RuleRow,
        schema: &'static RuleSchema,
        vantage: Vantage,
    ) -> Result<Arc<ProofTemplate>, Stop> {
        let key = (std::ptr::from_ref(schema), vantage);
        if let Some(template) = self.templates.get(&key) {
            return Ok(template.clone());
        }
        let proved =
            ProofTemplate::prove(schema, vantage, Logic::of(rule.needs.as_slice()), self.budget)?;
        Ok(self.templates.entry(key).or_insert(Arc::new(proved.unwrap_or_default())).clone())
    }

    /// The clause of `template` for the letters that are `known`. If `hints` are wanted, it adds
    /// those that prove the clause.
    pub(super) fn instance(
        &mut self,
        template: &ProofTemplate,
        known: Instantiation,
        hints: Option<&mut Vec<Hint>>,
    ) -> smallvec::SmallVec<[Form; 4]> {
        let terms = &self.question.terms;
        let letter = |Atom(letter)| {
            Some(known.letters[letter as usize].map_or(Form::TRUE, |it| terms.form(it)))
        };
        let filled = template.fill(&mut self.statement.forms, letter, known.modality);
        if let Some(hints) = hints {
            filled.write(&mut self.lemmas, hints);
        }
        filled.clause().collect()
    }

    /// The same as a lemma. `None` if its clause has a formula and its negation, and so says nothing.
    pub(super) fn instance_as_lemma(
        &mut self,
        template: &ProofTemplate,
        known: Instantiation,
    ) -> Option<LemmaId> {
        let mut clause = self.instance(template, known, None);
        if matches!(clause[..], [first, second] if first == !second) {
            return None;
        }
        let mut hints = Vec::new();
        self.instance(template, known, Some(&mut hints));
        clause.retain(|member| *member != Form::FALSE);
        Some(self.lemma(&clause, &hints))
    }

    /// Adds hints that prove the instance of `lemma` which has `formulas` for its atoms. The kernel
    /// has no rule of substitution, so all that the lemma rests on is written again.
    pub(super) fn substitute(
        &mut self,
        lemma: LemmaId,
        formulas: &[(Atom, TermId)],
        hints: &mut Vec<Hint>,
    ) -> Result<(), Stop> {
        let forms = FxHashMap::from_iter(formulas.iter().map(|&(atom, it)| (atom, self.form(it))));
        let template = ProofTemplate::extract(
            &self.statement.forms,
            &self.lemmas,
            &[],
            &[Hint::Lemma(lemma)],
            self.budget,
        )?;
        for (copy, original) in (self.lemmas.ids().len() as u32..).zip(&template.originals) {
            if let Some(&problem) = self.borrowed.get(original) {
                self.borrowed.insert(LemmaId(copy), problem);
            }
        }
        let filled =
            template.fill(&mut self.statement.forms, |atom| forms.get(&atom).copied(), None);
        filled.write(&mut self.lemmas, hints);
        Ok(())
    }
}
