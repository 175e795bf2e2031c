//! Printing formulas so that they read back as the same tree.

#[cfg(test)]
mod tests;

use std::borrow::Cow;

use super::latex;
use super::letters::Letters;
use super::lexer::is_atom;
use super::reader::plain::runs::is_letter_with_index;
use super::terms::{Question, Term, TermId, Terms};
use crate::modal::{
    AsWritten, Atom, Canonical, Form, Forms, Modality, Operator, Shape, Spelling, Statement, Style,
    Theorem, Wording,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Notation {
    #[default]
    Unicode,
    Ascii,
    /// ASCII, with `box` and `dia`.
    Words,
    Latex,
}

/// The spelling of verdicts.
pub(crate) const CANONICAL: Canonical = Canonical(is_atom);

impl Notation {
    /// The notation that the author of `text` seems to use.
    pub fn of(text: &str) -> Notation {
        if latex::has_command(text) {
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
        let [ascii, latex] = match (operator, self) {
            (_, Notation::Unicode) => return CANONICAL.spell(operator),
            (Operator::Constant(true), _) => ["true", "\\top"],
            (Operator::Constant(false), _) => ["false", "\\bot"],
            (Operator::Not, _) => ["~", "\\lnot "],
            (Operator::Box(""), Notation::Words) => return "box ".into(),
            (Operator::Dia(""), Notation::Words) => return "dia ".into(),
            (Operator::Box(""), _) => ["[]", "\\Box "],
            (Operator::Dia(""), _) => ["<>", "\\Diamond "],
            (Operator::Box(name), Notation::Latex) => return format!("\\Box_{{{name}}} ").into(),
            (Operator::Dia(name), Notation::Latex) => {
                return format!("\\Diamond_{{{name}}} ").into();
            }
            (Operator::Box(_) | Operator::Dia(_), _) => return CANONICAL.spell(operator),
            (Operator::And, _) => ["&", "\\land"],
            (Operator::Or, _) => ["|", "\\lor"],
            (Operator::Implies, _) => ["->", "\\to"],
            (Operator::Iff, _) => ["<->", "\\leftrightarrow"],
            (Operator::Turnstile, _) => ["|-", "\\vdash"],
        };
        Cow::Borrowed(if self == Notation::Latex { latex } else { ascii })
    }
}

impl Spelling for Notation {
    fn spell(self, operator: Operator) -> Cow<'static, str> {
        Notation::spell(self, operator)
    }

    fn write_atom(self, text: &mut String, name: &str) {
        if self == Notation::Latex && is_atom(name) && !name.contains('-') {
            write_latex_atom(text, name);
        } else {
            CANONICAL.write_atom(text, name);
        }
    }
}

/// A notation, with a book's own letters for the operators that have one.
#[derive(Clone, Copy)]
struct Lettered<'a> {
    notation: Notation,
    letters: &'a Letters,
}

impl Spelling for Lettered<'_> {
    fn spell(self, operator: Operator) -> Cow<'static, str> {
        let own = match operator {
            Operator::Box(modality) => self.letters.spell(true, modality),
            Operator::Dia(modality) => self.letters.spell(false, modality),
            _ => None,
        };
        own.map_or_else(|| self.notation.spell(operator), Cow::Owned)
    }

    fn write_atom(self, text: &mut String, name: &str) {
        let follows_letter = self.letters.all().iter().any(|letter| text.ends_with(&letter.text));
        if follows_letter && !is_letter_with_index(name) {
            text.push(' ');
        }
        self.notation.write_atom(text, name);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    forms: &'a Forms,
    style: Style<Lettered<'a>>,
}

impl<'a> Printer<'a> {
    /// It prints in full, with the fewest brackets.
    pub fn new(forms: &'a Forms, notation: Notation) -> Printer<'a> {
        let spelling = Lettered { notation, letters: Letters::NONE };
        let style = Style { spelling, width: usize::MAX, shows_grouping: false };
        Printer { forms, style }
    }

    /// Cuts a text of more than `width` characters short with `…`. The rest costs no time.
    pub fn within(self, width: usize) -> Printer<'a> {
        Printer { style: Style { width, ..self.style }, ..self }
    }

    pub fn with_letters(mut self, letters: &'a Letters) -> Printer<'a> {
        self.style.spelling.letters = letters;
        self
    }

    /// Adds the brackets that a textbook would: `(p ∧ q) ∨ r` and `p → (q → r)`.
    pub fn showing_grouping(self) -> Printer<'a> {
        Printer { style: Style { shows_grouping: true, ..self.style }, ..self }
    }

    /// A term, with the connectives that were written.
    pub fn term(self, terms: &Terms, term: TermId) -> String {
        self.style.start_of(term, |term| shape_of_term(self.forms, terms, term))
    }

