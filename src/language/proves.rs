//! Whether evidence is about the question that was asked. Trusted, for `check --proves` and
//! `--refutes` only.
//!
//! A proof answers a question when its statement is the question's, and its logic is no stronger.
//! A countermodel's logic must be no weaker.
//! "The same" allows only changes that keep a statement valid: the order and grouping within `∧`
//! and `∨`, and the spellings that Checkers' language forces on atoms, constants and the □.

use std::collections::HashMap;

use super::entailment::{Excess, FrameClass};
use crate::modal::{Atom, Connective, Form, Forms, Modality, Statement};
use crate::statement::{Audience, allowed_names};

/// The question, ready to be compared with many statements.
pub(crate) struct Wanted<'a> {
    question: &'a Statement,
    /// Each is one way to name atoms that have another name in the question. Any such table is
    /// sound, since an instance of a valid statement is valid.
    spellings: [HashMap<String, Atom>; 3],
    /// The question's names, and the formulas of every statement that has been sorted.
    sorted: Forms,
    denial: Vec<Form>,
    globals: Vec<Form>,
}

/// How a statement differs from the question.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Difference {
    Formulas,
    GlobalPremises,
    /// A proof assumes this beyond the question.
    Assumes(Excess),
    /// The question assumes this beyond a countermodel.
    Lacks(Excess),
}

impl<'a> Wanted<'a> {
    pub fn new(question: &'a Statement) -> Wanted<'a> {
        let atoms = &question.forms.atoms;
        let spelling =
            |audience| allowed_names(atoms, audience).into_iter().zip((0..).map(Atom)).collect();
        let mut sorted = Forms::default();
        (sorted.atoms, sorted.modalities) = (atoms.clone(), question.forms.modalities.clone());
        let mut wanted = Wanted {
            question,
            spellings: [HashMap::new(), spelling(Audience::Modalcert), spelling(Audience::Teyjus)],
            sorted,
            denial: Vec::new(),
            globals: Vec::new(),
        };
        (wanted.denial, wanted.globals) = wanted.sort(question, 0);
        wanted
    }

    /// The question's frames, and which of their modalities is the first one of `proved`.
    pub fn frames(&self, proved: &Statement) -> (FrameClass, Modality) {
        let mut frames = FrameClass::of(self.question);
        let first = frames.modality(modality_name(self.question, proved, Modality(0)));
        (frames, first)
    }

    /// `Ok` means that the question is valid if `proved` is.
    pub fn compare(&mut self, proved: &Statement) -> Result<(), Difference> {
        let mut difference = Difference::Formulas;
        for spelling in 0..self.spellings.len() {
            let (denial, globals) = self.sort(proved, spelling);
            if denial == self.denial && globals == self.globals {
                let name = |modality| modality_name(self.question, proved, modality);
                let excess = FrameClass::of(self.question).excess(proved, name);
                return excess.map_or(Ok(()), |excess| Err(Difference::Assumes(excess)));
            } else if denial == self.denial {
                difference = Difference::GlobalPremises;
            }
        }
        Err(difference)
    }

    /// `Ok` means that the question is not valid if `refuted` is not. Its atoms must have the
    /// question's own names, since an instance of an invalid statement may be valid.
    pub fn compare_refuted(&mut self, refuted: &Statement) -> Result<(), Difference> {
        let (denial, globals) = self.sort(refuted, 0);
        if denial != self.denial {
            return Err(Difference::Formulas);
        } else if globals != self.globals {
            return Err(Difference::GlobalPremises);
        }
        let only = refuted.forms.modalities.name(0);
        let is_renamed = modality_name(self.question, refuted, Modality(0)) != only;
        let name = |asked: Modality| {
            if is_renamed { only } else { self.question.forms.modalities.name(asked.0) }
        };
        let excess = FrameClass::of(refuted).excess(self.question, name);
        excess.map_or(Ok(()), |excess| Err(Difference::Lacks(excess)))
    }

    /// The conjuncts of the denial of `statement`, and those of its global premises.
    fn sort(&mut self, statement: &Statement, spelling: usize) -> (Vec<Form>, Vec<Form>) {
        let mut sorter = Sorter {
            question: self.question,
            statement,
            spelling: &self.spellings[spelling],
            sorted: &mut self.sorted,
            copies: vec![None; statement.forms.count()],
        };
        (sorter.all(statement.denial().collect()), sorter.all(statement.globals.clone()))
    }
}

/// The only □ of a statement, if it is bare, is the only modality of the question.
fn modality_name<'s>(
    question: &'s Statement,
    proved: &'s Statement,
    modality: Modality,
) -> &'s str {
    let (asked, own) = (&question.forms.modalities, &proved.forms.modalities);
    match own.name(modality.0) {
        "" if asked.count() == 1 && own.count() == 1 => asked.name(0),
        name => name,
    }
}

