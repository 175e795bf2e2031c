//! Words for what is wrong with an index or a pair of them. Nodes and entries share these.

use crate::base::text::{abbreviated, closest, counted};
use crate::base::{Code, Detail, Diagnostic, Diagnostics, Edit, Severity, Span};
use crate::checkers::problem::{
    Branch, Index, IndexPrinter, IndexShape, Indexes, Meaning, Move, Pairing, Problem, Words,
    WrittenIndex,
};
use crate::checkers::write::Speller;
use crate::language::Reading;
use crate::modal::Node;

/// A diagnostic before it has a severity.
pub(super) struct Fault {
    pub code: Code,
    pub span: Span,
    pub detail: Detail,
}

impl Fault {
    pub fn new(code: Code, span: Span, detail: impl Into<Detail>) -> Fault {
        Fault { code, span, detail: detail.into() }
    }

    pub fn into_diagnostic(self) -> Diagnostic {
        self.detail.at(self.code, self.span)
    }

    /// Reports the fault that `find` makes, if there is room to show it.
    pub fn report(
        diagnostics: &mut Diagnostics,
        severity: Severity,
        find: impl FnOnce() -> Option<Fault>,
    ) {
        if !diagnostics.has_room(severity) {
            diagnostics.skip(severity);
        } else if let Some(Fault { code, span, detail }) = find() {
            diagnostics.add_as(severity, code, span, || detail);
        }
    }
}

/// Two indexes that should go together, in a node or an entry.
#[derive(Clone, Copy)]
pub(super) struct IndexPair<'a> {
    /// `leaf`, `closure`, …
    pub noun: &'a str,
    pub span: Span,
    pub first: WrittenIndex,
    pub second: WrittenIndex,
}

#[derive(Clone, Copy)]
pub(super) struct Explainer<'a> {
    pub problem: &'a Problem,
    pub indexes: &'a Indexes,
    pub printer: IndexPrinter<'a>,
}

