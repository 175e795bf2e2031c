//! Printing formulas so that they read back as the same tree.

use std::borrow::Cow;

use super::latex;
use super::lexer::is_atom;
use super::terms::{Question, Term, TermId, Terms};
use crate::modal::{Connective, Form, Forms, Modality, Node, NodeId, Theorem};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Notation {
    #[default]
    Unicode,
    Ascii,
    /// ASCII, with `box` and `dia`.
    Words,
    Latex,
}

/// What has a spelling in each [`Notation`]. A modality goes by its name.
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

impl Notation {
    /// The notation that the author of `text` seems to use.
    pub fn of(text: &str) -> Notation {
        let is_command = |(at, _): (usize, &str)| {
            !text[..at].ends_with('/') && !latex::command(&text[at..]).is_empty()
        };
        if text.match_indices('\\').any(is_command) {
            Notation::Latex
        } else if text.chars().any(|c| !c.is_ascii() && !c.is_alphanumeric()) {
            Notation::Unicode
        } else if text
            .split(|c: char| !c.is_alphanumeric())
            .any(|word| matches!(word, "box" | "dia"))
        {
            Notation::Words
        } else {
            Notation::Ascii
        }
    }

    /// The spelling of `operator`. A formula can follow that of a prefix at once.
    pub fn spell(self, operator: Operator) -> Cow<'static, str> {
        let spellings = match (operator, self) {
            (Operator::Constant(true), _) => ["⊤", "true", "\\top"],
            (Operator::Constant(false), _) => ["⊥", "false", "\\bot"],
            (Operator::Not, _) => ["¬", "~", "\\lnot "],
            (Operator::Box(""), Notation::Words) => return "box ".into(),
            (Operator::Dia(""), Notation::Words) => return "dia ".into(),
            (Operator::Box(""), _) => ["□", "[]", "\\Box "],
            (Operator::Dia(""), _) => ["◇", "<>", "\\Diamond "],
            (Operator::Box(name), Notation::Latex) => return format!("\\Box_{{{name}}} ").into(),
            (Operator::Dia(name), Notation::Latex) => {
                return format!("\\Diamond_{{{name}}} ").into();
            }
            (Operator::Box(name), _) => return format!("[{name}]").into(),
            (Operator::Dia(name), _) => return format!("<{name}>").into(),
            (Operator::And, _) => ["∧", "&", "\\land"],
            (Operator::Or, _) => ["∨", "|", "\\lor"],
            (Operator::Implies, _) => ["→", "->", "\\to"],
            (Operator::Iff, _) => ["↔", "<->", "\\leftrightarrow"],
            (Operator::Turnstile, _) => ["⊢", "|-", "\\vdash"],
        };
        let [unicode, ascii, latex] = spellings;
        match self {
            Notation::Unicode => unicode.into(),
            Notation::Ascii | Notation::Words => ascii.into(),
            Notation::Latex => latex.into(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    forms: &'a Forms,
    notation: Notation,
    width: usize,
    shows_grouping: bool,
}

/// The top of a formula whose operands are `T`s.
enum Shape<'a, T> {
    Atom(&'a str),
    Constant(bool),
    Prefix(Operator<'a>, T),
    Infix(Operator<'a>, T, T),
}

enum Piece<'a, T> {
    Formula { formula: T, is_bracketed: bool },
    Infix(Operator<'a>),
    Close,
}

impl<'a> Printer<'a> {
    /// It prints in full, with the fewest brackets.
    pub fn new(forms: &'a Forms, notation: Notation) -> Printer<'a> {
        Printer { forms, notation, width: usize::MAX, shows_grouping: false }
    }

    /// Cuts a text of more than `width` characters short with `…`. The rest costs no time.
    pub fn within(self, width: usize) -> Printer<'a> {
        Printer { width, ..self }
    }

    /// Adds the brackets that a textbook would: `(p ∧ q) ∨ r` and `p → (q → r)`.
    pub fn showing_grouping(self) -> Printer<'a> {
        Printer { shows_grouping: true, ..self }
    }

    /// A term, with the connectives that were written.
    pub fn term(self, terms: &Terms, term: TermId) -> String {
        let mut text = String::new();
        self.write_term(&mut text, terms, term);
        self.cut(text)
    }

    /// A negation normal form. It shows `↔` where the form has that shape, so nothing doubles.
    pub fn form(self, form: Form) -> String {
        let mut text = String::new();
        self.write(&mut text, form, |form| self.form_shape(form));
        self.cut(text)
    }

    /// `A, B ⊢ C`, or just `C`.
    pub fn argument(self, terms: &Terms, premises: &[TermId], conclusion: TermId) -> String {
        let mut text = String::new();
        if !premises.is_empty() {
            self.write_list(&mut text, terms, premises);
            self.write_infix(&mut text, Operator::Turnstile);
        }
        self.write_term(&mut text, terms, conclusion);
        self.cut(text)
    }

    fn write_list(self, text: &mut String, terms: &Terms, list: &[TermId]) {
        for (place, &term) in list.iter().enumerate() {
            if place > 0 {
                text.push_str(", ");
            }
            self.write_term(text, terms, term);
        }
    }

    fn write_term(self, text: &mut String, terms: &Terms, term: TermId) {
        self.write(text, term, |term| match terms.get(term) {
            Term::Atom(atom) => Shape::Atom(self.forms.atoms.name(atom.0)),
            Term::Constant(value) => Shape::Constant(value),
            Term::Not(a) => Shape::Prefix(Operator::Not, a),
            Term::Box(m, a) => Shape::Prefix(Operator::Box(self.name(m)), a),
            Term::Dia(m, a) => Shape::Prefix(Operator::Dia(self.name(m)), a),
            Term::And(a, b) => Shape::Infix(Operator::And, a, b),
            Term::Or(a, b) => Shape::Infix(Operator::Or, a, b),
            Term::Implies(a, b) => Shape::Infix(Operator::Implies, a, b),
            Term::Iff(a, b) => Shape::Infix(Operator::Iff, a, b),
        });
    }

    fn form_shape(self, form: Form) -> Shape<'a, Form> {
        match self.forms.get(form) {
            Connective::Constant(value) => Shape::Constant(value),
            Connective::Literal(atom, true) => Shape::Atom(self.forms.atoms.name(atom.0)),
            Connective::Literal(_, false) => Shape::Prefix(Operator::Not, !form),
            Connective::Box(m, a) => Shape::Prefix(Operator::Box(self.name(m)), a),
            Connective::Dia(m, a) => Shape::Prefix(Operator::Dia(self.name(m)), a),
            Connective::And(a, b) => match sides_of_iff(self.forms, form) {
                Some((left, right)) => Shape::Infix(Operator::Iff, left, right),
                None => Shape::Infix(Operator::And, a, b),
            },
            Connective::Or(a, b) => match sides_of_iff(self.forms, !form) {
                Some(_) => Shape::Prefix(Operator::Not, !form),
                None => Shape::Infix(Operator::Or, a, b),
            },
        }
    }

    fn name(self, modality: Modality) -> &'a str {
        self.forms.modalities.name(modality.0)
    }

    fn write<T: Copy>(self, text: &mut String, whole: T, shape: impl Fn(T) -> Shape<'a, T>) {
        let main_operator = |formula| match shape(formula) {
            Shape::Infix(operator, ..) => Some(operator),
            _ => None,
        };
        let mut pieces = vec![Piece::Formula { formula: whole, is_bracketed: false }];
        // A character has at most four bytes.
        while let Some(piece) = pieces.pop().filter(|_| text.len() / 4 <= self.width) {
            let formula = match piece {
                Piece::Formula { formula, is_bracketed: false } => formula,
                Piece::Formula { formula, is_bracketed: true } => {
                    text.push('(');
                    pieces.push(Piece::Close);
                    formula
                }
                Piece::Infix(operator) => {
                    self.write_infix(text, operator);
                    continue;
                }
                Piece::Close => {
                    text.push(')');
                    continue;
                }
            };
            match shape(formula) {
                Shape::Atom(name) => self.write_atom(text, name),
                Shape::Constant(value) => *text += &self.notation.spell(Operator::Constant(value)),
                Shape::Prefix(operator, formula) => {
                    *text += &self.notation.spell(operator);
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
            }
        }
    }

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

    fn write_infix(self, text: &mut String, operator: Operator) {
        text.push(' ');
        text.push_str(&self.notation.spell(operator));
        text.push(' ');
    }

    fn write_atom(self, text: &mut String, name: &str) {
        // Straight after a box, these would pass for its subscript.
        if name.starts_with('_') && text.ends_with(['□', '◇', ']', '>']) {
            text.push(' ');
        }
        // Only a certificate has other names than a statement: with a hyphen, or such as `true`.
        if !is_atom(name) {
            return text.extend(["‹", name, "›"]);
        }
        if name.contains('-') {
            text.push_str("++");
        } else if self.notation == Notation::Latex {
            return write_latex_atom(text, name);
        }
        text.push_str(name);
    }

    fn cut(self, mut text: String) -> String {
        if text.len() > self.width
            && let Some((end, _)) = text.char_indices().nth(self.width)
        {
            text.truncate(end);
            text.push('…');
        }
        text
    }
}

/// A theorem of Checkers' language as a statement, cut short after `width` characters.
pub(crate) fn print_theorem(theorem: &Theorem, width: usize) -> String {
    let no_forms = Forms::default();
    let printer = Printer::new(&no_forms, Notation::Unicode).within(width).showing_grouping();
    // A negative literal comes up a second time, as the atom under its `¬`.
    let whole = |node: NodeId| (node, false);
    let mut text = String::new();
    printer.write(&mut text, whole(theorem.root()), |(id, is_under_not)| match theorem.node(id) {
        Node::Negative(_) if !is_under_not => Shape::Prefix(Operator::Not, (id, true)),
        Node::Positive(atom) | Node::Negative(atom) => Shape::Atom(theorem.name(atom)),
        Node::Box(a) => Shape::Prefix(Operator::Box(""), whole(a)),
        Node::Dia(a) => Shape::Prefix(Operator::Dia(""), whole(a)),
        Node::And(a, b) => Shape::Infix(Operator::And, whole(a), whole(b)),
        Node::Or(a, b) => Shape::Infix(Operator::Or, whole(a), whole(b)),
    });
    printer.cut(text)
}

fn write_latex_atom(text: &mut String, name: &str) {
    let (stem, subscript) = name.split_at(name.find('_').unwrap_or(name.len()));
    match latex::command_for(stem) {
        Some(command) => text.extend(["\\", command]),
        None => text.push_str(stem),
    }
    if !stem.is_empty() && subscript.len() > 2 {
        text.extend(["_{", &subscript[1..], "}"]);
    } else {
        text.push_str(subscript);
    }
}

/// `a` and `b`, if `form` is `a ↔ b`.
pub(crate) fn sides_of_iff(forms: &Forms, form: Form) -> Option<(Form, Form)> {
    let Connective::And(there, back) = forms.get(form) else { return None };
    let Connective::Or(not_a, b) = forms.get(there) else { return None };
    (forms.get(back) == Connective::Or(!b, !not_a)).then_some((!not_a, b))
}

impl Question {
    /// The statement as it was read, with its grouping shown and its global premises after it.
    pub fn read_as(&self, notation: Notation, width: usize) -> String {
        let printer =
            Printer::new(&self.statement.forms, notation).within(width).showing_grouping();
        let mut text = printer.argument(&self.terms, &self.premises, self.conclusion);
        if !self.globals.is_empty() {
            let mut globals = String::new();
            printer.write_list(&mut globals, &self.terms, &self.globals);
            text += &format!(" (global: {})", printer.cut(globals));
        }
        text
    }
}
