//! The grammar of formulas and arguments.

use super::modalities::ModalityNaming;
use super::plain::logics::doubt_of_subscript;
use super::plain::names::hybrid_doubt;
use super::plain::{Arrows, SeenSymbols};
use super::signs::Signs;
use super::slips::Slip;
use super::stack::{Infix, Operand, Prefix, Waiting};
use super::subscripts::{SubscriptSetting, modality_length};
use super::{Reader, signs};
use crate::base::{Code, Span};
use crate::modal::{Logic, Modality};
use crate::statement::letters::Letters;
use crate::statement::lexer::{Lexer, is_raised_digit};
use crate::statement::logics::read_logic;
use crate::statement::scripts::HIGHEST_POWER;
use crate::statement::syntax::Syntax;
use crate::statement::terms::{Term, TermId};
use crate::statement::token::{Binary, Kind, Token, as_subscript, indexed_operator};
use crate::statement::{Unreadable, mistakes, scripts};

/// What was read. A bare formula has no premises.
pub(crate) struct Argument {
    pub premises: Vec<TermId>,
    pub conclusion: TermId,
    /// The logic that the turnstile names, as in `⊨_T`, and where.
    pub logic: Option<(Logic, Span)>,
}

pub(in crate::statement) struct Parser<'r, 't> {
    reader: &'r mut Reader,
    letters: &'t Letters,
    text: &'t str,
    span: Span,
    syntax: Syntax,
    lexer: Lexer<'t>,
    /// The last token that was accepted.
    previous: Option<Token<'t>>,
    /// How many brackets are open.
    depth: usize,
    premises: Vec<TermId>,
    turnstile: Option<Token<'t>>,
    logic: Option<(Logic, Span)>,
    /// What `--` means in this formula, once one has been met.
    signs: Option<Signs>,
    /// There are none in a benchmark file, whose format settles what each symbol means.
    symbols: Option<SeenSymbols<'t>>,
    arrows: Arrows<'t>,
}

impl<'r, 't> Parser<'r, 't> {
    pub fn new(
        reader: &'r mut Reader,
        letters: &'t Letters,
        text: &'t str,
        span: Span,
        syntax: Syntax,
    ) -> Self {
        reader.waiting.clear();
        let lexer = Lexer::new(text, span).with_letters(letters);
        Parser {
            reader,
            letters,
            text,
            span,
            syntax,
            lexer: if syntax == Syntax::InToHyLo { lexer.with_brace_comments() } else { lexer },
            previous: None,
            depth: 0,
            premises: Vec::new(),
            turnstile: None,
            logic: None,
            signs: None,
            symbols: (!syntax.is_benchmark()).then(|| SeenSymbols::new(text, span, syntax)),
            arrows: Arrows::new(syntax),
        }
    }

    pub fn run(mut self) -> Result<Argument, Unreadable> {
        let conclusion = loop {
            let operand = self.operand()?;
            if let Some(whole) = self.operator(operand)? {
                break whole;
            }
        };
        if let Some(symbols) = self.symbols {
            symbols.finish(self.reader)?;
        }
        if let Some(turnstile) = self.turnstile {
            self.reader.doubt_premises(&self.premises, turnstile);
        }
        Ok(Argument { premises: self.premises, conclusion, logic: self.logic })
    }

