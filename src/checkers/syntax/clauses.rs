//! Splits a file into clauses. A clause ends at its dot, or where the next one plainly starts:
//! declarations are passed over unread, so one that lacks its dot must not take in what follows.

use super::arena::{Arena, Enclosure, GroupEnd, GroupItem, TokenSymbol};
use super::lexer::TermTokenKind;
use super::repair::{BracketRepair, SEARCHES};
use super::vocabulary::{Word, is_declaration};
use crate::base::{Edit, Span};

/// The clauses made of `items`, as [`super::pairing::pair`] left them.
pub(super) fn clauses(
    text: &str,
    arena: &mut Arena,
    items: &[GroupItem],
    old: &OldClauses,
) -> Vec<GroupItem> {
    let (mut clauses, mut searches, mut rest) = (Vec::new(), SEARCHES, items);
    while let Some(first) = rest.first() {
        let (body, after) = rest.split_at(Splitter { text, arena }.first_clause(rest));
        let dot = after.first().filter(|&&item| arena.kind(item) == Some(TermTokenKind::Dot));
        rest = &after[usize::from(dot.is_some())..];
        if let Some(same) = dot.and_then(|&dot| old.find(arena, body, dot)) {
            clauses.push(same);
            continue;
        }
        let contents = BracketRepair::run(arena, body, &mut searches);
        let is_end = matches!(contents[..], [only] if word(only) == Some(Word::End));
        let ending = if dot.is_some() || is_end { GroupEnd::Closed } else { GroupEnd::Unclosed };
        let end = arena.end(*dot.or(contents.last()).unwrap_or(first));
        clauses.push(arena.add_group(Enclosure::Clause, ending, first.start, end, &contents));
    }
    clauses
}

/// The sound clauses that an edit left whole, placed in the new text.
pub(super) struct OldClauses(Vec<GroupItem>);

impl OldClauses {
    pub fn new(arena: &Arena, clauses: &[GroupItem], edit: Option<&Edit>) -> OldClauses {
        let moved = |&clause: &GroupItem| {
            let span = edit?.moved(Span::new(clause.start, arena.end(clause)))?;
            (!arena.group(clause.group()?).has_error)
                .then_some(GroupItem { start: span.start, ..clause })
        };
        OldClauses(clauses.iter().filter_map(moved).collect())
    }

    /// The old clause that has just these items.
    fn find(&self, arena: &Arena, body: &[GroupItem], dot: GroupItem) -> Option<GroupItem> {
        let found = self.0.binary_search_by_key(&body.first()?.start, |clause| clause.start);
        let clause = self.0[found.ok()?];
        let items = arena.items(clause.group()?).iter().map(|item| item.placed(clause.start));
        (arena.end(clause) == arena.end(dot) && items.eq(body.iter().copied())).then_some(clause)
    }
}

fn word(item: GroupItem) -> Option<Word> {
    item.symbol().and_then(TokenSymbol::word)
}

struct Splitter<'a> {
    text: &'a str,
    arena: &'a Arena,
}

impl Splitter<'_> {
    /// How many of `items` the first clause has, without its dot.
    fn first_clause(&self, items: &[GroupItem]) -> usize {
        let declares = items.first().is_some_and(|&first| is_declaration(self.token(first)));
        let ends_at = |&at: &usize| {
            self.arena.kind(items[at]) == Some(TermTokenKind::Dot)
                || (at > 0 && self.is_keyword_of_clause(items[at]))
                || (at > 0 && declares && self.leaves_declaration(items, at))
        };
        (0..items.len()).find(ends_at).unwrap_or(items.len())
    }

    fn is_keyword_of_clause(&self, item: GroupItem) -> bool {
        word(item).is_some_and(|word| {
            word == Word::ModalProblem || (word.starts_clause() && self.starts_line(item))
        })
    }

    /// Whether `items[at]` is the head of another clause, and no part of the declaration before it.
    fn leaves_declaration(&self, items: &[GroupItem], at: usize) -> bool {
        let is_name = matches!(
            self.arena.kind(items[at]),
            Some(TermTokenKind::Name | TermTokenKind::Variable)
        );
        if !is_name || self.token(items[at]) == "->" {
            return false;
        }
        let names_problem = items
            .get(at + 1)
            .is_some_and(|&next| self.arena.kind(next) == Some(TermTokenKind::String));
        names_problem || (self.starts_line(items[at]) && self.is_whole(&items[..at]))
    }

    /// Whether a declaration could end after these items.
    fn is_whole(&self, declaration: &[GroupItem]) -> bool {
        let Some((&keyword, rest)) = declaration.split_first() else { return false };
        // `type` and `kind` need a name and its type; most others only a name.
        let needed = match word(keyword) {
            Some(Word::End) => 0,
            Some(Word::Type | Word::Kind) => 2,
            _ => 1,
        };
        let since_comma = rest.iter().rev().take_while(|&&item| self.token(item) != ",");
        since_comma.take(needed).count() == needed
            && rest.last().is_none_or(|&last| self.token(last) != "->")
    }

    fn starts_line(&self, item: GroupItem) -> bool {
        self.text[..item.start as usize].ends_with(['\n', '\r'])
    }

    /// The text of a token; nothing for a group.
    fn token(&self, item: GroupItem) -> &str {
        item.symbol().map_or("", |symbol| self.arena.text(symbol))
    }
}
