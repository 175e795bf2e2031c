//! Formulas as their author wrote them, with the span and the meaning of each subformula.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::letters::Letters;
use crate::base::Span;
use crate::modal::{Atom, Connective, Form, Forms, Logics, Modality, Statement};

/// One occurrence of a subformula in its [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub u32);

crate::base::indexes_tables!(TermId);

/// A connective as it was written. Its operands are earlier terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Atom(Atom),
    Constant(bool),
    Not(TermId),
    Box(Modality, TermId),
    Dia(Modality, TermId),
    And(TermId, TermId),
    Or(TermId, TermId),
    Implies(TermId, TermId),
    Iff(TermId, TermId),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    entries: IndexVec<TermId, (Term, Span, Form)>,
    /// By atom: what it stands for. That is itself, unless a proof by lemmas has made it a name.
    meanings: Vec<Option<Form>>,
    defined: FxHashSet<Atom>,
}

/// A statement, and how each of its formulas was written.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub statement: Arc<Statement>,
    pub terms: Terms,
    pub globals: Vec<TermId>,
    pub premises: Vec<TermId>,
    pub conclusion: TermId,
    /// The author's own operators.
    pub letters: Letters,
}

impl Term {
    pub fn operands(self) -> impl DoubleEndedIterator<Item = TermId> {
        let both = match self {
            Term::Atom(_) | Term::Constant(_) => [None, None],
            Term::Not(a) | Term::Box(_, a) | Term::Dia(_, a) => [Some(a), None],
            Term::And(a, b) | Term::Or(a, b) | Term::Implies(a, b) | Term::Iff(a, b) => {
                [Some(a), Some(b)]
            }
        };
        both.into_iter().flatten()
    }

    /// The same connective on other operands.
    pub fn map(self, mut new: impl FnMut(TermId) -> TermId) -> Term {
        match self {
            Term::Atom(_) | Term::Constant(_) => self,
            Term::Not(a) => Term::Not(new(a)),
            Term::Box(modality, a) => Term::Box(modality, new(a)),
            Term::Dia(modality, a) => Term::Dia(modality, new(a)),
            Term::And(a, b) => Term::And(new(a), new(b)),
            Term::Or(a, b) => Term::Or(new(a), new(b)),
            Term::Implies(a, b) => Term::Implies(new(a), new(b)),
            Term::Iff(a, b) => Term::Iff(new(a), new(b)),
        }
    }

    /// The connective alone, without its operands and its modality.
    pub fn connective(self) -> Term {
        self.map(|_| TermId(0)).with_modality(Modality::default())
    }

    pub fn modality(self) -> Option<Modality> {
        match self {
            Term::Box(modality, _) | Term::Dia(modality, _) => Some(modality),
            _ => None,
        }
    }

    /// Only a box or a diamond changes.
    pub fn with_modality(self, modality: Modality) -> Term {
        match self {
            Term::Box(_, a) => Term::Box(modality, a),
            Term::Dia(_, a) => Term::Dia(modality, a),
            _ => self,
        }
    }
}

impl Terms {
    /// Adds a term, and its meaning to `forms`.
    pub fn add(&mut self, forms: &mut Forms, term: Term, span: Span) -> TermId {
        let of = |operand| self.form(operand);
        let form = match term {
            Term::Atom(atom) => *self
                .meaning(atom)
                .get_or_insert_with(|| forms.add(Connective::Literal(atom, true))),
            Term::Constant(value) => forms.add(Connective::Constant(value)),
            Term::Not(a) => !of(a),
            Term::Box(modality, a) => forms.add(Connective::Box(modality, of(a))),
            Term::Dia(modality, a) => forms.add(Connective::Dia(modality, of(a))),
            Term::And(a, b) => forms.add(Connective::And(of(a), of(b))),
            Term::Or(a, b) => forms.add(Connective::Or(of(a), of(b))),
            Term::Implies(a, b) => forms.implies(of(a), of(b)),
            Term::Iff(a, b) => forms.iff(of(a), of(b)),
        };
        self.entries.push((term, span, form));
        TermId(self.entries.len() as u32 - 1)
    }

    /// From now on, `name` stands for `form`. The terms so far keep their meaning.
    pub fn define(&mut self, name: Atom, form: Form) {
        *self.meaning(name) = Some(form);
        self.defined.insert(name);
    }

    pub fn is_defined(&self, name: Atom) -> bool {
        self.defined.contains(&name)
    }

    fn meaning(&mut self, atom: Atom) -> &mut Option<Form> {
        let at = atom.0 as usize;
        if at >= self.meanings.len() {
            self.meanings.resize(at + 1, None);
        }
        &mut self.meanings[at]
    }

    pub fn get(&self, id: TermId) -> Term {
        self.entries[id].0
    }

    /// Where the term stands, without any brackets around the whole of it.
    pub fn span(&self, id: TermId) -> Span {
        self.entries[id].1
    }

    pub fn spans_mut(&mut self) -> impl Iterator<Item = &mut Span> {
        self.entries.iter_mut().map(|(_, span, _)| span)
    }

    pub fn form(&self, id: TermId) -> Form {
        self.entries[id].2
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = TermId> + ExactSizeIterator + use<> {
        (0..self.entries.len() as u32).map(TermId)
    }
}

impl Question {
    /// For adding forms. A statement that is shared is copied first.
    pub fn statement_mut(&mut self) -> &mut Statement {
        Arc::make_mut(&mut self.statement)
    }

    /// `forms` are those that `terms` were added with.
    pub fn new(
        terms: Terms,
        forms: Forms,
        logics: Logics,
        globals: Vec<TermId>,
        premises: Vec<TermId>,
        conclusion: TermId,
    ) -> Question {
        let mut statement = Statement::new(forms, logics, terms.form(conclusion));
        statement.globals = globals.iter().map(|&global| terms.form(global)).collect();
        statement.premises = premises.iter().map(|&premise| terms.form(premise)).collect();
        Question {
            statement: Arc::new(statement),
            terms,
            globals,
            premises,
            conclusion,
            letters: Letters::default(),
        }
    }
}
