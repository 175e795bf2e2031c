//! The grammar of one group's flat contents. It is total: a term that is missing becomes a node,
//! so a fault never costs the rest of its group.

use chumsky::extra::{Full, SimpleState};
use chumsky::prelude::*;

use super::lexer::Kind;

/// What the grammar needs to know of a token or a nested group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Class {
    Operand,
    Lambda,
    /// An infix operator. All associate to the right, and a higher level binds tighter.
    Operator(u8),
    /// A token that no term can hold.
    Junk,
}

const LEVELS: u8 = 7;
/// A lambda's body takes in every operator from this level up, so it ends at a comma.
const LAMBDA_LEVEL: u8 = 3;
/// Only lambdas make the parser recurse.
pub(super) const MAX_LAMBDAS: usize = 32;

impl Class {
    pub fn of(token: Option<Kind>) -> Class {
        match token {
            None | Some(Kind::Name | Kind::Variable | Kind::Hole | Kind::Number | Kind::String) => {
                Class::Operand
            }
            Some(Kind::Lambda) => Class::Lambda,
            Some(Kind::Neck) => Class::Operator(0),
            Some(Kind::Bar) => Class::Operator(1),
            Some(Kind::Comma) => Class::Operator(2),
            Some(Kind::Equals) => Class::Operator(3),
            Some(Kind::Cons) => Class::Operator(4),
            Some(Kind::Or) => Class::Operator(5),
            Some(Kind::And) => Class::Operator(6),
            Some(_) => Class::Junk,
        }
    }
}

/// A term over the items `first..end` of a group. Other numbers are places in the [`Phrase`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Expr {
    pub form: Form,
    pub first: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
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
type Input = (Class, u32);
type Extra = Full<EmptyErr, SimpleState<Phrase>, ()>;

impl Phrase {
    pub fn parse(classes: &[Class]) -> Phrase {
        let mut state = SimpleState(Phrase::default());
        let (mut input, mut lambdas): (Vec<Input>, usize) = (Vec::with_capacity(classes.len()), 0);
        for (position, &class) in (0..).zip(classes) {
            let binds = matches!(input.last(), Some((Class::Operand, _))) && lambdas < MAX_LAMBDAS;
            if class == Class::Junk || (class == Class::Lambda && !binds) {
                state.junk.push(position);
            } else {
                lambdas += usize::from(class == Class::Lambda);
                input.push((class, position));
            }
        }
        let whole = term().parse_with_state(&input, &mut state).into_output();
        let mut phrase = state.0;
        if whole.is_none() {
            phrase = Phrase { junk: (0..classes.len() as u32).collect(), ..Phrase::default() };
            phrase.add(Form::Missing, 0, 0);
        }
        // An empty group lacks no term: whether it may be empty depends on its brackets.
        if !input.is_empty() {
            let missing = phrase.exprs.iter().filter(|expr| matches!(expr.form, Form::Missing));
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

    fn add(&mut self, form: Form, first: u32, end: u32) -> u32 {
        self.exprs.push(Expr { form, first, end });
        self.root()
    }

    /// Adds `form`, which runs from the expression `first` to the expression `last`.
    fn join(&mut self, form: Form, first: u32, last: u32) -> u32 {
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
                Form::Infix { left, .. } => leftmost = left,
                _ => return term,
            }
        }
    }

    fn application(&mut self, parts: &[u32]) -> u32 {
        match *parts {
            [] => self.add(Form::Missing, 0, 0),
            [only] => only,
            [head, .., last] => {
                let start = self.parts.len() as u32;
                self.parts.extend(parts);
                self.join(Form::Apply(start, self.parts.len() as u32), head, last)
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
            self.join(Form::Infix { left, operator, right }, left, right)
        })
    }
}

fn term<'a>() -> impl Parser<'a, &'a [Input], u32, Extra> {
    let item = |class: Class| {
        any::<&[Input], Extra>().filter(move |item| item.0 == class).map(|item| item.1)
    };
    let operators = move |tighter: Boxed<'a, 'a, &'a [Input], u32, Extra>, level: u8| {
        let rest =
            item(Class::Operator(level)).then(tighter.clone()).repeated().collect::<Vec<_>>();
        tighter
            .then(rest)
            .map_with(|(first, rest), extra| extra.state().chain(first, &rest))
            .boxed()
    };
    let body = recursive(move |body| {
        let operand = item(Class::Operand)
            .map_with(|position, extra| extra.state().add(Form::Item, position, position + 1));
        let argument = operand.then(item(Class::Lambda).then(body).or_not()).map_with(
            |(binder, lambda), extra| {
                let phrase: &mut SimpleState<Phrase> = extra.state();
                let Some((slash, body)) = lambda else { return binder };
                let body = phrase.after(slash, body);
                phrase.join(Form::Lambda { binder, body }, binder, body)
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
