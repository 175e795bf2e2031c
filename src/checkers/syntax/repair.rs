//! Decides what a clause's unpaired brackets most likely meant.
//!
//! A missing `)` shows up far from its place, because every later `)` closes the wrong group.
//! The real place is where a constructor first has more arguments than it takes.

use super::arena::{Arena, Enclosure, Ending, Item, Symbol};
use super::grammar::Class;
use super::lexer::Kind;
use super::pairing::enclosure;

/// How many faults of a file get a search for their real place. Each may read a whole clause.
pub(super) const SEARCHES: usize = 16;

#[derive(Clone, Copy)]
enum Pending {
    Item(Item),
    /// Where a closer is taken to be missing.
    MissingCloser,
}

pub(super) struct Repair<'a> {
    arena: &'a mut Arena,
    searches: &'a mut usize,
    /// What is still to read, the next last.
    input: Vec<Pending>,
    output: Vec<Item>,
    /// The places of the openers in `output`.
    open: Vec<(usize, Enclosure)>,
    /// For each kind of bracket, how many more closers than openers are unexplained.
    surplus: [isize; 2],
}

impl Repair<'_> {
    /// The items of `body`, with every bracket paired or made a stray.
    pub fn run(arena: &mut Arena, body: &[Item], searches: &mut usize) -> Vec<Item> {
        let mut surplus = [0; 2];
        for kind in body.iter().filter_map(|&item| arena.kind(item)) {
            match kind {
                Kind::OpenParen | Kind::OpenList => surplus[enclosure(kind) as usize] -= 1,
                Kind::CloseParen | Kind::CloseList => surplus[enclosure(kind) as usize] += 1,
                _ => {}
            }
        }
        let input = body.iter().rev().map(|&item| Pending::Item(item)).collect();
        let mut repair =
            Repair { arena, searches, input, output: Vec::new(), open: Vec::new(), surplus };
        loop {
            match repair.input.pop() {
                Some(Pending::Item(item)) => repair.read(item),
                Some(Pending::MissingCloser) => repair.close(None),
                None if repair.open.is_empty() => return repair.output,
                None => repair.unclosed(),
            }
        }
    }

    fn read(&mut self, item: Item) {
        match self.arena.kind(item) {
            Some(kind @ (Kind::OpenParen | Kind::OpenList)) => {
                self.open.push((self.output.len(), enclosure(kind)));
                self.output.push(item);
            }
            Some(kind @ (Kind::CloseParen | Kind::CloseList)) => match self.open.last() {
                Some(&(_, innermost)) if innermost == enclosure(kind) => self.close(Some(item)),
                Some(_) if self.surplus[enclosure(kind) as usize] <= 0 => {
                    self.input.push(Pending::Item(item));
                    self.unclosed();
                }
                _ => self.stray(item, kind),
            },
            _ => self.output.push(item),
        }
    }

    fn close(&mut self, closer: Option<Item>) {
        let Some(((position, enclosure), &last)) = self.open.pop().zip(self.output.last()) else {
            return;
        };
        let ending = if closer.is_some() { Ending::Closed } else { Ending::Unclosed };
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
        self.input.push(Pending::MissingCloser);
    }

    /// `closer`, or one that came before it, is one too many.
    fn stray(&mut self, closer: Item, kind: Kind) {
        self.surplus[enclosure(kind) as usize] -= 1;
        let stray =
            self.arena.intern_symbol(Kind::Stray, if kind == Kind::CloseParen { ")" } else { "]" });
        let early = (kind == Kind::CloseParen && self.may_search()).then(|| self.closed_early());
        let Some(position) = early.flatten() else {
            return self.output.push(Item::token(stray, closer.start));
        };
        let run = self.output.split_off(position);
        let (inner, early_closer) = self.reopen(run[0]);
        self.output.extend(inner.into_iter().chain([Item::token(stray, early_closer.start)]));
        self.output.extend(&run[1..]);
        self.close(Some(closer));
    }

    /// The place of a group that has arguments after it, as in `(dectree I) O [])`.
    fn closed_early(&self) -> Option<usize> {
        let frame = self.open.last().map_or(0, |&(position, _)| position + 1);
        let is_operand = |item: &&Item| Class::of(self.arena.kind(**item)) == Class::Operand;
        let run = self.output[frame..].iter().rev().take_while(is_operand).count();
        let position = self.output.len() - run;
        (run > 1 && is_closed_parens(self.arena, self.output[position])).then_some(position)
    }

    /// Opens a parenthesised group again, and returns its contents and its closer.
    fn reopen(&mut self, group: Item) -> (Vec<Item>, Item) {
        self.read(Item::token(Symbol::bracket(Kind::OpenParen), group.start));
        let contents = group.group().map_or(&[][..], |id| self.arena.items(id));
        let closer = Item::token(Symbol::bracket(Kind::CloseParen), self.arena.end(group) - 1);
        (contents.iter().map(|item| item.placed(group.start)).collect(), closer)
    }

    fn unread(&mut self, items: &[Item]) {
        self.input.extend(items.iter().rev().map(|&item| Pending::Item(item)));
    }
}

fn is_closed_parens(arena: &Arena, item: Item) -> bool {
    let group = item.group().map(|id| arena.group(id));
    group.is_some_and(|group| {
        group.enclosure == Enclosure::Parens && group.ending != Ending::Unclosed
    })
}

/// The way down through parentheses to the first item that its group has no room for.
fn first_surplus(arena: &Arena, contents: &[Item], enclosure: Enclosure) -> Option<Vec<usize>> {
    // For each group on the way: its items, how many were read, and the current head's room.
    let mut way: Vec<(&[Item], usize, Option<usize>)> = vec![(contents, 0, None)];
    while let Some((items, read, room)) = way.last_mut() {
        let Some(&item) = items.get(*read) else {
            way.pop();
            continue;
        };
        *read += 1;
        let kind = arena.kind(item);
        match (Class::of(kind), *room) {
            (Class::Junk, _) => {}
            (Class::Operand, Some(0)) => break,
            (Class::Operand, Some(left)) => *room = Some(left - 1),
            (Class::Operand, None) => {
                let word = item.symbol().and_then(Symbol::word);
                // A name that is no constructor may take any number of arguments.
                let unknown = if kind == Some(Kind::Name) { usize::MAX } else { 0 };
                *room = Some(word.map_or(unknown, |word| word.parameters().len()));
            }
            _ if enclosure == Enclosure::Parens
                && matches!(kind, Some(Kind::Comma | Kind::Neck)) =>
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
