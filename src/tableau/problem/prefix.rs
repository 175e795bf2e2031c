//! Interned prefixes, such as `1.2.1`.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PrefixId(pub u32);

crate::base::indexes_tables!(PrefixId);

#[derive(Clone, Debug)]
pub(crate) struct Prefixes {
    /// The prefix without its last number, if that leaves any, and the last number.
    parts: IndexVec<PrefixId, (Option<PrefixId>, u32)>,
    ids: FxHashMap<(Option<PrefixId>, u32), PrefixId>,
}

impl PrefixId {
    /// `1`
    pub const ROOT: PrefixId = PrefixId(0);
}

impl Default for Prefixes {
    fn default() -> Prefixes {
        let mut prefixes = Prefixes { parts: IndexVec::new(), ids: FxHashMap::default() };
        prefixes.extend(None, 1);
        prefixes
    }
}

impl Prefixes {
    /// `stem.number`, or just `number`.
    pub fn extend(&mut self, stem: Option<PrefixId>, number: u32) -> PrefixId {
        *self.ids.entry((stem, number)).or_insert_with(|| {
            self.parts.push((stem, number));
            PrefixId(self.parts.len() as u32 - 1)
        })
    }

    /// `None` unless `text` is numbers with dots between them.
    pub fn parse(&mut self, text: &str) -> Option<PrefixId> {
        let mut prefix = None;
        for digits in text.split('.') {
            let number = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
            prefix = Some(self.extend(prefix, number));
        }
        prefix
    }

    /// `stem.number`, if it has been met.
    pub fn find(&self, stem: PrefixId, number: u32) -> Option<PrefixId> {
        self.ids.get(&(Some(stem), number)).copied()
    }

    /// σ, for σ.n.
    pub fn stem(&self, prefix: PrefixId) -> Option<PrefixId> {
        self.parts[prefix].0
    }

    pub fn count(&self) -> usize {
        self.parts.len()
    }

    pub fn text(&self, prefix: PrefixId) -> String {
        let ancestors = std::iter::successors(Some(prefix), |&prefix| self.stem(prefix));
        let mut numbers: Vec<String> =
            ancestors.map(|prefix| self.parts[prefix].1.to_string()).collect();
        numbers.reverse();
        numbers.join(".")
    }
}
