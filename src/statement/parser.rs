//! Operator-precedence parsing, with explicit stacks since formulas nest without bound.

use rustc_hash::FxHashMap;

use super::Unreadable;
use super::file::{Dialect, Instance};
use super::lexer::{Connective, Kind, Lexer, Token};
use super::normal::max_nodes;
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Limits, Span, Stop};

/// A connective and the places of its operands, which are earlier ones.
#[derive(Clone, Copy)]
pub(super) enum Term {
    Atom(u32),
    Constant(bool),
    Not(u32),
    Box(u32),
    Dia(u32),
    And(u32, u32),
    Or(u32, u32),
    Implies(u32, u32),
    Iff(u32, u32),
}

/// A formula as it was written. The last term is the whole.
#[derive(Default)]
pub(super) struct Parsed<'t> {
    pub terms: Vec<Term>,
    pub atoms: Vec<&'t str>,
}

impl Parsed<'_> {
    pub fn negate(&mut self) {
        self.terms.push(Term::Not(self.last()));
    }

    fn last(&self) -> u32 {
        self.terms.len() as u32 - 1
    }
}

pub(super) fn parse<'t>(
    text: &'t str,
    instance: &Instance,
    limits: &Limits,
) -> Result<Parsed<'t>, Unreadable> {
    let lexer = Lexer::new(text, instance.span);
    let mut parser = Parser {
        start: lexer.clone(),
        lexer,
        dialect: instance.dialect,
        max_nodes: max_nodes(limits),
        parsed: Parsed::default(),
        atoms: FxHashMap::default(),
        waiting: Vec::new(),
        previous: None,
        modality: None,
        signs_are_literals: false,
    };
    loop {
        parser.operand()?;
        if !parser.operator()? {
            return Ok(parser.parsed);
        }
    }
}

/// What waits for the operand being read.
enum Waiting {
    Bracket(Span),
    Unary(fn(u32) -> Term),
    Binary(Connective, u32),
}

struct Parser<'t> {
    lexer: Lexer<'t>,
    start: Lexer<'t>,
    dialect: Dialect,
    max_nodes: usize,
    parsed: Parsed<'t>,
    atoms: FxHashMap<&'t str, u32>,
    waiting: Vec<Waiting>,
    /// The last token that was accepted.
    previous: Option<Token<'t>>,
    /// The first modal operator.
    modality: Option<Token<'t>>,
    /// Whether the formula has been found to be in the certificate's syntax.
    signs_are_literals: bool,
}

impl<'t> Parser<'t> {
    /// Reads prefixes and opening brackets, up to an atom or a constant.
    fn operand(&mut self) -> Result<(), Unreadable> {
        loop {
            if self.parsed.terms.len() + self.waiting.len() > self.max_nodes {
                return Err(Unreadable::TooLarge(Stop::Memory));
            }
            let token = self.lexer.token();
            match token.kind {
                Kind::Name => self.atom(token)?,
                Kind::Constant(value) => self.parsed.terms.push(Term::Constant(value)),
                Kind::Open => self.waiting.push(Waiting::Bracket(token.span)),
                Kind::Not => self.waiting.push(Waiting::Unary(Term::Not)),
                Kind::Sign(true) => {}
                Kind::Sign(false) => self.negative_sign(token)?,
                Kind::Box => self.modal(token, Term::Box)?,
                Kind::Dia => self.modal(token, Term::Dia)?,
                _ => return Err(self.missing_operand(token)),
            }
            self.previous = Some(token);
            if matches!(token.kind, Kind::Name | Kind::Constant(_)) {
                return Ok(());
            }
        }
    }

