//! Recognises a short parenthesised group whose very text was parsed a moment ago.
//!
//! Written out, most of an index is an index from a line or two above. Comparing its bytes is many
//! times faster than lexing it, and equal text is an equal group, so a miss costs only time.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::arena::{GroupId, GroupItem, LONG};

/// The longest group that is looked for, in bytes. So a group that is shared is never [`LONG`].
const LONGEST: usize = LONG;

pub(super) struct Recent<'t> {
    text: &'t [u8],
    /// By hash: a group's text, and the group.
    slots: Vec<(&'t [u8], GroupId)>,
    /// Groups that start before this are taken to be too long, as the one before them was.
    resume_at: usize,
}

#[derive(Clone, Copy)]
pub(super) struct RecentSlot(u16);

impl<'t> Recent<'t> {
    /// For a parse that will read about `work` bytes of `text`.
    pub fn new(text: &'t str, work: usize) -> Recent<'t> {
        let slots = (work / 64).clamp(64, 4096).next_power_of_two();
        Recent { text: text.as_bytes(), slots: vec![(&[], GroupId(0)); slots], resume_at: 0 }
    }

    /// Remembers the balanced `group`, which ends at `end`, where [`Recent::group_at`] missed it.
    #[inline]
    pub fn note(&mut self, RecentSlot(slot): RecentSlot, group: GroupItem, end: u32) {
        if let Some(id) = group.group() {
            self.slots[usize::from(slot)] = (&self.text[group.start as usize..end as usize], id);
        }
    }

    /// The group that starts at `start`, or else where to remember it, if it is worth that.
    /// Comments and strings can mislead the search for its end, but not the comparison.
    #[inline]
    pub fn group_at(&mut self, start: usize) -> Result<GroupId, Option<RecentSlot>> {
        if start < self.resume_at {
            return Err(None);
        }
        let ahead = &self.text[start..self.text.len().min(start + LONGEST)];
        let Some(stop) = closer_or_list(ahead) else {
            self.resume_at = start + LONGEST / 8;
            return Err(None);
        };
        let text = Some(&ahead[..=stop]).filter(|text| text.ends_with(b")")).ok_or(None)?;
        let slot = FxBuildHasher.hash_one(text) as usize & (self.slots.len() - 1);
        let (known, group) = self.slots[slot];
        if known == text { Ok(group) } else { Err(Some(RecentSlot(slot as u16))) }
    }
}

/// The place of the `)` that closes the first byte of `text`, or of a `[` before that: a group
/// that holds a list is never looked for.
#[inline]
fn closer_or_list(text: &[u8]) -> Option<usize> {
    const BLOCK: usize = 16;
    let (mut depth, mut at) = (usize::from(text.first() == Some(&b'(')), 0);
    while depth > 0 {
        // A block that cannot hold the end is counted whole, which the compiler vectorises.
        while let Some(block) = text[at + 1..].first_chunk::<BLOCK>() {
            let count = |wanted: u8| {
                usize::from(block.iter().fold(0u8, |sum, &byte| sum + u8::from(byte == wanted)))
            };
            let closers = count(b')');
            if closers >= depth || count(b'[') > 0 {
                break;
            }
            (depth, at) = (depth + count(b'(') - closers, at + BLOCK);
        }
        for _ in 0..BLOCK {
            at += 1;
            let byte = *text.get(at)?;
            depth = depth + usize::from(byte == b'(') - usize::from(byte == b')');
            if depth == 0 || byte == b'[' {
                return Some(at);
            }
        }
    }
    Some(0)
}
