//! Builds a derivation from the root down, and keeps only the moves that a leaf depends on. When a
//! child does not use what its split added, the other children are never visited: this is
//! backjumping.

use smallvec::SmallVec;

use crate::base::{Budget, Stop};
use crate::checkers::problem::{Branch, Derivation, Indexes, Move, StepId};

/// A `Point` is what the caller needs to go on from a move.
pub(crate) struct Builder<'a, Point> {
    pub indexes: &'a mut Indexes,
    pub branch: &'a mut Branch,
    pub budget: &'a Budget,
    derivation: Derivation,
    /// For each fact of the branch, how many finished steps need it.
    uses: Vec<u32>,
    path: Vec<PartialNode<Point>>,
}

pub(crate) struct ChosenMove<Point> {
    pub step: Move,
    /// The child to visit first. The others follow in rotation.
    pub first_child: usize,
    pub point: Point,
}

/// The child of a move that the branch has gone to.
pub(crate) struct Entered<Point> {
    pub point: Point,
    pub child: usize,
    /// The number of facts before the move.
    pub mark: usize,
}

struct PartialNode<Point> {
    choice: ChosenMove<Point>,
    mark: usize,
    children: SmallVec<[StepId; 2]>,
}

impl<'a, Point: Copy> Builder<'a, Point> {
    pub fn new(indexes: &'a mut Indexes, branch: &'a mut Branch, budget: &'a Budget) -> Self {
        let (derivation, uses) = (Derivation::default(), vec![0; branch.mark()]);
        Builder { indexes, branch, budget, derivation, uses, path: Vec::new() }
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        self.derivation.bytes() + size_of_val(&self.path[..]) + size_of_val(&self.uses[..])
    }

    /// Makes a move, and goes to the next branch that is open; `None` when none is left. `kept`
    /// hears of each move as it becomes the derivation's next step.
    pub fn make(
        &mut self,
        choice: ChosenMove<Point>,
        mut kept: impl FnMut(Point),
    ) -> Result<Option<Entered<Point>>, Stop> {
        let mut current =
            PartialNode { choice, mark: self.branch.mark(), children: SmallVec::new() };
        loop {
            let ChosenMove { step, first_child, point } = current.choice;
            let arity = Move::arity(self.indexes, step.index).unwrap_or(0);
            if current.children.len() < arity {
                let (child, mark) = ((first_child + current.children.len()) % arity, current.mark);
                self.path.push(current);
                self.branch.enter(self.indexes, step, child);
                self.uses.resize(self.branch.mark(), 0);
                return Ok(Some(Entered { point, child, mark }));
            }
            current.children.rotate_right(first_child);
            kept(point);
            let closed = self.finish_step(step, &current.children);
            let Some(user) = self.nearest_user()? else { return Ok(None) };
            current = user;
            current.children.push(closed);
        }
    }

    pub fn finish(self) -> Derivation {
        self.derivation
    }

    /// Goes up to the first move that added something which a finished step needs.
    fn nearest_user(&mut self) -> Result<Option<PartialNode<Point>>, Stop> {
        while let Some(above) = self.path.pop() {
            self.budget.tick()?;
            let is_used = self.uses.drain(above.mark..).any(|uses| uses > 0);
            self.branch.undo(above.mark);
            if is_used {
                return Ok(Some(above));
            }
            above.children.into_iter().try_for_each(|sibling| self.discard(sibling))?;
        }
        Ok(None)
    }

    fn finish_step(&mut self, step: Move, children: &[StepId]) -> StepId {
        self.count_uses(step, 1);
        self.derivation.push(step, children)
    }

    fn discard(&mut self, subtree: StepId) -> Result<(), Stop> {
        let mut stack = vec![subtree];
        while let Some(id) = stack.pop() {
            self.budget.tick()?;
            self.count_uses(self.derivation.step(id), -1);
            stack.extend(self.derivation.children(id));
        }
        Ok(())
    }

    fn count_uses(&mut self, step: Move, change: i32) {
        for position in
            step.needs(self.indexes).into_iter().filter_map(|fact| self.branch.position(fact))
        {
            self.uses[position] = self.uses[position].saturating_add_signed(change);
        }
    }
}
