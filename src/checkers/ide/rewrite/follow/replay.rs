//! Makes the written steps again, in their order, on the subformulas' new places.

use index_vec::IndexVec;
use smallvec::{SmallVec, smallvec};

use super::renaming::Renaming;
use crate::base::Stop;
use crate::checkers::check::search::{Cursor, Mark};
use crate::checkers::problem::{
    Derivation, Fact, Move, NodeKind, Pairing, Problem, StepId, TreeId,
};

/// A whole proof of the edited theorem.
#[derive(Default)]
pub(super) struct Replayed {
    pub derivation: Derivation,
    /// By step: the written node that it stands for.
    pub origins: IndexVec<StepId, Option<TreeId>>,
    /// How many branches the prover had to close, and how many nodes were left out.
    pub losses: (usize, usize),
}

/// What to do on a branch.
enum BranchAction {
    /// Make `step`. Each child goes on with a written node, if there is one for it.
    Make { step: Move, origin: Option<TreeId>, next: SmallVec<[Option<TreeId>; 2]> },
    /// No written node is left.
    Close { is_asked_for: bool },
}

enum ReplayTask {
    Descend { step: Move, child: usize, mark: Mark, node: Option<TreeId>, is_hole: bool },
    Finish { step: Move, arity: usize, origin: Option<TreeId> },
}

struct FollowReplay<'r, 'a> {
    problem: &'a Problem,
    /// Its entries are the renamed ones.
    cursor: &'r mut Cursor<'a>,
    renaming: &'r Renaming<'r>,
    result: Replayed,
    tasks: Vec<ReplayTask>,
    /// The roots of the finished subtrees that have no parent yet.
    finished: Vec<StepId>,
}

/// `None` if the theorem is false.
pub(super) fn replay(cursor: &mut Cursor, renaming: &Renaming) -> Result<Option<Replayed>, Stop> {
    let (problem, result) = (cursor.problem, Replayed::default());
    FollowReplay { problem, cursor, renaming, result, tasks: Vec::new(), finished: Vec::new() }
        .run()
}

impl FollowReplay<'_, '_> {
    fn run(mut self) -> Result<Option<Replayed>, Stop> {
        let (start, root) = (self.cursor.mark(), self.problem.tree().root());
        if !self.visit(root, root.is_none())? {
            return Ok(None);
        }
        while let Some(task) = self.tasks.pop() {
            self.cursor.budget.tick()?;
            match task {
                ReplayTask::Descend { step, child, mark, node, is_hole } => {
                    self.cursor.undo(mark);
                    self.cursor.enter(step, child);
                    if !self.visit(node, is_hole)? {
                        return Ok(None);
                    }
                }
                ReplayTask::Finish { step, arity, origin } => {
                    let children = self.finished.split_off(self.finished.len() - arity);
                    self.finished.push(self.result.derivation.push(step, &children));
                    self.result.origins.push(origin);
                }
            }
        }
        self.cursor.undo(start);
        Ok(self.finished.pop().map(|root| {
            self.result.derivation.finish_at(root);
            self.result
        }))
    }

    /// Says whether the branch may yet close. `is_hole` says that the author left it to be found.
    fn visit(&mut self, node: Option<TreeId>, is_hole: bool) -> Result<bool, Stop> {
        match self.choose(node) {
            BranchAction::Close { is_asked_for } => self.close(is_hole || is_asked_for),
            BranchAction::Make { step, origin, next } => {
                let mark = self.cursor.mark();
                let is_hole =
                    origin.is_some_and(|id| self.problem.tree()[id].more_children.is_some());
                self.tasks.push(ReplayTask::Finish { step, arity: next.len(), origin });
                for (child, node) in next.into_iter().enumerate().rev() {
                    let is_hole = is_hole && node.is_none();
                    self.tasks.push(ReplayTask::Descend { step, child, mark, node, is_hole });
                }
                Ok(true)
            }
        }
    }

