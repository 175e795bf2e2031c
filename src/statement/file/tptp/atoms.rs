//! Ground atoms, such as `price(seventy)`.
//!
//! Without equality, distinct ground atoms are independent, so each is a propositional atom. That
//! fails if an argument is itself a formula: `f(p)` and `f(q)` agree where `p` and `q` do.

use std::collections::HashMap;

use super::unquoted;
use crate::modal::Atom;
use crate::statement::file::scan::{FileToken, Scanner, WordClass};
use crate::statement::file::symbols::Symbols;
use crate::statement::{Reader, Unreadable};

#[derive(Default)]
pub(super) struct Atoms {
    symbols: Symbols,
    /// Whether each word is a predicate, as opposed to a part of an argument.
    is_predicate: HashMap<String, bool>,
    /// Whether arguments follow `@`, once there have been any.
    is_curried: Option<bool>,
}

impl Atoms {
    /// Reads a type declaration. All that matters is whether its type ends in `$o`.
    pub fn declare(&mut self, scanner: &mut Scanner) -> Result<(), Unreadable> {
        let (mut first, mut last) = (None, "");
        scanner.skip_term(|token| {
            if token.class != WordClass::Symbol {
                first.get_or_insert(token);
                last = token.text;
            }
        })?;
        match first {
            Some(name) if matches!(last, "$o" | "$oType") => self.use_as(name, true),
            _ => Ok(()),
        }
    }

    pub fn read(&mut self, scanner: &mut Scanner, reader: &mut Reader) -> Result<Atom, Unreadable> {
        let predicate = scanner.take();
        let mut symbol = word(predicate)?;
        self.use_as(predicate, true)?;
        let next = scanner.next;
        if matches!(next.text, "(" | "@") {
            let is_curried = next.text == "@";
            if *self.is_curried.get_or_insert(is_curried) != is_curried {
                return Err(next.unsupported("a problem cannot have both `p(a)` and `p @ a`"));
            }
        }
        let mut words = Vec::new();
        if next.text == "(" {
            arguments(scanner, &mut symbol, &mut words)?;
        }
        while scanner.eat("@") {
            for argument in curried_argument(scanner)? {
                symbol.extend([" ", &word(argument)?]);
                words.push(argument);
            }
        }
        words.into_iter().try_for_each(|word| self.use_as(word, false))?;
        Ok(Atom(self.symbols.atom(&symbol, &mut reader.forms.atoms)))
    }

    fn use_as(&mut self, token: FileToken, is_predicate: bool) -> Result<(), Unreadable> {
        if *self.is_predicate.entry(unquoted(token)).or_insert(is_predicate) == is_predicate {
            return Ok(());
        }
        Err(token.unsupported(format!(
            "{} is both a predicate and an argument; formulas as arguments are not supported",
            token.quoted()
        )))
    }
}

/// A ground term, such as the index of a modality, in one spelling.
pub(super) fn term(scanner: &mut Scanner) -> Result<String, Unreadable> {
    let mut symbol = word(scanner.take())?;
    if scanner.next.text == "(" {
        arguments(scanner, &mut symbol, &mut Vec::new())?;
    }
    Ok(symbol)
}

/// Adds `(a, f(b))` to `symbol`, and each of its words to `words`.
fn arguments<'t>(
    scanner: &mut Scanner<'t>,
    symbol: &mut String,
    words: &mut Vec<FileToken<'t>>,
) -> Result<(), Unreadable> {
    let mut depth = 0usize;
    loop {
        let separator = scanner.take();
        match separator.text {
            "(" if !symbol.ends_with(')') => depth += 1,
            "," => {}
            ")" => depth -= 1,
            _ => return Err(separator.instead_of("`,` or `)` after an argument")),
        }
        symbol.push_str(separator.text);
        if depth == 0 {
            return Ok(());
        } else if separator.text != ")" {
            let argument = scanner.take();
            *symbol += &word(argument)?;
            words.push(argument);
        }
    }
}

/// The words of `a` or `(f @ b)`. Their types leave only one way to group them.
fn curried_argument<'t>(scanner: &mut Scanner<'t>) -> Result<Vec<FileToken<'t>>, Unreadable> {
    let (mut words, mut depth) = (Vec::new(), 0usize);
    loop {
        while scanner.eat("(") {
            depth += 1;
        }
        let argument = scanner.take();
        word(argument)?;
        words.push(argument);
        while depth > 0 && scanner.eat(")") {
            depth -= 1;
        }
        if depth == 0 {
            return Ok(words);
        }
        scanner.expect("@")?;
    }
}

/// A constant, function or predicate, which keeps its quotes only if it needs them.
fn word(token: FileToken) -> Result<String, Unreadable> {
    let is_plain = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_lowercase())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let fault = match token.class {
        WordClass::Word if token.text.starts_with(|c: char| c.is_ascii_uppercase()) => {
            "is a variable, and quantifiers are not supported; an atom starts with a small letter"
        }
        WordClass::Defined => {
            "is not supported; of TPTP's defined symbols, `$true` and `$false` are formulas here"
        }
        WordClass::Quoted if token.text.starts_with('\'') && is_plain(&unquoted(token)) => {
            return Ok(unquoted(token));
        }
        WordClass::Word | WordClass::Quoted => return Ok(token.text.to_owned()),
        WordClass::Symbol
            if matches!(token.text, "~" | "(" | "{" | "[.]" | "<.>" | "^" | "!" | "?") =>
        {
            "starts a formula, and formulas as arguments are not supported"
        }
        WordClass::Symbol | WordClass::End => return Err(token.instead_of("a name")),
    };
    Err(token.unsupported(format!("{} {fault}", token.quoted())))
}
