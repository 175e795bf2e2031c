//! The formatter. It changes only the whitespace between tokens, so it keeps every comment and
//! the meaning, and it decides from the tokens alone, so it is idempotent.

use super::kinds::ClauseKind;
use super::lexer::{TermLexer, TermToken, TermTokenKind};
use super::term::{PrologTerm, TermView};
use super::tree::Tree;
use super::vocabulary::Word;
use crate::base::text::line_end;
use crate::base::{Cancel, Edit, Span};

#[cfg(test)]
mod tests;

const WIDTH: usize = 100;
/// Deeper nesting is not indented further.
const MAX_INDENT: usize = 40;

/// The edits that format the text, or `None` if it has syntax errors or on `cancel`.
pub(crate) fn edits(tree: &Tree, cancel: &Cancel) -> Option<Vec<Edit>> {
    if tree.has_errors() {
        return None;
    }
    let (text, newline) = (tree.text(), line_end(tree.text()));
    let mut breaks = line_breaks(tree, cancel)?.into_iter().peekable();
    let mut kept = kept_as_written(tree).peekable();
    let (mut edits, mut previous, mut indent) = (Vec::new(), None::<TermToken>, 0);
    let mut tokens = TermLexer::new(text, 0).peekable();
    // The first token after the comments at hand; they take its indentation.
    let mut next_code = 0;
    let mut replace = |gap: Span, wanted: String| {
        if text[gap.range()] != wanted {
            edits.push(Edit::replace(gap, wanted));
        }
    };
    while let Some(token) = tokens.next() {
        if cancel.is_cancelled() {
            return None;
        }
        let gap = Span::new(previous.map_or(0, |before| before.span.end), token.span.start);
        let written = &text[gap.range()];
        let line_ends = written.matches('\n').count().max(written.matches('\r').count());
        if next_code < token.span.start || previous.is_none() {
            let code = TermLexer::new(text, token.span.start)
                .find(|token| token.kind != TermTokenKind::Comment);
            next_code = code.map_or(u32::MAX, |code| code.span.start);
        }
        let planned = breaks.peek().filter(|(at, _)| *at == next_code).map(|&(_, indent)| indent);
        let is_planned = breaks.next_if(|(at, _)| *at == token.span.start).is_some();
        indent = planned.filter(|_| is_planned).unwrap_or(indent);
        let beside_comment = token.kind == TermTokenKind::Comment
            || previous.is_some_and(|before| before.kind == TermTokenKind::Comment);
        let wanted = match previous {
            None => written.matches('\u{feff}').take(1).collect(),
            Some(_) if is_planned || (beside_comment && line_ends > 0) => {
                let indent = planned.unwrap_or(if next_code == u32::MAX { 0 } else { indent + 2 });
                newline.repeat(line_ends.clamp(1, 2)) + &" ".repeat(indent)
            }
            Some(before) => {
                " ".repeat(usize::from(beside_comment || is_spaced(before.kind, token.kind)))
            }
        };
        while kept.next_if(|span| span.end < gap.end).is_some() {}
        if !kept.peek().is_some_and(|span| span.start < gap.start && gap.end < span.end) {
            replace(gap, wanted);
        }
        previous = Some(token);
        if tokens.peek().is_none() {
            replace(Span::new(token.span.end, text.len() as u32), newline.to_owned());
        }
    }
    Some(edits)
}

/// A specification's clauses, and evidence in a user's format: only their author knows their shape.
fn kept_as_written(tree: &Tree) -> impl Iterator<Item = Span> {
    const BUILT_IN: [Word; 4] =
        [Word::Fitcert, Word::Simpfitcert, Word::ModlabCert, Word::ModtabCert];
    tree.clauses().filter_map(|(span, clause)| {
        if tree.clause_kind(span) == ClauseKind::Rule {
            return Some(span);
        }
        let head = clause.bare().separated(TermTokenKind::Neck).next()?.application()?;
        let evidence = head
            .arguments
            .last()
            .filter(|_| head.word() == Some(Word::ModalProblem) && head.arguments.len() >= 3)?;
        let is_built_in = evidence
            .application()
            .and_then(|it| it.word())
            .is_some_and(|word| BUILT_IN.contains(&word));
        (!is_built_in).then(|| evidence.span())
    })
}

/// The formatted text, or `None` if it has syntax errors.
pub(crate) fn formatted(tree: &Tree) -> Option<String> {
    Some(Edit::apply_all(&edits(tree, &Cancel::default())?, tree.text()))
}

/// Where a node of a decide tree stands.
#[derive(Clone, Copy)]
pub(crate) struct NodeIndent {
    pub columns: usize,
    /// Whether the node starts a branch. A chain of only children is indented once, below it.
    pub starts_branch: bool,
}

impl NodeIndent {
    pub fn branch(columns: usize) -> NodeIndent {
        NodeIndent { columns: columns.min(MAX_INDENT), starts_branch: true }
    }

    /// Where each of this node's `count` children stands.
    pub fn children(self, count: usize) -> NodeIndent {
        let step = if self.starts_branch || count > 1 { 2 } else { 0 };
        NodeIndent { starts_branch: count > 1, ..NodeIndent::branch(self.columns + step) }
    }
}