    fn close(&mut self, is_hole: bool) -> Result<bool, Stop> {
        let has_lists = self.problem.has_lists();
        let from_entries = if has_lists { self.cursor.fill()?.proof() } else { None };
        if !is_hole || (has_lists && from_entries.is_none()) {
            self.result.losses.0 += 1;
        }
        let subtree = match from_entries {
            None => self.cursor.close()?,
            found => found,
        };
        let Some(subtree) = subtree else { return Ok(false) };
        self.finished.push(self.result.derivation.append(&subtree));
        self.result.origins.resize(self.result.derivation.held(), None);
        Ok(true)
    }

    /// Passes over the nodes from `node` down that no longer have a use.
    fn choose(&mut self, mut node: Option<TreeId>) -> BranchAction {
        while let Some(id) = node {
            if self.problem.tree()[id].kind == NodeKind::Hole {
                return BranchAction::Close { is_asked_for: true };
            }
            let mut next: SmallVec<_> = self.problem.tree().children(id).map(Some).collect();
            let step = self.renamed_move(id);
            let Cursor { indexes, branch, .. } = &mut *self.cursor;
            if self.renaming.swaps(indexes, self.problem.tree()[id].index.index) {
                next.resize(2, None);
                next.swap(0, 1);
            }
            let repeated = step.and_then(|step| branch.repeats(indexes, step));
            if let Some(step) = step.filter(|_| repeated.is_none()) {
                if branch.allows(indexes, step) {
                    next.resize(Move::arity(indexes, step.index).unwrap_or(0), None);
                    return BranchAction::Make { step, origin: Some(id), next };
                }
                if let Some(skipped) = self.step_towards(step) {
                    let arity = Move::arity(&self.cursor.indexes, skipped.index).unwrap_or(0);
                    return BranchAction::Make {
                        step: skipped,
                        origin: None,
                        next: smallvec![node; arity],
                    };
                }
            }
            self.result.losses.1 += 1;
            node = match repeated {
                Some(child) => next.get(child).copied().flatten(),
                None => next.into_iter().flatten().find(|&child| self.has_a_move(child)),
            };
        }
        BranchAction::Close { is_asked_for: false }
    }

    /// Whether going on at `node` could lead anywhere: a leaf must still have its literals.
    fn has_a_move(&mut self, node: TreeId) -> bool {
        self.problem.tree().children(node).next().is_some()
            || self.problem.tree()[node].kind == NodeKind::Hole
            || self.renamed_move(node).is_some()
    }

    fn renamed_move(&mut self, id: TreeId) -> Option<Move> {
        let node = &self.problem.tree()[id];
        let Cursor { indexes, branch, entries, .. } = &mut *self.cursor;
        let index = self.renaming.index(node.index.index)?;
        let is_leaf = self.problem.tree().is_leaf(id);
        if Pairing::of(indexes, index).is_none() && !is_leaf {
            return indexes.formula(index).map(|_| Move::on(index));
        }
        if !self.problem.has_lists() {
            return self.renaming.pair(indexes, node.index.index, node.other.index);
        }
        let listed = entries.partners(index).iter().map(|&other| Move { index, other });
        let fresh: Vec<Move> =
            listed.filter(|&step| branch.repeats(indexes, step).is_none()).collect();
        fresh.iter().find(|&&step| branch.allows(indexes, step)).or(fresh.first()).copied()
    }

    /// A step that the edit has put in the way of `step`, such as one on a new `!!`.
    fn step_towards(&mut self, step: Move) -> Option<Move> {
        let Cursor { indexes, branch, .. } = &mut *self.cursor;
        let skipped = match step.needs(indexes).into_iter().find(|&fact| !branch.holds(fact))? {
            Fact::World(world) if branch.has(world) => Move::on(world),
            Fact::Formula(index) | Fact::World(index) => branch.next_towards(indexes, index)?.0,
            Fact::Edge(..) => return None,
        };
        (branch.allows(indexes, skipped) && branch.repeats(indexes, skipped).is_none())
            .then_some(skipped)
    }
}
