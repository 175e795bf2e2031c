//! Fully explicit proof trees: what every format is elaborated to before the kernel runs.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::branch::Move;
use super::index::Index;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StepId(pub u32);

crate::base::indexes_tables!(StepId);

/// A tree of moves, built from the leaves up: the last step is the root, so a finished
/// derivation has at least one. Steps may be shared, and some may not be under the root.
#[derive(Clone, Debug, Default)]
pub(crate) struct Derivation {
    /// Each move, and where its children end in `children`.
    steps: IndexVec<StepId, (Move, u32)>,
    children: Vec<StepId>,
    /// The root, where that is not the last step.
    root: Option<StepId>,
}

impl Derivation {
    pub fn push(&mut self, step: Move, children: &[StepId]) -> StepId {
        self.children.extend_from_slice(children);
        self.steps.push((step, self.children.len() as u32));
        self.root()
    }

    pub fn root(&self) -> StepId {
        self.root.unwrap_or(StepId(self.steps.len() as u32 - 1))
    }

    /// Makes `id` the root for good.
    pub fn finish_at(&mut self, id: StepId) {
        self.root = Some(id);
    }

    pub fn step(&self, id: StepId) -> Move {
        self.steps[id].0
    }

    pub fn children(&self, id: StepId) -> &[StepId] {
        let number = id.0 as usize;
        let start = number.checked_sub(1).map_or(0, |before| self.steps[before].1);
        &self.children[start as usize..self.steps[number].1 as usize]
    }

    /// How many steps are held, under the root or not.
    pub fn held(&self) -> usize {
        self.steps.len()
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.steps[..]) + size_of_val(&self.children[..])
    }

    /// Adds all of `other`, and returns its root.
    pub fn append(&mut self, other: &Derivation) -> StepId {
        let (steps, children) = (self.steps.len() as u32, self.children.len() as u32);
        self.children.extend(other.children.iter().map(|child| StepId(child.0 + steps)));
        self.steps.extend(other.steps.iter().map(|&(step, end)| (step, end + children)));
        StepId(other.root().0 + steps)
    }

    /// The moves with a second index, in preorder: the essential evidence, with repeats.
    pub fn pairs(&self) -> impl Iterator<Item = Move> {
        self.preorder().map(|id| self.step(id)).filter(|step| step.other != Index::NONE)
    }

    /// The index that one branch decides on most often, and how often.
    pub fn most_decided(&self) -> (Index, usize) {
        self.most_decided_after(FxHashMap::default())
    }

    /// Like [`Derivation::most_decided`], on a branch that has made `counts` decisions already.
    pub fn most_decided_after(&self, mut counts: FxHashMap<Index, usize>) -> (Index, usize) {
        let (mut most, mut pending) = ((Index::ROOT, 0), vec![(self.root(), true)]);
        while let Some((id, is_entering)) = pending.pop() {
            let index = self.step(id).index;
            let count = counts.entry(index).or_default();
            *count = if is_entering { *count + 1 } else { *count - 1 };
            if is_entering {
                most = if *count > most.1 { (index, *count) } else { most };
                pending.push((id, false));
                pending.extend(self.children(id).iter().map(|&child| (child, true)));
            }
        }
        most
    }

    /// The steps under the root, parents first and left to right.
    pub fn preorder(&self) -> impl Iterator<Item = StepId> {
        self.preorder_from(self.root())
    }

    pub fn preorder_from(&self, root: StepId) -> impl Iterator<Item = StepId> {
        let mut stack = vec![root];
        std::iter::from_fn(move || {
            let id = stack.pop()?;
            stack.extend(self.children(id).iter().rev());
            Some(id)
        })
    }
}
