//! The grammar of formulas and arguments.

use super::lexer::Lexer;
use super::reader::Reader;
use super::stack::{Infix, Operand, Prefix, Waiting};
use super::terms::{Term, TermId};
use super::token::{Binary, Kind, Token};
use super::{Unreadable, mistakes};
use crate::base::{Code, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    /// A formula that a person wrote.
    Formula,
    /// The same, or premises, a turnstile and a conclusion.
    Argument,
    /// A formula of a benchmark file, where `|-` is always "or not".
    Benchmark,
    /// A formula that a person asks to satisfy. As in Spartacus, `0` and `1` are constants.
    Satisfiable,
    /// The same in a file, where `|-` is always "or not".
    SatisfiableFile,
    /// A formula of a benchmark file, where `;` is a conjunction.
    InToHyLo,
}

pub(super) struct Parser<'r, 't> {
    reader: &'r mut Reader,
    text: &'t str,
    span: Span,
    syntax: Syntax,
    lexer: Lexer<'t>,
    /// The last token that was accepted.
    previous: Option<Token<'t>>,
    /// How many brackets are open.
    depth: usize,
    premises: Vec<TermId>,
    turnstile: Option<Span>,
    /// The last `,` or `;`, and the last arrow, that stand outside brackets.
    separator: Option<Token<'t>>,
    arrow: Option<Token<'t>>,
    /// Whether the formula has been found to be in the certificate's syntax.
    signs_are_literals: bool,
}

impl<'r, 't> Parser<'r, 't> {
    pub fn new(reader: &'r mut Reader, text: &'t str, span: Span, syntax: Syntax) -> Self {
        reader.waiting.clear();
        Parser {
            reader,
            text,
            span,
            syntax,
            lexer: Lexer::new(text, span),
            previous: None,
            depth: 0,
            premises: Vec::new(),
            turnstile: None,
            separator: None,
            arrow: None,
            signs_are_literals: false,
        }
    }

    /// The premises and the conclusion.
    pub fn run(mut self) -> Result<(Vec<TermId>, TermId), Unreadable> {
        if self.is_by_a_person() {
            self.reader.check_layout(self.text, self.span)?;
        }
        let conclusion = loop {
            let operand = self.operand()?;
            if let Some(whole) = self.operator(operand)? {
                break whole;
            }
        };
        if let (true, Some(separator), Some(arrow)) =
            (self.is_by_a_person(), self.separator, self.arrow)
        {
            self.reader.doubt_sequent(separator, arrow);
        }
        Ok((self.premises, conclusion))
    }

    fn is_by_a_person(&self) -> bool {
        matches!(self.syntax, Syntax::Formula | Syntax::Argument | Syntax::Satisfiable)
    }

