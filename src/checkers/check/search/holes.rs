//! Chooses a move for each node that leaves one open: by a hole, or because several entries of a
//! map could serve. The written shape and indexes must all be kept, so this search backtracks.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::cursor::{Cursor, Mark};
use super::moves;
use crate::base::{Stop, bytes_of_table};
use crate::checkers::problem::{
    ByNode, Derivation, Index, Meaning, Move, NodeKind, Pairing, Problem, StepId, TreeId, TreeNode,
};

/// The moves chosen for a problem's nodes.
pub(crate) struct Plan {
    /// By node. `None` where no move fits, or none has been chosen.
    pub moves: ByNode<Option<Move>>,
    /// A node to take in place of the written one, when trying a repair.
    pub substitute: Option<(TreeId, TreeNode)>,
    /// For each node, how many earlier ones have the same first index.
    ordinals: ByNode<u32>,
}

/// A node whose moves are being tried.
struct HoleNode {
    id: TreeId,
    mark: Mark,
    /// A hash of the branch, as a set.
    state: u64,
    /// The move on trial, and how many of its children are solved.
    step: Move,
    solved: usize,
    /// The next written child.
    child: TreeId,
    /// The moves not yet tried, the best last; `None` until the first guess has failed.
    untried: Option<Vec<Move>>,
    /// The step of the guide that has this node's branch, while the two agree.
    guide: Option<StepId>,
}

struct HoleSearch<'p, 'c, 'a> {
    plan: &'p mut Plan,
    cursor: &'c mut Cursor<'a>,
    /// The prover's proof, and its moves. A tree of holes often has its shape.
    guide: Option<(Derivation, FxHashSet<Move>)>,
    failed: FxHashSet<(TreeId, u64)>,
    /// The latest node at which an attempt failed, and the moves of that attempt before it.
    furthest: Option<(TreeId, Vec<Option<Move>>)>,
    root: TreeId,
}

impl Plan {
    pub fn new(problem: &Problem) -> Plan {
        let mut seen: FxHashMap<Index, u32> = FxHashMap::default();
        let ordinal = |node: &TreeNode| {
            *seen.entry(node.index.index).and_modify(|count| *count += 1).or_default()
        };
        // Only where there are entries does a node need to guess which one is meant.
        let ordinals = if problem.has_lists() {
            problem.tree().iter().map(ordinal).collect()
        } else {
            ByNode::new()
        };
        Plan { moves: ByNode::filled(problem.tree(), None), substitute: None, ordinals }
    }

    /// The move of a node that leaves nothing open.
    pub fn written_move(cursor: &Cursor, node: &TreeNode) -> Option<Move> {
        let is_open = |index| cursor.indexes.meaning(index) == Meaning::Open;
        let step = Move { index: node.index.index, other: node.other.index };
        match Pairing::of(&cursor.indexes, step.index) {
            None => (!is_open(step.index)).then_some(Move::on(step.index)),
            Some(_) => (!is_open(step.other)).then_some(step),
        }
    }

    /// Chooses moves for the subtree at `root`, on the cursor's branch. If no choice works, it
    /// keeps the one that gets furthest, and returns the node where that one fails.
    pub fn solve(&mut self, cursor: &mut Cursor, root: TreeId) -> Result<Option<TreeId>, Stop> {
        let subtree = &cursor.problem.tree()[root..cursor.problem.tree()[root].end];
        let open = subtree
            .iter()
            .filter(|node| cursor.indexes.meaning(node.index.index) == Meaning::Open)
            .take(4);
        let guide = if open.count() == 4 { cursor.close()? } else { None };
        let guide = guide
            .map(|proof| (proof.preorder().map(|id| proof.step(id)).collect(), proof))
            .map(|(moves, proof)| (proof, moves));
        let mark = cursor.mark();
        let mut search = HoleSearch {
            plan: self,
            cursor,
            guide,
            failed: FxHashSet::default(),
            furthest: None,
            root,
        };
        let is_solved = search.run();
        let furthest = search.furthest;
        cursor.undo(mark);
        let Some((id, moves)) = furthest.filter(|_| is_solved != Ok(true)) else {
            return is_solved.map(|_| None);
        };
        self.moves[root..id.next()].copy_from_slice(&moves);
        is_solved.map(|_| Some(id))
    }
}

