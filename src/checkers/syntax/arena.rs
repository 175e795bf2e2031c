//! The store of tokens and bracket groups. A group does not know its place, so it can be shared.

use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashTable;
use index_vec::IndexVec;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::grammar::{GrammarClass, Phrase};
use super::lexer::TermTokenKind;
use super::vocabulary::Word;

/// A token's kind and text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TokenSymbol(pub u32);

crate::base::indexes_tables!(TokenSymbol);

/// A group. Where one id stands in several places, they have the same text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct GroupId(pub u32);

crate::base::indexes_tables!(GroupId);

/// A token or a group, wherever it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element(
    /// A group's number, or a symbol's with [`SYMBOL_BIT`] set. One is added, so that an `Option`
    /// of it takes no more room.
    NonZeroU32,
);

const SYMBOL_BIT: u32 = 1 << 31;

/// An element, and where it starts: in a group, counted from the group's own start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct GroupItem {
    pub element: Element,
    pub start: u32,
}

/// A group with this many items gets room to grow, and hands that on when an edit replaces it.
/// Otherwise each keystroke in a long list would leave a copy of it behind.
pub(super) const LONG: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Enclosure {
    Parens,
    List,
    /// Its closer is the dot.
    Clause,
}

/// How a group came by its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GroupEnd {
    /// Its text is balanced, so it parses the same anywhere and can be reused after an edit.
    Balanced,
    /// It has a closer, which depends on its surroundings.
    Closed,
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct BracketGroup {
    first_item: u32,
    item_count: u32,
    /// In bytes, with the brackets.
    pub length: u32,
    phrase: u32,

    pub enclosure: Enclosure,
    pub ending: GroupEnd,
    /// Whether there is a syntax error in it, at any depth.
    pub has_error: bool,
}

#[derive(Clone)]
pub(super) struct Arena {
    symbols: IndexVec<TokenSymbol, (TermTokenKind, Arc<str>)>,
    /// Each symbol with its hash, so that growing the table reads no text.
    symbol_table: HashTable<(u32, TokenSymbol)>,
    groups: IndexVec<GroupId, BracketGroup>,

    items: Vec<GroupItem>,
    /// The parts of `items` that long groups no longer use.
    vacant: Vec<Range<usize>>,
    /// The grammar sees only classes of tokens, so groups that agree on those share one parse.
    phrases: Vec<Phrase>,
    phrase_table: FxHashMap<Box<[GrammarClass]>, u32>,
    classes: Vec<GrammarClass>,
    /// Roughly the memory held, in items.
    weight: usize,
}

const BRACKETS: [(TermTokenKind, &str); 4] = [
    (TermTokenKind::OpenParen, "("),
    (TermTokenKind::CloseParen, ")"),
    (TermTokenKind::OpenList, "["),
    (TermTokenKind::CloseList, "]"),
];

impl TokenSymbol {
    #[inline]
    pub fn word(self) -> Option<Word> {
        Word::ALL.get(self.0 as usize).copied()
    }

    /// The symbol of one of the few words that most of a large certificate is made of.
    #[inline]
    pub(super) fn frequent(text: &[u8]) -> Option<TokenSymbol> {
        let word = match text {
            b"lind" => Word::Lind,
            b"rind" => Word::Rind,
            b"bind" => Word::Bind,
            b"none" => Word::None,
            b"dectree" => Word::Dectree,
            _ => return None,
        };
        Some(TokenSymbol(word as u32))
    }

    /// The symbol of a bracket, whose kinds come first in [`TermTokenKind`].
    pub(super) fn bracket(kind: TermTokenKind) -> TokenSymbol {
        TokenSymbol(Word::ALL.len() as u32 + kind as u32)
    }
}

impl Element {
    #[inline]
    fn new(bits: u32) -> Element {
        Element(NonZeroU32::MIN.saturating_add(bits))
    }

    #[inline]
    pub fn symbol(self) -> Option<TokenSymbol> {
        let bits = self.0.get() - 1;
        (bits & SYMBOL_BIT != 0).then_some(TokenSymbol(bits & !SYMBOL_BIT))
    }

    #[inline]
    pub fn group(self) -> Option<GroupId> {
        let bits = self.0.get() - 1;
        (bits & SYMBOL_BIT == 0).then_some(GroupId(bits))
    }
}

impl GroupItem {
    pub fn token(symbol: TokenSymbol, start: u32) -> GroupItem {
        GroupItem { element: Element::new(symbol.0 | SYMBOL_BIT), start }
    }

    pub fn of_group(group: GroupId, start: u32) -> GroupItem {
        GroupItem { element: Element::new(group.0), start }
    }

    #[inline]
    pub fn symbol(self) -> Option<TokenSymbol> {
        self.element.symbol()
    }

    #[inline]
    pub fn group(self) -> Option<GroupId> {
        self.element.group()
    }

    /// The item as placed in a group that starts at `base`.
    pub fn placed(self, base: u32) -> GroupItem {
        GroupItem { start: base + self.start, ..self }
    }
}

impl Arena {
    pub fn new() -> Arena {
        let mut arena = Arena {
            symbols: IndexVec::new(),
            symbol_table: HashTable::with_capacity(256),
            groups: IndexVec::new(),

            items: Vec::new(),
            vacant: Vec::new(),
            phrases: Vec::new(),
            phrase_table: FxHashMap::default(),
            classes: Vec::new(),
            weight: 0,
        };
        for (kind, text) in
            Word::ALL.iter().map(|word| (TermTokenKind::Name, word.text())).chain(BRACKETS)
        {
            arena.intern_symbol(kind, text);
        }
        arena
    }

