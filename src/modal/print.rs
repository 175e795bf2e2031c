//! Prints formulas with the brackets that they need.

use std::borrow::Cow;

/// A symbol of a statement. A modality goes by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator<'a> {
    Constant(bool),
    Not,
    Box(&'a str),
    Dia(&'a str),
    And,
    Or,
    Implies,
    Iff,
    Turnstile,
}

/// The top of a formula whose operands are `T`s.
pub(crate) enum Shape<'a, T> {
    Atom(&'a str),
    Constant(bool),
    Prefix(Operator<'a>, T),
    Infix(Operator<'a>, T, T),
}

pub(crate) trait Spelling: Copy {
    /// A formula can follow the spelling of a prefix at once.
    fn spell(self, operator: Operator) -> Cow<'static, str>;

    fn write_atom(self, text: &mut String, name: &str);
}

/// The spelling of verdicts. Its function says whether a name can be typed as an atom. Any other
/// name is quoted, and so is one that holds a symbol, whatever the function says.
#[derive(Clone, Copy)]
pub(crate) struct Canonical(pub fn(&str) -> bool);

pub(super) fn is_symbol(c: char) -> bool {
    c.is_whitespace() || "⊤⊥¬□◇∧∨→↔⊢()[]<>‹›,".contains(c)
}

/// `name`, with each character that could end it spelled out.
pub(super) fn escaped(name: &str, could_end: fn(char) -> bool) -> String {
    let escape = |c: char| if could_end(c) { c.escape_unicode().to_string() } else { c.into() };
    name.chars().map(escape).collect()
}

impl Spelling for Canonical {
    fn spell(self, operator: Operator) -> Cow<'static, str> {
        Cow::Borrowed(match operator {
            Operator::Constant(true) => "⊤",
            Operator::Constant(false) => "⊥",
            Operator::Not => "¬",
            Operator::Box("") => "□",
            Operator::Dia("") => "◇",
            Operator::Box(name) => return format!("[{}]", escaped(name, is_symbol)).into(),
            Operator::Dia(name) => return format!("<{}>", escaped(name, is_symbol)).into(),
            Operator::And => "∧",
            Operator::Or => "∨",
            Operator::Implies => "→",
            Operator::Iff => "↔",
            Operator::Turnstile => "⊢",
        })
    }

    fn write_atom(self, text: &mut String, name: &str) {
        // Straight after a box, these would pass for its subscript.
        if name.starts_with('_') && text.ends_with(['□', '◇', ']', '>']) {
            text.push(' ');
        }
        let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if !self.0(name) || (!is_word && name.contains(is_symbol)) {
            return text.extend(["‹", &escaped(name, |c| c == '›'), "›"]);
        }
        // A name can have a hyphen only after `++`, as in Checkers' language.
        text.extend([if name.contains('-') { "++" } else { "" }, name]);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Style<S> {
    pub spelling: S,
    /// A text of more characters is cut short with `…`. The rest costs no time.
    pub width: usize,
    /// Whether to add the brackets that a textbook would: `(p ∧ q) ∨ r` and `p → (q → r)`.
    pub shows_grouping: bool,
}

/// What is still to be written.
enum Piece<'a, T> {
    Formula { formula: T, is_bracketed: bool },
    Infix(Operator<'a>),
    Close,
}

impl<S: Spelling> Style<S> {
    /// Adds the formula `whole` to `text`. `shape` takes a formula apart.
    pub fn write<'a, T: Copy>(
        self,
        text: &mut String,
        whole: T,
        shape: impl Fn(T) -> Shape<'a, T>,
    ) {
        let main_operator = |formula| match shape(formula) {
            Shape::Infix(operator, ..) => Some(operator),
            _ => None,
        };
        let mut pieces = vec![Piece::Formula { formula: whole, is_bracketed: false }];
        // A character has at most four bytes.
        while let Some(piece) = pieces.pop().filter(|_| text.len() / 4 <= self.width) {
            match piece {
                Piece::Close => text.push(')'),
                Piece::Infix(operator) => text.extend([" ", &self.spelling.spell(operator), " "]),
                Piece::Formula { formula, is_bracketed: true } => {
                    text.push('(');
                    pieces.extend([Piece::Close, Piece::Formula { formula, is_bracketed: false }]);
                }
                Piece::Formula { formula, .. } => match shape(formula) {
                    Shape::Atom(name) => self.spelling.write_atom(text, name),
                    Shape::Constant(value) => {
                        *text += &self.spelling.spell(Operator::Constant(value))
                    }
                    Shape::Prefix(operator, formula) => {
                        *text += &self.spelling.spell(operator);
                        let is_bracketed = main_operator(formula).is_some();
                        pieces.push(Piece::Formula { formula, is_bracketed });
                    }
                    Shape::Infix(outer, left, right) => {
                        let side = |formula, is_left| {
                            let needs = |inner| self.needs_brackets(outer, inner, is_left);
                            let is_bracketed = main_operator(formula).is_some_and(needs);
                            Piece::Formula { formula, is_bracketed }
                        };
                        pieces.extend([side(right, false), Piece::Infix(outer), side(left, true)]);
                    }
                },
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

    pub fn cut(self, mut text: String) -> String {
        if text.len() > self.width
            && let Some((end, _)) = text.char_indices().nth(self.width)
        {
            text.truncate(end);
            text.push('…');
        }
        text
    }
}
