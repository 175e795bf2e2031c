//! The grammar of one group's flat contents. It is total: a term that is missing becomes a node,
//! so a fault never costs the rest of its group.

use chumsky::extra::{Full, SimpleState};
use chumsky::prelude::*;

use super::lexer::TermTokenKind;

/// What the grammar needs to know of a token or a nested group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum GrammarClass {
    Operand,
    Lambda,
    /// An infix operator. All associate to the right, and a higher level binds tighter.
    Operator(u8),
    /// A token that no term can hold.
    Junk,
}

const LEVELS: u8 = 8;
/// A lambda's body takes in every operator from this level up, so it ends at a comma.
const LAMBDA_LEVEL: u8 = 4;
/// Only lambdas make the parser recurse.
pub(super) const MAX_LAMBDAS: usize = 32;

impl GrammarClass {
    pub fn of(token: Option<TermTokenKind>) -> GrammarClass {
        match token {
            None
            | Some(
                TermTokenKind::Name
                | TermTokenKind::Variable
                | TermTokenKind::Hole
                | TermTokenKind::Number
                | TermTokenKind::String,
            ) => GrammarClass::Operand,
            Some(TermTokenKind::Lambda) => GrammarClass::Lambda,
            Some(TermTokenKind::Neck) => GrammarClass::Operator(0),
            Some(TermTokenKind::Bar) => GrammarClass::Operator(1),
            Some(TermTokenKind::Semicolon) => GrammarClass::Operator(2),
            Some(TermTokenKind::Comma) => GrammarClass::Operator(3),
            Some(TermTokenKind::Equals) => GrammarClass::Operator(4),
            Some(TermTokenKind::Cons) => GrammarClass::Operator(5),
            Some(TermTokenKind::Or) => GrammarClass::Operator(6),
            Some(TermTokenKind::And) => GrammarClass::Operator(7),
            Some(_) => GrammarClass::Junk,
        }
    }
}

/// A term over the items `first..end` of a group. Other numbers are places in the [`Phrase`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Expr {
    pub form: PhraseForm,
    pub first: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum PhraseForm {
    Item,
    /// A head and its arguments, as a range of [`Phrase::parts`].
    Apply(u32, u32),
    /// The operator is an item.
    Infix {
        left: u32,
        operator: u32,
        right: u32,
    },
    Lambda {
        binder: u32,
        body: u32,
    },
    Missing,
}

/// The parse of a group's contents. The last expression is the whole.
#[derive(Clone, Debug, Default)]
pub(super) struct Phrase {
    pub exprs: Vec<Expr>,
    pub parts: Vec<u32>,
    /// The items that were left out.
    pub junk: Vec<u32>,
    /// The items before which a term is missing, in a group that is not empty.
    pub gaps: Vec<u32>,
}

/// An item's class and its place in the group.
type GrammarInput = (GrammarClass, u32);
type Extra = Full<EmptyErr, SimpleState<Phrase>, ()>;

impl Phrase {
    pub fn parse(classes: &[GrammarClass]) -> Phrase {
        let mut state = SimpleState(Phrase::default());
        let (mut input, mut lambdas): (Vec<GrammarInput>, usize) =
            (Vec::with_capacity(classes.len()), 0);
        for (position, &class) in (0..).zip(classes) {
            let binds =
                matches!(input.last(), Some((GrammarClass::Operand, _))) && lambdas < MAX_LAMBDAS;
            if class == GrammarClass::Junk || (class == GrammarClass::Lambda && !binds) {
                state.junk.push(position);
            } else {
                lambdas += usize::from(class == GrammarClass::Lambda);
                input.push((class, position));
            }
        }
        let whole = term().parse_with_state(&input, &mut state).into_output();
        let mut phrase = state.0;
        if whole.is_none() {
            phrase = Phrase { junk: (0..classes.len() as u32).collect(), ..Phrase::default() };
            phrase.add(PhraseForm::Missing, 0, 0);
        }
        // An empty group lacks no term: whether it may be empty depends on its brackets.
        if !input.is_empty() {
            let missing =
                phrase.exprs.iter().filter(|expr| matches!(expr.form, PhraseForm::Missing));
            phrase.gaps = missing.map(|expr| expr.first).collect();
        }
        phrase
    }

