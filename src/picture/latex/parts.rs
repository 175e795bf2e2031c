//! Cuts a tableau into parts that each fit the page of a paper, since TeX cannot break a picture.

use super::entry::{LatexEntry, children};
use super::rows::height;

/// The room for a tree between its two columns, on a page of the `article` class.
pub(super) const PAGE: Size = Size { width: 64, height: 27 };
/// Between two branches, in characters.
pub(super) const GAP: usize = 3;
/// What stands for a subtree that is cut off.
const POINTER: Size = Size { width: "see part 10".len(), height: 0 };

/// In characters and rows.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub width: usize,
    pub height: usize,
}

/// About the size of the whole tree.
pub(super) fn size(entries: &[LatexEntry]) -> Size {
    let mut sizes = vec![Size::default(); entries.len()];
    for (place, below) in children(entries).iter().enumerate().rev() {
        sizes[place] = subtree_size(&entries[place], below, &sizes);
    }
    sizes.first().copied().unwrap_or_default()
}

fn subtree_size(root: &LatexEntry, children: &[usize], sizes: &[Size]) -> Size {
    let below = children.iter().map(|&child| sizes[child]);
    let width = below.clone().map(|size| size.width + GAP).sum::<usize>().saturating_sub(GAP);
    let own = if root.is_mark { 0 } else { height(root, children.len()) };
    Size { width: width.max(root.width), height: own + below.map(|it| it.height).sum::<usize>() }
}

/// The parts, in the order of the text. Each but the first is named where it was cut off.
pub(super) fn cut(entries: &[LatexEntry]) -> Vec<Vec<LatexEntry>> {
    let mut parts = vec![Vec::new()];
    // By entry: its part, its place there, and the last number on its branch.
    let mut homes: Vec<(usize, usize, &str)> = Vec::with_capacity(entries.len());
    // Parts of about equal height keep a few lines from being left over as a part of their own.
    let whole = size(entries).height;
    let height = PAGE.height.min(whole / whole.div_ceil(PAGE.height).max(1) + 3);
    let starts = starts(&children(entries), Size { height, ..PAGE }, |place, below, sizes| {
        subtree_size(&entries[place], below, sizes)
    });
    for (entry, starts_part) in entries.iter().zip(starts) {
        let (mut part, mut parent, above) = match entry.parent.map(|parent| homes[parent]) {
            Some((part, place, above)) => (part, Some(place), above),
            None => (0, None, ""),
        };
        if starts_part {
            let name = format!("part {}", parts.len() + 1);
            let pointer = LatexEntry::remark(&format!("see {name}"));
            parts[part].push(LatexEntry { parent, is_mark: true, ..pointer });
            let heading =
                if above.is_empty() { name } else { format!("{name}, below line {above}") };
            (part, parent) = (parts.len(), Some(0));
            parts.push(vec![LatexEntry::remark(&heading)]);
        }
        let last_number = if entry.number.is_empty() { above } else { &entry.number };
        homes.push((part, parts[part].len(), last_number));
        parts[part].push(LatexEntry { parent, ..entry.clone() });
    }
    parts
}

/// By node: whether a part starts with it. From the leaves up, a subtree that outgrows the `page`
/// loses its largest children. `subtree_size` gets a node, its children, and the sizes so far.
pub(super) fn starts(
    children: &[Vec<usize>],
    page: Size,
    subtree_size: impl Fn(usize, &[usize], &[Size]) -> Size,
) -> Vec<bool> {
    let mut starts = vec![false; children.len()];
    let mut sizes = vec![Size::default(); children.len()];
    for (place, below) in children.iter().enumerate().rev() {
        loop {
            sizes[place] = subtree_size(place, below, &sizes);
            let kept = below.iter().copied().filter(|&child| sizes[child].height > 0);
            let largest = if sizes[place].height > page.height {
                kept.max_by_key(|&child| sizes[child].height)
            } else if sizes[place].width > page.width && below.len() > 1 {
                kept.max_by_key(|&child| sizes[child].width)
            } else {
                None
            };
            let Some(child) = largest else { break };
            (starts[child], sizes[child]) = (true, POINTER);
        }
    }
    starts
}
