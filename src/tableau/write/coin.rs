//! Coins the formulas of a derivation that a prover has found. A prover knows only negation normal
//! forms, and a derivation compares formulas as they are written, so each form gets one spelling.

use rustc_hash::FxHashMap;

use crate::base::Span;
use crate::modal::{Connective, Form};
use crate::statement::{Question, Term, TermId};
use crate::tableau::problem::derivation::DistinctFormulas;

pub(super) struct Coiner {
    pub question: Question,
    pub formulas: DistinctFormulas,
    /// By the lesser of a form and its negation: a spelling of either, which is no negation.
    spellings: FxHashMap<Form, TermId>,
}

impl Coiner {
    pub fn new(question: &Question) -> Coiner {
        let mut formulas = DistinctFormulas::default();
        formulas.catch_up(&question.terms);
        Coiner { question: question.clone(), formulas, spellings: FxHashMap::default() }
    }

    pub fn form(&self, formula: TermId) -> Form {
        self.question.terms.form(formula)
    }

    pub fn connective(&self, form: Form) -> Connective {
        self.question.statement.forms.get(form)
    }

    pub fn add(&mut self, term: Term) -> TermId {
        self.formulas.find(term).unwrap_or_else(|| {
            let Question { statement, terms, .. } = &mut self.question;
            let new =
                terms.add(&mut std::sync::Arc::make_mut(statement).forms, term, Span::default());
            self.formulas.catch_up(terms);
            new
        })
    }

    /// Two negations cancel.
    pub fn negation(&mut self, formula: TermId) -> TermId {
        match self.formulas.get(formula) {
            Term::Not(operand) => operand,
            _ => self.add(Term::Not(formula)),
        }
    }

    /// Makes `formula` the spelling of its form, unless that has one.
    pub fn adopt(&mut self, formula: TermId) {
        let form = self.form(formula);
        if !matches!(self.formulas.get(formula), Term::Not(_)) {
            self.spellings.entry(form.min(!form)).or_insert(formula);
        }
    }

    /// A form that has no spelling yet gets its own connective, with `¬□¬` for `◇`.
    pub fn spelled(&mut self, whole: Form) -> TermId {
        let mut pending = vec![whole];
        while let Some(&form) = pending.last() {
            let is_unspelled = |it: &Form| !self.spellings.contains_key(it.min(&!*it));
            if !is_unspelled(&form) {
                pending.pop();
            } else if let Some(operand) = self.connective(form).operands().find(is_unspelled) {
                pending.push(operand);
            } else {
                let term = match self.connective(form) {
                    Connective::Constant(value) => Term::Constant(value),
                    Connective::Literal(atom, _) => Term::Atom(atom),
                    Connective::And(a, b) => Term::And(self.known(a), self.known(b)),
                    Connective::Or(a, b) => Term::Or(self.known(a), self.known(b)),
                    Connective::Box(modality, a) => Term::Box(modality, self.known(a)),
                    Connective::Dia(modality, a) => Term::Box(modality, self.known(!a)),
                };
                let formula = self.add(term);
                self.spellings.insert(form.min(!form), formula);
            }
        }
        self.known(whole)
    }

    fn known(&mut self, form: Form) -> TermId {
        let spelling = self.spellings[&form.min(!form)];
        if self.form(spelling) == form { spelling } else { self.negation(spelling) }
    }
}
