//! Terms: light views into a tree, which know their place in the text.

use smallvec::SmallVec;

use super::arena::{BracketGroup, Element, Enclosure, GroupEnd, GroupId, GroupItem, TokenSymbol};
use super::grammar::{Expr, Phrase, PhraseForm};
use super::lexer::TermTokenKind;
use super::tree::Tree;
use super::vocabulary::Word;
use crate::base::Span;

#[derive(Clone, Copy)]
pub(crate) struct PrologTerm<'t> {
    tree: &'t Tree,
    /// The term itself if it is one item, as most are; otherwise the group that holds it.
    item: GroupItem,
    /// Its place in that group's phrase, or [`ONE_ITEM`].
    expr: u32,
    /// Whether the group that holds it has a syntax error.
    is_damaged: bool,
}

const ONE_ITEM: u32 = u32::MAX;

/// A group, ready to give its terms.
#[derive(Clone, Copy)]
struct Holder<'t> {
    tree: &'t Tree,
    item: GroupItem,
    group: &'t BracketGroup,
    items: &'t [GroupItem],
    phrase: &'t Phrase,
}

impl<'t> Holder<'t> {
    #[inline(always)]
    fn new(tree: &'t Tree, item: GroupItem, id: GroupId) -> Holder<'t> {
        Holder {
            tree,
            item,
            group: tree.arena.group(id),
            items: tree.arena.items(id),
            phrase: tree.arena.phrase(id),
        }
    }

    #[inline(always)]
    fn item(&self, position: u32) -> GroupItem {
        self.items[position as usize].placed(self.item.start)
    }

    #[inline(always)]
    fn term(&self, expr: u32) -> PrologTerm<'t> {
        let (item, expr) = match self.phrase.exprs[expr as usize] {
            Expr { form: PhraseForm::Item, first, .. } => (self.item(first), ONE_ITEM),
            _ => (self.item, expr),
        };
        PrologTerm { tree: self.tree, item, expr, is_damaged: self.group.has_error }
    }

    /// The head and the arguments of an application; nothing for another expression.
    #[inline(always)]
    fn parts(&self, expr: u32) -> &'t [u32] {
        let PhraseForm::Apply(start, end) = self.phrase.exprs[expr as usize].form else {
            return &[];
        };
        &self.phrase.parts[start as usize..end as usize]
    }
}

pub(crate) type PrologTerms<'t> = SmallVec<[PrologTerm<'t>; 4]>;

/// The outermost form of a term.
pub(crate) enum TermView<'t> {
    Token(TokenSymbol),
    Parens(PrologTerm<'t>),
    /// What is between `[` and `]`.
    Brackets(PrologTerm<'t>),
    /// A head and its arguments; see [`PrologTerm::children`].
    Apply,
    Infix {
        left: PrologTerm<'t>,
        operator: TokenSymbol,
        at: Span,
        right: PrologTerm<'t>,
    },
    Lambda {
        binder: PrologTerm<'t>,
        body: PrologTerm<'t>,
    },
    /// Nothing, where a term could be.
    Missing,
}

/// A token applied to any number of arguments.
pub(crate) struct Application<'t> {
    pub head: TokenSymbol,
    pub head_span: Span,
    pub arguments: PrologTerms<'t>,
}

/// A list in any of its spellings.
pub(crate) struct List<'t> {
    pub elements: PrologTerms<'t>,
    /// What it ends in, if that is not the empty list.
    pub tail: Option<PrologTerm<'t>>,
}

impl<'t> PrologTerm<'t> {
    /// What is in the group `item`.
    pub(super) fn contents(tree: &'t Tree, item: GroupItem) -> Option<PrologTerm<'t>> {
        let holder = Holder::new(tree, item, item.group()?);
        Some(holder.term(holder.phrase.root()))
    }

    /// A token or a group in text that has no syntax error.
    #[inline]
    pub(super) fn of(tree: &'t Tree, item: GroupItem) -> PrologTerm<'t> {
        PrologTerm { tree, item, expr: ONE_ITEM, is_damaged: false }
    }

    /// The group that holds a term of several items.
    #[inline(always)]
    fn holder(self) -> Option<Holder<'t>> {
        Some(Holder::new(
            self.tree,
            self.item,
            self.item.group().filter(|_| self.expr != ONE_ITEM)?,
        ))
    }

    /// The term's text, with any parentheses around it.
    #[inline]
    pub fn span(self) -> Span {
        let Some(holder) = self.holder() else { return self.tree.span(self.item) };
        let Expr { first, end, .. } = holder.phrase.exprs[self.expr as usize];
        let Some(last) = end.checked_sub(1) else {
            return Span::empty(
                self.item.start + u32::from(holder.group.enclosure != Enclosure::Clause),
            );
        };
        let end = self.tree.arena.end(holder.item(last));
        Span::new(if first <= last { holder.item(first).start } else { end }, end)
    }

    pub fn text(self) -> &'t str {
        &self.tree.text()[self.span().range()]
    }

