//! Lexes a text and folds every balanced bracket group into one item.
//!
//! A balanced group folds the same way wherever it stands. That is why a reparse may take one
//! from the old tree unread, and still equal a fresh parse.

use super::arena::{Arena, Enclosure, GroupEnd, GroupId, GroupItem, TokenSymbol};
use super::lexer::{TermLexer, TermToken, TermTokenKind};
use super::recent::{Recent, RecentSlot};
use crate::base::{Limits, Span, Stop};

/// The text's balanced groups, and the tokens and unpaired brackets between them.
pub(super) fn pair(
    text: &str,
    arena: &mut Arena,
    mut old: Option<OldTree>,
    limits: &Limits,
) -> Result<Vec<GroupItem>, Stop> {
    // Dense text takes several times the memory of a certificate of its size.
    let max_weight = limits.max_bytes() / 6 + old.as_ref().map_or(0, |_| arena.weight());
    let mut items: Vec<GroupItem> = Vec::new();
    // The openers since the last unpaired closer: each one's place in `items`, and in `recent`.
    let mut open: Vec<(u32, TermTokenKind, Option<RecentSlot>)> = Vec::new();
    let (mut unpaired, mut recent) =
        (0, Recent::new(text, if old.is_some() { 0 } else { text.len() }));
    let mut lexer = TermLexer::new(text, 0);
    while let Some(TermToken { kind, span }) = lexer.next() {
        let symbol = match kind {
            TermTokenKind::Comment => continue,
            TermTokenKind::OpenParen | TermTokenKind::OpenList => {
                let reused = old.as_mut().and_then(|old| old.group_at(arena, span.start));
                let known = reused.map_or_else(|| recent.group_at(span.start as usize), Ok);
                if let Ok(group) = known {
                    items.push(GroupItem::of_group(group, span.start));
                    lexer.offset = (span.start + arena.group(group).length) as usize;
                    continue;
                }
                open.push((items.len() as u32, kind, known.err().flatten()));
                if open.len() + unpaired > limits.max_nesting() {
                    return Err(Stop::Nesting);
                }
                TokenSymbol::bracket(kind)
            }
            TermTokenKind::CloseParen | TermTokenKind::CloseList => match open.pop() {
                Some((position, opener, slot)) if enclosure(opener) == enclosure(kind) => {
                    let position = position as usize;
                    let (start, contents) = (items[position].start, &items[position + 1..]);
                    items[position] = arena.add_group(
                        enclosure(kind),
                        GroupEnd::Balanced,
                        start,
                        span.end,
                        contents,
                    );
                    items.truncate(position + 1);
                    if let Some(slot) = slot {
                        recent.note(slot, items[position], span.end);
                    }
                    continue;
                }
                mismatched => {
                    unpaired += open.drain(..).chain(mismatched).count();
                    TokenSymbol::bracket(kind)
                }
            },
            _ => TokenSymbol::frequent(&text.as_bytes()[span.range()])
                .unwrap_or_else(|| arena.intern_symbol(kind, &text[span.range()])),
        };
        items.push(GroupItem::token(symbol, span.start));
        if 2 * items.len() + arena.weight() > max_weight {
            return Err(Stop::Size);
        }
    }
    Ok(items)
}

pub(super) fn enclosure(bracket: TermTokenKind) -> Enclosure {
    match bracket {
        TermTokenKind::OpenList | TermTokenKind::CloseList => Enclosure::List,
        _ => Enclosure::Parens,
    }
}

/// A forward walk over the tree from before an edit.
pub(super) struct OldTree {
    /// The items not yet passed, placed in the old text, the next one last.
    ahead: Vec<GroupItem>,
    /// What the edit replaced, in the old text.
    replaced: Span,
    /// Where the replacement ends, in the new text.
    inserted_end: u32,
}

impl OldTree {
    pub fn new(clauses: &[GroupItem], replaced: Span, inserted_end: u32) -> OldTree {
        OldTree { ahead: clauses.iter().rev().copied().collect(), replaced, inserted_end }
    }

    /// A balanced group that the edit left whole, and that starts at `offset` in the new text.
    fn group_at(&mut self, arena: &Arena, offset: u32) -> Option<GroupId> {
        let wanted = if offset < self.replaced.start {
            offset
        } else {
            offset.checked_sub(self.inserted_end)? + self.replaced.end
        };
        while let Some(item) = self.ahead.pop_if(|item| item.start <= wanted) {
            let (Some(group), end) = (item.group(), arena.end(item)) else { continue };
            let is_whole = end <= self.replaced.start || item.start >= self.replaced.end;
            if item.start == wanted && is_whole && arena.group(group).ending == GroupEnd::Balanced {
                return Some(group);
            }
            if wanted < end {
                let inner = arena.items(group).iter().filter(|inner| inner.group().is_some());
                self.ahead.extend(inner.rev().map(|inner| inner.placed(item.start)));
            }
        }
        None
    }
}