/// Copies the formulas of a statement, with the operands of each `∧` and `∨` in order.
struct Sorter<'s> {
    question: &'s Statement,
    statement: &'s Statement,
    spelling: &'s HashMap<String, Atom>,
    sorted: &'s mut Forms,
    /// By form of the statement.
    copies: Vec<Option<Form>>,
}

impl Sorter<'_> {
    /// The set of conjuncts of `forms`, without `⊤`.
    fn all(&mut self, forms: Vec<Form>) -> Vec<Form> {
        let mut copies: Vec<Form> =
            self.conjuncts(forms).into_iter().map(|form| self.copy(form)).collect();
        copies.retain(|&copy| copy != Form::TRUE);
        copies.sort_unstable();
        copies.dedup();
        copies
    }

    fn conjuncts(&self, mut pending: Vec<Form>) -> Vec<Form> {
        let mut conjuncts = Vec::new();
        while let Some(form) = pending.pop() {
            match self.statement.forms.get(form) {
                Connective::And(a, b) if !self.spells_falsity(a, b) => pending.extend([a, b]),
                _ => conjuncts.push(form),
            }
        }
        conjuncts
    }

    /// Whether `a ∧ b` is `x ∧ ¬x`, for an atom that the question lacks.
    fn spells_falsity(&self, a: Form, b: Form) -> bool {
        let is_foreign = |atom| self.asked_atom(atom).is_none();
        a == !b
            && matches!(self.statement.forms.get(a), Connective::Literal(atom, _) if is_foreign(atom))
    }

    fn asked_atom(&self, atom: Atom) -> Option<Atom> {
        let name = self.statement.forms.atoms.name(atom.0);
        self.spelling.get(name).copied().or_else(|| self.question.forms.atoms.find(name).map(Atom))
    }

    fn copy(&mut self, whole: Form) -> Form {
        let mut pending = vec![whole];
        loop {
            if let Some(copy) = self.copies[whole.number()] {
                return copy;
            }
            let form = pending[pending.len() - 1];
            if self.copies[form.number()].is_some() {
                pending.pop();
                continue;
            }
            match self.copy_if_ready(form) {
                Ok(copy) => {
                    (self.copies[form.number()], self.copies[(!form).number()]) =
                        (Some(copy), Some(!copy))
                }
                Err(operands) => pending.extend(operands),
            }
        }
    }

    /// The copy of `form`, or else the forms to copy first. A copy's negation is the negation's copy.
    fn copy_if_ready(&mut self, form: Form) -> Result<Form, Vec<Form>> {
        let connective = match self.statement.forms.get(form) {
            Connective::Or(..) | Connective::Dia(..) => return Err(vec![!form]),
            Connective::Constant(value) => Connective::Constant(value),
            Connective::Literal(atom, value) => {
                let name = self.statement.forms.atoms.name(atom.0);
                let asked = self.asked_atom(atom);
                Connective::Literal(
                    asked.unwrap_or_else(|| Atom(self.sorted.atoms.add(name))),
                    value,
                )
            }
            Connective::Box(modality, a) => {
                let name = modality_name(self.question, self.statement, modality);
                let copy = self.copies[a.number()].ok_or_else(|| vec![a])?;
                Connective::Box(Modality(self.sorted.modalities.add(name)), copy)
            }
            Connective::And(a, b) if self.spells_falsity(a, b) => Connective::Constant(false),
            Connective::And(..) => {
                let conjuncts = self.conjuncts(vec![form]);
                let copies: Option<Vec<Form>> =
                    conjuncts.iter().map(|one| self.copies[one.number()]).collect();
                let mut copies = copies.ok_or(conjuncts)?;
                copies.sort_unstable();
                let joined =
                    copies.into_iter().reduce(|a, b| self.sorted.add(Connective::And(a, b)));
                return Ok(joined.unwrap_or(Form::TRUE));
            }
        };
        Ok(self.sorted.add(connective))
    }
}
