//! Which part of the evidence a proof has reached.
//!
//! A specification does not say, so this watches what its clauses take apart. A proof goes onwards
//! through its evidence, and of several parts that one call looks at, the largest is the step.

use crate::base::Span;
use crate::specification::terms::{Functor, Heap, Value};

#[derive(Debug)]
pub(in crate::specification) struct EvidenceParts {
    /// The cell of the first part.
    first: u32,
    /// By cell from there.
    spans: Vec<Span>,
    /// By cell from there: whether it is a constructor. A list or a number is never a step.
    is_step: Vec<bool>,
    pub whole: Value,
    /// The arguments of the whole, in order. Most formats have one for the steps, and others for
    /// tables and state.
    arguments: Vec<Span>,
}

impl EvidenceParts {
    /// `spans` are those of the cells from `first` on.
    pub fn new(heap: &Heap, first: u32, spans: Vec<Span>, whole: Value) -> EvidenceParts {
        let is_step = |cell| {
            heap.parts(Value(cell))
                .is_some_and(|(name, _)| name != Functor::NIL && name != Functor::CONS)
        };
        let is_step = (first..first + spans.len() as u32).map(is_step).collect();
        let mut parts = EvidenceParts { first, spans, is_step, whole, arguments: Vec::new() };
        parts.arguments = heap.arguments(whole).iter().filter_map(|&one| parts.span(one)).collect();
        parts
    }

    #[inline]
    pub fn span(&self, part: Value) -> Option<Span> {
        self.spans.get(part.0.checked_sub(self.first)? as usize).copied()
    }

    /// The parts that `offset` is in, from the innermost outwards.
    pub fn around(&self, offset: u32) -> impl Iterator<Item = (Value, Span)> {
        let all = (self.first..).map(Value).zip(self.spans.iter().copied());
        all.filter(move |(_, span)| span.touches(offset))
    }

    pub fn is_step(&self, part: Value) -> bool {
        self.span(part).is_some() && self.is_step[(part.0 - self.first) as usize]
    }

    /// Where a call has got to, that started at `start`, had got to `best`, and now looks at `seen`.
    #[inline]
    pub fn advance(&self, start: Value, best: Value, seen: Value) -> Value {
        let Some(span) = self.span(seen).filter(|_| seen != best && self.is_step(seen)) else {
            return best;
        };
        let is_largest =
            best == start || self.span(best).is_none_or(|best| span.len() > best.len());
        let is_onwards = seen != self.whole
            && self.span(start).is_none_or(|from| start == self.whole || self.leads(from, span));
        if is_largest && is_onwards { seen } else { best }
    }

    fn leads(&self, from: Span, to: Span) -> bool {
        let argument = |part: Span| self.arguments.iter().find(|argument| argument.covers(part));
        match (argument(from), argument(to)) {
            (Some(own), Some(other)) if own != other => *own == from || other.len() > own.len(),
            // Named parts are defined outside the evidence, and in any order.
            (None, _) | (_, None) => !to.covers(from),
            _ => to.start > from.start,
        }
    }
}
