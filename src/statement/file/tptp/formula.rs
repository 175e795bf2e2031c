//! The formulas of TPTP and QMLTP.

use super::atoms::Atoms;
use super::logic::Semantics;
use crate::base::Code;
use crate::statement::file::scan::{FileToken, Scanner, WordClass};
use crate::statement::reader::stack::{Infix, Operand, Prefix, Waiting};
use crate::statement::terms::{Term, TermId};
use crate::statement::token::Bracket;
use crate::statement::{Reader, Unreadable};

/// TPTP gives no connective precedence: only `&` and `|` may be repeated. QMLTP's tools are written
/// in Prolog, and rank the four usual connectives as usual.
const AND: Infix = Infix { rank: 1, make: Term::And };
const OR: Infix = Infix { rank: 2, make: Term::Or };
const IMPLIES: Infix = Infix { rank: 3, make: Term::Implies };
const IFF: Infix = Infix { rank: 4, make: Term::Iff };
const UNRANKED: u8 = 5;

/// Reads up to the `,` or `)` after a formula.
pub(super) fn read(
    scanner: &mut Scanner,
    reader: &mut Reader,
    atoms: &mut Atoms,
    semantics: &mut Semantics,
    is_qmltp: bool,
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
            depth -= close_around_connective(scanner, reader)?;
            reader.waiting.push(Waiting::Prefix(Prefix::Not, token.span));
        } else if let Some(connective) = semantics.connective(scanner, reader)? {
            if token.text == "#" {
                scanner.expect(":")?;
            } else if scanner.next.text == ")" {
                depth -= close_around_connective(scanner, reader)?;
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
            push_infix(reader, operand, scanner.take(), is_qmltp)?;
        }
    }
}

/// Reads the `) @` of `({$box}) @ p`, if it is next, and says how many brackets that closed.
fn close_around_connective(
    scanner: &mut Scanner,
    reader: &mut Reader,
) -> Result<usize, Unreadable> {
    let mut closed = 0;
    while scanner.next.text == ")"
        && reader.waiting.pop_if(|last| matches!(last, Waiting::Bracket(..))).is_some()
    {
        scanner.take();
        closed += 1;
    }
    if closed > 0 {
        scanner.expect("@")?;
    }
    Ok(closed)
}

fn leaf(scanner: &mut Scanner, reader: &mut Reader, atoms: &mut Atoms) -> Result<Term, Unreadable> {
    let token = scanner.next;
    match token.text {
        "$true" | "$false" => Ok(Term::Constant(scanner.take().text == "$true")),
        "!" | "?" | "^" | "@" => {
            Err(token.unsupported("quantifiers are not supported; only propositional formulas are"))
        }
        _ if token.class == WordClass::Symbol || token.class == WordClass::End => {
            Err(token.instead_of("a formula"))
        }
        _ => atoms.read(scanner, reader).map(Term::Atom),
    }
}

fn push_infix(
    reader: &mut Reader,
    left: Operand,
    token: FileToken,
    is_qmltp: bool,
) -> Result<(), Unreadable> {
    let single = |make| Infix { rank: UNRANKED, make };
    let (infix, is_negated) = match token.text {
        "&" => (AND, false),
        "|" => (OR, false),
        "=>" => (IMPLIES, false),
        "<=" => (single(|a, b| Term::Implies(b, a)), false),
        "<=>" => (IFF, false),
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
    let earlier = match reader.waiting.last() {
        Some(Waiting::Infix(earlier, _)) => Some(earlier.rank),
        _ => None,
    };
    if let Some(earlier) = earlier.filter(|&rank| rank != infix.rank || rank > OR.rank) {
        if is_qmltp && earlier.max(infix.rank) < UNRANKED {
            reader.doubt(token.span, "connectives without brackets are read as binding in the order `&`, `|`, `=>`, `<=>`, and to the right; add brackets");
            reader.push_infix(left, infix);
            return Ok(());
        }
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
