//! Negation normal form, in the connectives that a certificate has.

use super::parser::{Parsed, Term};
use crate::base::{Limits, Stop};
use crate::modal::{Atom, Node, NodeId, Theorem};

pub(crate) struct Formula {
    /// Its atoms have the names that were written. The operands of a `<->` are shared.
    pub theorem: Theorem,
    /// The further atom with which `true` and `false` are spelled, if they occur.
    pub constant: Option<Atom>,
}

/// The most connectives and atoms that a formula may have, once it is written out. Reading one
/// back and checking it takes about as much memory as eight steps.
pub(super) fn max_nodes(limits: &Limits) -> usize {
    (limits.max_steps / 8).min(1 << 28)
}

pub(super) fn normalise(parsed: &Parsed, limits: &Limits) -> Result<Formula, Stop> {
    if written_size(&parsed.terms) > max_nodes(limits) {
        return Err(Stop::Memory);
    }
    let mut theorem = Theorem::default();
    for &name in &parsed.atoms {
        theorem.add_atom(name.into());
    }
    let mut constant = None;
    // The nodes of each term's negation and of the term itself, as far as they are wanted.
    let mut nodes: Vec<[NodeId; 2]> = Vec::with_capacity(parsed.terms.len());
    for (&term, wanted) in parsed.terms.iter().zip(polarities(&parsed.terms)) {
        let mut both = [NodeId(0); 2];
        for positive in [false, true].into_iter().filter(|&sign| wanted[usize::from(sign)]) {
            let of = |term: u32, same: bool| nodes[term as usize][usize::from(same == positive)];
            let or = |a, b| if positive { Node::Or(a, b) } else { Node::And(a, b) };
            let and = |a, b| if positive { Node::And(a, b) } else { Node::Or(a, b) };
            let literal = |atom, same: bool| {
                if same == positive { Node::Positive(atom) } else { Node::Negative(atom) }
            };
            let node = match term {
                Term::Not(a) => {
                    both[usize::from(positive)] = of(a, false);
                    continue;
                }
                Term::Atom(atom) => literal(Atom(atom), true),
                Term::Constant(value) => {
                    let atom = *constant.get_or_insert_with(|| theorem.add_atom("true".into()));
                    let [a, b] = [value, !value].map(|same| theorem.add(literal(atom, same)));
                    if value { or(a, b) } else { and(a, b) }
                }
                Term::Box(a) | Term::Dia(a) if positive == matches!(term, Term::Box(_)) => {
                    Node::Box(of(a, true))
                }
                Term::Box(a) | Term::Dia(a) => Node::Dia(of(a, true)),
                Term::And(a, b) => and(of(a, true), of(b, true)),
                Term::Or(a, b) => or(of(a, true), of(b, true)),
                Term::Implies(a, b) => or(of(a, false), of(b, true)),
                Term::Iff(a, b) => and(
                    theorem.add(or(of(a, false), of(b, true))),
                    theorem.add(or(of(b, false), of(a, true))),
                ),
            };
            both[usize::from(positive)] = theorem.add(node);
        }
        nodes.push(both);
    }
    Ok(Formula { theorem, constant })
}

/// The number of nodes as a tree. Each `<->` doubles its operands.
fn written_size(terms: &[Term]) -> usize {
    let mut sizes: Vec<u32> = Vec::with_capacity(terms.len());
    for &term in terms {
        let of = |operand: u32| u64::from(sizes[operand as usize]);
        let size = match term {
            Term::Atom(_) => 1,
            Term::Constant(_) => 3,
            Term::Not(a) => of(a),
            Term::Box(a) | Term::Dia(a) => 1 + of(a),
            Term::And(a, b) | Term::Or(a, b) | Term::Implies(a, b) => 1 + of(a) + of(b),
            Term::Iff(a, b) => 3 + 2 * (of(a) + of(b)),
        };
        sizes.push(u32::try_from(size).unwrap_or(u32::MAX));
    }
    sizes.last().map_or(0, |&size| size as usize)
}

/// For each term, whether it occurs negated and whether it occurs as it is.
fn polarities(terms: &[Term]) -> Vec<[bool; 2]> {
    let mut wanted = vec![[false, true]; terms.len()];
    for (place, &term) in terms.iter().enumerate().rev() {
        let same @ [negative, positive] = wanted[place];
        let mut want = |operand: u32, polarities| wanted[operand as usize] = polarities;
        match term {
            Term::Atom(_) | Term::Constant(_) => {}
            Term::Not(a) => want(a, [positive, negative]),
            Term::Box(a) | Term::Dia(a) => want(a, same),
            Term::And(a, b) | Term::Or(a, b) => [a, b].into_iter().for_each(|x| want(x, same)),
            Term::Iff(a, b) => [a, b].into_iter().for_each(|x| want(x, [true; 2])),
            Term::Implies(a, b) => {
                want(a, [positive, negative]);
                want(b, same);
            }
        }
    }
    wanted
}
