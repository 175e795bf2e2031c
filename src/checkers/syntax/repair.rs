//! Decides what a clause's unpaired brackets most likely meant.
//!
//! A missing `)` shows up far from its place, because every later `)` closes the wrong group.
//! The real place is where a constructor first has more arguments than it takes.

use super::arena::{Arena, Enclosure, GroupEnd, GroupItem, TokenSymbol};
use super::grammar::GrammarClass;
use super::lexer::TermTokenKind;
use super::pairing::enclosure;

/// How many faults of a file get a search for their real place. Each may read a whole clause.
pub(super) const SEARCHES: usize = 16;

#[derive(Clone, Copy)]
enum PendingItem {
    Item(GroupItem),
    /// Where a closer is taken to be missing.
    MissingCloser,
}

pub(super) struct BracketRepair<'a> {
    arena: &'a mut Arena,
    searches: &'a mut usize,
    /// What is still to read, the next last.
    input: Vec<PendingItem>,
    output: Vec<GroupItem>,
    /// The places of the openers in `output`.
    open: Vec<(usize, Enclosure)>,
    /// For each kind of bracket, how many more closers than openers are unexplained.
    surplus: [isize; 2],
}

impl BracketRepair<'_> {
    /// The items of `body`, with every bracket paired or made a stray.
    pub fn run(arena: &mut Arena, body: &[GroupItem], searches: &mut usize) -> Vec<GroupItem> {
        let mut surplus = [0; 2];
        for kind in body.iter().filter_map(|&item| arena.kind(item)) {
            match kind {
                TermTokenKind::OpenParen | TermTokenKind::OpenList => {
                    surplus[enclosure(kind) as usize] -= 1
                }
                TermTokenKind::CloseParen | TermTokenKind::CloseList => {
                    surplus[enclosure(kind) as usize] += 1
                }
                _ => {}
            }
        }
        let input = body.iter().rev().map(|&item| PendingItem::Item(item)).collect();
        let mut repair =
            BracketRepair { arena, searches, input, output: Vec::new(), open: Vec::new(), surplus };
        loop {
            match repair.input.pop() {
                Some(PendingItem::Item(item)) => repair.read(item),
                Some(PendingItem::MissingCloser) => repair.close(None),
                None if repair.open.is_empty() => return repair.output,
                None => repair.unclosed(),
            }
        }
    }

    fn read(&mut self, item: GroupItem) {
        match self.arena.kind(item) {
            Some(kind @ (TermTokenKind::OpenParen | TermTokenKind::OpenList)) => {
                self.open.push((self.output.len(), enclosure(kind)));
                self.output.push(item);
            }
            Some(kind @ (TermTokenKind::CloseParen | TermTokenKind::CloseList)) => {
                match self.open.last() {
                    Some(&(_, innermost)) if innermost == enclosure(kind) => self.close(Some(item)),
                    Some(_) if self.surplus[enclosure(kind) as usize] <= 0 => {
                        self.input.push(PendingItem::Item(item));
                        self.unclosed();
                    }
                    _ => self.stray(item, kind),
                }
            }
            _ => self.output.push(item),
        }
    }

    fn close(&mut self, closer: Option<GroupItem>) {
        let Some(((position, enclosure), &last)) = self.open.pop().zip(self.output.last()) else {
            return;
        };
        let ending = if closer.is_some() { GroupEnd::Closed } else { GroupEnd::Unclosed };
        let (start, end) = (self.output[position].start, self.arena.end(closer.unwrap_or(last)));
        self.output[position] =
            self.arena.add_group(enclosure, ending, start, end, &self.output[position + 1..]);
        self.output.truncate(position + 1);
    }

    fn may_search(&mut self) -> bool {
        self.searches.checked_sub(1).map(|left| *self.searches = left).is_some()
    }

    /// The innermost opener, or one inside it, lacks a closer.
    fn unclosed(&mut self) {
        let Some(&(position, enclosure)) = self.open.last() else { return };
        self.surplus[enclosure as usize] += 1;
        let path = self
            .may_search()
            .then(|| first_surplus(self.arena, &self.output[position + 1..], enclosure));
        let Some(path) = path.flatten() else { return self.close(None) };

        // Reopen the groups on the path, so that each closer moves out by one.
        let mut contents = self.output.split_off(position + 1);
        for (depth, &at) in path.iter().enumerate() {
            let reopened = contents[at].group().filter(|_| depth + 1 < path.len());
            self.output.extend(&contents[..at]);
            self.unread(&contents[at + usize::from(reopened.is_some())..]);
            if reopened.is_some() {
                let (inner, closer) = self.reopen(contents[at]);
                self.unread(&[closer]);
                contents = inner;
            }
        }
        self.input.push(PendingItem::MissingCloser);
    }

    /// `closer`, or one that came before it, is one too many.
    fn stray(&mut self, closer: GroupItem, kind: TermTokenKind) {
        self.surplus[enclosure(kind) as usize] -= 1;
        let stray = self.arena.intern_symbol(
            TermTokenKind::Stray,
            if kind == TermTokenKind::CloseParen { ")" } else { "]" },
        );
        let early =
            (kind == TermTokenKind::CloseParen && self.may_search()).then(|| self.closed_early());
        let Some(position) = early.flatten() else {
            return self.output.push(GroupItem::token(stray, closer.start));
        };
        let run = self.output.split_off(position);
        let (inner, early_closer) = self.reopen(run[0]);
        self.output.extend(inner.into_iter().chain([GroupItem::token(stray, early_closer.start)]));
        self.output.extend(&run[1..]);
        self.close(Some(closer));
    }

    /// The place of a group that has arguments after it, as in `(dectree I) O [])`.
    fn closed_early(&self) -> Option<usize> {
        let frame = self.open.last().map_or(0, |&(position, _)| position + 1);
        let is_operand =
            |item: &&GroupItem| GrammarClass::of(self.arena.kind(**item)) == GrammarClass::Operand;
        let run = self.output[frame..].iter().rev().take_while(is_operand).count();
        let position = self.output.len() - run;
        (run > 1 && is_closed_parens(self.arena, self.output[position])).then_some(position)
    }

    /// Opens a parenthesised group again, and returns its contents and its closer.
    fn reopen(&mut self, group: GroupItem) -> (Vec<GroupItem>, GroupItem) {
        self.read(GroupItem::token(TokenSymbol::bracket(TermTokenKind::OpenParen), group.start));
        let contents = group.group().map_or(&[][..], |id| self.arena.items(id));
        let closer = GroupItem::token(
            TokenSymbol::bracket(TermTokenKind::CloseParen),
            self.arena.end(group) - 1,
        );
        (contents.iter().map(|item| item.placed(group.start)).collect(), closer)
    }

    fn unread(&mut self, items: &[GroupItem]) {
        self.input.extend(items.iter().rev().map(|&item| PendingItem::Item(item)));
    }
}

