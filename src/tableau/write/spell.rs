//! Spelling a formula as the author would: with the connectives of a place where it was written.

use super::as_written::LineFormula;
use super::style::LineStyle;
use crate::modal::{Connective, Form, Modality, Operator};
use crate::statement::{Letters, Notation, Printer, Question, Term, TermId};

/// By form of a question: its shortest spelling, and about how long that is.
pub(crate) struct Spellings(Vec<Option<(u32, FormSpelling)>>);

#[derive(Clone, Copy)]
pub(crate) struct Speller<'a> {
    pub question: &'a Question,
    pub notation: Notation,
    pub letters: &'a Letters,
    /// Whether lines are signed with `T` and `F`.
    pub is_signed: bool,
    pub style: LineStyle,
    pub spellings: &'a Spellings,
}

#[derive(Clone, Copy)]
struct FormSpelling {
    is_negated: bool,
    formula: WrittenFormula,
}

#[derive(Clone, Copy)]
enum WrittenFormula {
    Term(TermId),
    /// One direction of a `↔`.
    Implies(TermId, TermId),
}

impl Spellings {
    pub fn new(question: &Question) -> Spellings {
        let (terms, forms) = (&question.terms, &question.statement.forms);
        let mut spellings = Spellings(vec![None; forms.count()]);
        for term in terms.ids() {
            let (form, length) = (terms.form(term), terms.span(term).len());
            if !matches!(terms.get(term), Term::Not(_)) {
                spellings.offer(form, length, WrittenFormula::Term(term));
            }
            if let (Term::Iff(a, b), Connective::And(there, back)) =
                (terms.get(term), forms.get(form))
            {
                spellings.offer(there, length, WrittenFormula::Implies(a, b));
                spellings.offer(back, length, WrittenFormula::Implies(b, a));
            }
        }
        spellings
    }

    fn offer(&mut self, form: Form, length: u32, formula: WrittenFormula) {
        for (form, is_negated) in [(form, false), (!form, true)] {
            // Of `¬□q` and `◇¬q`, the one that was written is best.
            let length = length + if is_negated { 3 } else { 0 };
            let best = &mut self.0[form.number()];
            if best.is_none_or(|(shortest, _)| length < shortest) {
                *best = Some((length, FormSpelling { is_negated, formula }));
            }
        }
    }
}

impl<'a> Speller<'a> {
    /// In full, as it stands after the prefix of a line.
    pub fn line(&self, form: Form) -> String {
        self.spell(form, self.is_signed, usize::MAX)
    }

    /// A whole line, without its number and its citation.
    pub fn at(&self, world: &str, form: Form) -> String {
        self.style.notation.line(world, &self.line(form))
    }

    pub fn edge(&self, from: &str, modality: Modality, to: &str) -> String {
        self.style.edge(&self.question.statement, from, modality, to)
    }

    /// A formula as it stands in a line, cut short to be shown.
    pub fn shown(&self, form: Form, width: usize) -> String {
        self.spell(form, self.is_signed, width)
    }

    /// Without a sign, cut short to be shown.
    pub fn formula(&self, form: Form, width: usize) -> String {
        self.spell(form, false, width)
    }

    /// The line for one of the statement's denial, exactly as the statement has it.
    pub fn denial(&self, number: usize, width: usize) -> String {
        let premise = self.question.premises.get(number);
        let formula = WrittenFormula::Term(premise.copied().unwrap_or(self.question.conclusion));
        self.write(FormSpelling { is_negated: premise.is_none(), formula }, self.is_signed, width)
    }

    /// `term` after so many `negations`, none of which cancel.
    pub fn negated(&self, negations: u32, term: TermId, width: usize) -> String {
        let spelling =
            |is_negated| FormSpelling { is_negated, formula: WrittenFormula::Term(term) };
        let Some(further) = negations.checked_sub(2) else {
            return self.write(spelling(negations == 1), self.is_signed, width);
        };
        let not = self.notation.spell(Operator::Not);
        let outermost = if self.is_signed { "F " } else { &not };
        format!(
            "{outermost}{}{}",
            not.repeat(further as usize),
            self.write(spelling(true), false, width)
        )
    }

    /// In full, as it stands after the prefix of a line.
    pub(super) fn as_written(&self, formula: LineFormula) -> String {
        match formula {
            LineFormula::Part(worded) => self.negated(worded.negations, worded.core, usize::MAX),
            LineFormula::Direction { sides: [a, b], is_negated, .. } => {
                let spelling = FormSpelling { is_negated, formula: WrittenFormula::Implies(a, b) };
                self.write(spelling, self.is_signed, usize::MAX)
            }
        }
    }

    /// The main connective with which `form` is spelled, and whether it stands negated.
    pub fn main_connective(&self, form: Form) -> Option<(Term, bool)> {
        let (_, FormSpelling { is_negated, formula }) =
            self.spellings.0.get(form.number()).copied()??;
        match formula {
            WrittenFormula::Term(term) => Some((self.question.terms.get(term), is_negated)),
            WrittenFormula::Implies(a, b) => Some((Term::Implies(a, b), is_negated)),
        }
    }

    pub fn printer(&self, width: usize) -> Printer<'a> {
        self.question
            .printer(self.notation)
            .with_letters(self.letters)
            .within(width)
            .showing_grouping()
    }

    fn spell(&self, form: Form, is_signed: bool, width: usize) -> String {
        match self.spellings.0.get(form.number()).copied().flatten() {
            Some((_, spelling)) => self.write(spelling, is_signed, width),
            None if is_signed => format!("T {}", self.printer(width).form(form)),
            None => self.printer(width).form(form),
        }
    }

    fn write(&self, spelling: FormSpelling, is_signed: bool, width: usize) -> String {
        let terms = &self.question.terms;
        let print = |term| self.printer(width).term(terms, term);
        let is_binary = |term| {
            matches!(
                terms.get(term),
                Term::And(..) | Term::Or(..) | Term::Implies(..) | Term::Iff(..)
            )
        };
        let operand =
            |term| if is_binary(term) { format!("({})", print(term)) } else { print(term) };
        let (text, needs_brackets) = match spelling.formula {
            WrittenFormula::Term(term) => (print(term), is_binary(term)),
            WrittenFormula::Implies(a, b) => (
                format!("{} {} {}", operand(a), self.notation.spell(Operator::Implies), operand(b)),
                true,
            ),
        };
        let not = self.notation.spell(Operator::Not);
        match (is_signed, spelling.is_negated) {
            (true, false) => format!("T {text}"),
            (true, true) => format!("F {text}"),
            (false, false) => text,
            (false, true) if needs_brackets => format!("{not}({text})"),
            (false, true) => format!("{not}{text}"),
        }
    }
}