impl<'a> Explainer<'a> {
    pub fn new(problem: &'a Problem, indexes: &'a Indexes, reading: Reading) -> Explainer<'a> {
        Explainer { problem, indexes, printer: problem.printer(indexes).in_reading(reading) }
    }

    pub fn words(&self) -> Words {
        self.printer.reading.words()
    }

    /// The smallest part of an index that names nothing.
    pub fn faulty_part(&self, written: WrittenIndex) -> Span {
        self.problem.culprits.get(&written.span.start).copied().unwrap_or(written.span)
    }

    pub fn names_nothing(&self, written: WrittenIndex, culprit: Index) -> Detail {
        let (indexes, shape) = (self.indexes, self.indexes.shape(culprit));
        let is = |part: Index| match self.printer.prefixed(part, self.printer.reading) {
            Some(formula) => format!("`{}` is `{formula}`", self.printer.index(part)),
            None => format!("`{}` is no formula", self.printer.index(part)),
        };
        let Words { of_box, of_dia, .. } = self.words();
        let reason = match shape {
            IndexShape::Constant => {
                return Detail::new("`none` names nothing, and a formula is needed here");
            }
            IndexShape::Unknown(number) => {
                return self.unknown_axiom(indexes.unknown_name(number), self.faulty_part(written));
            }
            IndexShape::Left(of) | IndexShape::Right(of) => match indexes.node(of) {
                Some(Node::Dia(_)) => {
                    format!(
                        "{}, and the body of a {of_dia} is named by `bind`, with a world",
                        is(of)
                    )
                }
                Some(Node::Box(_)) => {
                    format!("{}, and the body of a {of_box} is its `lind`", is(of))
                }
                Some(_) => format!("{}, a literal, which has no parts", is(of)),
                None => is(of),
            },
            IndexShape::Bind(dia, _) if !matches!(indexes.node(dia), Some(Node::Dia(_))) => {
                format!("`bind` needs a {of_dia} first, but {}", is(dia))
            }
            IndexShape::Bind(dia, world) if indexes.is_world(world) => {
                format!(
                    "{} and {} are in different worlds",
                    self.printer.quoted(dia),
                    self.printer.quoted(world)
                )
            }
            IndexShape::Bind(_, world) => {
                format!("`bind` needs a {of_box} second, but {}", is(world))
            }
            IndexShape::Applied(axiom, world)
                if matches!(indexes.meaning(axiom), Meaning::Axiom { .. }) =>
            {
                return Detail::new(format!(
                    "a world is named by its {of_box}, or by `default-ind`, but {}",
                    is(world)
                ));
            }
            IndexShape::Applied(axiom, _) => {
                return Detail::new(format!(
                    "`{}` is not the name of an axiom",
                    self.printer.index(axiom)
                ));
            }
            IndexShape::Created(..) | IndexShape::Axiom(_) => {
                "that instance of the axiom creates no world of that number".to_owned()
            }
        };
        let mut detail =
            Detail::new(format!("`{}` names nothing: {reason}", self.printer.index(culprit)));
        if let Some(name) = self.problem.names.get(&culprit) {
            let definition =
                self.problem.definitions.iter().find(|definition| definition.name == *name);
            detail =
                detail.related(definition.map(|definition| definition.value.span), "defined here");
        }
        shape.parts().fold(detail, |detail, part| self.point_at(detail, part))
    }

    fn unknown_axiom(&self, name: &str, span: Span) -> Detail {
        let cause = format!("no axiom is named `{}`", abbreviated(name, 40));
        let known = self
            .indexes
            .axioms()
            .all()
            .iter()
            .map(|axiom| axiom.name.as_str())
            .chain(["eind", "default-ind"]);
        match closest(name, known) {
            Some(meant) => Detail::did_you_mean(&cause, span, meant),
            None => Detail::new(format!(
                "{cause}; an axiom is assumed by `pr NAME FORMULA` in the list before the theorem"
            )),
        }
    }

    /// Adds the place of `index` in the theorem, unless that is the whole theorem.
    pub fn point_at(&self, detail: Detail, index: Index) -> Detail {
        let place = self.problem.subformula(index).filter(|_| index != Index::ROOT);
        detail.related(place, format!("this is `{}`", self.printer.with_width(70).index(index)))
    }

    /// Why a pair is not of the kind it should be. `among` is where to look for a better partner.
    pub fn mismatch(&self, pairing: Pairing, pair: IndexPair, among: Option<&Branch>) -> Fault {
        let fault = match pairing {
            Pairing::Literals => self.not_a_closure(pair, among),
            Pairing::World => self.not_a_world(pair),
            Pairing::Instance => return self.not_an_instance(pair),
        };
        let detail = [pair.first, pair.second]
            .iter()
            .fold(fault.detail, |detail, written| self.point_at(detail, written.index));
        Fault { detail, ..fault }
    }

    fn not_a_closure(
        &self,
        IndexPair { noun, span, first, second }: IndexPair,
        among: Option<&Branch>,
    ) -> Fault {
        let (indexes, [a, b]) =
            (self.indexes, [first, second].map(|written| self.printer.quoted(written.index)));
        let is_literal = |written: &WrittenIndex| indexes.is_literal(written.index);
        let hint = [first, second]
            .into_iter()
            .find(is_literal)
            .and_then(|literal| self.complement_hint(literal.index, among));
        if second.index == Index::NONE {
            return Fault::new(
                Code::NotComplementary,
                span,
                Detail::new(format!("this {noun} pairs {a} with nothing")).and(hint),
            );
        }
        if let Some(odd) = [first, second].into_iter().find(|written| !is_literal(written)) {
            let message = format!(
                "this {noun} needs two literals, but {} is not a literal",
                self.printer.quoted(odd.index)
            );
            return Fault::new(Code::LeafNotLiteral, odd.span, Detail::new(message).and(hint));
        }
        if self.closes(second.index, first.index) {
            let swap = self.swap(first, second);
            let message = format!(
                "this {noun} has {a} before {b}, but the {} literal comes first",
                self.words().first_sign
            );
            return Fault::new(
                Code::LiteralOrder,
                span,
                Detail::new(message).fix("Swap the literals", swap),
            );
        }
        let (code, why) = match (indexes.node(first.index), indexes.node(second.index)) {
            (Some(Node::Positive(p)), Some(Node::Negative(q)))
            | (Some(Node::Negative(p)), Some(Node::Positive(q)))
                if p == q =>
            {
                (Code::DifferentWorlds, "are in different worlds")
            }
            _ => (Code::NotComplementary, "are not complementary"),
        };
        Fault::new(
            code,
            span,
            Detail::new(format!("this {noun} pairs {a} with {b}, which {why}")).and(hint),
        )
    }

    fn closes(&self, positive: Index, negative: Index) -> bool {
        Pairing::of(self.indexes, positive) == Some(Pairing::Literals)
            && Move { index: positive, other: negative }.is_well_formed(self.indexes)
    }

    /// Both indexes are written in the file, so spelling them takes no more room than that.
    fn swap(&self, first: WrittenIndex, second: WrittenIndex) -> [Edit; 2] {
        let speller = Speller::with_names(self.indexes, Some(self.problem));
        [(first, second), (second, first)]
            .map(|(here, there)| Edit::replace(here.span, speller.argument(there.index)))
    }

    /// Where the complement of a literal is, on a branch or else among the known indexes.
    pub fn complement_hint(&self, literal: Index, among: Option<&Branch>) -> Option<String> {
        let indexes = self.indexes;
        let closes = |&other: &Index| self.closes(literal, other) || self.closes(other, literal);
        let found = among
            .and_then(|branch| branch.formulas().find(closes))
            .or_else(|| (0..indexes.count() as u32).map(Index).find(closes))?;
        let (node, _) = indexes.formula(found)?;
        Some(format!(
            "`{}` is at `{}`",
            self.printer.formula(node, self.printer.reading),
            self.printer.index(found)
        ))
    }

    fn not_a_world(&self, IndexPair { noun, span, first, second }: IndexPair) -> Fault {
        let (indexes, [a, b]) =
            (self.indexes, [first, second].map(|written| self.printer.quoted(written.index)));
        let Words { of_box, of_dia, .. } = self.words();
        if Pairing::of(indexes, first.index) != Some(Pairing::World) {
            let detail = Detail::new(format!("this {noun} needs a {of_dia} first, but has {a}"));
            if Pairing::of(indexes, second.index) != Some(Pairing::World)
                || !indexes.may_bind(second.index, first.index)
            {
                return Fault::new(Code::InvalidEntry, first.span, detail);
            }
            let swap = self.swap(first, second);
            return Fault::new(
                Code::InvalidEntry,
                span,
                detail
                    .and("its indexes are in the wrong order".to_owned())
                    .fix("Swap the indexes", swap),
            );
        }
        match indexes.world(first.index).filter(|_| indexes.is_world(second.index)) {
            Some(here) => {
                let (here, there) = (self.printer.prefix(here), self.printer.prefix(second.index));
                let message = format!(
                    "{a} cannot use world {there}, which is not accessible from {here}: {b} creates it, and is in another world"
                );
                Fault::new(Code::WorldNotAccessible, second.span, message)
            }
            None => {
                let written = self.printer.index(second.index);
                let found = if second.index == first.index {
                    format!("`{written}` is the {of_dia} itself")
                } else if indexes.formula(second.index).is_some() {
                    format!("`{written}` is {b}")
                } else {
                    format!("it is `{written}`")
                };
                let message = format!(
                    "the second index must be the {of_box} that creates a world for {a}, but {found}"
                );
                Fault::new(Code::NotAWorld, second.span, message)
            }
        }
    }

    fn not_an_instance(&self, IndexPair { span, first, .. }: IndexPair) -> Fault {
        let name = self.printer.index(first.index);
        match (self.indexes.meaning(first.index), self.indexes.rule(first.index)) {
            (_, Some(rule)) => Fault::new(
                Code::InvalidEntry,
                span,
                format!(
                    "`{name}` takes {}, one for each `some`",
                    counted(rule.variables, "world", "worlds")
                ),
            ),
            (Meaning::Axiom { .. }, None) => self.unusable_axiom(first),
            _ => Fault::new(
                Code::InvalidEntry,
                first.span,
                format!("`{name}` is not the name of an axiom"),
            ),
        }
    }

    pub fn unusable_axiom(&self, name: WrittenIndex) -> Fault {
        let message = format!(
            "`{}` cannot be applied: that takes `some` quantifiers, over a conjunction of `p` atoms and of alternatives built from `all`, disjunctions and `n` atoms",
            self.printer.index(name.index)
        );
        Fault::new(Code::UnusableAxiom, name.span, message)
    }
}