fn is_closed_parens(arena: &Arena, item: GroupItem) -> bool {
    let group = item.group().map(|id| arena.group(id));
    group.is_some_and(|group| {
        group.enclosure == Enclosure::Parens && group.ending != GroupEnd::Unclosed
    })
}

/// The way down through parentheses to the first item that its group has no room for.
fn first_surplus(
    arena: &Arena,
    contents: &[GroupItem],
    enclosure: Enclosure,
) -> Option<Vec<usize>> {
    // For each group on the way: its items, how many were read, and the current head's room.
    let mut way: Vec<(&[GroupItem], usize, Option<usize>)> = vec![(contents, 0, None)];
    while let Some((items, read, room)) = way.last_mut() {
        let Some(&item) = items.get(*read) else {
            way.pop();
            continue;
        };
        *read += 1;
        let kind = arena.kind(item);
        match (GrammarClass::of(kind), *room) {
            (GrammarClass::Junk, _) => {}
            (GrammarClass::Operand, Some(0)) => break,
            (GrammarClass::Operand, Some(left)) => *room = Some(left - 1),
            (GrammarClass::Operand, None) => {
                let word = item.symbol().and_then(TokenSymbol::word);
                // A name that is no constructor may take any number of arguments.
                let unknown = if kind == Some(TermTokenKind::Name) { usize::MAX } else { 0 };
                *room = Some(word.map_or(unknown, |word| word.parameters().len()));
            }
            _ if enclosure == Enclosure::Parens
                && matches!(kind, Some(TermTokenKind::Comma | TermTokenKind::Neck)) =>
            {
                break;
            }
            _ => *room = None,
        }
        if enclosure == Enclosure::Parens && is_closed_parens(arena, item) {
            way.extend(item.group().map(|id| (arena.items(id), 0, None)));
        }
    }
    (!way.is_empty()).then(|| way.iter().map(|&(_, read, _)| read - 1).collect())
}
