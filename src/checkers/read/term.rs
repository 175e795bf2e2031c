//! Reads any λProlog term, for the interpreter: a clause, or evidence in a user's format.
//!
//! The grammar knows only the operators that are no names, since `is` or `mod` may be an atom of a
//! theorem. So the contents of each pair of brackets are grouped again here, by all operators.

use rustc_hash::FxHashMap;

use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Diagnostic, Span};
use crate::checkers::syntax::{PrologTerm, TermTokenKind, TermView, TokenSymbol, Tree};
use crate::specification::{TermPiece, WrittenTerm};

/// From the loosest to the tightest, with whether they group to the left.
const OPERATORS: [(&[&str], bool); 12] = [
    (&[":-"], false),
    (&[";"], false),
    (&["->"], false),
    (&[","], false),
    (&["&"], false),
    (&["=>"], false),
    (&["=", "is", "<", ">", "=<", ">=", "==", "\\=", "<="], false),
    (&["::"], false),
    (&["!!", "!-!", "!+!"], false),
    (&["&&", "&-&", "&+&"], false),
    (&["+", "-"], true),
    (&["*", "/", "div", "mod"], true),
];

/// `term` has no syntax error.
pub(super) fn read(tree: &Tree, term: PrologTerm) -> Result<WrittenTerm, Box<Diagnostic>> {
    let mut reader = TermReader {
        tree,
        written: WrittenTerm { names: vec!["nil".into(), "::".into()], ..WrittenTerm::default() },
        names: FxHashMap::default(),
        binders: FxHashMap::default(),
        lambdas: 0,
        tasks: vec![TermTask::Read(term)],
    };
    while let Some(task) = reader.tasks.pop() {
        match task {
            TermTask::Read(term) => reader.read(term.bare())?,
            TermTask::Emit(piece, span) => reader.written.pieces.push((piece, span)),
            TermTask::EndLambda(binder, span) => {
                reader.binders.entry(binder).or_default().pop();
                reader.lambdas -= 1;
                reader
                    .written
                    .pieces
                    .push((TermPiece::Lambda { is_outermost: reader.lambdas == 0 }, span));
            }
        }
    }
    Ok(reader.written)
}

const NIL: TermPiece = TermPiece::Structure { name: 0, arity: 0 };
const CONS: TermPiece = TermPiece::Structure { name: 1, arity: 2 };

#[derive(Clone, Copy)]
enum TermTask<'t> {
    Read(PrologTerm<'t>),
    Emit(TermPiece, Span),
    EndLambda(TokenSymbol, Span),
}

/// What is known of a token, wherever it stands.
#[derive(Clone, Copy)]
struct ReadName {
    /// Its place in [`WrittenTerm::names`].
    number: u32,
    /// Its place in [`OPERATORS`].
    level: Option<usize>,
    is_number: bool,
}

enum PhrasePart<'t> {
    Operand(PrologTerm<'t>),
    Operator(TokenSymbol, Span),
}

struct TermReader<'t> {
    tree: &'t Tree,
    written: WrittenTerm,
    names: FxHashMap<TokenSymbol, ReadName>,
    /// For each name that a λ around the term at hand binds: how many λs are around that one.
    binders: FxHashMap<TokenSymbol, Vec<u32>>,
    lambdas: u32,
    tasks: Vec<TermTask<'t>>,
}

impl<'t> TermReader<'t> {
    fn read(&mut self, term: PrologTerm<'t>) -> Result<(), Box<Diagnostic>> {
        let (span, start) = (term.span(), self.tasks.len());
        match term.view() {
            TermView::Token(symbol) => {
                let piece = self.token(symbol, span)?;
                self.written.pieces.push((piece, span));
            }
            TermView::Brackets(_) => {
                let list = term.list();
                self.tasks.extend(list.elements.iter().map(|&element| TermTask::Read(element)));
                let end = if list.elements.is_empty() { span } else { Span::empty(span.end) };
                self.tasks.push(list.tail.map_or(TermTask::Emit(NIL, end), TermTask::Read));
                for (place, element) in list.elements.iter().enumerate().rev() {
                    let start = if place == 0 { span } else { element.span() };
                    self.tasks.push(TermTask::Emit(CONS, start.to(span)));
                }
            }
            TermView::Lambda { binder, body } => {
                let is_name = [TermTokenKind::Name, TermTokenKind::Variable, TermTokenKind::Hole]
                    .map(|it| binder.is(it));
                let Some(symbol) = binder.token().filter(|_| is_name.contains(&true)) else {
                    return Err(unexpected(binder.span(), "a `\\` follows the name that it binds"));
                };
                self.binders.entry(symbol).or_default().push(self.lambdas);
                self.lambdas += 1;
                self.tasks.extend([TermTask::Read(body), TermTask::EndLambda(symbol, span)]);
            }
            TermView::Apply | TermView::Infix { .. } => self.phrase(term)?,
            TermView::Parens(_) | TermView::Missing => {
                return Err(unexpected(span, "a term is missing here"));
            }
        }
        self.tasks[start..].reverse();
        Ok(())
    }

    fn name(&mut self, symbol: TokenSymbol) -> ReadName {
        *self.names.entry(symbol).or_insert_with(|| {
            let text = self.tree.name(symbol);
            self.written.names.push(text.clone());
            ReadName {
                number: self.written.names.len() as u32 - 1,
                level: OPERATORS.iter().position(|(names, _)| names.contains(&&**text)),
                is_number: text
                    .strip_prefix('-')
                    .unwrap_or(text)
                    .starts_with(|c: char| c.is_ascii_digit()),
            }
        })
    }

