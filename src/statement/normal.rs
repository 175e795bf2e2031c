//! A statement as a theorem of Checkers' language, which has one □, no constants and no premises.

use crate::base::{Limits, Stop};
use crate::modal::{Atom, Connective, Form, Forms, Node, NodeId, Statement, Theorem};

pub(crate) struct NormalTheorem {
    /// Its atoms have the names that were written. Equal subformulas are shared.
    pub theorem: Theorem,
    /// The further atom with which `true` and `false` are spelled, if they occur.
    pub constant: Option<Atom>,
}

/// The most connectives and atoms that a formula may have, once it is written out. Reading one
/// back and checking it takes about as much memory as eight steps.
fn max_nodes(limits: &Limits) -> usize {
    (limits.max_steps / 8).min(1 << 28)
}

impl NormalTheorem {
    /// What `statement` says, but for its global premises: `A ∧ B → C`. It has one modality.
    pub fn of(statement: &Statement, limits: &Limits) -> Result<NormalTheorem, Stop> {
        let Some((&last, others)) = statement.premises.split_last() else {
            return normalise(&statement.forms, statement.conclusion, limits);
        };
        let mut forms = statement.forms.clone();
        let all = others.iter().rfold(last, |rest, &one| forms.add(Connective::And(one, rest)));
        let root = forms.implies(all, statement.conclusion);
        normalise(&forms, root, limits)
    }
}

fn normalise(forms: &Forms, root: Form, limits: &Limits) -> Result<NormalTheorem, Stop> {
    let all = || (0..=root.0).map(Form);
    let mut is_used = vec![false; root.number() + 1];
    is_used[root.number()] = true;
    for form in all().rev() {
        if is_used[form.number()] {
            forms.get(form).operands().for_each(|operand| is_used[operand.number()] = true);
        }
    }
    let mut theorem = Theorem::default();
    for atom in 0..forms.atoms.count() {
        theorem.add_atom(forms.atoms.name(atom).into());
    }
    let constant =
        is_used.iter().take(2).any(|&used| used).then(|| theorem.add_atom("true".into()));
    // The node of each form, and its size as a tree.
    let mut nodes = vec![(NodeId(0), 0usize); is_used.len()];
    for form in all().filter(|form| is_used[form.number()]) {
        let of = |operand: Form| nodes[operand.number()].0;
        let mut size =
            forms.get(form).operands().fold(1, |size, operand| size + nodes[operand.number()].1);
        let node = match forms.get(form) {
            Connective::Constant(value) => {
                let atom = constant.unwrap_or(Atom(0));
                let [yes, no] =
                    [Node::Positive(atom), Node::Negative(atom)].map(|n| theorem.add(n));
                size = 3;
                if value { Node::Or(yes, no) } else { Node::And(no, yes) }
            }
            Connective::Literal(atom, true) => Node::Positive(atom),
            Connective::Literal(atom, false) => Node::Negative(atom),
            Connective::And(a, b) => Node::And(of(a), of(b)),
            Connective::Or(a, b) => Node::Or(of(a), of(b)),
            Connective::Box(_, a) => Node::Box(of(a)),
            Connective::Dia(_, a) => Node::Dia(of(a)),
        };
        if size > max_nodes(limits) {
            return Err(Stop::Memory);
        }
        nodes[form.number()] = (theorem.add(node), size);
    }
    Ok(NormalTheorem { theorem, constant })
}
