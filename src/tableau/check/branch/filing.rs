//! A table that keeps all values of a key, and whose latest entries can be taken back.
//!
//! A long tableau spends its time waiting for memory. Neighbouring lines have neighbouring numbers
//! and formulas, so this table, unlike a usual one, gives neighbouring keys neighbouring buckets.

use std::hash::{Hash, Hasher};

/// A place in [`Filing::entries`], or else [`NONE`].
type Link = u32;

const NONE: Link = u32::MAX;

struct Filed<K> {
    key: K,
    value: u32,
    /// The entry of the same key that this one hides.
    earlier: Link,
    /// The latest entry of the bucket's next key.
    next: Link,
}

pub(super) struct Filing<K> {
    /// Their number is a power of two.
    buckets: Vec<Link>,
    entries: Vec<Filed<K>>,
}

impl<K: Copy + Eq + Hash> Filing<K> {
    pub fn with_room_for(keys: usize) -> Filing<K> {
        Filing { buckets: vec![NONE; keys.next_power_of_two()], entries: Vec::with_capacity(keys) }
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The latest first.
    pub fn values(&self, key: K) -> impl Iterator<Item = u32> {
        let latest = self.entry(self.find(key).1);
        std::iter::successors(latest, |entry| self.entry(entry.earlier)).map(|entry| entry.value)
    }

    pub fn add(&mut self, key: K, value: u32) {
        if self.entries.len() >= 2 * self.buckets.len() {
            let smaller = std::mem::replace(self, Filing::with_room_for(4 * self.buckets.len()));
            smaller.entries.into_iter().for_each(|entry| self.add(entry.key, entry.value));
        }
        let (before, earlier) = self.find(key);
        let next = self.entry(earlier).map_or(NONE, |entry| entry.next);
        *self.link_after(before, key) = self.entries.len() as Link;
        self.entries.push(Filed { key, value, earlier, next });
    }

    /// Takes back all but the first `count` entries. Each leaves its bucket as it found it.
    pub fn truncate(&mut self, count: usize) {
        while self.entries.len() > count {
            let Filed { key, earlier, .. } = self.entries[self.entries.len() - 1];
            *self.link_after(self.find(key).0, key) = earlier;
            self.entries.pop();
        }
    }

    fn entry(&self, link: Link) -> Option<&Filed<K>> {
        self.entries.get(link as usize)
    }

    /// The entry before that of `key` in its bucket, and its own. A new key comes last.
    fn find(&self, key: K) -> (Link, Link) {
        let (mut before, mut link) = (NONE, self.buckets[self.bucket(key)]);
        while let Some(other) = self.entry(link).filter(|entry| entry.key != key) {
            (before, link) = (link, other.next);
        }
        (before, link)
    }

    fn link_after(&mut self, before: Link, key: K) -> &mut Link {
        let bucket = self.bucket(key);
        self.entries.get_mut(before as usize).map_or(&mut self.buckets[bucket], |it| &mut it.next)
    }

    fn bucket(&self, key: K) -> usize {
        let mut hasher = Neighbourly(0);
        key.hash(&mut hasher);
        hasher.0 as usize & (self.buckets.len() - 1)
    }
}

/// Scatters keys by all their numbers but the last, which is just added.
struct Neighbourly(u64);

impl Hasher for Neighbourly {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, number: u32) {
        let scattered = self.0.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
        self.0 = scattered.wrapping_add(number.into());
    }

    fn write_isize(&mut self, number: isize) {
        self.write_u32(number as u32);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Filing;
    use crate::modal::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn it_holds_what_a_list_would(steps in prop::collection::vec((0..40u32, 0..8usize), 0..200)) {
            let (mut filing, mut list) = (Filing::with_room_for(1), Vec::new());
            for (value, (key, choice)) in (0..).zip(steps) {
                if choice == 0 {
                    list.truncate(list.len().saturating_sub(key as usize % 9));
                    filing.truncate(list.len());
                } else {
                    list.push((key, value));
                    filing.add(key, value);
                }
                for key in 0..40 {
                    let expected = list.iter().rev().filter(|it| it.0 == key).map(|it| it.1);
                    prop_assert!(filing.values(key).eq(expected));
                }
            }
        }
    }
}
