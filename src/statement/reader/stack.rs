//! Putting operators and operands together. Formulas nest without bound, so the stack is explicit.

use super::Reader;
use crate::base::{Code, Detail, Span, Stop};
use crate::modal::Modality;
use crate::statement::Unreadable;
use crate::statement::terms::{Term, TermId};
use crate::statement::token::Bracket;

/// A finished term, and its span with the brackets around it.
#[derive(Clone, Copy)]
pub(in crate::statement) struct Operand {
    pub term: TermId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::statement) enum Prefix {
    Not,
    Box(Modality),
    Dia(Modality),
}

#[derive(Clone, Copy)]
pub(in crate::statement) struct Infix {
    /// The operator with the least rank binds tightest.
    pub rank: u8,
    pub make: fn(TermId, TermId) -> Term,
}

/// What waits for the operand being read.
pub(in crate::statement) enum Waiting {
    Bracket(Bracket, Span),
    Prefix(Prefix, Span),
    Infix(Infix, Operand),
}

impl Reader {
    pub(in crate::statement) fn add(&mut self, term: Term, span: Span) -> Operand {
        Operand { term: self.terms.add(&mut self.forms, term, span), span }
    }

    /// Call once for each token.
    pub(in crate::statement) fn check_room(&self) -> Result<(), Unreadable> {
        match self.terms.ids().len() + self.waiting.len() > self.max_terms {
            true => Err(Unreadable::TooLarge(Stop::Memory)),
            false => Ok(()),
        }
    }

    /// Gives `operand` to the prefixes before it, and to the operators with a rank below `rank`.
    /// Operators of one rank thus associate to the right, as a certificate's do.
    pub(in crate::statement) fn reduce(&mut self, mut operand: Operand, rank: u8) -> Operand {
        loop {
            let right = operand.term;
            let (term, start) = match self.waiting.last() {
                Some(&Waiting::Prefix(Prefix::Not, span)) => (Term::Not(right), span),
                Some(&Waiting::Prefix(Prefix::Box(m), span)) => (Term::Box(m, right), span),
                Some(&Waiting::Prefix(Prefix::Dia(m), span)) => (Term::Dia(m, right), span),
                Some(&Waiting::Infix(infix, left)) if infix.rank < rank => {
                    ((infix.make)(left.term, right), left.span)
                }
                _ => return operand,
            };
            self.waiting.pop();
            operand = self.add(term, start.to(operand.span));
        }
    }

    pub(in crate::statement) fn push_infix(&mut self, left: Operand, infix: Infix) {
        let left = self.reduce(left, infix.rank);
        self.waiting.push(Waiting::Infix(infix, left));
    }

    /// Ends the innermost bracket with the one at `span`.
    pub(in crate::statement) fn close(
        &mut self,
        last: Operand,
        bracket: Bracket,
        span: Span,
    ) -> Result<Operand, Unreadable> {
        let Operand { term, .. } = self.reduce(last, u8::MAX);
        let closer = pair(bracket).1;
        let detail = match self.waiting.pop() {
            Some(Waiting::Bracket(open, start)) if open == bracket => {
                return Ok(Operand { term, span: start.to(span) });
            }
            Some(Waiting::Bracket(open, start)) => {
                Detail::new(format!("this `{closer}` does not match the `{}`", pair(open).0))
                    .related(start, "the open bracket")
            }
            _ => Detail::new(format!("this `{closer}` closes nothing")),
        };
        Err(Unreadable::at(Code::UnmatchedBracket, span, detail))
    }

    /// The whole formula, which ends at `end`.
    pub(in crate::statement) fn finish(
        &mut self,
        last: Operand,
        end: Span,
    ) -> Result<TermId, Unreadable> {
        let whole = self.reduce(last, u8::MAX);
        let Some(Waiting::Bracket(bracket, open)) = self.waiting.pop() else {
            return Ok(whole.term);
        };
        let detail = Detail::new(format!("this `{}` is never closed", pair(bracket).0))
            .related(end, "the formula ends here");
        Err(Unreadable::at(Code::UnclosedBracket, open, detail))
    }
}

fn pair(bracket: Bracket) -> (char, char) {
    match bracket {
        Bracket::Round => ('(', ')'),
        Bracket::Square => ('[', ']'),
        Bracket::Curly => ('{', '}'),
    }
}
