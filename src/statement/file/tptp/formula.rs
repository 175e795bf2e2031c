//! The formulas of TPTP and QMLTP.

use super::atoms::Atoms;
use super::logic::Semantics;
use crate::base::Code;
use crate::statement::file::scan::{Class, Scanner, Token};
use crate::statement::stack::{Infix, Operand, Prefix, Waiting};
use crate::statement::terms::{Term, TermId};
use crate::statement::token::Bracket;
use crate::statement::{Reader, Unreadable};

/// `&` and `|` may be repeated. TPTP gives no connective precedence, so ranks only tell them apart.
const AND: Infix = Infix { rank: 1, make: Term::And };
const OR: Infix = Infix { rank: 2, make: Term::Or };
const SINGLE: u8 = 3;

/// Reads up to the `,` or `)` after a formula.
pub(super) fn read(
    scanner: &mut Scanner,
    reader: &mut Reader,
    atoms: &mut Atoms,
    semantics: &mut Semantics,
) -> Result<TermId, Unreadable> {
    reader.waiting.clear();
    let mut depth = 0usize;
    loop {
        reader.check_room()?;
        let token = scanner.next;
        if scanner.eat("(") {
            depth += 1;
            reader.waiting.push(Waiting::Bracket(Bracket::Round, token.span));
        } else if scanner.eat("~") {
            reader.waiting.push(Waiting::Prefix(Prefix::Not, token.span));
        } else if let Some(connective) = semantics.connective(scanner, reader)? {
            if token.text == "#" {
                scanner.expect(":")?;
            } else {
                scanner.eat("@");
            }
            reader
                .waiting
                .extend(connective.prefixes().map(|prefix| Waiting::Prefix(prefix, token.span)));
        } else {
            let leaf = leaf(scanner, reader, atoms)?;
            let mut operand = reader.add(leaf, token.span);
            while depth > 0 && scanner.next.text == ")" {
                operand = reader.close(operand, Bracket::Round, scanner.take().span)?;
                depth -= 1;
            }
            let is_ended = matches!(scanner.next.text, "." | "")
                || (depth == 0 && matches!(scanner.next.text, "," | ")"));
            if is_ended {
                return reader.finish(operand, scanner.next.span);
            }
            push_infix(reader, operand, scanner.take())?;
        }
    }
}

fn leaf(scanner: &mut Scanner, reader: &mut Reader, atoms: &mut Atoms) -> Result<Term, Unreadable> {
    let token = scanner.next;
    match token.text {
        "$true" | "$false" => Ok(Term::Constant(scanner.take().text == "$true")),
        "!" | "?" | "^" | "@" => {
            Err(token.unsupported("quantifiers are not supported; only propositional formulas are"))
        }
        _ if token.class == Class::Symbol || token.class == Class::End => {
            Err(token.instead_of("a formula"))
        }
        _ => atoms.read(scanner, reader).map(Term::Atom),
    }
}

fn push_infix(reader: &mut Reader, left: Operand, token: Token) -> Result<(), Unreadable> {
    let single = |make| Infix { rank: SINGLE, make };
    let (infix, is_negated) = match token.text {
        "&" => (AND, false),
        "|" => (OR, false),
        "=>" => (single(Term::Implies), false),
        "<=" => (single(|a, b| Term::Implies(b, a)), false),
        "<=>" => (single(Term::Iff), false),
        "<~>" => (single(Term::Iff), true),
        "~|" => (single(Term::Or), true),
        "~&" => (single(Term::And), true),
        "=" | "!=" | "==" => {
            return Err(
                token.unsupported("equality is not supported; only propositional formulas are")
            );
        }
        "@" => {
            return Err(token
                .unsupported("only a connective or a predicate's name can be applied with `@`"));
        }
        _ => return Err(token.instead_of("a connective or `)`")),
    };
    let left = reader.reduce(left, 0);
    if let Some(Waiting::Infix(earlier, _)) = reader.waiting.last()
        && (earlier.rank != infix.rank || infix.rank == SINGLE)
    {
        let message = format!(
            "TPTP does not say whether {} or the connective before it binds tighter; add brackets",
            token.quoted()
        );
        return Err(Unreadable::at(Code::UnexpectedTerm, token.span, message));
    }
    if is_negated {
        reader.waiting.push(Waiting::Prefix(Prefix::Not, left.span));
    }
    reader.waiting.push(Waiting::Infix(infix, left));
    Ok(())
}