    #[inline(always)]
    pub fn view(self) -> TermView<'t> {
        let Some(id) = self.item.group() else {
            return self.item.symbol().map_or(TermView::Missing, TermView::Token);
        };
        let holder = Holder::new(self.tree, self.item, id);
        if self.expr == ONE_ITEM {
            let contents = holder.term(holder.phrase.root());
            return if holder.group.enclosure == Enclosure::List {
                TermView::Brackets(contents)
            } else {
                TermView::Parens(contents)
            };
        }
        match holder.phrase.exprs[self.expr as usize].form {
            PhraseForm::Apply(..) => TermView::Apply,
            PhraseForm::Infix { left, operator, right } => {
                let item = holder.item(operator);
                let Some(operator) = item.symbol() else { return TermView::Missing };
                TermView::Infix {
                    left: holder.term(left),
                    operator,
                    at: self.tree.span(item),
                    right: holder.term(right),
                }
            }
            PhraseForm::Lambda { binder, body } => {
                TermView::Lambda { binder: holder.term(binder), body: holder.term(body) }
            }
            PhraseForm::Item | PhraseForm::Missing => TermView::Missing,
        }
    }

    /// The terms directly inside this one, in order.
    pub fn children(self) -> PrologTerms<'t> {
        match self.view() {
            TermView::Token(_) | TermView::Missing => PrologTerms::new(),
            TermView::Parens(inner) | TermView::Brackets(inner) => {
                PrologTerms::from_slice(&[inner])
            }
            TermView::Infix { left, right, .. }
            | TermView::Lambda { binder: left, body: right } => {
                PrologTerms::from_slice(&[left, right])
            }
            TermView::Apply => self
                .holder()
                .iter()
                .flat_map(|holder| holder.parts(self.expr).iter().map(|&part| holder.term(part)))
                .collect(),
        }
    }

    /// The term without the parentheses around it.
    #[inline]
    pub fn bare(mut self) -> PrologTerm<'t> {
        while let TermView::Parens(inner) = self.view() {
            self = inner;
        }
        self
    }

    /// The bracket group that this term is. Equal groups are the same term, so this is a key.
    #[inline]
    pub fn group(self) -> Option<GroupId> {
        self.item.group().filter(|_| self.expr == ONE_ITEM)
    }

    /// The token or the bracket group that this term is.
    #[inline]
    pub fn element(self) -> Option<Element> {
        (self.expr == ONE_ITEM).then_some(self.item.element)
    }

    /// The one token that the term is, parentheses aside.
    pub fn token(self) -> Option<TokenSymbol> {
        match self.bare().view() {
            TermView::Token(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn is(self, kind: TermTokenKind) -> bool {
        self.token().is_some_and(|symbol| self.tree.kind(symbol) == kind)
    }

    /// The term as a token and its arguments; `(f a) b` is `f a b`.
    #[inline]
    pub fn application(self) -> Option<Application<'t>> {
        let (mut head, mut arguments) = (self.bare(), PrologTerms::new());
        while let Some(holder) = head.holder() {
            let (first, rest) = holder.parts(head.expr).split_first()?;
            if arguments.is_empty() {
                rest.iter().for_each(|&part| arguments.push(holder.term(part)));
            } else {
                return head.curried(arguments);
            }
            head = holder.term(*first).bare();
        }
        Some(Application { head: head.item.symbol()?, head_span: head.span(), arguments })
    }

    /// This application with more arguments. They are gathered backwards, in linear time.
    #[cold]
    fn curried(mut self, mut arguments: PrologTerms<'t>) -> Option<Application<'t>> {
        arguments.reverse();
        while let TermView::Apply = self.view() {
            let mut parts = self.children();
            self = parts.remove(0).bare();
            arguments.extend(parts.into_iter().rev());
        }
        arguments.reverse();
        Some(Application { head: self.token()?, head_span: self.span(), arguments })
    }

    /// The operands of a chain of one operator, such as `a, b, c`.
    pub fn separated(self, by: TermTokenKind) -> impl Iterator<Item = PrologTerm<'t>> {
        let mut rest = Some(self);
        std::iter::from_fn(move || match rest?.view() {
            TermView::Infix { left, operator, right, .. } if self.tree.kind(operator) == by => {
                rest = Some(right);
                Some(left)
            }
            _ => rest.take(),
        })
    }

    /// The term as a list. A term that is no list is all tail.
    pub fn list(self) -> List<'t> {
        let (mut rest, mut elements) = (self, PrologTerms::new());
        loop {
            match rest.bare().view() {
                TermView::Brackets(inner) => {
                    let (front, tail) = match inner.view() {
                        TermView::Infix { left, operator, right, .. }
                            if self.tree.kind(operator) == TermTokenKind::Bar =>
                        {
                            (left, Some(right))
                        }
                        _ => (inner, None),
                    };
                    for element in front.separated(TermTokenKind::Comma) {
                        if element.expr == ONE_ITEM || !matches!(element.view(), TermView::Missing)
                        {
                            elements.push(element);
                        }
                    }
                    let Some(tail) = tail else { return List { elements, tail } };
                    rest = tail;
                }
                TermView::Infix { left, operator, right, .. }
                    if self.tree.kind(operator) == TermTokenKind::Cons =>
                {
                    elements.push(left);
                    rest = right;
                }
                TermView::Token(symbol) if symbol.word() == Some(Word::Nil) => {
                    return List { elements, tail: None };
                }
                _ => return List { elements, tail: Some(rest) },
            }
        }
    }

    /// Whether the group that holds the term has a syntax error, at any depth. What is wrong with
    /// such a term is likely to follow from that error.
    pub fn is_damaged(self) -> bool {
        self.is_damaged
    }

    /// Whether the term is a group whose closing bracket is missing.
    pub fn is_unclosed(self) -> bool {
        self.group().is_some_and(|id| self.tree.arena.group(id).ending == GroupEnd::Unclosed)
    }
}

impl Application<'_> {
    pub fn word(&self) -> Option<Word> {
        self.head.word()
    }
}