    #[inline]
    fn token(&mut self) -> Token<'t> {
        let token = self.lexer.token();
        if token.text == "|" && self.lexer.rest().starts_with('-') && self.is_bar_a_turnstile() {
            self.lexer.skip(1);
            return self.lexer.since(token, Kind::Turnstile);
        }
        token
    }

    /// `|-` is a turnstile outside brackets: at the start, or before a space or a logic.
    fn is_bar_a_turnstile(&self) -> bool {
        let mut after = self.lexer.clone();
        after.skip(1);
        let is_spaced = after.rest().chars().next().is_none_or(char::is_whitespace);
        self.syntax.knows_turnstiles()
            && self.depth == 0
            && (is_spaced || self.previous.is_none() || logic_length(&after).is_some())
    }

    /// Ends the reading of `token`, whose kind is what it was taken for.
    #[inline]
    fn accept(&mut self, token: Token<'t>, modality: Modality) -> Result<(), Unreadable> {
        self.previous = Some(token);
        match &mut self.symbols {
            Some(symbols) => symbols.token(self.reader, token, modality),
            None => Ok(()),
        }
    }

    /// Reads prefixes and opening brackets, up to an atom or a constant.
    fn operand(&mut self) -> Result<Operand, Unreadable> {
        loop {
            self.reader.check_room()?;
            let mut token = self.token();
            if token.kind == Kind::Name && token.prefix_word().is_some() {
                token = self.as_operator(token).unwrap_or(token);
            }
            let mut modality = Modality::default();
            match token.kind {
                Kind::Name | Kind::Constant(_) => {
                    let leaf = self.leaf(token)?;
                    self.accept(token, modality)?;
                    return Ok(self.reader.add(leaf, token.span));
                }
                Kind::Open(bracket) => {
                    self.depth += 1;
                    self.reader.waiting.push(Waiting::Bracket(bracket, token.span));
                }
                Kind::Not => self.prefix(Prefix::Not, token),
                Kind::Sign(true) => self.reader.has_seen_signs = true,
                Kind::Sign(false) => self.negative_sign(token)?,
                Kind::Box | Kind::Dia => (token, modality) = self.modal(token)?,
                Kind::Turnstile if self.previous.is_none() => token = self.turnstile(token)?,
                _ => return Err(self.slip(token).missing_operand()),
            }
            self.accept(token, modality)?;
        }
    }

    /// The operator that `word` is or starts with, unless it has no operand and so is an atom.
    fn as_operator(&mut self, word: Token<'t>) -> Option<Token<'t>> {
        let Some((kind, index)) = indexed_operator(word.text) else {
            return precedes_operand(&self.lexer).then_some(Token { kind: Kind::Not, ..word });
        };
        let setting = self.subscript_setting(&self.lexer, false);
        let left_over = index.len() - modality_length(index, setting)?;
        self.lexer.go_back_to(word.span.end as usize - left_over);
        Some(self.lexer.since(word, kind))
    }

    fn subscript_setting(&self, after: &Lexer, is_on_letter: bool) -> SubscriptSetting<'t> {
        SubscriptSetting {
            letters: self.letters,
            precedes_operand: precedes_operand(after),
            is_read_as_tex: self.reader.is_tex || is_on_letter,
        }
    }

    fn slip(&self, found: Token<'t>) -> Slip<'_> {
        let Parser { text, span, previous, .. } = *self;
        Slip { reader: self.reader, text, span, previous, found }
    }

    /// Reads closing brackets, up to a binary connective. At the end it gives the whole formula.
    fn operator(&mut self, mut operand: Operand) -> Result<Option<TermId>, Unreadable> {
        loop {
            let mut token = self.token();
            if let Some(binary) = token.infix_word() {
                token.kind = Kind::Binary(binary);
            }
            match token.kind {
                Kind::Dot | Kind::Binary(Binary::Semicolon)
                    if self.lexer.peek().kind == Kind::End =>
                {
                    self.accept(Token { kind: Kind::Dot, ..token }, Modality::default())?;
                    return self.reader.finish(operand, token.span).map(Some);
                }
                Kind::End => return self.reader.finish(operand, token.span).map(Some),
                Kind::Binary(binary) => self.binary(operand, binary, token)?,
                Kind::Turnstile => {
                    token = self.turnstile(token)?;
                    self.take_premises(operand)?;
                }
                Kind::Close(bracket) => {
                    operand = self.reader.close(operand, bracket, token.span)?;
                    self.arrows.end_at(self.depth);
                    self.depth -= 1;
                    self.accept(token, Modality::default())?;
                    continue;
                }
                _ => return Err(self.slip(token).missing_operator()),
            }
            self.accept(token, Modality::default())?;
            return Ok(None);
        }
    }

    fn binary(
        &mut self,
        left: Operand,
        binary: Binary,
        token: Token<'t>,
    ) -> Result<(), Unreadable> {
        let is_separator = matches!(binary, Binary::Comma | Binary::Semicolon);
        if is_separator && self.depth == 0 && self.turnstile.is_some() {
            return Err(mistakes::several_conclusions(token));
        }
        self.arrows.connective(self.reader, token, self.depth);
        let make = match binary {
            Binary::And | Binary::Comma => Term::And,
            Binary::Semicolon if self.syntax == Syntax::InToHyLo => Term::And,
            Binary::Or | Binary::Semicolon => Term::Or,
            Binary::Implies | Binary::Strict => Term::Implies,
            Binary::Iff => Term::Iff,
        };
        let left = self.reader.reduce(left, binary.rank());
        if binary == Binary::Strict {
            // The box waits for the whole implication.
            let bare = self.reader.named_modality("", ModalityNaming::Index, token.span)?;
            self.reader.waiting.push(Waiting::Prefix(Prefix::Box(bare), left.span));
        }
        self.reader.waiting.push(Waiting::Infix(Infix { rank: binary.rank(), make }, left));
        Ok(())
    }

    /// Reads the logic that the turnstile may name, and gives a token for both.
    fn turnstile(&mut self, token: Token<'t>) -> Result<Token<'t>, Unreadable> {
        let fault = if !self.syntax.allows_premises() {
            Some("one formula is expected here, and not an argument")
        } else if self.depth > 0 {
            Some("it cannot stand inside brackets")
        } else {
            self.turnstile.map(|_| "an argument has only one")
        };
        if let Some(fault) = fault {
            let message =
                format!("{} is a turnstile, and {fault}\nan implication is `->`", token.quoted());
            return Err(Unreadable::at(Code::UnexpectedTerm, token.span, message));
        }
        self.turnstile = Some(token);
        self.arrows.end_at(0);
        if let Some(length) = logic_length(&self.lexer) {
            let name = self.lexer.rest()[..length].trim_start_matches('_');
            let span = Span::new(token.span.end, token.span.end + length as u32);
            let logic =
                read_logic(name).map_err(|why| Unreadable::at(Code::UnknownLogic, span, why))?;
            if let Some(doubt) = doubt_of_subscript(name, logic) {
                self.reader.doubt(span, doubt);
            }
            self.logic = Some((logic, span));
            self.lexer.skip(length);
        }
        Ok(self.lexer.since(token, Kind::Turnstile))
    }

    /// Until the turnstile, the commas between premises were waiting as conjunctions.
    fn take_premises(&mut self, last: Operand) -> Result<(), Unreadable> {
        let last = self.reader.reduce(last, Binary::Comma.rank());
        for waiting in self.reader.waiting.drain(..) {
            if let Waiting::Infix(infix, premise) = waiting {
                if infix.rank != Binary::Comma.rank() {
                    return Err(mistakes::semicolon_between_premises(self.text, premise.span));
                }
                self.premises.push(premise.term);
            }
        }
        self.premises.push(last.term);
        Ok(())
    }

    fn prefix(&mut self, prefix: Prefix, token: Token) {
        self.reader.waiting.push(Waiting::Prefix(prefix, token.span));
    }

    /// Reads the name and the power that may follow a box or a diamond, and gives a token for all.
    fn modal(&mut self, operator: Token<'t>) -> Result<(Token<'t>, Modality), Unreadable> {
        let mut power = self.power();
        let letter = self.letters.at_start_of(operator.text).filter(|letter| {
            operator.text[letter.text.len()..].chars().next().is_none_or(|next| next == '_')
        });
        let mut name = operator.modality();
        if name.is_empty() {
            name = self.subscript(operator, letter.is_some());
        }
        // A raised digit can be part of a word, so the lexer left the `²` of `K_a²` in the name.
        let stem = name.trim_end_matches(is_raised_digit);
        if !stem.is_empty()
            && self.lexer.since(operator, operator.kind).text.ends_with(is_raised_digit)
        {
            power = power.or(scripts::power(&name[stem.len()..]).map(|(power, _)| power));
            name = stem;
        }
        let power = power.or_else(|| self.power()).unwrap_or(1);
        let token = self.lexer.since(operator, operator.kind);
        if power > HIGHEST_POWER {
            let message = format!("the power of a modal operator is at most {HIGHEST_POWER}");
            return Err(Unreadable::at(Code::UnexpectedTerm, token.span, message));
        }
        let of_letter = letter.map(|letter| letter.modality_with(name));
        let naming = match operator.symbol() {
            _ if letter.is_some() => ModalityNaming::Index,
            "K" => ModalityNaming::Knows,
            "B" => ModalityNaming::Believes,
            _ => ModalityNaming::Index,
        };
        let known = self.reader.forms.modalities.count();
        let written = of_letter.as_deref().unwrap_or(name);
        let modality = self.reader.named_modality(written, naming, token.span)?;
        if modality.0 == known && !name.is_empty() && !self.syntax.is_benchmark() {
            self.reader.new_names.typed_modalities.push((
                modality.0,
                token.span,
                token.text.starts_with(['[', '<', '⟨']),
            ));
        }
        if self.syntax == Syntax::InToHyLo
            && modality.0 == known
            && let Some(doubt) = hybrid_doubt(name, &self.reader.forms.modalities)
        {
            self.reader.doubt(token.span, doubt);
        }
        let is_box = token.kind == Kind::Box;
        for _ in 0..power {
            self.prefix(if is_box { Prefix::Box(modality) } else { Prefix::Dia(modality) }, token);
        }
        Ok((token, modality))
    }

    /// Takes a power, if one is next and is not all that the operator applies to.
    #[inline]
    fn power(&mut self) -> Option<usize> {
        let (power, length) = scripts::power(self.lexer.rest())?;
        let mut after = self.lexer.clone();
        after.skip(length);
        precedes_formula(&after).then(|| {
            self.lexer = after;
            power
        })
    }

    /// Takes the `_a` of `□_a p`. It is a token of its own, since `□_a` alone is the box of an atom.
    fn subscript(&mut self, operator: Token, is_on_letter: bool) -> &'t str {
        let is_apart = self.lexer.rest().starts_with(' ');
        if as_subscript(self.lexer.rest().trim_start_matches(' ')).is_none() {
            return "";
        }
        let mut after = self.lexer.clone();
        let subscript = after.token();
        let Some(index) = as_subscript(subscript.text).filter(|_| subscript.kind == Kind::Name)
        else {
            return "";
        };
        let setting = self.subscript_setting(&after, is_on_letter);
        if let Some(length) = modality_length(index, setting) {
            after.go_back_to(subscript.span.end as usize - (index.len() - length));
            self.lexer = after;
            return &index[..length];
        }
        // A lowered letter at the start of an atom has a warning of its own.
        if is_apart || !subscript.text.starts_with('_') {
            return "";
        }
        let message = format!(
            "{} is read as an atom under {}; for a modality write `[a]p`, or `□_a p` with a space",
            subscript.quoted(),
            operator.quoted()
        );
        self.reader.doubt(subscript.span, message);
        ""
    }

    fn leaf(&mut self, token: Token) -> Result<Term, Unreadable> {
        match (token.kind, token.text) {
            (Kind::Constant(value), _) => return Ok(Term::Constant(value)),
            (_, "0" | "1") if self.syntax.has_digit_constants() => {
                return Ok(Term::Constant(token.text == "1"));
            }
            _ => {}
        }
        let known = self.reader.forms.atoms.count();
        let atom = self.reader.named_atom(token.text, token.span)?;
        if self.syntax == Syntax::InToHyLo && atom.0 == known {
            mistakes::check_not_hybrid(token)?;
            if let Some(doubt) = hybrid_doubt(token.text, &self.reader.forms.atoms) {
                self.reader.doubt(token.span, doubt);
            }
        }
        if !self.letters.is_empty() {
            self.reader.note_spacing(atom, token, self.previous);
        }
        Ok(Term::Atom(atom))
    }

    fn negative_sign(&mut self, token: Token) -> Result<(), Unreadable> {
        let signs = match self.signs {
            Some(signs) => signs,
            None if self.syntax.is_benchmark() => Signs::TwoNegations,
            None => signs::meaning(self.reader, self.text, self.span, token)?,
        };
        self.signs = Some(signs);
        self.prefix(Prefix::Not, token);
        if signs == Signs::TwoNegations {
            self.prefix(Prefix::Not, token);
        }
        Ok(())
    }
}

/// The length of the logic's name that `lexer` is at, just after a turnstile. Without a formula
/// after it, `_T` is an atom.
fn logic_length(lexer: &Lexer) -> Option<usize> {
    let length = scripts::subscript_length(lexer.rest())?;
    let mut after = lexer.clone();
    after.skip(length);
    precedes_formula(&after).then_some(length)
}

/// Whether a formula comes next, perhaps after a power.
fn precedes_operand(lexer: &Lexer) -> bool {
    let mut after = lexer.clone();
    after.skip(scripts::power(lexer.rest()).map_or(0, |(_, length)| length));
    precedes_formula(&after)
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
