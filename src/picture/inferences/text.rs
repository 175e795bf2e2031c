//! Trees of inferences as plain text: a row for each, from the root.

use super::{InferencePicture, InferenceTree};
use crate::base::text::printable;
use crate::picture::text::{heading, outline};

/// Past this many forks the rows move no further right, or a deep proof would be mostly margin.
const MOST_FORKS: usize = 40;

pub(crate) fn document(pictures: &[InferencePicture]) -> String {
    let draw = |it: &InferencePicture| heading(&it.title, &it.caption) + "\n" + &rows(&it.tree);
    pictures.iter().map(draw).collect::<Vec<_>>().join("\n")
}

pub(in crate::picture) fn rows(tree: &InferenceTree) -> String {
    let mut rows = String::new();
    for (place, margin, _) in outline(&tree.premises(), MOST_FORKS) {
        let node = &tree.nodes[place];
        let shade = if node.is_shaded { '░' } else { ' ' };
        let rule = if node.rule.is_empty() { String::new() } else { format!("   ({})", node.rule) };
        rows += &(printable(&format!("{shade} {margin}{}{rule}", node.conclusion)) + "\n");
    }
    rows
}
