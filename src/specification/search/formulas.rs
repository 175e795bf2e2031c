//! Formulas as a specification sees them: terms, in Checkers' notation.

use super::claim::Translation;
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};
use crate::modal::{Node, NodeId, Theorem};
use crate::specification::terms::{Functor, Heap, HeapCell, Interruption, Value};

/// A formula's main connective. An operand that it lacks is `nil`.
#[derive(Clone, Copy)]
pub(super) struct MainConnective {
    /// The formula, reduced so far that the connective shows.
    pub whole: Value,
    pub name: Functor,
    pub operands: [Value; 2],
}

/// `None` if `formula` is no formula.
pub(super) fn connective(
    heap: &mut Heap,
    formula: Value,
) -> Result<Option<MainConnective>, Interruption> {
    let whole = heap.resolve(formula)?;
    let known = heap.parts(whole).filter(|(name, parts)| name.dual(parts.len()).is_some());
    Ok(known.map(|(name, parts)| {
        let operands = [0, 1].map(|place| parts.get(place).copied().unwrap_or(Value::NIL));
        MainConnective { whole, name, operands }
    }))
}

/// Whether `formula` is `d+` before a negative literal.
pub(super) fn is_delayed_literal(heap: &mut Heap, formula: Value) -> Result<bool, Interruption> {
    let Some((Functor::DELAY_POS, &[operand])) = heap.parts(formula) else { return Ok(false) };
    heap.tentatively(|heap| {
        Ok(connective(heap, operand)?.is_some_and(|it| it.name == Functor::NEGATIVE))
    })
}

/// The function from worlds to formulas that each subformula of the theorem is translated to. Where
/// one is applied to a world, that is a prefixed formula.
pub(super) struct Translated(Vec<Value>);

impl Translated {
    pub fn new(heap: &mut Heap, theorem: &Theorem, translation: Translation) -> Translated {
        let [here, before] = [0, 1].map(|distance| heap.add(HeapCell::Bound(distance)));
        let edge = heap.structure(Functor::REL, &[before, here]);
        let [sees, does_not_see] =
            [Functor::POSITIVE, Functor::NEGATIVE].map(|sign| heap.structure(sign, &[edge]));
        let atom = |atom| {
            let name = heap.functor(theorem.name(atom));
            heap.structure(name, &[here])
        };
        let atoms: Vec<Value> = theorem.atoms().map(atom).collect();
        let mut functions: Vec<Value> = Vec::with_capacity(theorem.nodes().len());
        for &node in theorem.nodes() {
            let operand = |heap: &mut Heap, id: NodeId| {
                let applied = heap.structure(Functor::APPLY, &[functions[id.0 as usize], here]);
                let is_literal = matches!(theorem.node(id), Node::Positive(_) | Node::Negative(_));
                if is_literal && translation == Translation::DelaysCompounds {
                    return applied;
                }
                heap.structure(Functor::DELAY_POS, &[applied])
            };
            let body = match node {
                Node::Positive(atom) => {
                    heap.structure(Functor::POSITIVE, &[atoms[atom.0 as usize]])
                }
                Node::Negative(atom) => {
                    heap.structure(Functor::NEGATIVE, &[atoms[atom.0 as usize]])
                }
                Node::Or(a, b) => {
                    let operands = [operand(heap, a), operand(heap, b)];
                    heap.structure(Functor::OR_NEG, &operands)
                }
                Node::And(a, b) => {
                    let operands = [operand(heap, a), operand(heap, b)];
                    heap.structure(Functor::AND_NEG, &operands)
                }
                Node::Box(a) => {
                    let operands = [does_not_see, operand(heap, a)];
                    quantified(heap, Functor::ALL, Functor::OR_NEG, operands)
                }
                Node::Dia(a) => {
                    let operand = operand(heap, a);
                    let operands = [sees, heap.structure(Functor::DELAY_NEG, &[operand])];
                    quantified(heap, Functor::SOME, Functor::AND_POS, operands)
                }
            };
            functions.push(heap.closed_lambda(body));
        }
        Translated(functions)
    }

    /// The translation of no theorem, for a search that is about axioms alone.
    pub fn none() -> Translated {
        Translated(Vec::new())
    }

    /// The whole theorem, in the root world.
    pub fn at_root(&self, heap: &mut Heap) -> Value {
        let function = self.0.last().copied().unwrap_or(Value::NIL);
        heap.structure(Functor::APPLY, &[function, Value::ZERO])
    }

    /// The subformula and the world, if `formula` is one in the other and has not been reduced.
    pub fn prefixed(&self, heap: &Heap, formula: Value) -> Option<(NodeId, Value)> {
        let (Functor::APPLY, &[function, world]) = heap.parts(heap.follow(formula))? else {
            return None;
        };
        Some((NodeId(self.0.binary_search(&function).ok()? as u32), world))
    }
}

fn quantified(heap: &mut Heap, quantifier: Functor, by: Functor, operands: [Value; 2]) -> Value {
    let body = heap.structure(by, &operands);
    let lambda = heap.structure(Functor::LAMBDA, &[body]);
    heap.structure(quantifier, &[lambda])
}

/// An axiom as a term. Its reader bounds its depth.
pub(super) fn axiom(heap: &mut Heap, formulas: &Formulas, id: FormulaId, is_nested: bool) -> Value {
    let formula = formulas.get(id).unwrap_or(Formula::FalsePos);
    let name = match formula {
        Formula::Atom(_) => Functor::POSITIVE,
        Formula::NotAtom(_) => Functor::NEGATIVE,
        Formula::TruePos => Functor::TRUE_POS,
        Formula::TrueNeg => Functor::TRUE_NEG,
        Formula::FalsePos => Functor::FALSE_POS,
        Formula::FalseNeg => Functor::FALSE_NEG,
        Formula::AndPos(..) => Functor::AND_POS,
        Formula::AndNeg(..) => Functor::AND_NEG,
        Formula::OrPos(..) => Functor::OR_POS,
        Formula::OrNeg(..) => Functor::OR_NEG,
        Formula::Exists(_) => Functor::SOME,
        Formula::All(_) => Functor::ALL,
    };
    let operands = match formula {
        Formula::Atom(Atom::Binary(_, from, to)) | Formula::NotAtom(Atom::Binary(_, from, to)) => {
            let worlds = [from, to].map(|Variable(distance)| heap.add(HeapCell::Bound(distance)));
            vec![heap.structure(Functor::REL, &worlds)]
        }
        Formula::AndPos(a, b)
        | Formula::AndNeg(a, b)
        | Formula::OrPos(a, b)
        | Formula::OrNeg(a, b) => {
            vec![axiom(heap, formulas, a, is_nested), axiom(heap, formulas, b, is_nested)]
        }
        Formula::Exists(body) | Formula::All(body) => {
            let body = axiom(heap, formulas, body, true);
            vec![match is_nested {
                true => heap.structure(Functor::LAMBDA, &[body]),
                false => heap.closed_lambda(body),
            }]
        }
        _ => Vec::new(),
    };
    heap.structure(name, &operands)
}
