//! A tableau that a search has found, before anyone has numbered or spelled its lines.

use super::frames::LawUse;
use super::world::{WorldEdge, WorldId};
use crate::modal::{Form, Modality};

/// The edge that created a world.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub parent: WorldId,
    pub modality: Modality,
}

/// A branch to be closed.
#[derive(Clone, Debug)]
pub(crate) struct OpenBranch {
    /// By world. The root, world 0, has none, nor has a world that a frame condition created.
    /// Parents come before their children.
    pub origins: Vec<Option<Origin>>,
    /// Each formula with its world. They include the statement's denial, and not its globals.
    /// A line with an edge counts as a ⊤.
    pub facts: Vec<(WorldId, Form)>,
    /// If the branch stores its edges: each of them, and the fact that is its line.
    pub edges: Vec<(WorldEdge, Option<u32>)>,
}

/// The steps that close an [`OpenBranch`], each of which one rule of tableau documents gives.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// Those of the open branch, and then those of the worlds that lines create. The first line
    /// of a branch that has a world creates it.
    pub origins: Vec<Option<Origin>>,
    /// The facts of the open branch, and then the tableau in preorder.
    pub steps: Vec<DraftStep>,
    pub frame_steps: Vec<FrameStep>,
}

/// A step that writes an edge, or that closes the branch on edges.
#[derive(Clone, Debug)]
pub(crate) struct FrameStep {
    /// `None` if it closes the branch.
    pub edge: Option<WorldEdge>,
    /// The law, and the alternative that is taken. Without one, the edge leads to a new world for
    /// the diamond or, by seriality, the box that it cites.
    pub law: Option<(LawUse, usize)>,
    pub cites: Vec<u32>,
}

/// Steps cite earlier ones by their numbers in [`Draft::steps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DraftStep {
    Given {
        world: WorldId,
        form: Form,
        is_used: bool,
    },
    Line {
        world: WorldId,
        form: Form,
        from: Option<u32>,
    },
    /// The edge with this place in [`Draft::frame_steps`].
    Edge(u32),
    /// So many subtrees follow, and each starts with a line or an edge.
    Split(u32),
    /// A formula and its negation, or ⊥ twice.
    Close([u32; 2]),
    /// The branch has edges that a frame condition excludes. This is a place in [`Draft::frame_steps`].
    Excluded(u32),
}

impl OpenBranch {
    /// The branch where a proof of the statement starts.
    pub fn of(denial: impl Iterator<Item = Form>) -> OpenBranch {
        let facts = denial.map(|form| (WorldId::ROOT, form)).collect();
        OpenBranch { origins: vec![None], facts, edges: Vec::new() }
    }
}

impl DraftStep {
    pub fn form(self) -> Option<Form> {
        match self {
            DraftStep::Given { form, .. } | DraftStep::Line { form, .. } => Some(form),
            _ => None,
        }
    }
}

impl Draft {
    /// For each step, where the subtree that starts with it ends.
    pub fn subtree_ends(&self) -> Vec<usize> {
        subtree_ends(self.steps.iter().copied())
    }

    /// The steps that `step` cites.
    pub fn cited_by(&self, step: DraftStep) -> Vec<u32> {
        match step {
            DraftStep::Line { from, .. } => Vec::from_iter(from),
            DraftStep::Close([first, second]) if first == second => vec![first],
            DraftStep::Close(pair) => pair.into(),
            DraftStep::Edge(place) | DraftStep::Excluded(place) => {
                self.frame_steps[place as usize].cites.clone()
            }
            DraftStep::Given { .. } | DraftStep::Split(_) => Vec::new(),
        }
    }

    /// The draft for worlds that have names: the edge to a new world is a step of its own. The open
    /// branch has `given_worlds`.
    pub fn with_edges(self, given_worlds: usize) -> Draft {
        if !self.frame_steps.is_empty() {
            return self;
        }
        let ends = self.subtree_ends();
        let mut draft = Draft { origins: self.origins, steps: Vec::new(), frame_steps: Vec::new() };
        // By world: the old step up to which it is on the branch. By old step: its new number.
        let mut used_until = vec![0; draft.origins.len()];
        let mut numbers: Vec<u32> = Vec::with_capacity(self.steps.len());
        for (at, mut step) in self.steps.into_iter().enumerate() {
            match &mut step {
                DraftStep::Line { world, from, .. } => {
                    *from = from.map(|old| numbers[old as usize]);
                    let to = world.place();
                    let is_new = to >= given_worlds && used_until[to] <= at;
                    if let Some(origin) = draft.origins[to].filter(|_| is_new) {
                        used_until[to] = ends[at];
                        let edge = Some(WorldEdge {
                            from: origin.parent,
                            modality: origin.modality,
                            to: *world,
                        });
                        draft.steps.push(DraftStep::Edge(draft.frame_steps.len() as u32));
                        draft.frame_steps.push(FrameStep {
                            edge,
                            law: None,
                            cites: Vec::from_iter(*from),
                        });
                    }
                }
                DraftStep::Close(pair) => *pair = pair.map(|old| numbers[old as usize]),
                _ => {}
            }
            numbers.push(draft.steps.len() as u32);
            draft.steps.push(step);
        }
        draft
    }
}

pub(super) fn subtree_ends(
    steps: impl DoubleEndedIterator<Item = DraftStep> + ExactSizeIterator,
) -> Vec<usize> {
    let mut ends = vec![steps.len(); steps.len() + 1];
    for (at, step) in steps.enumerate().rev() {
        ends[at] = match step {
            DraftStep::Close(_) | DraftStep::Excluded(_) => at + 1,
            DraftStep::Split(items) => (0..items).fold(at + 1, |item, _| ends[item]),
            DraftStep::Given { .. } | DraftStep::Line { .. } | DraftStep::Edge(_) => ends[at + 1],
        };
    }
    ends
}