    /// Reads closing brackets, up to a binary connective. False at the end of the formula.
    fn operator(&mut self) -> Result<bool, Unreadable> {
        loop {
            let mut token = self.lexer.token();
            let is_last = |lexer: &Lexer| lexer.clone().token().kind == Kind::End;
            match token.kind {
                Kind::Name if matches!(token.text, "v" | "V") => {
                    token.kind = Kind::Binary(Connective::Or);
                }
                Kind::Dot | Kind::Binary(Connective::Semicolon) if is_last(&self.lexer) => {
                    token.kind = Kind::End;
                }
                _ => {}
            }
            match token.kind {
                Kind::Binary(connective) => {
                    self.reduce(Some(connective));
                    self.waiting.push(Waiting::Binary(connective, self.parsed.last()));
                    self.previous = Some(token);
                    return Ok(true);
                }
                Kind::Close => {
                    self.reduce(None);
                    if self.waiting.pop().is_none() {
                        let message = "this `)` closes nothing";
                        return Err(Unreadable::at(Code::UnmatchedBracket, token.span, message));
                    }
                    self.previous = Some(token);
                }
                Kind::End => {
                    self.reduce(None);
                    let Some(Waiting::Bracket(open)) = self.waiting.pop() else { return Ok(false) };
                    let detail = Detail::new("this `(` is never closed")
                        .related(token.span, "the formula ends here");
                    return Err(Unreadable::at(Code::UnclosedBracket, open, detail));
                }
                _ => return Err(self.missing_operator(token)),
            }
        }
    }

    /// Gives the last term to what binds tighter than `next`. All connectives associate to the
    /// right, as the certificate's do.
    fn reduce(&mut self, next: Option<Connective>) {
        while let Some(waiting) = self.waiting.last() {
            let right = self.parsed.last();
            let term = match *waiting {
                Waiting::Unary(make) => make(right),
                Waiting::Binary(connective, left) if next.is_none_or(|next| connective < next) => {
                    match connective {
                        Connective::And | Connective::Comma => Term::And(left, right),
                        // It separates the formulas that are to hold together.
                        Connective::Semicolon if self.dialect == Dialect::InToHyLo => {
                            Term::And(left, right)
                        }
                        Connective::Or | Connective::Semicolon => Term::Or(left, right),
                        Connective::Implies => Term::Implies(left, right),
                        Connective::Iff => Term::Iff(left, right),
                    }
                }
                _ => return,
            };
            self.parsed.terms.push(term);
            self.waiting.pop();
        }
    }

    fn atom(&mut self, token: Token<'t>) -> Result<(), Unreadable> {
        if self.dialect == Dialect::InToHyLo {
            let number = token.text.strip_prefix(['n', 'N']);
            let what = match token.text {
                "A" | "E" | "D" | "B" => Some("a second modality"),
                _ if number.is_some_and(|digits| digits.parse::<u64>().is_ok()) => {
                    Some("a nominal")
                }
                _ => None,
            };
            if let Some(what) = what {
                let message = format!(
                    "{} is {what} in InToHyLo; only formulas with one modality and no nominal \
                     can be proved",
                    quoted(token)
                );
                return Err(Unreadable::at(Code::UnsupportedFormat, token.span, message));
            }
        }
        let atom = *self.atoms.entry(token.text).or_insert_with(|| {
            self.parsed.atoms.push(token.text);
            self.parsed.atoms.len() as u32 - 1
        });
        self.parsed.terms.push(Term::Atom(atom));
        Ok(())
    }

    fn modal(&mut self, token: Token<'t>, make: fn(u32) -> Term) -> Result<(), Unreadable> {
        let first = *self.modality.get_or_insert(token);
        if first.modality() != token.modality() {
            let name = |token: Token| match token.modality() {
                "" => format!("the unnamed one of {}", quoted(token)),
                name => format!("`{}`", abbreviated(name, 40)),
            };
            let message = format!(
                "{} is a second modality, beside {}; only formulas with one can be proved",
                name(token),
                name(first)
            );
            let detail = Detail::new(message).related(first.span, "the first modality");
            return Err(Unreadable::at(Code::UnsupportedFormat, token.span, detail));
        }
        self.waiting.push(Waiting::Unary(make));
        Ok(())
    }