impl HoleSearch<'_, '_, '_> {
    fn node(&self, id: TreeId) -> TreeNode {
        self.plan
            .substitute
            .filter(|&(at, _)| at == id)
            .map_or(self.cursor.problem.tree()[id], |(_, node)| node)
    }

    fn run(&mut self) -> Result<bool, Stop> {
        let mut frames: Vec<HoleNode> = Vec::new();
        let guide = self.guide.as_ref().map(|(proof, _)| proof.root());
        let mut is_solved = self.visit(self.root, 0, guide, &mut frames)?;
        while let Some(frame) = frames.last_mut() {
            // Listing a node's moves takes as long as its branch is.
            self.cursor.budget.poll()?;
            self.cursor.undo(frame.mark);
            match is_solved {
                Some(true) => frame.solved += 1,
                Some(false) => match self.next_move(frame)? {
                    Some(step) => {
                        (frame.step, frame.solved, frame.child) = (step, 0, frame.id.next())
                    }
                    None => {
                        self.failed.insert((frame.id, frame.state));
                        self.cursor
                            .budget
                            .hold_bytes(bytes_of_table::<(TreeId, u64)>(self.failed.len()))?;
                        frames.pop();
                        continue;
                    }
                },
                None => {}
            }
            self.plan.moves[frame.id] = Some(frame.step);
            if Some(frame.solved) == Move::arity(&self.cursor.indexes, frame.step.index) {
                frames.pop();
                is_solved = Some(true);
                continue;
            }
            let (state, guide) = self.descend(frame);
            let (id, child) = (frame.id, frame.child);
            is_solved = if child < self.cursor.problem.tree()[id].end {
                frame.child = self.cursor.problem.tree()[child].end;
                self.visit(child, state, guide, &mut frames)?
            } else {
                Some(self.fill(child.previous().unwrap_or(id))?)
            };
        }
        Ok(is_solved == Some(true))
    }

    /// Enters the frame's next child, and returns the hash and the guide's step there.
    fn descend(&mut self, frame: &HoleNode) -> (u64, Option<StepId>) {
        self.cursor.enter(frame.step, frame.solved);
        let mix = |hash: u64| {
            (hash ^ hash >> 31)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(29)
                .wrapping_mul(0xbf58_476d_1ce4_e5b9)
        };
        let added = self.cursor.branch.facts()[frame.mark.facts..]
            .iter()
            .map(|fact| FxBuildHasher.hash_one(fact));
        let counted = self.cursor.indexes.is_labelled().then(|| FxBuildHasher.hash_one(frame.step));
        let state =
            added.chain(counted).fold(frame.state, |state, hash| state.wrapping_add(mix(hash)));
        let agreeing = self
            .guide
            .as_ref()
            .zip(frame.guide)
            .filter(|((proof, _), id)| proof.step(*id) == frame.step);
        (state, agreeing.map(|((proof, _), id)| proof.children(id)[frame.solved]))
    }

    /// Settles a node at once, or else gives it a frame.
    fn visit(
        &mut self,
        id: TreeId,
        state: u64,
        guide: Option<StepId>,
        frames: &mut Vec<HoleNode>,
    ) -> Result<Option<bool>, Stop> {
        let node = self.node(id);
        self.plan.moves[id] = None;
        if self.failed.contains(&(id, state)) {
            return Ok(Some(false));
        }
        if node.kind == NodeKind::Hole {
            return self.fill(id).map(Some);
        }
        // No choice above can mend such a node, so it must not make them all look wrong.
        if self.plan.substitute.is_none() && self.is_wrong_anywhere(id, &node) {
            return Ok(Some(true));
        }
        let mut frame = HoleNode {
            id,
            mark: self.cursor.mark(),
            state,
            step: Move::on(Index::NONE),
            solved: 0,
            child: id.next(),
            untried: None,
            guide,
        };
        let guess = Plan::written_move(self.cursor, &node).or_else(|| self.guess(id, &node, guide));
        let step = match guess.filter(|&step| self.fits(id, &node, step)) {
            None => self.next_move(&mut frame)?,
            fitting => fitting,
        };
        let Some(step) = step else {
            self.note_failure(id);
            return Ok(Some(false));
        };
        frames.push(HoleNode { step, ..frame });
        Ok(None)
    }

    /// Whether a hole for a subtree can be filled here. `id` is the last node before its end.
    fn fill(&mut self, id: TreeId) -> Result<bool, Stop> {
        let is_filled = self.cursor.fill()?.proof().is_some();
        if !is_filled {
            self.note_failure(id);
        }
        Ok(is_filled)
    }

    fn note_failure(&mut self, id: TreeId) {
        if self.furthest.as_ref().is_none_or(|&(furthest, _)| furthest < id) {
            self.furthest = Some((id, self.plan.moves[self.root..id.next()].to_vec()));
        }
    }

    fn is_wrong_anywhere(&self, id: TreeId, node: &TreeNode) -> bool {
        let indexes = &self.cursor.indexes;
        match Plan::written_move(self.cursor, node) {
            Some(step) => !step.is_well_formed(indexes) || !self.has_shape(id, node, step.index),
            None => {
                indexes.meaning(node.index.index) != Meaning::Open
                    && !self.has_shape(id, node, node.index.index)
            }
        }
    }

    /// Whether the node has the children for `index`. A written index may have surplus ones.
    fn has_shape(&self, id: TreeId, node: &TreeNode, index: Index) -> bool {
        Move::arity(&self.cursor.indexes, index).is_some_and(|arity| {
            let written = self.cursor.problem.tree().children(id).take(arity + 1).count();
            (written >= arity || node.more_children.is_some())
                && (written <= arity || node.index.index == index)
        })
    }

    fn fits(&self, id: TreeId, node: &TreeNode, step: Move) -> bool {
        let indexes = &self.cursor.indexes;
        indexes.matches(node.index.index, step.index)
            && (step.other == Index::NONE || indexes.matches(node.other.index, step.other))
            && self.has_shape(id, node, step.index)
            && self.cursor.allows(step)
    }

    /// The guide's move, or else the entry that has this node's place among those for its index.
    fn guess(&self, id: TreeId, node: &TreeNode, guide: Option<StepId>) -> Option<Move> {
        let guided = self.guide.as_ref().zip(guide).map(|((proof, _), id)| proof.step(id));
        guided.or_else(|| {
            let partners = self.cursor.entries.partners(node.index.index);
            let other = partners.get(*self.plan.ordinals.get(id)? as usize).or(partners.first())?;
            Some(Move { index: node.index.index, other: *other })
        })
    }

    fn next_move(&mut self, frame: &mut HoleNode) -> Result<Option<Move>, Stop> {
        if frame.untried.is_none() {
            let candidates = self.candidates(frame.id)?.into_iter().rev();
            frame.untried = Some(candidates.filter(|&step| step != frame.step).collect());
        }
        Ok(frame.untried.as_mut().and_then(Vec::pop))
    }

    /// The moves that fit a node, the likeliest first.
    fn candidates(&mut self, id: TreeId) -> Result<Vec<Move>, Stop> {
        let node = self.node(id);
        if Plan::written_move(self.cursor, &node).is_some() {
            return Ok(Vec::new());
        }
        let (index, cursor) = (node.index.index, &mut *self.cursor);
        let is_open = cursor.indexes.meaning(index) == Meaning::Open;
        let mut subjects = if is_open {
            moves::subjects(&mut cursor.indexes, &cursor.branch)
        } else {
            vec![index]
        };
        subjects.retain(|&subject| self.has_shape(id, &node, subject));
        let mut found = self.cursor.candidates(&subjects)?;
        let mut seen = FxHashSet::default();
        found.retain(|&step| self.fits(id, &node, step) && seen.insert(step));

        let wanted = if found.len() > 1 { self.wanted(id) } else { Vec::new() };
        let Cursor { indexes, branch, .. } = &mut *self.cursor;
        let ignores_other = |step: Move| {
            step.other == Index::NONE && !matches!(node.other.index, Index::NONE | Index::HOLE)
        };
        let mut ranked: Vec<_> = found
            .into_iter()
            .map(|step| {
                let is_guided = self.guide.as_ref().is_some_and(|(_, moves)| moves.contains(&step));
                let urgency = wanted.iter().position(|&want| want == step).unwrap_or(usize::MAX);
                (
                    (
                        branch.repeats(indexes, step).is_some(),
                        ignores_other(step),
                        urgency,
                        !is_guided,
                    ),
                    step,
                )
            })
            .collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        // More on a branch never hurts, so a step that adds nothing is a last resort, and one
        // such step is as good as another.
        let is_unary =
            self.cursor.problem.tree().children(id).count() == 1 && node.more_children.is_none();
        if is_unary && !self.cursor.indexes.is_labelled() {
            ranked.truncate(ranked.partition_point(|(rank, _)| !rank.0).max(1));
        }
        Ok(ranked.into_iter().map(|(_, step)| step).collect())
    }

    /// The moves that lead towards the indexes written in the next few nodes below `id`.
    fn wanted(&self, id: TreeId) -> Vec<Move> {
        let Cursor { problem, indexes, branch, entries, .. } = &*self.cursor;
        let below = problem.tree()[id.next()..problem.tree()[id].end].iter().take(24);
        let written = below.flat_map(|node| {
            [node.index.index, node.other.index]
                .into_iter()
                .chain(entries.partners(node.index.index).iter().take(4).copied())
        });
        written
            .filter_map(|index| branch.next_towards(indexes, index))
            .map(|(step, _)| step)
            .collect()
    }
}