    fn token(&mut self, symbol: TokenSymbol, span: Span) -> Result<TermPiece, Box<Diagnostic>> {
        let (name, kind) = (self.name(symbol), self.tree.kind(symbol));
        let binder = self.binders.get(&symbol).and_then(|outer| outer.last());
        Ok(match (kind, binder) {
            (TermTokenKind::Hole, _) => TermPiece::Anonymous,
            (_, Some(outer)) => TermPiece::Bound(self.lambdas - outer - 1),
            (TermTokenKind::Variable, _) => TermPiece::Variable(name.number),
            _ if name.is_number => {
                let text = self.tree.name(symbol);
                let why =
                    || format!("`{}` is no integer of at most 64 bits", abbreviated(text, 40));
                self.written.integers.push(text.parse().map_err(|_| unexpected(span, &why()))?);
                TermPiece::Integer(self.written.integers.len() as u32 - 1)
            }
            _ => TermPiece::Structure { name: name.number, arity: 0 },
        })
    }

    /// Queues applications and operators in postfix order, by the shunting-yard algorithm.
    fn phrase(&mut self, term: PrologTerm<'t>) -> Result<(), Box<Diagnostic>> {
        let parts = term.children();
        if matches!(term.view(), TermView::Apply)
            && parts.iter().all(|&it| self.operator(it).is_none())
        {
            return self.application(&parts).map(drop);
        }
        let (mut operands, mut waiting) = (Vec::new(), Vec::<(ReadName, usize)>::new());
        let mut spans: Vec<Span> = Vec::new();
        let parts = self.flattened(term).into_iter().map(Some).chain([None]);
        for part in parts {
            let next = match part {
                Some(PhrasePart::Operand(operand)) => {
                    operands.push(operand);
                    continue;
                }
                Some(PhrasePart::Operator(symbol, at)) => {
                    let name = self.name(symbol);
                    let level =
                        name.level.ok_or_else(|| unexpected(at, "a `|` stands only in a list"))?;
                    Some((name, level))
                }
                None => None,
            };
            spans.push(self.application(&std::mem::take(&mut operands))?);
            let goes_first = |&mut (_, level): &mut (ReadName, usize)| {
                next.is_none_or(|(_, next)| level > next || (level == next && OPERATORS[level].1))
            };
            while let Some((operator, _)) = waiting.pop_if(goes_first) {
                let whole = spans
                    .pop()
                    .zip(spans.pop())
                    .map_or(term.span(), |(right, left)| left.to(right));
                self.tasks.push(TermTask::Emit(
                    TermPiece::Structure { name: operator.number, arity: 2 },
                    whole,
                ));
                spans.push(whole);
            }
            waiting.extend(next);
        }
        Ok(())
    }

    /// The operands and operators of `whole`, in order. Each operator has operands on both sides.
    fn flattened(&mut self, whole: PrologTerm<'t>) -> Vec<PhrasePart<'t>> {
        let (mut flat, mut pending) = (Vec::new(), vec![PhrasePart::Operand(whole)]);
        while let Some(part) = pending.pop() {
            let PhrasePart::Operand(term) = part else {
                flat.push(part);
                continue;
            };
            match term.view() {
                TermView::Infix { left, operator, at, right } => pending.extend([
                    PhrasePart::Operand(right),
                    PhrasePart::Operator(operator, at),
                    PhrasePart::Operand(left),
                ]),
                TermView::Apply => {
                    let parts = term.children();
                    for (place, &part) in parts.iter().enumerate() {
                        let is_between = place + 1 < parts.len()
                            && matches!(flat.last(), Some(PhrasePart::Operand(_)));
                        flat.push(match self.operator(part).filter(|_| is_between) {
                            Some(symbol) => PhrasePart::Operator(symbol, part.span()),
                            None => PhrasePart::Operand(part),
                        });
                    }
                }
                _ => flat.push(part),
            }
        }
        flat
    }

    fn operator(&mut self, term: PrologTerm) -> Option<TokenSymbol> {
        let TermView::Token(symbol) = term.view() else { return None };
        self.name(symbol).level.map(|_| symbol)
    }

    /// Queues a head with its arguments, and gives their span.
    fn application(&mut self, parts: &[PrologTerm<'t>]) -> Result<Span, Box<Diagnostic>> {
        let (Some(&head), Some(last)) = (parts.first(), parts.last()) else {
            return Ok(Span::default());
        };
        let span = head.span().to(last.span());
        let count = u16::try_from(parts.len()).map_err(|_| {
            unexpected(head.span(), "a constructor has fewer than 65,535 arguments")
        })?;
        let is_tuple =
            |term: PrologTerm| term.bare().separated(TermTokenKind::Comma).nth(1).is_some();
        if count == 2
            && head.span().end == last.span().start
            && is_tuple(*last)
            && !["not", "spy"].contains(&head.text())
        {
            let name = abbreviated(head.text(), 40);
            return Err(unexpected(
                span,
                &format!(
                    "arguments are separated by spaces: write `{name} a b`, not `{name}(a, b)`"
                ),
            ));
        }
        let constant = match head.token() {
            Some(symbol) if self.tree.kind(symbol) == TermTokenKind::Name => {
                Some(self.token(symbol, head.span())?)
            }
            _ => None,
        };
        let (piece, operands) = match constant {
            _ if count == 1 => (None, parts),
            Some(TermPiece::Structure { name, .. }) => {
                (Some(TermPiece::Structure { name, arity: count - 1 }), &parts[1..])
            }
            _ => (Some(TermPiece::Apply(count)), parts),
        };
        self.tasks.extend(operands.iter().map(|&operand| TermTask::Read(operand)));
        self.tasks.extend(piece.map(|piece| TermTask::Emit(piece, span)));
        Ok(span)
    }
}

fn unexpected(span: Span, message: &str) -> Box<Diagnostic> {
    Box::new(Detail::new(message).at(Code::UnexpectedTerm, span))
}
