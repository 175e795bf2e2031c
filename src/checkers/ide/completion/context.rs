//! What belongs at the cursor, in a file that may be half written.

use crate::base::Span;
use crate::checkers::ide::ParsedFile;
use crate::checkers::ide::locate::line_at;
use crate::checkers::ide::moves::Fork;
use crate::checkers::ide::tokens::boundary_before;
use crate::checkers::problem::{Index, NodeKind, Pairing, Problem, TreeId, WrittenIndex};
use crate::checkers::syntax::{TermLexer, TermTokenKind, Word};

pub(super) struct CompletionSite<'a> {
    /// The text to replace.
    pub span: Span,
    pub slot: TermSlot,
    /// `None` between clauses.
    pub problem: Option<&'a Problem>,
}

#[derive(Clone, Copy)]
pub(super) enum TermSlot {
    /// A whole node, with the text to put before and after it.
    Node(Fork, [&'static str; 2]),
    FirstIndex(Fork),
    /// The second index of a node with this first one.
    SecondIndex(Fork, Index),
    /// A whole entry, with the text to put before and after it.
    Entry(Pairing, [&'static str; 2]),
    /// One index of an entry. If it is the second, this is the first.
    EntryIndex(Pairing, Option<Index>),
    IndexPart,
    Formula,
    /// The word that starts the evidence.
    Format,
}

/// `None` in a comment or a string, and where nothing useful can be offered.
pub(super) fn context<'a>(file: ParsedFile<'a>, offset: u32) -> Option<CompletionSite<'a>> {
    let text = file.tree.text();
    let mut word = Span::empty(offset);
    for token in TermLexer::new(text, boundary_before(file.tree, offset.saturating_sub(1)))
        .take_while(|token| token.span.start <= offset)
    {
        let is_inside = token.span.start < offset && token.span.touches(offset);
        match token.kind {
            TermTokenKind::Name | TermTokenKind::Variable | TermTokenKind::Hole
                if token.span.touches(offset) =>
            {
                word = token.span
            }
            TermTokenKind::String if is_inside && offset < token.span.end => return None,
            TermTokenKind::Comment
            | TermTokenKind::UnterminatedComment
            | TermTokenKind::UnterminatedString
                if is_inside =>
            {
                return None;
            }
            _ => {}
        }
    }
    // A clause that lacks its dot runs on to the cursor.
    let anchor = text[..offset as usize].trim_end().len() as u32;
    let is_open = |problem: &&Problem| {
        offset < problem.span.end || !text[..problem.span.end as usize].ends_with('.')
    };
    let problem = file.certificate.problem_at(anchor).or(file.certificate.problem_at(offset));
    let Some(problem) = problem.filter(is_open).filter(|problem| word.start > problem.span.start)
    else {
        let is_at_clause_start = file
            .tree
            .clauses()
            .all(|(span, _)| !(span.start < word.start && word.start < span.end));
        return is_at_clause_start.then_some(CompletionSite {
            span: word,
            slot: TermSlot::Formula,
            problem: None,
        });
    };
    let id = CursorPlace { text, problem, offset, word };
    let (span, slot) = if problem.theorem_span().touches(offset) && offset < problem.evidence.start
    {
        (word, TermSlot::Formula)
    } else if id.starts_evidence() {
        (word, TermSlot::Format)
    } else if offset > problem.evidence.end && !problem.definitions.is_empty() {
        (word, TermSlot::IndexPart)
    } else {
        id.in_list().or_else(|| id.in_tree(anchor))?
    };
    Some(CompletionSite { span, slot, problem: Some(problem) })
}

struct CursorPlace<'a> {
    text: &'a str,
    problem: &'a Problem,
    offset: u32,
    /// The word at the cursor, or else the cursor.
    word: Span,
}

impl CursorPlace<'_> {
    /// Whether only brackets stand between the theorem and the word.
    fn starts_evidence(&self) -> bool {
        let gap = self.text.get(self.problem.theorem_span().end as usize..self.word.start as usize);
        gap.is_some_and(|gap| {
            gap.trim_end().ends_with('(')
                && gap.chars().all(|c| c.is_whitespace() || "()".contains(c))
        })
    }

    /// `span`, if an edit may replace it.
    fn replaceable(&self, span: Span) -> Option<Span> {
        (span.touches(self.offset) && line_at(self.text, self.offset).covers(span)).then_some(span)
    }

    /// The commas that a new element at `span` needs.
    fn commas(&self, span: Span, elements: impl Iterator<Item = Span>) -> [&'static str; 2] {
        let has_comma = |gap: Span| {
            TermLexer::new(&self.text[..gap.end as usize], gap.start)
                .any(|token| token.kind == TermTokenKind::Comma)
        };
        let (before, after): (Vec<Span>, Vec<Span>) = elements
            .filter(|&element| !span.covers(element))
            .partition(|element| element.end <= span.start);
        let before = before.last().is_some_and(|last| !has_comma(Span::new(last.end, span.start)));
        let after = after.first().is_some_and(|next| {
            next.start >= span.end && !has_comma(Span::new(span.end, next.start))
        });
        [if before { ", " } else { "" }, if after { "," } else { "" }]
    }