    pub fn weight(&self) -> usize {
        self.weight
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub fn group_count(&self) -> usize {
        self.groups.len()
    }

    #[inline]
    pub fn intern_symbol(&mut self, kind: TermTokenKind, text: &str) -> TokenSymbol {
        // This one runs to the end of the file, and would be stored anew at each keystroke.
        let text = if kind == TermTokenKind::UnterminatedComment { "/*" } else { text };
        let Arena { symbols, symbol_table, .. } = self;
        let hash = FxBuildHasher.hash_one(text.as_bytes()) as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same = |&(known, TokenSymbol(id)): &(u32, TokenSymbol)| {
            known == hash && symbols[id as usize].0 == kind && *symbols[id as usize].1 == *text
        };
        if let Some(&(_, symbol)) = symbol_table.find(spread(hash), is_same) {
            return symbol;
        }
        let symbol = TokenSymbol(symbols.len() as u32);
        symbols.push((kind, text.into()));
        symbol_table.insert_unique(spread(hash), (hash, symbol), |&(hash, _)| spread(hash));
        self.weight += 2 + text.len() / 8;
        symbol
    }

    /// The group of `contents`, which are placed in the text, as an item from `start` to `end`.
    #[inline]
    pub fn add_group(
        &mut self,
        enclosure: Enclosure,
        ending: GroupEnd,
        start: u32,
        end: u32,
        contents: &[GroupItem],
    ) -> GroupItem {
        let phrase = self.intern_phrase(contents);
        let has_error = ending == GroupEnd::Unclosed
            || self.phrases[phrase as usize].has_error()
            || (contents.is_empty() && enclosure != Enclosure::List)
            || contents.iter().any(|item| item.group().is_some_and(|id| self.group(id).has_error));
        let (first_item, item_count) = (self.store(contents, start) as u32, contents.len() as u32);
        self.weight += 1;
        let length = end - start;
        self.groups.push(BracketGroup {
            first_item,
            item_count,
            length,
            phrase,
            enclosure,
            ending,
            has_error,
        });
        GroupItem::of_group(GroupId(self.groups.len() as u32 - 1), start)
    }

    /// Stores `contents` as counted from `start`, and returns where they begin.
    #[inline]
    fn store(&mut self, contents: &[GroupItem], start: u32) -> usize {
        let relative = contents.iter().map(|item| GroupItem { start: item.start - start, ..*item });
        let (first, room) = (self.items.len(), room_for(contents.len()));
        if room >= LONG
            && let Some(found) = self.vacant.iter().position(|vacant| vacant.len() == room)
        {
            let vacant = self.vacant.swap_remove(found);
            for (stored, item) in self.items[vacant.clone()].iter_mut().zip(relative) {
                *stored = item;
            }
            return vacant.start;
        }
        self.items.extend(relative);
        self.items.resize(first + room, GroupItem::token(TokenSymbol(0), 0));
        self.weight += room;
        first
    }

    /// Lets a later group have the room of this one, which an edit has replaced. Only short groups
    /// stand in several places, so nothing else uses a long one.
    pub fn release(&mut self, id: GroupId) {
        let BracketGroup { first_item, item_count, .. } = *self.group(id);
        let (first, room) = (first_item as usize, room_for(item_count as usize));
        if room >= LONG {
            self.vacant.push(first..first + room);
        }
    }

    fn intern_phrase(&mut self, contents: &[GroupItem]) -> u32 {
        let Arena { symbols, classes, .. } = self;
        classes.clear();
        classes.extend(
            contents.iter().map(|item| GrammarClass::of(item.symbol().map(|s| symbols[s].0))),
        );
        if let Some(&phrase) = self.phrase_table.get(&classes[..]) {
            return phrase;
        }
        self.phrases.push(Phrase::parse(classes));
        self.phrase_table.insert(classes[..].into(), self.phrases.len() as u32 - 1);
        self.weight += contents.len();
        self.phrases.len() as u32 - 1
    }

    #[inline]
    pub fn group(&self, id: GroupId) -> &BracketGroup {
        &self.groups[id]
    }

    #[inline]
    pub fn items(&self, id: GroupId) -> &[GroupItem] {
        let group = self.group(id);
        &self.items[group.first_item as usize..][..group.item_count as usize]
    }

    #[inline]
    pub fn phrase(&self, id: GroupId) -> &Phrase {
        &self.phrases[self.group(id).phrase as usize]
    }

    pub fn text(&self, symbol: TokenSymbol) -> &Arc<str> {
        &self.symbols[symbol].1
    }

    pub fn symbol_kind(&self, symbol: TokenSymbol) -> TermTokenKind {
        self.symbols[symbol].0
    }

    /// The kind of a token; `None` for a group.
    #[inline]
    pub fn kind(&self, item: GroupItem) -> Option<TermTokenKind> {
        item.symbol().map(|symbol| self.symbol_kind(symbol))
    }

    #[inline]
    pub fn end(&self, item: GroupItem) -> u32 {
        let length = match (item.group(), item.symbol()) {
            (Some(id), _) => self.group(id).length,
            (None, symbol) => symbol.map_or(0, |symbol| self.text(symbol).len() as u32),
        };
        item.start + length
    }
}

fn room_for(items: usize) -> usize {
    if items < LONG { items } else { items.next_multiple_of(LONG) }
}
