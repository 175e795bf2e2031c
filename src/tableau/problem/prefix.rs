//! The names of a tableau's worlds: prefixes such as `1.2.1`, or any words and numbers.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::statement::{WorldNotation, is_world};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PrefixId(pub u32);

crate::base::indexes_tables!(PrefixId);

#[derive(Clone, Debug)]
enum PrefixPart {
    /// The prefix without its last number, if that leaves any, and the last number.
    Number(Option<PrefixId>, u32),
    Word(Arc<str>),
}

#[derive(Clone, Debug)]
pub(crate) struct Prefixes {
    parts: IndexVec<PrefixId, PrefixPart>,
    numbers: FxHashMap<(Option<PrefixId>, u32), PrefixId>,
    words: FxHashMap<Arc<str>, PrefixId>,
    /// The world that the statement is about.
    pub root: PrefixId,
    pub notation: WorldNotation,
    /// Whether `1` has been parsed.
    pub has_met_one: bool,
    has_dots: bool,
}

impl PrefixId {
    /// `1`
    pub const ONE: PrefixId = PrefixId(0);
}

impl Prefixes {
    /// They have only the usual root of `notation`.
    pub fn new(notation: WorldNotation) -> Prefixes {
        let (parts, numbers, words) = Default::default();
        let mut prefixes = Prefixes {
            parts,
            numbers,
            words,
            root: PrefixId::ONE,
            notation,
            has_met_one: false,
            has_dots: false,
        };
        prefixes.extend(None, 1);
        prefixes.root = prefixes.parse(notation.root()).unwrap_or(PrefixId::ONE);
        prefixes
    }

    /// Whether worlds have any names, and edges have lines of their own.
    pub fn are_names(&self) -> bool {
        !matches!(self.notation, WorldNotation::Prefixes | WorldNotation::Unnamed)
    }

    /// `stem.number`, or just `number`.
    pub fn extend(&mut self, stem: Option<PrefixId>, number: u32) -> PrefixId {
        self.has_dots |= stem.is_some();
        *self
            .numbers
            .entry((stem, number))
            .or_insert_with(|| self.parts.push(PrefixPart::Number(stem, number)))
    }

    /// `None` unless `text` is numbers with dots between them, or a word.
    pub fn parse(&mut self, text: &str) -> Option<PrefixId> {
        if !is_numeric(text) {
            let word = is_world(text).then(|| Arc::<str>::from(text))?;
            return Some(
                *self
                    .words
                    .entry(word.clone())
                    .or_insert_with(|| self.parts.push(PrefixPart::Word(word))),
            );
        }
        let mut prefix = None;
        for digits in text.split('.') {
            prefix = Some(self.extend(prefix, digits.parse().ok()?));
        }
        self.has_met_one |= prefix == Some(PrefixId::ONE);
        prefix
    }

    /// The name `text`, if it has been met.
    pub fn find(&self, text: &str) -> Option<PrefixId> {
        if !is_numeric(text) {
            return self.words.get(text).copied();
        }
        let step =
            |stem, digits: &str| self.numbers.get(&(stem, digits.parse().ok()?)).copied().map(Some);
        text.split('.').try_fold(None, step)?
    }

    /// σ, for σ.n.
    pub fn stem(&self, prefix: PrefixId) -> Option<PrefixId> {
        match self.parts[prefix] {
            PrefixPart::Number(stem, _) => stem,
            PrefixPart::Word(_) => None,
        }
    }

    /// `prefix`, its stem, the stem of that and so on.
    pub fn with_stems(&self, prefix: PrefixId) -> impl Iterator<Item = PrefixId> {
        std::iter::successors(Some(prefix), |&prefix| self.stem(prefix))
    }

    pub fn has_words(&self) -> bool {
        !self.words.is_empty()
    }

    pub fn count(&self) -> usize {
        self.parts.len()
    }

    pub fn text(&self, prefix: PrefixId) -> String {
        let part = |prefix: PrefixId| match &self.parts[prefix] {
            PrefixPart::Number(_, number) => number.to_string(),
            PrefixPart::Word(word) => word.to_string(),
        };
        let mut parts: Vec<String> = self.with_stems(prefix).map(part).collect();
        parts.reverse();
        parts.join(".")
    }

    /// Whether a new world is named after its parent.
    pub fn extends_parents(&self) -> bool {
        !self.are_names() || self.has_dots
    }

    /// The names for a new world that `parent` sees, in the author's style, for `number` from 1 on.
    pub fn suggestion(&self, parent: PrefixId, number: u32) -> String {
        if self.extends_parents() {
            return format!("{}.{number}", self.text(parent));
        }
        let root = self.text(self.root);
        let stem = root.trim_end_matches(|c: char| c.is_ascii_digit());
        match (root[stem.len()..].parse::<u32>(), "wvutsyz".get(number as usize..=number as usize))
        {
            (Ok(first), _) => format!("{stem}{}", u64::from(first) + u64::from(number)),
            (_, Some(letter)) => letter.to_owned(),
            _ => format!("w{}", number - 6),
        }
    }
}

fn is_numeric(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}
