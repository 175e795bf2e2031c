//! How each line of a draft is written: as the part of its premise that a textbook's rule takes.
//!
//! The search knows only normal forms, and one of those can stand for several written formulas.

use crate::modal::{Connective, Form};
use crate::statement::{Term, TermId};
use crate::tableau::problem::{Outline, Textbook, Worded};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LineFormula {
    Part(Worded),
    /// One direction of a `↔`, which no text has, and so needs its normal form with it.
    Direction {
        sides: [TermId; 2],
        is_negated: bool,
        form: Form,
    },
}

/// What a line is to its premise.
#[derive(Clone, Copy)]
pub(super) struct Descent {
    pub form: Form,
    pub is_in_same_world: bool,
    /// Its place in a split, if it starts an item.
    pub item: Option<usize>,
}

impl Textbook<'_> {
    pub(super) fn form_of(&self, formula: LineFormula) -> Form {
        match formula {
            LineFormula::Part(worded) => self.form(worded),
            LineFormula::Direction { form, .. } => form,
        }
    }

    /// `formula` without two of its negations, if it has two.
    pub(super) fn without_double_negation(&self, formula: LineFormula) -> Option<LineFormula> {
        let LineFormula::Part(worded) = formula else { return None };
        let negations = worded.negations.checked_sub(2)?;
        Some(LineFormula::Part(Worded { negations, ..worded }))
    }

    /// The line that descends from `premise`, if a rule gives it, perhaps after double negations.
    pub(super) fn descendant(&self, premise: LineFormula, line: Descent) -> Option<LineFormula> {
        if line.form == self.form_of(premise) {
            let simpler = self.without_double_negation(premise).filter(|_| line.is_in_same_world);
            return simpler.or(Some(premise));
        }
        // Both sides of a split can have one normal form, and then each item takes its own.
        let parts = self.parts(premise)?;
        let own = line.item.and_then(|item| parts.get(item));
        own.into_iter().chain(&parts).copied().find(|&part| self.form_of(part) == line.form)
    }

    /// What the rule for `formula` gives. A modal rule gives its one formula twice.
    fn parts(&self, formula: LineFormula) -> Option<[LineFormula; 2]> {
        let worded = match formula {
            LineFormula::Part(worded) => Worded { negations: worded.negations % 2, ..worded },
            LineFormula::Direction { sides, is_negated, .. } => {
                let [from, to] = sides.map(|side| self.worded[side]);
                let parts = if is_negated { [from, to.negated()] } else { [from.negated(), to] };
                return Some(parts.map(LineFormula::Part));
            }
        };
        match self.outline(worded) {
            Outline::Both(parts) | Outline::Either(parts) => Some(parts.map(LineFormula::Part)),
            Outline::Box(_, part) | Outline::Diamond(_, part) => Some([LineFormula::Part(part); 2]),
            Outline::Cases(_) => self.directions(worded),
            Outline::Literal | Outline::DoubleNegation(_) => None,
        }
    }

    fn directions(&self, biconditional: Worded) -> Option<[LineFormula; 2]> {
        let Term::Iff(a, b) = self.core(biconditional) else { return None };
        let is_negated = biconditional.negations == 1;
        let direction = |sides, form| LineFormula::Direction { sides, is_negated, form };
        match self.question.statement.forms.get(self.form(biconditional)) {
            Connective::And(there, back) | Connective::Or(there, back) => {
                Some([direction([a, b], there), direction([b, a], back)])
            }
            _ => None,
        }
    }

    /// Whether one of the two is written as the negation of the other.
    pub(super) fn are_opposed(&self, pair: [LineFormula; 2]) -> bool {
        let implication = |formula| match formula {
            LineFormula::Direction { sides, is_negated, .. } => {
                Some((sides, u32::from(is_negated)))
            }
            LineFormula::Part(worded) => match self.core(worded) {
                Term::Implies(from, to) => Some(([from, to], worded.negations)),
                _ => None,
            },
        };
        if let [LineFormula::Part(a), LineFormula::Part(b)] = pair {
            return a == b.negated() || b == a.negated();
        }
        let [Some((a, before_a)), Some((b, before_b))] = pair.map(implication) else {
            return false;
        };
        a.map(|side| self.worded[side]) == b.map(|side| self.worded[side])
            && before_a.abs_diff(before_b) == 1
    }

    /// The premises and the negated conclusion.
    pub(super) fn first_lines(&self) -> impl Iterator<Item = LineFormula> {
        let premises = self.question.premises.iter().map(|&premise| self.worded[premise]);
        premises.chain([self.worded[self.question.conclusion].negated()]).map(LineFormula::Part)
    }
}
