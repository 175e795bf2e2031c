//! A proof by lemmas whose atoms are letters. With any formulas for those, it is still a proof.

use rustc_hash::FxHashMap;

use crate::base::{Budget, Stop};
use crate::evidence::clerks::trace_lemma;
use crate::evidence::{Hint, LemmaId, Lemmas, Reason};
use crate::modal::{Atom, Connective, Form, Forms, Logic, Modality, Statement};
use crate::prover::{self, Decision};
use crate::statement::{Term, TermId, Terms};
use crate::tableau::problem::derivation::{RuleSchema, SchemaPart, SequentSide};

#[derive(Debug, Default)]
pub(crate) struct ProofTemplate {
    /// Just those that it speaks of.
    forms: Forms,
    lemmas: Lemmas,
    /// The negated premises, and then the conclusion.
    clause: Vec<Form>,
    /// These lead to a conflict where all of `clause` is false.
    hints: Vec<Hint>,
    /// By lemma: the one that it is a copy of.
    pub originals: Vec<LemmaId>,
}

/// Where the premises of a schema hold, if its conclusion is about this world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Vantage {
    Here,
    /// In every successor.
    Everywhere,
    /// Here, and it is the conclusion that holds in every successor.
    Outside,
    /// In some successor.
    Beyond,
}

/// A template with formulas for its letters.
pub(super) struct FilledTemplate<'a> {
    template: &'a ProofTemplate,
    /// By pair of the template's forms.
    forms: Vec<Form>,
    modality: Option<Modality>,
}

impl ProofTemplate {
    /// Proves `schema` in `logic`, or else gives the letters that are true where it fails.
    pub(super) fn prove(
        schema: &RuleSchema,
        vantage: Vantage,
        logic: Logic,
        budget: &Budget,
    ) -> Result<Result<ProofTemplate, Vec<Atom>>, Stop> {
        let mut statement = statement_of(schema, vantage, logic);
        let clause = Vec::from_iter(statement.denial().map(|form| !form));
        let (lemmas, hints) = match by_propagation(&statement, &clause, budget) {
            Some(hints) => (Lemmas::default(), hints),
            None => match prover::decide(&mut statement, budget)? {
                Decision::Valid(lemmas) => {
                    let last = lemmas.ids().next_back().map(Hint::Lemma);
                    (lemmas, Vec::from_iter(last))
                }
                Decision::Invalid(model) => {
                    return Ok(Err(model.valuation.into_iter().next().unwrap_or_default()));
                }
            },
        };
        ProofTemplate::extract(&statement.forms, &lemmas, &clause, &hints, budget).map(Ok)
    }

    /// The proof of `clause` by `hints`, with those of `lemmas` that it rests on.
    pub(super) fn extract(
        forms: &Forms,
        lemmas: &Lemmas,
        clause: &[Form],
        hints: &[Hint],
        budget: &Budget,
    ) -> Result<ProofTemplate, Stop> {
        let originals = lemmas.needed_by(hints, |_| true, budget)?;
        let (mut template, mut copier) = (ProofTemplate::default(), FormCopier::default());
        let ProofTemplate { forms: own, lemmas: copies, .. } = &mut template;
        let mut copy = |form| {
            let letter = |atom, own: &mut Forms| own.add(Connective::Literal(atom, true));
            copier.copy(forms, own, form, letter, |modality| modality)
        };
        let place = |id| LemmaId(originals.partition_point(|&other| other < id) as u32);
        for &id in &originals {
            budget.tick()?;
            copies.add_copy(lemmas, id, &mut copy, place, |modality| modality);
        }
        let clause = clause.iter().map(|&member| copy(member)).collect();
        let hints = hints.iter().map(|hint| hint.map(&mut copy, place)).collect();
        Ok(ProofTemplate { clause, hints, originals, ..template })
    }

    /// Adds its formulas to `forms`, with `letter` for each atom, and perhaps with another modality.
    pub(super) fn fill(
        &self,
        forms: &mut Forms,
        letter: impl Fn(Atom) -> Option<Form>,
        modality: Option<Modality>,
    ) -> FilledTemplate<'_> {
        let mut filled = FilledTemplate {
            template: self,
            forms: Vec::with_capacity(self.forms.count() / 2),
            modality,
        };
        for even in (0..self.forms.count() as u32).step_by(2).map(Form) {
            let form = match self.forms.get(even) {
                Connective::Literal(atom, _) => {
                    letter(atom).unwrap_or_else(|| forms.add(Connective::Literal(atom, true)))
                }
                Connective::And(a, b) => forms.add(Connective::And(filled.form(a), filled.form(b))),
                Connective::Box(own, a) => {
                    forms.add(Connective::Box(modality.unwrap_or(own), filled.form(a)))
                }
                _ => Form::TRUE,
            };
            filled.forms.push(form);
        }
        filled
    }

    pub(super) fn bytes(&self) -> usize {
        self.lemmas.bytes() + 32 * self.forms.count() + size_of::<ProofTemplate>()
    }
}

