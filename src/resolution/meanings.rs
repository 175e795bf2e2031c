//! What each formula of a schema says about the problem's own atoms.
//!
//! A symbol means the conjunction of its printed clauses. That is weaker than the subformula which
//! KSP named, and is all that the proof uses.

use rustc_hash::FxHashMap;

use super::schema::{ClauseRole, Schema, SchemaClause};
use crate::base::{Budget, Code, Diagnostics, Stop};
use crate::evidence::{Hint, Reason};
use crate::modal::{Connective, Form};
use crate::prover::Theory;

/// Atoms of a schema that mean a part of the problem, whatever their clauses are.
pub(super) type Pins = FxHashMap<Form, Form>;

/// By pair of the schema's forms, the meaning of the first.
pub(super) struct Meanings(Vec<Expansion>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expansion {
    Unseen,
    /// It waits for its parts.
    Begun,
    Done(Form),
}

impl Meanings {
    /// `at_start` is all that the problem says of its first world.
    pub fn new(
        schema: &Schema,
        at_start: Form,
        pins: &Pins,
        theory: &mut Theory,
        budget: &Budget,
        faults: &mut Diagnostics,
    ) -> Result<Option<Meanings>, Stop> {
        let mut meanings = Meanings(vec![Expansion::Unseen; schema.forms.count() / 2]);
        for (atom, &meaning) in pins.iter().chain([(&schema.start, &at_start)]) {
            meanings.0[atom.number() / 2] = Expansion::Done(meaning);
        }
        let mut pending: Vec<usize> = (0..meanings.0.len()).rev().collect();
        while let Some(&pair) = pending.last() {
            budget.watch(theory.bytes())?;
            let form = Form(2 * pair as u32);
            if meanings.0[pair] != Expansion::Unseen {
                if meanings.0[pair] == Expansion::Begun {
                    meanings.0[pair] = Expansion::Done(meanings.compose(form, schema, theory));
                }
                pending.pop();
                continue;
            }
            meanings.0[pair] = Expansion::Begun;
            for part in parts(form, schema).into_iter().map(|part| part.number() / 2) {
                if meanings.0[part] == Expansion::Begun {
                    meanings.report_circle(&pending, schema, faults);
                    return Ok(None);
                }
                pending.push(part);
            }
        }
        Ok(Some(meanings))
    }

    pub fn of(&self, form: Form) -> Form {
        match self.0[form.number() / 2] {
            Expansion::Done(meaning) if form.0.is_multiple_of(2) => meaning,
            Expansion::Done(meaning) => !meaning,
            Expansion::Unseen | Expansion::Begun => Form::TRUE,
        }
    }

    /// The hints that prove each clause of each symbol that is not pinned, by the clause's number.
    pub fn own_clauses(
        &self,
        schema: &Schema,
        pins: &Pins,
        theory: &mut Theory,
        budget: &Budget,
    ) -> Result<FxHashMap<u64, Vec<Hint>>, Stop> {
        let mut reasons = FxHashMap::default();
        // For each symbol: the conjunction of its remaining clauses, and a lemma that it has them.
        let mut remainders: FxHashMap<Form, (Form, Option<Hint>)> = FxHashMap::default();
        for clause in &schema.clauses {
            budget.watch(theory.bytes())?;
            let ClauseRole::OwnedBy(owner) = clause.role else { continue };
            if pins.contains_key(&owner) {
                continue;
            }
            let (whole, body) = (self.of(owner), self.of(clause.body));
            let (remainder, lemma) = remainders.get(&owner).copied().unwrap_or((whole, None));
            let mut hints = Vec::from_iter(lemma);
            if remainder != body
                && let Connective::And(_, rest) = theory.forms().get(remainder)
            {
                hints.push(Hint::Definition(remainder));
                let lemma = theory.add(&[!whole, rest], Reason::Propagation(&hints));
                remainders.insert(owner, (rest, Some(Hint::Lemma(lemma))));
            }
            hints.extend(self.disjunctions(schema, clause));
            reasons.insert(clause.printed.number, hints);
        }
        Ok(reasons)
    }

    /// The hints that lead from the body of `clause` to its members.
    pub fn disjunctions(&self, schema: &Schema, clause: &SchemaClause) -> Vec<Hint> {
        let (mut hints, mut rest) = (Vec::new(), clause.body);
        while let Connective::Or(_, next) = schema.forms.get(rest) {
            hints.push(Hint::Definition(self.of(rest)));
            rest = next;
        }
        hints
    }

    /// The meaning of an even form, from those of its parts.
    fn compose(&self, form: Form, schema: &Schema, theory: &mut Theory) -> Form {
        match (schema.forms.get(form), schema.originals.get(&form)) {
            (_, Some(&atom)) => theory.form(Connective::Literal(atom, true)),
            (Connective::And(a, b), _) => theory.form(Connective::And(self.of(a), self.of(b))),
            (Connective::Box(modality, a), _) => theory.form(Connective::Box(modality, self.of(a))),
            _ => {
                let bodies = schema.clauses_of(form).rev().map(|clause| self.of(clause.body));
                bodies
                    .reduce(|rest, body| theory.form(Connective::And(body, rest)))
                    .unwrap_or(Form::TRUE)
            }
        }
    }

    /// The innermost symbol that waits for its parts is in the circle.
    fn report_circle(&self, pending: &[usize], schema: &Schema, faults: &mut Diagnostics) {
        let is_waiting = |form: Form| self.0[form.number() / 2] == Expansion::Begun;
        let waiting = pending
            .iter()
            .rev()
            .map(|&pair| Form(2 * pair as u32))
            .filter(|&form| is_waiting(form));
        let mut clauses = waiting.flat_map(|symbol| schema.clauses_of(symbol));
        let culprit = clauses.find(|clause| is_waiting(clause.body));
        // With `-global2local`, it may be the guess at a symbol's meaning that is wrong.
        let is_guess = schema.clauses.iter().any(|clause| clause.printed.is_reduction());
        let code = if is_guess { Code::UnexplainedClause } else { Code::WrongStep };
        faults.add(code, culprit.map_or(schema.heading, |clause| clause.printed.span), || {
            "this clause defines a symbol in terms of itself, which KSP's normal form never does"
        });
    }
}

fn parts(form: Form, schema: &Schema) -> Vec<Form> {
    match schema.forms.get(form) {
        Connective::And(a, b) => vec![a, b],
        Connective::Box(_, a) => vec![a],
        _ => schema.clauses_of(form).map(|clause| clause.body).collect(),
    }
}
