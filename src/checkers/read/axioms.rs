//! Reads the list of frame axioms. A verdict states what this returns as its assumptions.

use rustc_hash::FxHashMap;

use super::reader::ClauseReader;
use crate::base::text::abbreviated;
use crate::base::{Code, Detail, Span};
use crate::checkers::problem::Format;
use crate::checkers::syntax::{PrologTerm, TermTokenKind, TermView, TokenSymbol, Word};
use crate::kernel::{Atom, Formula, FormulaId, Formulas, Variable};
use crate::modal::{Axioms, REL};

/// The most connectives in one axiom. It bounds the recursion over axioms, here and elsewhere.
const MAX_SIZE: usize = 200;

/// The axioms, the spans of each one's name and whole, and the place of each name.
pub(super) fn read<'t>(
    reader: &mut ClauseReader<'t>,
    list: Option<PrologTerm<'t>>,
) -> (Axioms, Vec<(Span, Span)>, FxHashMap<TokenSymbol, usize>) {
    let (mut axioms, mut spans, mut names) =
        (Axioms::default(), Vec::<(Span, Span)>::new(), FxHashMap::default());
    for element in list.map(|list| reader.whole_list(list, "axioms")).unwrap_or_default() {
        let Some(pair) = reader.constructor(element, "an axiom", &[Word::Pr]) else { continue };
        let [name, formula] = pair.arguments[..] else { continue };
        let is_index = |symbol: &TokenSymbol| {
            symbol.word().is_some_and(|word| Format::Labelled.index_words().contains(&word))
        };
        let Some(symbol) =
            name.token().filter(|symbol| name.is(TermTokenKind::Name) && !is_index(symbol))
        else {
            reader.expected(name, "a new name for the axiom, such as `trans-ind`");
            continue;
        };
        if let Some(&first) = names.get(&symbol) {
            let first: (Span, Span) = spans[first];
            reader.error(name, Code::DuplicateName, name.span(), || {
                Detail::new(format!("two axioms are named `{}`", abbreviated(name.text(), 40)))
                    .related(first.0, "the first")
            });
            continue;
        }
        let negation = AxiomReader::new(reader, &mut axioms, Formula::OrNeg).formula(formula);
        reader.is_sound &= negation.is_some();
        let negation = negation.unwrap_or_else(|| axioms.add_formula(Formula::FalsePos));
        names.insert(symbol, spans.len());
        axioms.assume(reader.tree.name(symbol).to_string(), negation);
        spans.push((name.span(), element.span()));
    }
    (axioms, spans, names)
}

/// The axioms of a `list` that has been read without a fault, with `!+!` left as it is.
pub(super) fn as_written<'t>(
    reader: &mut ClauseReader<'t>,
    list: Option<PrologTerm<'t>>,
) -> (Formulas, Vec<FormulaId>) {
    let mut arena = Axioms::default();
    let pairs = list.map(|list| list.list().elements).unwrap_or_default();
    let formula = |pair: PrologTerm<'t>| {
        AxiomReader::new(reader, &mut arena, Formula::OrPos)
            .formula(*pair.application()?.arguments.get(1)?)
    };
    let written = pairs.into_iter().filter_map(formula).collect();
    (arena.formulas().clone(), written)
}

type BinaryConnective = fn(FormulaId, FormulaId) -> Formula;

struct AxiomReader<'r, 't> {
    reader: &'r mut ClauseReader<'t>,
    axioms: &'r mut Axioms,
    /// The variables in scope, the innermost last.
    bound: Vec<TokenSymbol>,
    size: usize,
    /// What `!+!` is read as. Polarity changes no meaning, and no entry of a map could pick a side.
    positive_or: BinaryConnective,
}

impl<'r, 't> AxiomReader<'r, 't> {
    fn new(
        reader: &'r mut ClauseReader<'t>,
        axioms: &'r mut Axioms,
        positive_or: BinaryConnective,
    ) -> Self {
        AxiomReader { reader, axioms, bound: Vec::new(), size: 0, positive_or }
    }

    fn formula(&mut self, term: PrologTerm<'t>) -> Option<FormulaId> {
        self.size += 1;
        if self.size > MAX_SIZE {
            return self.invalid(term, format!("an axiom may have at most {MAX_SIZE} connectives"));
        }
        let formula = match term.bare().view() {
            TermView::Infix { left, operator, right, .. } => {
                let connective = match &**self.reader.tree.name(operator) {
                    "&+&" => Formula::AndPos,
                    "&-&" => Formula::AndNeg,
                    "!+!" => self.positive_or,
                    "!-!" => Formula::OrNeg,
                    other => return self.invalid(term, format!("`{other}` is no connective of an axiom; those are `&+&`, `&-&`, `!+!` and `!-!`")),
                };
                connective(self.formula(left)?, self.formula(right)?)
            }
            _ => {
                let application = self.reader.constructor(
                    term,
                    "a frame condition",
                    &[Word::Some, Word::All, Word::P, Word::N],
                )?;
                let [argument] = application.arguments[..] else { return None };
                match application.word()? {
                    Word::Some => Formula::Exists(self.body(argument)?),
                    Word::All => Formula::All(self.body(argument)?),
                    Word::P => Formula::Atom(self.edge(argument)?),
                    _ => Formula::NotAtom(self.edge(argument)?),
                }
            }
        };
        Some(self.axioms.add_formula(formula))
    }

    fn body(&mut self, term: PrologTerm<'t>) -> Option<FormulaId> {
        let TermView::Lambda { binder, body } = term.bare().view() else {
            return self
                .invalid(term, "a quantifier needs a variable, as in `some (x\\ …)`".to_owned());
        };
        let Some(variable) = binder
            .token()
            .filter(|_| binder.is(TermTokenKind::Name) || binder.is(TermTokenKind::Variable))
        else {
            return self.invalid(binder, "a variable is a name".to_owned());
        };
        self.bound.push(variable);
        let body = self.formula(body);
        self.bound.pop();
        body
    }

    fn edge(&mut self, term: PrologTerm<'t>) -> Option<Atom<Variable>> {
        let is_rel = term
            .application()
            .is_some_and(|a| a.word() == Some(Word::Rel) && !self.bound.contains(&a.head));
        if !is_rel {
            let found = abbreviated(term.bare().text(), 40);
            return self.invalid(
                term,
                format!("an axiom may mention only `rel`, but this one has `{found}`"),
            );
        }
        let [from, to] = self.reader.constructor(term, "an edge", &[Word::Rel])?.arguments[..]
        else {
            return None;
        };
        Some(Atom::Binary(REL, self.variable(from)?, self.variable(to)?))
    }

    fn variable(&mut self, term: PrologTerm<'t>) -> Option<Variable> {
        match self.bound.iter().rev().position(|&bound| Some(bound) == term.token()) {
            Some(depth) => Some(Variable(depth as u32)),
            None => self.invalid(
                term,
                format!(
                    "`{}` is free in this axiom; bind it with `some` or `all`",
                    abbreviated(term.text(), 40)
                ),
            ),
        }
    }

    fn invalid<T>(&mut self, term: PrologTerm<'t>, message: String) -> Option<T> {
        self.reader.error(term, Code::InvalidAxiom, term.span(), || message);
        None
    }
}
