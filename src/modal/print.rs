//! Prints formulas with the brackets that they need.
//!
//! A formula shares its parts, so its text can be exponentially long. It is therefore laid out one
//! symbol at a time, from either end, and only as far as it is shown.

use super::spelling::{Operator, Spelling};

/// The top of a formula whose operands are `T`s.
pub(crate) enum Shape<'a, T> {
    Atom(&'a str),
    Constant(bool),
    Prefix(Operator<'a>, T),
    Infix(Operator<'a>, T, T),
}

#[derive(Clone, Copy)]
pub(crate) struct Style<S> {
    pub spelling: S,
    /// In a text of more characters, `…` stands for the rest.
    pub width: usize,
    /// Whether to add the brackets that a textbook would: `(p ∧ q) ∨ r` and `p → (q → r)`.
    pub shows_grouping: bool,
}

#[derive(Clone, Copy)]
enum LaidOut<'a> {
    Atom(&'a str),
    /// A constant or a prefix.
    Operator(Operator<'a>),
    Infix(Operator<'a>),
    Punctuation(&'static str),
}

/// What is still to be laid out. Each formula is taken apart once, so it cannot change its shape
/// after its brackets are chosen.
enum Piece<'a, T> {
    Symbol(LaidOut<'a>),
    Formula(Shape<'a, T>),
}

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Forwards,
    Backwards,
}

impl<S: Spelling> Style<S> {
    /// The formula `whole`, cut short at its end. `shape` takes a formula apart.
    pub fn start_of<'a, T: Copy>(self, whole: T, shape: impl Fn(T) -> Shape<'a, T>) -> String {
        self.cut(self.spelled(self.symbols(&[whole], &shape, Heading::Forwards), self.width))
    }

    /// The `formulas`, with commas between them. If they are too long, their middle is left out.
    pub(super) fn both_ends_of<'a, T: Copy>(
        self,
        formulas: &[T],
        shape: impl Fn(T) -> Shape<'a, T>,
    ) -> String {
        let start = self.spelled(self.symbols(formulas, &shape, Heading::Forwards), self.width);
        if start.chars().count() <= self.width {
            return start;
        }
        let last = self.symbols(formulas, &shape, Heading::Backwards).take(self.width);
        let end = self.spelled(Vec::from_iter(last).into_iter().rev(), usize::MAX);
        self.ends(&start, &end)
    }

    /// `text`, without its middle if it is too long.
    pub(super) fn shortened(self, text: String) -> String {
        if text.chars().count() <= self.width { text } else { self.ends(&text, &text) }
    }

    /// The first characters of `start` and the last of `end`, with `…` between them.
    fn ends(self, start: &str, end: &str) -> String {
        let kept = self.width / 2;
        let skipped = end.chars().count().saturating_sub(kept);
        start.chars().take(kept).chain(['…']).chain(end.chars().skip(skipped)).collect()
    }

    /// `text`, without its end if it is too long.
    pub fn cut(self, mut text: String) -> String {
        if text.len() > self.width
            && let Some((end, _)) = text.char_indices().nth(self.width)
        {
            text.truncate(end);
            text.push('…');
        }
        text
    }

    /// The text of `symbols`. It may stop once it has more than `enough` characters.
    fn spelled<'a>(self, symbols: impl Iterator<Item = LaidOut<'a>>, enough: usize) -> String {
        let mut text = String::new();
        for symbol in symbols {
            match symbol {
                LaidOut::Atom(name) => self.spelling.write_atom(&mut text, name),
                LaidOut::Operator(operator) => text += &self.spelling.spell(operator),
                LaidOut::Infix(operator) => text.extend([" ", &self.spelling.spell(operator), " "]),
                LaidOut::Punctuation(mark) => text += mark,
            }
            // A character has at most four bytes.
            if text.len() / 4 > enough {
                break;
            }
        }
        text
    }

    fn symbols<'a, T: Copy>(
        self,
        formulas: &[T],
        shape: &impl Fn(T) -> Shape<'a, T>,
        heading: Heading,
    ) -> impl Iterator<Item = LaidOut<'a>> {
        // The piece to be read next is the last.
        let mut pending = Vec::new();
        for (place, &formula) in formulas.iter().enumerate() {
            pending.extend((place > 0).then_some(Piece::Symbol(LaidOut::Punctuation(", "))));
            pending.push(Piece::Formula(shape(formula)));
        }
        let mut ordered = 0;
        std::iter::from_fn(move || {
            loop {
                if heading == Heading::Forwards {
                    pending[ordered..].reverse();
                }
                let next = pending.pop()?;
                ordered = pending.len();
                match next {
                    Piece::Symbol(symbol) => return Some(symbol),
                    Piece::Formula(top) => self.push_parts(top, shape, &mut pending),
                }
            }
        })
    }

    /// Adds the parts of a formula to `pieces`, from left to right.
    fn push_parts<'a, T>(
        self,
        top: Shape<'a, T>,
        shape: &impl Fn(T) -> Shape<'a, T>,
        pieces: &mut Vec<Piece<'a, T>>,
    ) {
        match top {
            Shape::Atom(name) => pieces.push(Piece::Symbol(LaidOut::Atom(name))),
            Shape::Constant(value) => {
                pieces.push(Piece::Symbol(LaidOut::Operator(Operator::Constant(value))));
            }
            Shape::Prefix(operator, operand) => {
                pieces.push(Piece::Symbol(LaidOut::Operator(operator)));
                push_operand(pieces, shape(operand), |_| true);
            }
            Shape::Infix(outer, left, right) => {
                push_operand(pieces, shape(left), |inner| self.needs_brackets(outer, inner, true));
                pieces.push(Piece::Symbol(LaidOut::Infix(outer)));
                push_operand(pieces, shape(right), |inner| {
                    self.needs_brackets(outer, inner, false)
                });
            }
        }
    }

    /// `∧` binds tightest, then `∨`, `→` and `↔`. Each of them groups to the right.
    fn needs_brackets(self, outer: Operator, inner: Operator, is_left: bool) -> bool {
        let rank = |operator| match operator {
            Operator::And => 0,
            Operator::Or => 1,
            Operator::Implies => 2,
            _ => 3,
        };
        let is_unclear = rank(inner) >= 2 || (inner, outer) == (Operator::And, Operator::Or);
        rank(inner) > rank(outer)
            || (inner == outer && is_left)
            || (self.shows_grouping && is_unclear)
    }
}

/// Adds `operand`, in brackets if it has an infix operator that `needs_brackets`.
fn push_operand<'a, T>(
    pieces: &mut Vec<Piece<'a, T>>,
    operand: Shape<'a, T>,
    needs_brackets: impl Fn(Operator) -> bool,
) {
    let bracket = |mark| Piece::Symbol(LaidOut::Punctuation(mark));
    match operand {
        Shape::Infix(operator, ..) if needs_brackets(operator) => {
            pieces.extend([bracket("("), Piece::Formula(operand), bracket(")")]);
        }
        _ => pieces.push(Piece::Formula(operand)),
    }
}
