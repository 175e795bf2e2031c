//! Prints the very statement that the kernel or the evaluator was given.
//!
//! A [`Statement`] is in negation normal form, but its author wants to see `p → q` again, and not
//! `¬p ∨ q`. So the reader may say how each part was written. That only chooses among ways to print
//! the same form, so a wrong answer from the reader cannot change what is said.

use super::forms::{Connective, Form, Forms};
use super::formula::{Node, NodeId, Theorem};
use super::print::{Shape, Style};
use super::spelling::{Operator, Spelling};
use super::statement::Statement;

/// How an author wrote a statement. It is untrusted.
pub(crate) trait AsWritten {
    type Formula: Copy;

    /// The global premises come first, then the premises, and last the conclusion.
    fn formula(&self, place: usize) -> Option<Self::Formula>;

    fn shape(&self, formula: Self::Formula) -> Shape<'_, Self::Formula>;
}

impl Forms {
    /// The top of `form`. It is the `wanted` operator if that is `¬`, `→` or `↔` and fits.
    pub fn shape(&self, form: Form, wanted: Option<Operator>) -> Shape<'_, Form> {
        match (self.get(form), wanted) {
            (_, Some(Operator::Not)) | (Connective::Literal(_, false), _) => {
                Shape::Prefix(Operator::Not, !form)
            }
            (Connective::Or(a, b), Some(Operator::Implies)) => {
                Shape::Infix(Operator::Implies, !a, b)
            }
            (_, Some(Operator::Iff)) if let Some((a, b)) = self.sides_of_iff(form) => {
                Shape::Infix(Operator::Iff, a, b)
            }
            (Connective::Constant(value), _) => Shape::Constant(value),
            (Connective::Literal(atom, true), _) => Shape::Atom(self.atoms.name(atom.0)),
            (Connective::And(a, b), _) => Shape::Infix(Operator::And, a, b),
            (Connective::Or(a, b), _) => Shape::Infix(Operator::Or, a, b),
            (Connective::Box(m, a), _) => {
                Shape::Prefix(Operator::Box(self.modalities.name(m.0)), a)
            }
            (Connective::Dia(m, a), _) => {
                Shape::Prefix(Operator::Dia(self.modalities.name(m.0)), a)
            }
        }
    }

    /// `a` and `b`, if `form` is `a ↔ b`.
    pub fn sides_of_iff(&self, form: Form) -> Option<(Form, Form)> {
        let Connective::And(there, back) = self.get(form) else { return None };
        let Connective::Or(not_a, b) = self.get(there) else { return None };
        (self.get(back) == Connective::Or(!b, !not_a)).then_some((!not_a, b))
    }
}

impl<S: Spelling> Style<S> {
    /// `A, B ⊢ C (global: D, E)`. However long it is, the `⊢` is shown, and the conclusion gets at
    /// least half of the width.
    pub fn statement(self, statement: &Statement, written: &impl AsWritten) -> String {
        let Statement { forms, globals, premises, conclusion, .. } = statement;
        let within = |width: usize, list: &[Form], place: usize| {
            Style { width, ..self }.list(forms, list, written, place)
        };
        let length = |text: &str| text.chars().count();
        let for_premises = length(&within(self.width / 2, premises, globals.len()));
        let for_conclusion = self.width.saturating_sub(for_premises);
        let mut text = within(for_conclusion, &[*conclusion], globals.len() + premises.len());
        if !premises.is_empty() {
            let left_over = self.width.saturating_sub(length(&text)).max(for_premises);
            let turnstile = self.spelling.spell(Operator::Turnstile);
            text = format!("{} {turnstile} {text}", within(left_over, premises, globals.len()));
        }
        if !globals.is_empty() {
            text += &format!(" (global: {})", within(self.width, globals, 0));
        }
        text
    }

    /// The formulas of `list`. `written` has the first of them at `place`.
    pub(super) fn list(
        self,
        forms: &Forms,
        list: &[Form],
        written: &impl AsWritten,
        place: usize,
    ) -> String {
        let shape = |(form, as_written): (Form, Option<_>)| {
            let (wanted, first, second) = match as_written.map(|formula| written.shape(formula)) {
                Some(Shape::Prefix(operator, a)) => (Some(operator), Some(a), None),
                Some(Shape::Infix(operator, a, b)) => (Some(operator), Some(a), Some(b)),
                _ => (None, None, None),
            };
            match forms.shape(form, wanted) {
                Shape::Atom(name) => Shape::Atom(name),
                Shape::Constant(value) => Shape::Constant(value),
                Shape::Prefix(operator, a) => Shape::Prefix(operator, (a, first)),
                Shape::Infix(operator, a, b) => Shape::Infix(operator, (a, first), (b, second)),
            }
        };
        let as_written = |(&form, place)| (form, written.formula(place));
        self.both_ends_of(&Vec::from_iter(list.iter().zip(place..).map(as_written)), shape)
    }

    /// A theorem of Checkers' language.
    pub fn theorem(self, theorem: &Theorem) -> String {
        // A negative literal comes up a second time, as the atom under its `¬`.
        let whole = |node: NodeId| (node, false);
        self.both_ends_of(&[whole(theorem.root())], |(id, is_under_not)| match theorem.node(id) {
            Node::Negative(_) if !is_under_not => Shape::Prefix(Operator::Not, (id, true)),
            Node::Positive(atom) | Node::Negative(atom) => Shape::Atom(theorem.name(atom)),
            Node::Box(a) => Shape::Prefix(Operator::Box(""), whole(a)),
            Node::Dia(a) => Shape::Prefix(Operator::Dia(""), whole(a)),
            Node::And(a, b) => Shape::Infix(Operator::And, whole(a), whole(b)),
            Node::Or(a, b) => Shape::Infix(Operator::Or, whole(a), whole(b)),
        })
    }
}