    /// The part `top` of a `schema`, whose atoms are the letters A, B and C. Each stands for its
    /// term in `letters`, or else for itself.
    pub fn instance(
        self,
        terms: &Terms,
        schema: &[Term],
        top: TermId,
        letters: [Option<TermId>; 3],
        modality: Option<Modality>,
    ) -> String {
        let name = |_| modality.map_or("", |it| self.forms.modalities.name(it.0));
        let of_term = |term| shape_of_term(self.forms, terms, term);
        self.style.start_of((true, top), |(is_in_schema, id): (bool, TermId)| {
            if !is_in_schema {
                return marked(of_term(id), false);
            }
            match schema[id.0 as usize] {
                Term::Atom(Atom(letter)) => match letters[letter as usize] {
                    Some(term) => marked(of_term(term), false),
                    None => Shape::Atom(["A", "B", "C"][letter as usize]),
                },
                term => marked(shape(term, |_| "", name), true),
            }
        })
    }

    /// A negation normal form. It shows `↔` where the form has that shape, so nothing doubles.
    pub fn form(self, form: Form) -> String {
        let shape = |form: Form| {
            let is_negated_iff = self.forms.sides_of_iff(!form).is_some();
            self.forms.shape(form, Some(if is_negated_iff { Operator::Not } else { Operator::Iff }))
        };
        self.style.start_of(form, shape)
    }

    /// `A, B ⊢ C`, or just `C`.
    pub fn argument(self, terms: &Terms, premises: &[TermId], conclusion: TermId) -> String {
        let premises: Vec<String> = premises.iter().map(|&term| self.term(terms, term)).collect();
        let mut text = premises.join(", ");
        if !premises.is_empty() {
            text.extend([" ", &self.style.spelling.spell(Operator::Turnstile), " "]);
        }
        self.style.cut(text + &self.term(terms, conclusion))
    }
}

fn shape_of_term<'a>(forms: &'a Forms, terms: &Terms, term: TermId) -> Shape<'a, TermId> {
    shape(terms.get(term), |it| forms.atoms.name(it.0), |it| forms.modalities.name(it.0))
}

/// `shape`, with `mark` on each operand.
fn marked(shape: Shape<'_, TermId>, mark: bool) -> Shape<'_, (bool, TermId)> {
    match shape {
        Shape::Atom(name) => Shape::Atom(name),
        Shape::Constant(value) => Shape::Constant(value),
        Shape::Prefix(operator, a) => Shape::Prefix(operator, (mark, a)),
        Shape::Infix(operator, a, b) => Shape::Infix(operator, (mark, a), (mark, b)),
    }
}

fn shape<'a>(
    term: Term,
    name_of_atom: impl Fn(Atom) -> &'a str,
    name: impl Fn(Modality) -> &'a str,
) -> Shape<'a, TermId> {
    match term {
        Term::Atom(atom) => Shape::Atom(name_of_atom(atom)),
        Term::Constant(value) => Shape::Constant(value),
        Term::Not(a) => Shape::Prefix(Operator::Not, a),
        Term::Box(modality, a) => Shape::Prefix(Operator::Box(name(modality)), a),
        Term::Dia(modality, a) => Shape::Prefix(Operator::Dia(name(modality)), a),
        Term::And(a, b) => Shape::Infix(Operator::And, a, b),
        Term::Or(a, b) => Shape::Infix(Operator::Or, a, b),
        Term::Implies(a, b) => Shape::Infix(Operator::Implies, a, b),
        Term::Iff(a, b) => Shape::Infix(Operator::Iff, a, b),
    }
}

/// A theorem of Checkers' language as a statement, shortened to `width` characters.
pub(crate) fn print_theorem(theorem: &Theorem, width: usize) -> String {
    Style { spelling: CANONICAL, width, shows_grouping: true }.theorem(theorem)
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

impl AsWritten for Question {
    type Formula = TermId;

    fn formula(&self, place: usize) -> Option<TermId> {
        self.globals.iter().chain(&self.premises).chain([&self.conclusion]).nth(place).copied()
    }

    fn shape(&self, term: TermId) -> Shape<'_, TermId> {
        shape_of_term(&self.statement.forms, &self.terms, term)
    }
}

impl Statement {
    /// What follows `in` in a header, and the conditions that then still need a `frame` line.
    pub fn written_logic(&self) -> (String, Vec<String>) {
        match self.name_beyond_the_cube() {
            Some((name, _)) => (name.to_owned(), Vec::new()),
            None => (self.logics.to_string(), self.frame_texts(self.forms.modalities.count() > 1)),
        }
    }
}

impl Question {
    /// It prints with the author's own operators.
    pub fn printer(&self, notation: Notation) -> Printer<'_> {
        Printer::new(&self.statement.forms, notation).with_letters(&self.letters)
    }

    /// The statement as it was read, with its grouping shown and its global premises after it.
    pub fn read_as(&self, notation: Notation, width: usize) -> String {
        Style { spelling: notation, width, shows_grouping: true }.statement(&self.statement, self)
    }

    /// The words that a verdict on it has.
    pub fn wording(&self) -> Wording {
        Wording::of_statement(&self.statement, self, CANONICAL)
    }
}
