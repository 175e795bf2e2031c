//! Θ, the stored formulas. Each branch is a chain of entries, and finding one by its index or its
//! atom takes constant time.

use rustc_hash::FxHashMap;

use crate::base::{bytes_of, bytes_of_table};
use crate::specification::terms::Value;

/// An entry, and with it the Θ that ends in it. A later entry has a greater number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EntryId(u32);

impl EntryId {
    pub const EMPTY: EntryId = EntryId(0);
}

#[derive(Clone, Copy)]
pub(super) struct StoredFormula {
    /// The step that stored it.
    pub step: u32,
    pub index: Value,
    pub formula: Value,
    /// Its atom, if it is a negative literal. Otherwise it is positive.
    pub negated: Option<Value>,
}

/// What entries are filed under: the hash of an index or of an atom. `None` may equal anything.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum StoreKey {
    Index(Option<u32>),
    Atom(Option<u32>),
}

struct StoreEntry {
    stored: StoredFormula,
    previous: EntryId,
    /// How many entries come before it.
    depth: u32,
    /// Its keys, each with the previous entry of the branch that has that key.
    keys: [Option<(StoreKey, EntryId)>; 2],
}

/// The entries that a look-up has yet to try.
#[derive(Clone, Copy)]
pub(super) enum Candidates {
    All(EntryId),
    /// Two chains of the key with this place: the entries with the wanted hash, and those with none.
    Filed(u8, [EntryId; 2]),
}

#[derive(Default)]
pub(super) struct Theta {
    entries: Vec<StoreEntry>,
    /// The branch that `newest` is about.
    branch: Vec<EntryId>,
    newest: FxHashMap<StoreKey, EntryId>,
}

impl Theta {
    fn entry(&self, id: EntryId) -> Option<&StoreEntry> {
        self.entries.get((id.0 as usize).checked_sub(1)?)
    }

    pub fn get(&self, id: EntryId) -> Option<StoredFormula> {
        self.entry(id).map(|entry| entry.stored)
    }

    /// The entries of `theta`, the newest first.
    pub fn members(&self, theta: EntryId) -> impl Iterator<Item = StoredFormula> {
        let previous = |entry: &&StoreEntry| self.entry(entry.previous);
        std::iter::successors(self.entry(theta), previous).map(|entry| entry.stored)
    }

    /// The entries of every branch.
    pub fn all(&self) -> impl Iterator<Item = StoredFormula> {
        self.entries.iter().map(|entry| entry.stored)
    }

    pub fn count(&self, theta: EntryId) -> usize {
        self.entry(theta).map_or(0, |entry| entry.depth as usize + 1)
    }

    /// `keys` are that of the index, and that of the atom if there is one.
    pub fn add(
        &mut self,
        theta: EntryId,
        stored: StoredFormula,
        keys: [Option<StoreKey>; 2],
    ) -> EntryId {
        self.move_to(theta);
        let id = EntryId(self.entries.len() as u32 + 1);
        let mut file = |key| (key, self.newest.insert(key, id).unwrap_or(EntryId::EMPTY));
        let keys = keys.map(|key| key.map(&mut file));
        let depth = self.branch.len() as u32;
        self.entries.push(StoreEntry { stored, previous: theta, depth, keys });
        self.branch.push(id);
        id
    }

    /// The entries of `theta` that may have `key`.
    pub fn candidates(&mut self, theta: EntryId, key: StoreKey) -> Candidates {
        let (place, unhashed) = match key {
            StoreKey::Index(Some(_)) => (0, StoreKey::Index(None)),
            StoreKey::Atom(Some(_)) => (1, StoreKey::Atom(None)),
            _ => return Candidates::All(theta),
        };
        self.move_to(theta);
        let newest = |key| self.newest.get(&key).copied().unwrap_or(EntryId::EMPTY);
        Candidates::Filed(place, [newest(key), newest(unhashed)])
    }

    /// Takes the newest of `candidates`.
    pub fn next(&self, candidates: &mut Candidates) -> Option<EntryId> {
        match candidates {
            Candidates::All(id) => Some(std::mem::replace(id, self.entry(*id)?.previous)),
            Candidates::Filed(place, chains) => {
                let id = chains.iter_mut().max()?;
                let (_, earlier) = self.entry(*id)?.keys[usize::from(*place)]?;
                Some(std::mem::replace(id, earlier))
            }
        }
    }

    /// Forgets what was stored by this step and those after it.
    pub fn forget_from(&mut self, step: u32) {
        while self.entries.last().is_some_and(|entry| entry.stored.step >= step) {
            if self.branch.last() == Some(&EntryId(self.entries.len() as u32)) {
                self.leave_last();
            }
            self.entries.pop();
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of::<(StoreEntry, EntryId)>(self.entries.len())
            + bytes_of_table::<(StoreKey, EntryId)>(self.newest.len())
    }

    /// Makes the table that of `theta`, by way of the entries that both branches have.
    fn move_to(&mut self, theta: EntryId) {
        let (mut shared, mut missing) = (theta, Vec::new());
        while let Some(entry) = self.entry(shared)
            && self.branch.get(entry.depth as usize) != Some(&shared)
        {
            missing.push(shared);
            shared = entry.previous;
        }
        while self.branch.len() > self.count(shared) {
            self.leave_last();
        }
        for id in missing.into_iter().rev() {
            let keys = self.entry(id).map(|entry| entry.keys).unwrap_or_default();
            self.newest.extend(keys.into_iter().flatten().map(|(key, _)| (key, id)));
            self.branch.push(id);
        }
    }

    fn leave_last(&mut self) {
        let last = self.branch.pop().and_then(|id| self.entry(id));
        for (key, earlier) in last.map(|entry| entry.keys).unwrap_or_default().into_iter().flatten()
        {
            match earlier {
                EntryId::EMPTY => self.newest.remove(&key),
                _ => self.newest.insert(key, earlier),
            };
        }
    }
}
