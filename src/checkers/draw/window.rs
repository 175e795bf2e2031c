//! Which steps of a large proof are drawn: the largest subtree around the focus that is small
//! enough, and the two ends of the way to it. All else is folded.

use std::ops::Range;

use super::proof::{Proof, ProofStep, Way};
use crate::picture::Room;

/// How many steps of a long way are drawn at the root, and just above the part in view.
const AT_ROOT: usize = 2;
const ABOVE: usize = 6;

pub(super) struct Window {
    /// The steps that are drawn although their subtrees are not. It may stop above the focus, or
    /// go on below it.
    pub way: Way,
    /// The places in `way` that are passed over.
    pub gap: Range<usize>,
    /// Whether the whole subtree of the last step of `way` is drawn.
    pub ends_whole: bool,
    pub room: Room,
}

impl Window {
    /// What there is `room` for around the last of `way`.
    pub fn around(proof: &Proof, mut way: Way, room: Room) -> Window {
        let fits = |step: ProofStep| proof.size(step) <= room.steps;
        let focus = way.len() - 1;
        if let Some(whole) = way.iter().position(|&(step, _)| fits(step)) {
            way.truncate(whole + 1);
        } else {
            let (mut left, mut has_arrived) = (room.steps / 2, false);
            proof.descend(&mut way, |step| {
                left = left.saturating_sub(1);
                left > 0 && !std::mem::replace(&mut has_arrived, fits(step))
            });
        }
        let resumes = focus.min(way.len() - 1).saturating_sub(ABOVE);
        let gap = if resumes > AT_ROOT + 1 { AT_ROOT..resumes } else { 0..0 };
        Window { ends_whole: way.last().is_some_and(|&(last, _)| fits(last)), way, gap, room }
    }
}