fn is_spaced(before: TermTokenKind, after: TermTokenKind) -> bool {
    !matches!(before, TermTokenKind::OpenParen | TermTokenKind::OpenList)
        && !matches!(
            after,
            TermTokenKind::CloseParen
                | TermTokenKind::CloseList
                | TermTokenKind::Comma
                | TermTokenKind::Dot
                | TermTokenKind::Lambda
        )
}

/// The tokens that start a line, in order, each with its indentation.
fn line_breaks(tree: &Tree, cancel: &Cancel) -> Option<Vec<(u32, usize)>> {
    let mut layout = Formatter { tree, breaks: Vec::new(), pending: Vec::new() };
    for (_, clause) in tree.clauses() {
        layout.on_new_line(clause, NodeIndent::branch(0));
    }
    while let Some((term, indent)) = layout.pending.pop() {
        if cancel.is_cancelled() {
            return None;
        }
        layout.lay_out(term, indent);
    }
    layout.breaks.sort_unstable();
    layout.breaks.dedup_by_key(|(at, _)| *at);
    Some(layout.breaks)
}

struct Formatter<'t> {
    tree: &'t Tree,
    breaks: Vec<(u32, usize)>,
    pending: Vec<(PrologTerm<'t>, NodeIndent)>,
}

impl<'t> Formatter<'t> {
    fn on_new_line(&mut self, term: PrologTerm<'t>, indent: NodeIndent) {
        self.breaks.push((term.span().start, indent.columns));
        self.pending.push((term, indent));
    }

    fn lay_out(&mut self, term: PrologTerm<'t>, indent: NodeIndent) {
        let deeper = |by: usize| NodeIndent::branch(indent.columns + by);
        if let Some(application) = term.application() {
            let arguments = &application.arguments[..];
            let on_first_line = match application.word() {
                Some(Word::Dectree) => {
                    if let Some(&list) = arguments.last() {
                        self.children(list, indent);
                    }
                    return;
                }
                Some(Word::ModalProblem | Word::Fitcert) => 1,
                Some(Word::Simpfitcert) => 2,
                Some(Word::ModlabCert | Word::ModtabCert) => 0,
                Some(Word::DiaboxMap | Word::InitMap | Word::AxiomMap)
                    if !self.fits(term, indent) =>
                {
                    0
                }
                Some(Word::Box | Word::Dia) => {
                    return self.pending.extend(arguments.iter().map(|&a| (a, deeper(2))));
                }
                _ => return,
            };
            for (position, &argument) in arguments.iter().enumerate().skip(on_first_line) {
                // The two empty lists that end `simpfitcert` share a line.
                if (application.word(), position) != (Some(Word::Simpfitcert), 5) {
                    self.on_new_line(argument, deeper(2));
                }
            }
            return;
        }
        match term.view() {
            // All the parentheses at once: looking for an application under each is quadratic.
            TermView::Parens(mut inner) => {
                let mut count = 1;
                while let TermView::Parens(next) = inner.view() {
                    (inner, count) = (next, count + 1);
                }
                self.pending.push((inner, deeper(count)));
            }
            TermView::Brackets(inner) => {
                let mut elements = inner.separated(TermTokenKind::Comma);
                self.pending.extend(elements.next().map(|first| (first, deeper(1))));
                elements.for_each(|element| self.on_new_line(element, deeper(1)));
            }
            TermView::Infix { left, operator, right, .. } => match self.tree.kind(operator) {
                TermTokenKind::Neck => {
                    self.pending.push((left, indent));
                    right
                        .separated(TermTokenKind::Comma)
                        .for_each(|definition| self.on_new_line(definition, deeper(2)));
                }
                kind @ (TermTokenKind::Or | TermTokenKind::And | TermTokenKind::Cons)
                    if !self.fits(term, indent) =>
                {
                    self.chain(term, kind, indent)
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn children(&mut self, list: PrologTerm<'t>, indent: NodeIndent) {
        let children = list.list().elements;
        children.iter().for_each(|&child| self.on_new_line(child, indent.children(children.len())));
    }

    /// One operand a line, each after its operator.
    fn chain(&mut self, mut rest: PrologTerm<'t>, kind: TermTokenKind, indent: NodeIndent) {
        let mut operand_indent = indent;
        while let TermView::Infix { left, operator, at, right } = rest.view()
            && self.tree.kind(operator) == kind
        {
            self.pending.push((left, operand_indent));
            self.breaks.push((at.start, indent.columns));
            (rest, operand_indent) = (right, NodeIndent::branch(indent.columns + 3));
        }
        self.pending.push((rest, operand_indent));
    }

    /// Whether `term`, comments aside, fits on the rest of a line.
    fn fits(&self, term: PrologTerm<'t>, indent: NodeIndent) -> bool {
        let (text, span) = (self.tree.text(), term.span());
        let (mut column, mut before) = (indent.columns, TermTokenKind::OpenParen);
        TermLexer::new(&text[..span.end as usize], span.start)
            .filter(|token| token.kind != TermTokenKind::Comment)
            .all(|token| {
                column += usize::from(is_spaced(before, token.kind))
                    + text[token.span.range()].chars().count();
                before = token.kind;
                column <= WIDTH
            })
    }
}