impl FilledTemplate<'_> {
    fn form(&self, own: Form) -> Form {
        let even = self.forms[own.number() / 2];
        if own.0.is_multiple_of(2) { even } else { !even }
    }

    pub fn clause(&self) -> impl Iterator<Item = Form> {
        self.template.clause.iter().map(|&member| self.form(member))
    }

    /// Adds its lemmas to `lemmas`, and its hints to `hints`.
    pub fn write(&self, lemmas: &mut Lemmas, hints: &mut Vec<Hint>) {
        let first = lemmas.ids().len() as u32;
        let (form, place) = (|own| self.form(own), |id: LemmaId| LemmaId(first + id.0));
        for id in self.template.lemmas.ids() {
            lemmas.add_copy(&self.template.lemmas, id, form, place, |own| {
                self.modality.unwrap_or(own)
            });
        }
        hints.extend(self.template.hints.iter().map(|hint| hint.map(form, place)));
    }
}

/// That the premises of `schema` give its conclusion.
fn statement_of(schema: &RuleSchema, vantage: Vantage, logic: Logic) -> Statement {
    let (mut forms, mut terms) = (Forms::default(), Terms::default());
    for &term in &schema.terms {
        if let Term::Atom(Atom(letter)) = term {
            (forms.atoms.count()..=letter).for_each(|new| _ = forms.atoms.add(&new.to_string()));
        }
        terms.add(&mut forms, term, Default::default());
    }
    let modality = Modality::default();
    let mut meaning = |part: &SchemaPart, is_boxed: bool, is_possible: bool| {
        let signed = |&(side, term): &(SequentSide, TermId)| match side {
            SequentSide::Left => !terms.form(term),
            SequentSide::Right => terms.form(term),
        };
        let either = part.members.iter().map(signed).reduce(|a, b| forms.add(Connective::Or(a, b)));
        match either.unwrap_or(Form::FALSE) {
            plain if is_boxed || part.is_strict => forms.add(Connective::Box(modality, plain)),
            plain if is_possible => forms.add(Connective::Dia(modality, plain)),
            plain => plain,
        }
    };
    let premise = |part| meaning(part, vantage == Vantage::Everywhere, vantage == Vantage::Beyond);
    let premises = schema.premises.iter().map(premise).collect();
    let conclusion = meaning(&schema.conclusion, vantage == Vantage::Outside, false);
    Statement { premises, ..Statement::new(forms, logic.into(), conclusion) }
}

/// Most rules need no more than the meanings of their connectives. That saves the kernel a lemma.
fn by_propagation(statement: &Statement, clause: &[Form], budget: &Budget) -> Option<Vec<Hint>> {
    let is_compound = |&form: &Form| {
        matches!(statement.forms.get(form), Connective::And(..) | Connective::Box(..))
    };
    let upwards =
        (0..statement.forms.count() as u32).map(Form).filter(is_compound).map(Hint::Definition);
    let there_and_back = Vec::from_iter(upwards.clone().rev().chain(upwards));
    let (hints, mut lemmas) = (there_and_back.repeat(2), Lemmas::default());
    let only = lemmas.add(clause, Reason::Propagation(&hints));
    let trace = trace_lemma(statement, &lemmas, only, budget);
    if trace.is_tautology {
        return Some(Vec::new());
    }
    let mut used =
        Vec::from_iter(trace.propagated.iter().map(|&(hint, _)| hint).chain([trace.conflict?]));
    used.dedup();
    Some(used.into_iter().map(|hint| hints[hint]).collect())
}

/// Copies forms from one table to another, and each only once.
#[derive(Default)]
pub(crate) struct FormCopier(FxHashMap<Form, Form>);

impl FormCopier {
    /// The copy has `letter` for each atom, and `modality` for each modality.
    pub fn copy(
        &mut self,
        from: &Forms,
        to: &mut Forms,
        form: Form,
        letter: impl Fn(Atom, &mut Forms) -> Form,
        modality: impl Fn(Modality) -> Modality,
    ) -> Form {
        let mut pending = vec![form];
        while let Some(&next) = pending.last() {
            if let Some(uncopied) = from.get(next).operands().find(|it| !self.0.contains_key(it)) {
                pending.push(uncopied);
                continue;
            }
            let copy = match from.get(next) {
                Connective::Constant(_) => next,
                Connective::Literal(atom, true) => letter(atom, to),
                Connective::Literal(atom, false) => !letter(atom, to),
                Connective::And(a, b) => to.add(Connective::And(self.0[&a], self.0[&b])),
                Connective::Or(a, b) => to.add(Connective::Or(self.0[&a], self.0[&b])),
                Connective::Box(own, a) => to.add(Connective::Box(modality(own), self.0[&a])),
                Connective::Dia(own, a) => to.add(Connective::Dia(modality(own), self.0[&a])),
            };
            self.0.insert(next, copy);
            pending.pop();
        }
        self.0[&form]
    }
}
