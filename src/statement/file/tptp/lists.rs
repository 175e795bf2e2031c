//! The punctuation of specifications and annotations.
//!
//! What makes no difference to the question is skipped, but only after its form has been checked:
//! otherwise a missing comma would make the next item part of what is skipped.

use super::atoms;
use crate::statement::Unreadable;
use crate::statement::file::scan::{Scanner, WordClass};

/// The round brackets that are open around `key == value`, or around one of its sides.
pub(super) struct Brackets(usize);

impl Brackets {
    pub fn open(scanner: &mut Scanner) -> Brackets {
        let mut count = 0;
        while scanner.eat("(") {
            count += 1;
        }
        Brackets(count)
    }

    /// Reads from the end of the key to the start of the value. Older files write `:=` for `==`.
    pub fn assignment(&mut self, scanner: &mut Scanner) -> Result<(), Unreadable> {
        self.close_some(scanner);
        if !scanner.eat(":=") {
            scanner.expect("==")?;
        }
        self.0 += Brackets::open(scanner).0;
        Ok(())
    }

    pub fn close(self, scanner: &mut Scanner) -> Result<(), Unreadable> {
        (0..self.0).try_for_each(|_| scanner.expect(")"))
    }

    fn close_some(&mut self, scanner: &mut Scanner) {
        while self.0 > 0 && scanner.eat(")") {
            self.0 -= 1;
        }
    }
}

/// `[item, …]`
pub(super) fn list<'t>(
    scanner: &mut Scanner<'t>,
    mut item: impl FnMut(&mut Scanner<'t>) -> Result<(), Unreadable>,
) -> Result<(), Unreadable> {
    scanner.expect("[")?;
    if scanner.eat("]") {
        return Ok(());
    }
    loop {
        item(scanner)?;
        if scanner.eat("]") {
            return Ok(());
        } else if !scanner.eat(",") {
            return Err(scanner.next.instead_of("`,` or `]`"));
        }
    }
}

/// The value of a property of individuals: `$constant`, or `[$constant, person == $varying]`.
pub(super) fn skip_property(scanner: &mut Scanner) -> Result<(), Unreadable> {
    if scanner.next.text != "[" {
        return skip_word(scanner);
    }
    list(scanner, |scanner| {
        let mut brackets = Brackets::open(scanner);
        let key = scanner.next;
        // Without its `]`, this list would go on over the next property.
        if matches!(key.text, "$modalities" | "$consequence") {
            return Err(key.instead_of("`]` before the next property"));
        }
        skip_word(scanner)?;
        brackets.close_some(scanner);
        if matches!(scanner.next.text, "==" | ":=") {
            brackets.assignment(scanner)?;
            skip_word(scanner)?;
        }
        brackets.close(scanner)
    })
}

fn skip_word(scanner: &mut Scanner) -> Result<(), Unreadable> {
    if scanner.next.class == WordClass::Defined {
        scanner.take();
        return Ok(());
    }
    atoms::term(scanner).map(drop)
}

/// A formula's source or remarks. A connective there shows a comma that was meant as `&`.
pub(super) fn skip_annotation(scanner: &mut Scanner) -> Result<(), Unreadable> {
    const CONNECTIVES: [&str; 9] = ["~", "&", "|", "=>", "<=", "<=>", "<~>", "[.]", "<.>"];
    let (first, mut stray, mut quotes_formula) = (scanner.next, None, false);
    scanner.skip_term(|token| {
        // Only `$fof(…)` and its kin bring a formula into an annotation.
        quotes_formula |= token.class == WordClass::Defined;
        if !quotes_formula && CONNECTIVES.contains(&token.text) {
            stray.get_or_insert(token);
        }
    })?;
    match stray.or(Some(first).filter(|first| matches!(first.text, "(" | "{" | "#"))) {
        Some(token) => Err(token.instead_of("an annotation after the formula and its comma")),
        None => Ok(()),
    }
}
