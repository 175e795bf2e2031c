//! Giving formulas their variables and definitions, and adding lemmas as clauses.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::{
    Antecedent, Assignment, FalsifiedLiteral, Gate, GateKind, Literal, LiteralValue, Solver,
};
use crate::evidence::{Hint, LemmaId};
use crate::modal::{Connective, Form};
use crate::prover::learning::theory::Theory;

impl Solver {
    /// Adds a lemma's clause. If it is false now, that is a conflict to learn from.
    pub fn add_lemma(&mut self, lemma: LemmaId, theory: &mut Theory) {
        let members =
            theory.lemmas().clause(lemma).iter().map(|&form| self.literal(form)).collect();
        self.add_clause(members, lemma, theory);
    }

    pub(super) fn add_clause(
        &mut self,
        mut members: Vec<Literal>,
        lemma: LemmaId,
        theory: &mut Theory,
    ) {
        if self.refutation.is_some() {
            return;
        }
        members.sort_unstable();
        members.dedup();
        // The members that are best to watch come first.
        members.sort_by_key(|&member| match self.value(member) {
            LiteralValue::False => Reverse(self.level(member)),
            LiteralValue::True | LiteralValue::Open => Reverse(usize::MAX),
        });
        let Some(&first) = members.first() else {
            self.refutation = Some(lemma);
            return;
        };
        let cause = if let Some(&second) = members.get(1) {
            let cause = Antecedent::Clause(self.clauses.add(&members, lemma, self.glue(&members)));
            if self.value(second) != LiteralValue::False {
                return;
            }
            if self.value(first) == LiteralValue::True && self.level(first) <= self.level(second) {
                return;
            }
            if self.value(first) == LiteralValue::False && self.level(first) > self.level(second) {
                members.iter().for_each(|member| self.order.bump(member.variable()));
                self.order.decay();
            }
            self.backtrack(self.level(second));
            cause
        } else {
            self.backtrack(0);
            Antecedent::Fact(Hint::Lemma(lemma))
        };
        match self.value(first) {
            LiteralValue::True => {}
            LiteralValue::Open => self.assign(first, cause),
            LiteralValue::False => {
                self.learn_from(FalsifiedLiteral { literal: first, cause }, theory)
            }
        }
    }

    /// The literal of `form`, with the definitions of all that it can make true in its own world.
    pub(super) fn load(&mut self, form: Form, theory: &mut Theory) -> Literal {
        let root = self.literal(form);
        let mut pending: SmallVec<[Literal; 8]> = SmallVec::from_slice(&[root]);
        while let Some(literal) = pending.pop() {
            if self.kind(literal) != GateKind::Unloaded {
                continue;
            }
            if self.value(literal) == LiteralValue::True {
                self.propagate_again(literal);
            }
            let form = self.form(literal);
            let own_witness = theory.own_witness(form);
            let kind = match theory.forms().get(form) {
                _ if own_witness.is_some() => GateKind::ReflexiveDia,
                Connective::Constant(_) | Connective::Literal(..) => GateKind::Atom,
                Connective::And(..) => GateKind::And,
                Connective::Or(..) => GateKind::Or,
                Connective::Box(..) => GateKind::Box,
                Connective::Dia(..) => GateKind::Dia,
            };
            let start = self.operands.len() as u32;
            for operand in theory.operands(form).into_iter().chain(own_witness) {
                let operand = self.literal(operand);
                self.operands.push(operand);
                pending.push(operand);
            }
            let operands = start..self.operands.len() as u32;
            self.definitions[literal.index()] = Gate { kind, operands, hint: None };
            if kind == GateKind::Atom {
                self.order.favour(literal.variable());
            }
        }
        root
    }

    pub(super) fn literal(&mut self, form: Form) -> Literal {
        let even = Form(form.0 & !1);
        let fresh = Literal(self.forms.len() as u32);
        let literal = *self.literals.entry(even).or_insert(fresh);
        if literal == fresh {
            for form in [even, !even] {
                self.forms.push(form);
                self.definitions.push(Gate {
                    kind: GateKind::Unloaded,
                    operands: 0..0,
                    hint: None,
                });
                self.values.push(LiteralValue::Open);
                self.occurrences.push(SmallVec::new());
                self.is_relevant.push(false);
            }
            self.assignments.push(Assignment {
                level: 0,
                position: 0,
                cause: Antecedent::Decision,
            });
            self.phases.push(None);
            self.clauses.add_variable();
            self.order.add_variable();
            self.analysis.add_variable();
        }
        if form == even { literal } else { !literal }
    }

    /// Sees to it that a true literal, which is about to get a definition, is propagated anew.
    fn propagate_again(&mut self, literal: Literal) {
        match self.level(literal).checked_sub(1) {
            Some(level) => self.backtrack(level),
            None => {
                self.backtrack(0);
                self.deactivate(0);
                self.head = 0;
            }
        }
    }
}