    pub fn root(&self) -> u32 {
        self.exprs.len() as u32 - 1
    }

    pub fn has_error(&self) -> bool {
        !self.junk.is_empty() || !self.gaps.is_empty()
    }

    fn add(&mut self, form: PhraseForm, first: u32, end: u32) -> u32 {
        self.exprs.push(Expr { form, first, end });
        self.root()
    }

    /// Adds `form`, which runs from the expression `first` to the expression `last`.
    fn join(&mut self, form: PhraseForm, first: u32, last: u32) -> u32 {
        self.add(form, self.exprs[first as usize].first, self.exprs[last as usize].end)
    }

    /// A missing term stands just after the item `operator`.
    fn after(&mut self, operator: u32, term: u32) -> u32 {
        let mut leftmost = term;
        loop {
            let expr = &mut self.exprs[leftmost as usize];
            if expr.first > 0 {
                return term;
            }
            (expr.first, expr.end) = (operator + 1, expr.end.max(operator + 1));
            match expr.form {
                PhraseForm::Infix { left, .. } => leftmost = left,
                _ => return term,
            }
        }
    }

    fn application(&mut self, parts: &[u32]) -> u32 {
        match *parts {
            [] => self.add(PhraseForm::Missing, 0, 0),
            [only] => only,
            [head, .., last] => {
                let start = self.parts.len() as u32;
                self.parts.extend(parts);
                self.join(PhraseForm::Apply(start, self.parts.len() as u32), head, last)
            }
        }
    }

    /// `first op a op b …`, nested to the right.
    fn chain(&mut self, first: u32, rest: &[(u32, u32)]) -> u32 {
        let mut tail = None;
        for &(operator, operand) in rest.iter().rev() {
            let operand = self.after(operator, operand);
            tail = Some((operator, self.infix(operand, tail)));
        }
        self.infix(first, tail)
    }

    fn infix(&mut self, left: u32, tail: Option<(u32, u32)>) -> u32 {
        tail.map_or(left, |(operator, right)| {
            self.join(PhraseForm::Infix { left, operator, right }, left, right)
        })
    }
}

fn term<'a>() -> impl Parser<'a, &'a [GrammarInput], u32, Extra> {
    let item = |class: GrammarClass| {
        any::<&[GrammarInput], Extra>().filter(move |item| item.0 == class).map(|item| item.1)
    };
    let operators = move |tighter: Boxed<'a, 'a, &'a [GrammarInput], u32, Extra>, level: u8| {
        let rest = item(GrammarClass::Operator(level))
            .then(tighter.clone())
            .repeated()
            .collect::<Vec<_>>();
        tighter
            .then(rest)
            .map_with(|(first, rest), extra| extra.state().chain(first, &rest))
            .boxed()
    };
    let body = recursive(move |body| {
        let operand = item(GrammarClass::Operand).map_with(|position, extra| {
            extra.state().add(PhraseForm::Item, position, position + 1)
        });
        let argument = operand.then(item(GrammarClass::Lambda).then(body).or_not()).map_with(
            |(binder, lambda), extra| {
                let phrase: &mut SimpleState<Phrase> = extra.state();
                let Some((slash, body)) = lambda else { return binder };
                let body = phrase.after(slash, body);
                phrase.join(PhraseForm::Lambda { binder, body }, binder, body)
            },
        );
        let application = argument
            .repeated()
            .collect::<Vec<_>>()
            .map_with(|parts, extra| extra.state().application(&parts));
        (LAMBDA_LEVEL..LEVELS).rev().fold(application.boxed(), operators)
    });
    (0..LAMBDA_LEVEL).rev().fold(body.boxed(), operators)
}
