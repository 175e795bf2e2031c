//! A term as a reader hands it over, and how it gets into the heap.

use std::sync::Arc;

use super::functor::Functor;
use super::heap::{Heap, HeapCell, Value};
use crate::base::Span;

/// Its pieces are in postfix order, and each has the span of the term that it completes.
#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenTerm {
    pub pieces: Vec<(TermPiece, Span)>,
    /// What the pieces' numbers stand for. A string is a constant, with its quotes.
    pub names: Vec<Arc<str>>,
    pub integers: Vec<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TermPiece {
    /// A name, applied to this many of the terms before it.
    Structure {
        name: u32,
        arity: u16,
    },
    /// Of this many terms before it, the first is applied to the others.
    Apply(u16),
    Integer(u32),
    /// A logic variable, by its name.
    Variable(u32),
    /// `_`
    Anonymous,
    /// The variable of a λ, as the number of λs between the two.
    Bound(u32),
    Lambda {
        is_outermost: bool,
    },
}

impl WrittenTerm {
    pub fn span(&self) -> Span {
        self.pieces.last().map(|&(_, span)| span).unwrap_or_default()
    }
}

impl Heap {
    /// Builds `written`, and adds the span of each new cell to `spans`. `variable` makes the term
    /// for a name, or for `_`.
    pub fn build(
        &mut self,
        written: &WrittenTerm,
        spans: &mut Vec<Span>,
        mut variable: impl FnMut(&mut Heap, Option<&Arc<str>>) -> Value,
    ) -> Value {
        let functors: Vec<Functor> = written.names.iter().map(|name| self.functor(name)).collect();
        let mut built: Vec<Value> = Vec::new();
        for &(piece, span) in &written.pieces {
            let operands = match piece {
                TermPiece::Structure { arity, .. } | TermPiece::Apply(arity) => usize::from(arity),
                TermPiece::Lambda { .. } => 1,
                _ => 0,
            };
            let (start, size) = (built.len() - operands, self.size());
            let parts = &built[start..];
            let value = match piece {
                TermPiece::Structure { name, .. } => self.structure(functors[name as usize], parts),
                TermPiece::Apply(_) => self.structure(Functor::APPLY, parts),
                TermPiece::Integer(at) => {
                    self.add(HeapCell::Integer(written.integers[at as usize]))
                }
                TermPiece::Variable(name) => variable(self, Some(&written.names[name as usize])),
                TermPiece::Anonymous => variable(self, None),
                TermPiece::Bound(distance) => self.add(HeapCell::Bound(distance)),
                TermPiece::Lambda { is_outermost: true } => self.closed_lambda(parts[0]),
                TermPiece::Lambda { .. } => self.structure(Functor::LAMBDA, parts),
            };
            spans.extend((size..self.size()).map(|_| span));
            built.truncate(start);
            built.push(value);
        }
        built.pop().unwrap_or(Value::NIL)
    }
}
