//! Trees of labelled inferences, in any calculus. Their LaTeX is in `latex/inferences.rs`.

pub(super) mod layout;
pub(crate) mod svg;
pub(crate) mod text;

use super::parts::children;

pub(crate) struct InferencePicture {
    pub title: String,
    pub caption: String,
    pub tree: InferenceTree,
}

/// In preorder: a conclusion comes before its premises, and those from left to right.
#[derive(Debug, Default)]
pub(crate) struct InferenceTree {
    pub nodes: Vec<DrawnInference>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct DrawnInference {
    /// The earlier node that this is a premise of. Only the first has none.
    pub parent: Option<usize>,
    pub conclusion: String,
    /// What stands beside the bar. Without it there is no bar.
    pub rule: String,
    pub is_shaded: bool,
    /// Whether the conclusion is words that stand for a part of the proof.
    pub is_remark: bool,
}

impl InferenceTree {
    pub(super) fn premises(&self) -> Vec<Vec<usize>> {
        children(self.nodes.iter().map(|node| node.parent))
    }
}

impl DrawnInference {
    pub fn remark(parent: Option<usize>, words: String) -> DrawnInference {
        DrawnInference { parent, conclusion: words, is_remark: true, ..DrawnInference::default() }
    }
}