    #[inline]
    fn token(&mut self) -> Token<'t> {
        let token = self.lexer.token();
        if token.kind == Kind::Binary(Binary::Or) && self.lexer.rest().starts_with('-') {
            return self.or_not(token);
        }
        token
    }

    /// `|-` is a turnstile outside brackets, at the start or before a space.
    fn or_not(&mut self, bar: Token<'t>) -> Token<'t> {
        if !self.is_by_a_person() || !bar.text.ends_with('|') {
            return bar;
        }
        let is_spaced = self.lexer.rest()[1..].chars().next().is_none_or(char::is_whitespace);
        if bar.text == "|" && self.depth == 0 && (is_spaced || self.previous.is_none()) {
            return self.lexer.extend(bar, Kind::Turnstile, 1);
        }
        if is_spaced || (bar.text == "|" && self.depth == 0) {
            self.reader.doubt_or_not(bar);
        }
        bar
    }

    /// Reads prefixes and opening brackets, up to an atom or a constant.
    fn operand(&mut self) -> Result<Operand, Unreadable> {
        loop {
            self.reader.check_room()?;
            let token = self.token();
            let mut leaf = None;
            match token.kind {
                Kind::Name => leaf = self.word(token)?,
                Kind::Constant(value) => leaf = Some(Term::Constant(value)),
                Kind::Open(bracket) => {
                    self.depth += 1;
                    self.reader.waiting.push(Waiting::Bracket(bracket, token.span));
                }
                Kind::Not => self.prefix(Prefix::Not, token),
                Kind::Sign(true) => {}
                Kind::Sign(false) => self.negative_sign(token)?,
                Kind::Box | Kind::Dia => self.modal(token.kind, token.modality(), token)?,
                Kind::Turnstile if self.previous.is_none() => self.turnstile(token)?,
                _ => return Err(mistakes::missing_operand(self.previous, token)),
            }
            self.previous = Some(token);
            if let Some(leaf) = leaf {
                return Ok(self.reader.add(leaf, token.span));
            }
        }
    }

    /// Reads closing brackets, up to a binary connective. At the end it gives the whole formula.
    fn operator(&mut self, mut operand: Operand) -> Result<Option<TermId>, Unreadable> {
        loop {
            let token = self.token();
            let kind = match token.kind {
                Kind::Name => token.infix_word().map_or(Kind::Name, Kind::Binary),
                Kind::Dot | Kind::Binary(Binary::Semicolon)
                    if self.lexer.peek().kind == Kind::End =>
                {
                    Kind::End
                }
                kind => kind,
            };
            match kind {
                Kind::Binary(binary) => self.binary(operand, binary, token)?,
                Kind::Turnstile => {
                    self.turnstile(token)?;
                    self.take_premises(operand)?;
                }
                Kind::Close(bracket) => {
                    operand = self.reader.close(operand, bracket, token.span)?;
                    self.depth -= 1;
                    self.previous = Some(token);
                    continue;
                }
                Kind::End => return self.reader.finish(operand, token.span).map(Some),
                _ => return Err(mistakes::missing_operator(self.text, self.previous, token)),
            }
            self.previous = Some(token);
            return Ok(None);
        }
    }

    fn binary(
        &mut self,
        left: Operand,
        binary: Binary,
        token: Token<'t>,
    ) -> Result<(), Unreadable> {
        match (binary, self.depth) {
            (Binary::Comma | Binary::Semicolon, 0) if self.turnstile.is_some() => {
                return Err(mistakes::several_conclusions(token));
            }
            (Binary::Comma | Binary::Semicolon, 0) => self.separator = Some(token),
            (Binary::Implies, 0) => self.arrow = Some(token),
            _ => {}
        }
        let make = match binary {
            Binary::And | Binary::Comma => Term::And,
            Binary::Semicolon if self.syntax == Syntax::InToHyLo => Term::And,
            Binary::Or | Binary::Semicolon => Term::Or,
            Binary::Implies => Term::Implies,
            Binary::Iff => Term::Iff,
        };
        self.reader.push_infix(left, Infix { rank: binary as u8, make });
        Ok(())
    }

    fn turnstile(&mut self, token: Token) -> Result<(), Unreadable> {
        let fault = if self.syntax != Syntax::Argument {
            "one formula is expected here, and not an argument"
        } else if self.depth > 0 {
            "it cannot stand inside brackets"
        } else if self.turnstile.is_some() {
            "an argument has only one"
        } else {
            self.turnstile = Some(token.span);
            return Ok(());
        };
        let message =
            format!("{} is a turnstile, and {fault}\nan implication is `->`", token.quoted());
        Err(Unreadable::at(Code::UnexpectedTerm, token.span, message))
    }

    /// Until the turnstile, the commas between premises were waiting as conjunctions.
    fn take_premises(&mut self, last: Operand) -> Result<(), Unreadable> {
        let last = self.reader.reduce(last, Binary::Comma as u8);
        for waiting in self.reader.waiting.drain(..) {
            if let Waiting::Infix(infix, premise) = waiting {
                if infix.rank != Binary::Comma as u8 {
                    return Err(mistakes::semicolon_between_premises(self.text, premise.span));
                }
                self.premises.push(premise.term);
            }
        }
        self.premises.push(last.term);
        self.separator = None;
        Ok(())
    }

    fn prefix(&mut self, prefix: Prefix, token: Token) {
        self.reader.waiting.push(Waiting::Prefix(prefix, token.span));
    }

    fn modal(&mut self, kind: Kind, name: &str, token: Token) -> Result<(), Unreadable> {
        // In `□_a p` the name is a token of its own, since `□_a` alone is the box of an atom.
        let mut name = name;
        if name.is_empty() && self.lexer.rest().starts_with('_') {
            let mut after = self.lexer.clone();
            let subscript = after.token();
            if subscript.kind == Kind::Name && precedes_formula(&after) {
                name = &subscript.text[1..];
                self.lexer = after;
            } else if subscript.kind == Kind::Name {
                self.reader.doubt_subscript(token, subscript);
            }
        }
        let modality = self.reader.named_modality(name, token.span)?;
        let prefix = if kind == Kind::Box { Prefix::Box(modality) } else { Prefix::Dia(modality) };
        self.prefix(prefix, token);
        Ok(())
    }

    /// The atom that a word names. Before a formula, `not` and `K_a` are operators instead.
    fn word(&mut self, token: Token<'t>) -> Result<Option<Term>, Unreadable> {
        let has_digits = matches!(self.syntax, Syntax::Satisfiable | Syntax::SatisfiableFile);
        let operator = match token.text.as_bytes() {
            [digit @ (b'0' | b'1')] if has_digits => {
                return Ok(Some(Term::Constant(*digit == b'1')));
            }
            [b'n' | b'N', b'o' | b'O', b't' | b'T'] => Kind::Not,
            [b'K', b'_', _, ..] | [b'b' | b'B', b'o', b'x', b'_', _, ..] => Kind::Box,
            [b'd' | b'D', b'i', b'a', b'_', _, ..] => Kind::Dia,
            _ => Kind::Name,
        };
        if operator == Kind::Name || !precedes_formula(&self.lexer) {
            if self.syntax == Syntax::InToHyLo {
                mistakes::check_not_hybrid(token)?;
            }
            return Ok(Some(Term::Atom(self.reader.named_atom(token.text, token.span)?)));
        }
        match operator {
            Kind::Not => self.prefix(Prefix::Not, token),
            _ => self.modal(operator, token.modality(), token)?,
        }
        Ok(None)
    }

    /// `--` is one negation in a certificate, and looks like two anywhere else.
    fn negative_sign(&mut self, token: Token) -> Result<(), Unreadable> {
        self.signs_are_literals = self.signs_are_literals || self.is_certificate_syntax();
        if !self.signs_are_literals {
            let message = "`--` is one negation in a certificate's syntax, and may be two here; \
                           write `~` for one, or `~~` for two";
            return Err(Unreadable::at(Code::UnexpectedTerm, token.span, message));
        }
        self.prefix(Prefix::Not, token);
        Ok(())
    }

    /// Whether the formula has a spelling that only certificates use, or none that they do not.
    fn is_certificate_syntax(&self) -> bool {
        let tokens = || Lexer::new(self.text, self.span).tokens();
        let is_shared = |token: Token| match token.kind {
            Kind::Name => !matches!(token.text, "v" | "V"),
            _ => matches!(token.text, "(" | ")" | "--" | "&&" | "box" | "dia"),
        };
        let has_no_words = || {
            let mut pairs = tokens().zip(tokens().skip(1));
            !pairs.any(|(a, b)| {
                matches!(a.kind, Kind::Name | Kind::Close(_)) && b.kind.starts_formula()
            })
        };
        tokens().any(|token| matches!(token.text, "++" | "!!"))
            || (tokens().all(is_shared) && has_no_words())
    }
}

/// Whether a formula comes next, and not a connective. `v`, `and` and `or` can be either, and in
/// a run of them the two alternate, so the end of the run decides.
fn precedes_formula(lexer: &Lexer) -> bool {
    let mut lexer = lexer.clone();
    let mut is_odd = false;
    loop {
        let token = lexer.token();
        if token.infix_word().is_none() {
            return token.kind.starts_formula() != is_odd;
        }
        is_odd = !is_odd;
    }
}