    /// The slot for one of two indexes: the one at the cursor, or else the first that is missing.
    fn among_indexes(
        &self,
        first: WrittenIndex,
        second: WrittenIndex,
        [first_slot, second_slot]: [TermSlot; 2],
    ) -> (Span, TermSlot) {
        for (written, slot) in [(first, first_slot), (second, second_slot)] {
            if written.span.len() > 0 && written.span.touches(self.offset) {
                let is_whole = written.span == self.word
                    || self.offset == written.span.start
                    || written.span.len() == 2;
                return self
                    .replaceable(written.span)
                    .filter(|_| is_whole)
                    .map_or((self.word, TermSlot::IndexPart), |span| (span, slot));
            }
        }
        (
            self.word,
            if first.span.len() > 0 && first.span.end < self.offset {
                second_slot
            } else {
                first_slot
            },
        )
    }

    fn in_list(&self) -> Option<(Span, TermSlot)> {
        let holds_cursor = |list: Span| {
            list.start < self.offset
                && (self.offset < list.end || !self.text[list.range()].ends_with(']'))
                && self.offset <= list.end
        };
        let pairing = Pairing::ALL
            .into_iter()
            .find(|&pairing| holds_cursor(self.problem.list(pairing).span))?;
        let entries = &self.problem.list(pairing).entries;
        let current =
            entries.iter().rfind(|entry| entry.span.start < self.word.start).filter(|entry| {
                let is_unfinished = entry.second.span.len() == 0
                    && self
                        .text
                        .get(entry.span.end as usize..self.word.start as usize)
                        .is_none_or(|gap| gap.trim().is_empty());
                self.word.start < entry.span.end || is_unfinished
            });
        Some(match current {
            Some(entry) if entry.first.span.len() == 0 => {
                let span =
                    self.replaceable(Span::new(entry.span.start, entry.span.end.max(self.offset)))?;
                (span, TermSlot::Entry(pairing, ["", ""]))
            }
            Some(_) if pairing == Pairing::Instance => (self.word, TermSlot::IndexPart),
            Some(entry) => self.among_indexes(
                entry.first,
                entry.second,
                [None, Some(entry.first.index)].map(|first| TermSlot::EntryIndex(pairing, first)),
            ),
            None => {
                let whole = entries
                    .iter()
                    .find(|entry| entry.span.start == self.word.start && self.word.len() > 0);
                let span =
                    whole.and_then(|entry| self.replaceable(entry.span)).unwrap_or(self.word);
                (
                    span,
                    TermSlot::Entry(
                        pairing,
                        self.commas(span, entries.iter().map(|entry| entry.span)),
                    ),
                )
            }
        })
    }

    fn in_tree(&self, anchor: u32) -> Option<(Span, TermSlot)> {
        let (problem, offset) = (self.problem, self.offset);
        let is_unfinished = |&id: &TreeId| {
            problem.tree()[id].kind == NodeKind::Step && problem.tree()[id].list.len() == 0
        };
        let Some(id) =
            problem.tree().node_at(anchor).filter(is_unfinished).or(problem.tree().node_at(offset))
        else {
            let is_treeless =
                problem.tree().first().is_none_or(|root| root.kind == NodeKind::Unreadable);
            let has_tree = problem.given.tree().is_some();
            let is_inside =
                problem.constructor.end < self.word.start && offset < problem.evidence.end;
            return (has_tree && is_treeless && is_inside)
                .then_some((self.word, TermSlot::Node(None, ["", ""])));
        };
        let node = &problem.tree()[id];
        let way = problem.tree().way_to(id).pop();
        let keyword =
            Span::new(node.head.start, node.head.start + Word::Dectree.text().len() as u32);
        let is_bare = node.index.span.len() == 0 && node.list.len() == 0;
        if node.kind != NodeKind::Step || keyword.touches(offset) {
            // A node that has children is not offered for replacement.
            let span =
                self.replaceable(node.span).filter(|_| node.kind != NodeKind::Step || is_bare)?;
            return Some((span, TermSlot::Node(way, ["", ""])));
        }
        let children = || problem.tree().children(id).map(|child| problem.tree()[child].span);
        let child = Some((id, children().filter(|child| child.end <= self.word.start).count()));
        if let Some(hole) = node.more_children.filter(|hole| hole.touches(offset)) {
            let is_split =
                crate::checkers::problem::Move::arity(&problem.indexes, node.index.index)
                    .is_some_and(|arity| arity > children().count() + 1);
            return Some((hole, TermSlot::Node(child, ["[", if is_split { ", _]" } else { "]" }])));
        }
        if node.list.start < offset
            && offset < node.list.end + u32::from(!self.text[node.list.range()].ends_with(']'))
            && node.list.len() > 0
        {
            return Some((self.word, TermSlot::Node(child, self.commas(self.word, children()))));
        }
        if let Some(span) = self
            .replaceable(Span::new(node.span.start, node.span.end.max(offset)))
            .filter(|_| is_bare)
        {
            return Some((span, TermSlot::Node(way, ["", ""])));
        }
        let is_in_head = node.list.len() == 0 || offset <= node.list.start;
        is_in_head.then(|| {
            self.among_indexes(
                node.index,
                node.other,
                [TermSlot::FirstIndex(way), TermSlot::SecondIndex(way, node.index.index)],
            )
        })
    }
}
