//! A text with its parse, kept in step through edits.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::arena::{Arena, GroupId, GroupItem, TokenSymbol};
use super::clauses::{OldClauses, clauses};
use super::lexer::TermTokenKind;
use super::pairing::{OldTree, pair};
use crate::base::{Edit, Limits, Span, Stop};

#[derive(Clone)]
pub(crate) struct Tree {
    text: String,
    pub(super) arena: Arena,
    pub(super) clauses: Vec<GroupItem>,
    limits: Limits,
    stopped: Option<Stop>,
    /// The arena's weight after the last fresh parse.
    live_weight: usize,
    generation: u64,
}

/// Edits leave groups behind that nothing uses. Past twice the live weight and this much, a
/// fresh parse drops them.
const GARBAGE_ALLOWANCE: usize = 1 << 15;

impl Tree {
    pub fn parse(text: String, limits: Limits) -> Tree {
        let mut tree = Tree {
            text,
            arena: Arena::new(),
            clauses: Vec::new(),
            limits,
            stopped: None,
            live_weight: 0,
            generation: 0,
        };
        tree.reparse(None);
        tree
    }

    /// Changes the text. The edit's span lies on character boundaries.
    pub fn edit(&mut self, edit: &Edit) {
        self.text.replace_range(edit.span.range(), &edit.text);
        if self.stopped.is_some() || self.arena.weight() > 2 * self.live_weight + GARBAGE_ALLOWANCE
        {
            self.arena = Arena::new();
            self.reparse(None);
        } else {
            let replaced = self.groups_around(edit.span);
            self.reparse(Some(edit));
            for group in replaced {
                self.arena.release(group);
            }
        }
    }

    /// The groups that have `span` between their ends, from the clause inwards.
    fn groups_around(&self, span: Span) -> Vec<GroupId> {
        let (mut groups, mut items, mut base) = (Vec::new(), &self.clauses[..], 0);
        loop {
            let before = items.partition_point(|item| base + item.start < span.start);
            let Some(item) = items[..before].last().map(|item| item.placed(base)) else {
                return groups;
            };
            let Some(group) = item.group().filter(|_| span.end < self.arena.end(item)) else {
                return groups;
            };
            groups.push(group);
            (items, base) = (self.arena.items(group), item.start);
        }
    }

    /// Parses the text, which `edit` has just changed if the old parse is to be reused.
    fn reparse(&mut self, edit: Option<&Edit>) {
        let is_fresh = edit.is_none();
        let old = edit.map(|edit| {
            OldTree::new(&self.clauses, edit.span, edit.span.start + edit.text.len() as u32)
        });
        let fits = self.text.len() <= self.limits.max_bytes();
        let items = if fits {
            pair(&self.text, &mut self.arena, old, &self.limits)
        } else {
            Err(Stop::Size)
        };
        self.stopped = items.as_ref().err().copied();
        let old = OldClauses::new(&self.arena, &self.clauses, edit);
        self.clauses = clauses(&self.text, &mut self.arena, &items.unwrap_or_default(), &old);
        if is_fresh {
            static GENERATIONS: AtomicU64 = AtomicU64::new(1);
            self.live_weight = self.arena.weight();
            self.generation = GENERATIONS.fetch_add(1, Ordering::Relaxed);
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn into_text(self) -> String {
        self.text
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The limit that the text is past, in which case the tree is empty.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// Group ids keep their meaning while this stays the same. No two trees share one.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// One more than the greatest [`TokenSymbol`].
    pub fn symbol_count(&self) -> usize {
        self.arena.symbol_count()
    }

    /// One more than the greatest [`super::GroupId`].
    pub fn group_count(&self) -> usize {
        self.arena.group_count()
    }

    pub fn name(&self, symbol: TokenSymbol) -> &Arc<str> {
        self.arena.text(symbol)
    }

    pub fn kind(&self, symbol: TokenSymbol) -> TermTokenKind {
        self.arena.symbol_kind(symbol)
    }

    pub(super) fn span(&self, item: GroupItem) -> Span {
        Span::new(item.start, self.arena.end(item))
    }
}
