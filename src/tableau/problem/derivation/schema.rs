//! The schemas of rules, and their instances.

use super::SequentSide;
use super::formulas::{DistinctFormulas, Meeting};
use crate::base::{Limits, Span};
use crate::modal::Modality;
use crate::statement::{Printer, Reader, Term, TermId, Terms};

/// Its atoms are letters, and all its boxes and diamonds have one modality.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RuleSchema {
    pub terms: Vec<Term>,
    pub premises: Vec<SchemaPart>,
    pub conclusion: SchemaPart,
}

/// A line `A` has that on its right. A subproof `A … B` is like the sequent `A ⊢ B`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SchemaPart {
    /// Those on the left come first.
    pub members: Vec<(SequentSide, TermId)>,
    /// Whether it is a strict subproof.
    pub is_strict: bool,
}

/// What the letters A, B and C of a schema stand for, and its modality, as far as that is known.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Instantiation {
    pub letters: [Option<TermId>; 3],
    pub modality: Option<Modality>,
}

impl RuleSchema {
    /// Reads `PREMISE; PREMISE / CONCLUSION`, or a conclusion alone.
    pub(super) fn read(text: &str) -> Option<RuleSchema> {
        let mut reader = Reader::new(&Limits::default());
        for letter in ["A", "B", "C"] {
            reader.forms.atoms.add(letter);
        }
        let mut part = |text: &str| {
            let (left, right) = text.split_once(['⊢', '…']).unwrap_or(("", text));
            let is_strict = left.trim() == "□";
            let mut members = Vec::new();
            for (side, list) in [
                (SequentSide::Left, if is_strict { "" } else { left }),
                (SequentSide::Right, right),
            ] {
                for formula in list.split(',').filter(|it| !it.trim().is_empty()) {
                    members
                        .push((side, reader.formula(formula, Span::from(0..formula.len())).ok()?));
                }
            }
            Some(SchemaPart { members, is_strict })
        };
        let (premises, conclusion) = text.split_once('/').unwrap_or(("", text));
        let premises = premises
            .split(';')
            .filter(|it| !it.is_empty())
            .map(&mut part)
            .collect::<Option<_>>()?;
        let conclusion = part(conclusion)?;
        let terms = reader.terms.ids().map(|id| reader.terms.get(id)).collect();
        Some(RuleSchema { terms, premises, conclusion })
    }

    pub fn get(&self, part: TermId) -> Term {
        self.terms[part.0 as usize]
    }

    /// Extends `known` so that `pattern` stands for `formula`, if it can.
    pub fn fit(
        &self,
        formulas: &DistinctFormulas,
        pattern: TermId,
        formula: TermId,
        mut known: Instantiation,
    ) -> Option<Instantiation> {
        let agrees = |meeting| match meeting {
            Meeting::Letter(letter, found) => {
                *known.letters[letter.0 as usize].get_or_insert(found) == found
            }
            Meeting::Modalities(_, found) => *known.modality.get_or_insert(found) == found,
        };
        formulas.is_instance(formula, |part| self.get(part), pattern, agrees).then_some(known)
    }

    /// Whether `known` leaves nothing in `pattern` open.
    pub fn is_settled(&self, pattern: TermId, known: Instantiation) -> bool {
        match self.get(pattern) {
            Term::Atom(letter) => known.letters[letter.0 as usize].is_some(),
            Term::Box(..) | Term::Dia(..) if known.modality.is_none() => false,
            term => term.operands().all(|operand| self.is_settled(operand, known)),
        }
    }

    /// The formula that `pattern` stands for, if that is settled and is written somewhere.
    pub fn find(
        &self,
        formulas: &DistinctFormulas,
        pattern: TermId,
        known: Instantiation,
    ) -> Option<TermId> {
        let (term, mut is_found) = (self.get(pattern), true);
        if let Term::Atom(letter) = term {
            return known.letters[letter.0 as usize];
        }
        let instance = term.map(|operand| {
            let found = self.find(formulas, operand, known);
            is_found &= found.is_some();
            found.unwrap_or(operand)
        });
        let modality =
            if term.modality().is_some() { known.modality? } else { Modality::default() };
        formulas.find(instance.with_modality(modality)).filter(|_| is_found)
    }

    /// A letter that is not `known` is printed as itself.
    pub fn print(
        &self,
        printer: Printer,
        terms: &Terms,
        pattern: TermId,
        known: Instantiation,
    ) -> String {
        printer.instance(terms, &self.terms, pattern, known.letters, known.modality)
    }
}

impl SchemaPart {
    pub fn line(formula: TermId) -> SchemaPart {
        SchemaPart { members: vec![(SequentSide::Right, formula)], is_strict: false }
    }

    pub fn is_subproof(&self) -> bool {
        self.is_strict || self.members.len() > 1
    }

    /// The formula of a line, or the last of a subproof.
    pub fn last(&self) -> Option<TermId> {
        self.members.last().map(|&(_, formula)| formula)
    }
}
