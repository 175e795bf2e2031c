//! Formulas as they are written, and what the textbook's rules give from them.
//!
//! The checker compares negation normal forms, for which `¬¬p` is `p`. An exercise also compares
//! the formulas themselves. That only ever refuses a step: the kernel still gets the checker's own.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::parts::{Line, Tableau};
use crate::modal::{Form, Modality};
use crate::statement::{Question, Term, TermId};

/// A formula up to the spelling of its connectives. The sign `F` counts as a negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Worded {
    pub negations: u32,
    /// What they stand before: the first term of the problem that is written so.
    pub core: TermId,
}

/// What kind of rule a formula has, and the formulas that it gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outline {
    Literal,
    DoubleNegation(Worded),
    Both([Worded; 2]),
    Either([Worded; 2]),
    /// A biconditional or its negation: the two formulas of each item.
    Cases([[Worded; 2]; 2]),
    Box(Modality, Worded),
    Diamond(Modality, Worded),
}

pub(crate) struct Textbook<'a> {
    pub question: &'a Question,
    pub tableau: Option<&'a Tableau>,
    pub worded: IndexVec<TermId, Worded>,
    /// The premises and the negated conclusion, each with its first place among those.
    pub denial: FxHashMap<Worded, usize>,
    pub globals: FxHashSet<Worded>,
}

impl Worded {
    pub fn negated(self) -> Worded {
        Worded { negations: self.negations + 1, ..self }
    }
}

impl<'a> Textbook<'a> {
    pub fn new(question: &'a Question, tableau: Option<&'a Tableau>) -> Textbook<'a> {
        let (terms, mut firsts) = (&question.terms, FxHashMap::default());
        let (mut same, mut worded) =
            (IndexVec::<TermId, _>::new(), IndexVec::<TermId, Worded>::new());
        for id in terms.ids() {
            let shape = match terms.get(id) {
                leaf @ (Term::Atom(_) | Term::Constant(_)) => leaf,
                Term::Not(a) => Term::Not(same[a]),
                Term::Box(modality, a) => Term::Box(modality, same[a]),
                Term::Dia(modality, a) => Term::Dia(modality, same[a]),
                Term::And(a, b) => Term::And(same[a], same[b]),
                Term::Or(a, b) => Term::Or(same[a], same[b]),
                Term::Implies(a, b) => Term::Implies(same[a], same[b]),
                Term::Iff(a, b) => Term::Iff(same[a], same[b]),
            };
            let first: TermId = *firsts.entry(shape).or_insert(id);
            same.push(first);
            worded.push(match shape {
                Term::Not(a) => worded[a].negated(),
                _ => Worded { negations: 0, core: first },
            });
        }
        let members = question.premises.iter().map(|&premise| worded[premise]);
        let mut denial = FxHashMap::default();
        for (place, member) in members.chain([worded[question.conclusion].negated()]).enumerate() {
            denial.entry(member).or_insert(place);
        }
        let globals = question.globals.iter().map(|&global| worded[global]).collect();
        Textbook { question, tableau, worded, denial, globals }
    }

    pub fn of_line(&self, line: &Line) -> Worded {
        let own = self.worded[line.term];
        if line.sign == Some(false) { own.negated() } else { own }
    }

    /// The global premise with this normal form.
    pub fn global(&self, form: Form) -> Option<Worded> {
        let mut globals = self.question.globals.iter().map(|&global| self.worded[global]);
        globals.find(|&global| self.form(global) == form)
    }

    pub fn form(&self, formula: Worded) -> Form {
        let core = self.question.terms.form(formula.core);
        if formula.negations.is_multiple_of(2) { core } else { !core }
    }

    pub fn core(&self, formula: Worded) -> Term {
        self.question.terms.get(formula.core)
    }

    pub fn outline(&self, formula: Worded) -> Outline {
        let yes = |term: TermId| self.worded[term];
        let no = |term: TermId| yes(term).negated();
        match (self.core(formula), formula.negations) {
            (_, negations @ 2..) => {
                Outline::DoubleNegation(Worded { negations: negations - 2, ..formula })
            }
            (Term::And(a, b), 0) => Outline::Both([yes(a), yes(b)]),
            (Term::And(a, b), _) => Outline::Either([no(a), no(b)]),
            (Term::Or(a, b), 0) => Outline::Either([yes(a), yes(b)]),
            (Term::Or(a, b), _) => Outline::Both([no(a), no(b)]),
            (Term::Implies(a, b), 0) => Outline::Either([no(a), yes(b)]),
            (Term::Implies(a, b), _) => Outline::Both([yes(a), no(b)]),
            (Term::Iff(a, b), 0) => Outline::Cases([[yes(a), yes(b)], [no(a), no(b)]]),
            (Term::Iff(a, b), _) => Outline::Cases([[yes(a), no(b)], [no(a), yes(b)]]),
            (Term::Box(modality, a), 0) => Outline::Box(modality, yes(a)),
            (Term::Box(modality, a), _) => Outline::Diamond(modality, no(a)),
            (Term::Dia(modality, a), 0) => Outline::Diamond(modality, yes(a)),
            (Term::Dia(modality, a), _) => Outline::Box(modality, no(a)),
            (Term::Atom(_) | Term::Constant(_) | Term::Not(_), _) => Outline::Literal,
        }
    }

    /// Whether a textbook splits `premise` into items that start with `first` and, if that is
    /// written yet, `second`.
    pub fn allows_split(&self, premise: Worded, first: Worded, second: Option<Worded>) -> bool {
        let fits = |one: &[Worded], other: &[Worded]| {
            one.contains(&first) && second.is_none_or(|second| other.contains(&second))
        };
        match self.outline(premise) {
            Outline::Either([a, b]) => fits(&[a], &[b]) || fits(&[b], &[a]),
            Outline::Cases([one, other]) => {
                let mut items = [Some(first), second].into_iter().flatten();
                fits(&one, &other)
                    || fits(&other, &one)
                    || (premise.negations == 1 && items.all(|it| self.is_direction(premise, it)))
            }
            _ => false,
        }
    }

    /// Whether `line` is `A → B` or `B → A` for the biconditional `A ↔ B`, or both are negated.
    pub fn is_direction(&self, biconditional: Worded, line: Worded) -> bool {
        let (Term::Iff(a, b), Term::Implies(from, to)) =
            (self.core(biconditional), self.core(line))
        else {
            return false;
        };
        let [a, b, from, to] = [a, b, from, to].map(|term| self.worded[term]);
        line.negations == biconditional.negations && [(a, b), (b, a)].contains(&(from, to))
    }

    /// How a textbook writes `form`, which a rule gives from `premise`.
    pub fn result(&self, premise: Worded, form: Form) -> Worded {
        let parts = match self.outline(premise) {
            Outline::Literal => Vec::new(),
            Outline::DoubleNegation(part) | Outline::Box(_, part) | Outline::Diamond(_, part) => {
                vec![part]
            }
            Outline::Both(parts) | Outline::Either(parts) => parts.into(),
            Outline::Cases(items) => items.concat(),
        };
        parts.into_iter().find(|&part| self.form(part) == form).unwrap_or(premise)
    }
}
