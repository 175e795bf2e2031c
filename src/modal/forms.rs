//! Formulas with every connective and any number of modalities, up to negation normal form.
//!
//! Two formulas get the same [`Form`] exactly when their negation normal forms are the same.
//! Equal subformulas are shared, so `↔` doubles nothing. Untrusted code may add whatever it likes:
//! no verdict is given before [`Forms::are_well_formed`] has looked at them all.

use std::collections::HashMap;
use std::ops::Not;
use std::sync::Arc;

use super::formula::Atom;
use super::hash::Table;

/// A formula in its [`Forms`]. `!form` is its negation, which has the neighbouring number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Form(pub u32);

/// One accessibility relation, with its □ and ◇.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Modality(pub u32);

/// The main connective of a negation normal form. Operands have smaller numbers than their users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    Constant(bool),
    /// An atom, and the value that it is said to have.
    Literal(Atom, bool),
    And(Form, Form),
    Or(Form, Form),
    Box(Modality, Form),
    Dia(Modality, Form),
}

#[derive(Clone, Debug)]
pub(crate) struct Forms {
    connectives: Vec<Connective>,
    /// The forms with even numbers: ⊤, atoms, conjunctions and boxes.
    interned: Table<Connective, Form>,
    pub atoms: Names,
    /// The bare □ has the empty name.
    pub modalities: Names,
}

/// Distinct names, numbered in the order in which they were first met.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    names: Vec<Arc<str>>,
    numbers: HashMap<Arc<str>, u32>,
}

impl Form {
    pub const TRUE: Form = Form(0);
    pub const FALSE: Form = Form(1);

    pub fn number(self) -> usize {
        self.0 as usize
    }
}

impl Modality {
    /// The relation that each world has to itself alone. No formula has its □.
    pub const IDENTITY: Modality = Modality(u32::MAX);
}

impl Not for Form {
    type Output = Form;

    fn not(self) -> Form {
        Form(self.0 ^ 1)
    }
}

impl Connective {
    pub fn operands(self) -> impl Iterator<Item = Form> {
        let both = match self {
            Connective::Constant(_) | Connective::Literal(..) => [None, None],
            Connective::And(a, b) | Connective::Or(a, b) => [Some(a), Some(b)],
            Connective::Box(_, a) | Connective::Dia(_, a) => [Some(a), None],
        };
        both.into_iter().flatten()
    }

    fn negated(self) -> Connective {
        match self {
            Connective::Constant(value) => Connective::Constant(!value),
            Connective::Literal(atom, value) => Connective::Literal(atom, !value),
            Connective::And(a, b) => Connective::Or(!a, !b),
            Connective::Or(a, b) => Connective::And(!a, !b),
            Connective::Box(modality, a) => Connective::Dia(modality, !a),
            Connective::Dia(modality, a) => Connective::Box(modality, !a),
        }
    }

    /// Of this and its negation, the one that is interned, and whether that is the negation.
    fn with_even_number(self) -> (Connective, bool) {
        use Connective::{Constant, Dia, Literal, Or};
        let is_odd = matches!(self, Constant(false) | Literal(_, false) | Or(..) | Dia(..));
        (if is_odd { self.negated() } else { self }, is_odd)
    }
}

impl Default for Forms {
    fn default() -> Forms {
        Forms {
            connectives: vec![Connective::Constant(true), Connective::Constant(false)],
            interned: Table::from_iter([(Connective::Constant(true), Form::TRUE)]),
            atoms: Names::default(),
            modalities: Names::default(),
        }
    }
}

impl Forms {
    pub fn get(&self, form: Form) -> Connective {
        self.connectives[form.number()]
    }

    /// One more than the greatest form's number.
    pub fn count(&self) -> usize {
        self.connectives.len()
    }

    pub(super) fn has(&self, form: Form) -> bool {
        form.number() < self.count()
    }

    /// Whether each form has a meaning: its operands come before it, and its names exist.
    pub(super) fn are_well_formed(&self) -> bool {
        (0..).map(Form).zip(&self.connectives).all(|(form, &connective)| {
            let is_earlier = |operand: Form| operand < form;
            match connective {
                Connective::Constant(_) => true,
                Connective::Literal(atom, _) => self.atoms.has(atom.0),
                Connective::And(a, b) | Connective::Or(a, b) => is_earlier(a) && is_earlier(b),
                Connective::Box(modality, a) | Connective::Dia(modality, a) => {
                    self.modalities.has(modality.0) && is_earlier(a)
                }
            }
        })
    }

    pub fn add(&mut self, connective: Connective) -> Form {
        let (even, is_negated) = connective.with_even_number();
        let form = *self.interned.entry(even).or_insert_with(|| {
            self.connectives.extend([even, even.negated()]);
            Form(self.connectives.len() as u32 - 2)
        });
        if is_negated { !form } else { form }
    }

    /// The form that [`Forms::add`] would give, if it is here already.
    pub fn find(&self, connective: Connective) -> Option<Form> {
        let (even, is_negated) = connective.with_even_number();
        self.interned.get(&even).map(|&form| if is_negated { !form } else { form })
    }

    /// The formula `form` of `other`, as one of these. Atoms and modalities go by their names.
    pub fn import(&mut self, other: &Forms, form: Form) -> Form {
        let mut copies: Table<Form, Form> = Table::default();
        let mut pending = vec![form];
        while let Some(&next) = pending.last() {
            let original = other.get(next);
            if let Some(uncopied) = original.operands().find(|it| !copies.contains_key(it)) {
                pending.push(uncopied);
                continue;
            }
            let mut modality =
                |m: Modality| Modality(self.modalities.add(other.modalities.name(m.0)));
            let copy = match original {
                Connective::Constant(value) => Connective::Constant(value),
                Connective::Literal(atom, value) => {
                    Connective::Literal(Atom(self.atoms.add(other.atoms.name(atom.0))), value)
                }
                Connective::And(a, b) => Connective::And(copies[&a], copies[&b]),
                Connective::Or(a, b) => Connective::Or(copies[&a], copies[&b]),
                Connective::Box(m, a) => Connective::Box(modality(m), copies[&a]),
                Connective::Dia(m, a) => Connective::Dia(modality(m), copies[&a]),
            };
            copies.insert(next, self.add(copy));
            pending.pop();
        }
        copies[&form]
    }
}

impl Names {
    /// The number of `name`, which is new if the name is.
    pub fn add(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| {
            let (name, number) = (Arc::<str>::from(name), self.count());
            self.names.push(name.clone());
            self.numbers.insert(name, number);
            number
        })
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).copied()
    }

    pub(super) fn has(&self, number: u32) -> bool {
        number < self.count()
    }

    pub fn name(&self, number: u32) -> &str {
        &self.names[number as usize]
    }

    pub fn count(&self) -> u32 {
        self.names.len() as u32
    }
}