    /// `--` is one negation in a certificate, and looks like two anywhere else.
    fn negative_sign(&mut self, token: Token<'t>) -> Result<(), Unreadable> {
        self.signs_are_literals = self.signs_are_literals || self.is_certificate_syntax();
        if !self.signs_are_literals {
            let message = "`--` is one negation in a certificate's syntax, and may be two here; \
                           write `~` for one, or `~~` for two";
            return Err(Unreadable::at(Code::UnexpectedTerm, token.span, message));
        }
        self.waiting.push(Waiting::Unary(Term::Not));
        Ok(())
    }

    /// Whether the formula has a spelling that only certificates use, or none that they do not.
    fn is_certificate_syntax(&self) -> bool {
        let tokens = || self.start.clone().tokens();
        let is_shared = |token: Token| match token.kind {
            Kind::Name => !matches!(token.text, "v" | "V"),
            _ => matches!(token.text, "(" | ")" | "--" | "&&" | "box" | "dia"),
        };
        tokens().any(|token| matches!(token.text, "++" | "!!")) || tokens().all(is_shared)
    }

    fn missing_operand(&self, found: Token) -> Unreadable {
        let message = match (self.previous, found.kind) {
            (None, Kind::End) => "there is no formula here".to_owned(),
            (None, _) => format!("expected a formula, found {}", quoted(found)),
            (Some(last), Kind::End) => format!("a formula is missing after {}", quoted(last)),
            (Some(last), _) => {
                format!("expected a formula after {}, found {}", quoted(last), quoted(found))
            }
        };
        stray(found).unwrap_or_else(|| Unreadable::at(Code::MissingTerm, found.span, message))
    }

    fn missing_operator(&self, found: Token) -> Unreadable {
        let last = self.previous.unwrap_or(found);
        let is_modal = |name: &str| name.starts_with("box") || name.starts_with("dia");
        let hint = match (last.text, found.text) {
            ("module" | "modalProblem" | "accumulate", _) => {
                "this looks like a certificate, which `modalcert check` reads".to_owned()
            }
            ("not", _) => "negation is written `~`, `-` or `¬`".to_owned(),
            (name, _) if is_modal(name) => {
                format!(
                    "{} is read as an atom; the modal operators are `box` and `dia`",
                    quoted(last)
                )
            }
            _ => "the binary connectives are `&`, `v`, `->` and `<->`".to_owned(),
        };
        let message =
            format!("expected a connective between {} and {}\n{hint}", quoted(last), quoted(found));
        stray(found).unwrap_or_else(|| Unreadable::at(Code::UnexpectedTerm, found.span, message))
    }
}

/// The error for a token that is wrong wherever it stands.
fn stray(token: Token) -> Option<Unreadable> {
    if token.kind == Kind::UnclosedComment {
        let message = "this comment is never closed";
        return Some(Unreadable::at(Code::UnterminatedComment, token.span, message));
    }
    let character = token.text.chars().next().filter(|_| token.kind == Kind::Invalid)?;
    let hint = match character {
        '‐'..='―' => "it is a typographic dash; type `-`",
        '"' | '\'' | '‘'..='‟' | '`' => "leave the quotes out",
        '[' | ']' | '{' | '}' => "group with `(` and `)`; a box is `[]`",
        '<' | '>' | '=' => "the spellings with it are `->`, `=>`, `<->`, `<=>` and `<>`",
        '\\' => "LaTeX commands are not read; write `box`, `dia`, `~`, `&`, `v`, `->`",
        '\u{1b}' => "it starts a terminal's colour code; save the formula as plain text",
        '@' | ':' => "hybrid logic is not supported",
        _ => "a formula has atoms, `true`, `false`, `box`, `dia`, `~`, `&`, `v`, `->` and `<->`",
    };
    let code = u32::from(character);
    let message = format!("{} (U+{code:04X}) cannot stand in a formula\n{hint}", quoted(token));
    Some(Unreadable::at(Code::InvalidCharacter, token.span, message))
}

fn quoted(token: Token) -> String {
    format!("`{}`", abbreviated(token.text, 40))
}
