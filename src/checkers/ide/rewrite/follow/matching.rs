//! Finds where the parts of a [`Skeleton`] stand in the theorem as it is now.
//!
//! Operands may have been added, removed, swapped or regrouped, so only literals and boxes are
//! searched for. A literal's place fixes those of the `box` and `dia` above it, and a closure's
//! two literals must still be complementary.

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use super::outline::Outline;
use super::skeleton::{PartId, Role, Skeleton, Turn};
use crate::modal::{Node, NodeId};

/// By part: its subformula now, if it has one.
pub(super) type Matching = Vec<Option<NodeId>>;

/// How many parts and subformulas each of the two searches may look at. A repair must be quick.
const EFFORT: usize = 1_000_000;
const MOST_MATCHINGS: usize = 8;

/// The likeliest matchings that place every closure, or else one that places as many as it can.
pub(super) fn matchings(skeleton: &Skeleton, outline: &Outline) -> Vec<Matching> {
    let closures = skeleton.closures.iter().map(|closure| closure.to_vec());
    let parts = (0..skeleton.parts.len()).map(PartId);
    let boxes = parts.filter(|&part| skeleton.role(part) == Role::Box).map(|part| vec![part]);
    let goals: Vec<JointParts> = closures.chain(boxes).collect();
    let mut found = Matcher::new(skeleton, outline).place_all(&goals);
    if found.is_empty() {
        found.push(Matcher::new(skeleton, outline).place_most(&goals));
    }
    found.into_iter().map(|matching| with_connectives(skeleton, outline, matching)).collect()
}

/// Parts that are placed together: the two literals of a closure, or a `box`.
type JointParts = Vec<PartId>;
/// A subformula for each part of a goal.
type Placement = Vec<NodeId>;

struct Matcher<'a> {
    skeleton: &'a Skeleton,
    outline: &'a Outline<'a>,
    matching: Matching,
    /// By subformula: whether some part is matched with it.
    is_taken: IndexVec<NodeId, bool>,
    /// The matched parts, in order, to go back.
    trail: Vec<PartId>,
    effort: usize,
}

impl<'a> Matcher<'a> {
    fn new(skeleton: &'a Skeleton, outline: &'a Outline) -> Matcher<'a> {
        Matcher {
            skeleton,
            outline,
            matching: vec![None; skeleton.parts.len()],
            is_taken: index_vec![false; outline.theorem.nodes().len()],
            trail: Vec::new(),
            effort: 0,
        }
    }

    fn place_all(mut self, goals: &[JointParts]) -> Vec<Matching> {
        let Some(first) = goals.first() else { return Vec::new() };
        let mut found = Vec::new();
        // For each goal on trial: the length of the trail before it, and its untried placements.
        let mut trials = vec![(0, self.placements(first))];
        while found.len() < MOST_MATCHINGS && self.effort < EFFORT {
            let depth = trials.len();
            let Some((mark, untried)) = trials.last_mut() else { break };
            self.undo(*mark);
            let Some(placement) = untried.pop() else {
                trials.pop();
                continue;
            };
            if !self.place(&goals[depth - 1], &placement) {
                continue;
            }
            match goals.get(depth) {
                Some(next) => trials.push((self.trail.len(), self.placements(next))),
                None => found.push(self.matching.clone()),
            }
        }
        found
    }

    fn place_most(mut self, goals: &[JointParts]) -> Matching {
        for goal in goals {
            let mark = self.trail.len();
            for placement in self.placements(goal).into_iter().rev() {
                if self.place(goal, &placement) {
                    break;
                }
                self.undo(mark);
            }
        }
        self.matching
    }

    /// The placements worth trying, the best last.
    fn placements(&mut self, goal: &JointParts) -> Vec<Placement> {
        let firsts = self.candidates(goal[0]);
        let mut scored: Vec<(usize, Placement)> = Vec::new();
        let Some(&partner) = goal.get(1) else {
            scored.extend(firsts.into_iter().map(|(node, score)| (score, vec![node])));
            return best_last(scored);
        };
        let mut by_literal: rustc_hash::FxHashMap<Node, Vec<(NodeId, usize)>> = Default::default();
        for (node, score) in self.candidates(partner) {
            by_literal.entry(self.outline.theorem.node(node)).or_default().push((node, score));
        }
        for (first, score) in firsts {
            let complement = match self.outline.theorem.node(first) {
                Node::Positive(atom) => Node::Negative(atom),
                Node::Negative(atom) => Node::Positive(atom),
                _ => continue,
            };
            let room = EFFORT.saturating_sub(self.effort);
            for &(second, more) in by_literal.get(&complement).into_iter().flatten().take(room) {
                self.effort += 1;
                scored.push((score + more, vec![first, second]));
            }
        }
        best_last(scored)
    }

    /// The subformulas that `part` could be, each with its likeness.
    fn candidates(&mut self, part: PartId) -> Vec<(NodeId, usize)> {
        if let Some(node) = self.matching[part.0] {
            return vec![(node, 0)];
        }
        let (mark, mut found) = (self.trail.len(), Vec::new());
        for node in self.outline.nodes() {
            if self.effort >= EFFORT {
                break;
            }
            if self.place_one(part, node) {
                found.push((node, self.likeness(part, node)));
            }
            self.undo(mark);
        }
        found
    }

    /// How many turns agree at the two ends of the ways from the root. An edit changes the middle.
    fn likeness(&mut self, part: PartId, node: NodeId) -> usize {
        let (skeleton, outline) = (self.skeleton, self.outline);
        let old: Vec<_> =
            skeleton.ancestors(part).map(|(part, turn)| (skeleton.role(part), turn)).collect();
        let new: Vec<_> =
            outline.ancestors(node).map(|(node, turn)| (outline.role(node), turn)).collect();
        self.effort += old.len() + new.len();
        let agrees = |(old, new): &(&(Role, Turn), &(Role, Turn))| {
            old == new || **old == (Role::Unknown, new.1)
        };
        let near = old.iter().zip(&new).take_while(agrees).count();
        let far = old.iter().rev().zip(new.iter().rev()).take_while(agrees).count();
        near + far
    }

    fn place(&mut self, goal: &JointParts, placement: &Placement) -> bool {
        goal.iter().zip(placement).all(|(&part, &node)| self.place_one(part, node))
    }

    /// Matches `part` with `node`, and likewise each `box` and `dia` above it. The new theorem may
    /// have more boxes on the way, since a step on one needs no partner.
    fn place_one(&mut self, part: PartId, node: NodeId) -> bool {
        let (skeleton, outline) = (self.skeleton, self.outline);
        if !self.bind(part, node) {
            return false;
        }
        let mut above = outline.modalities_above(node);
        for (ancestor, _) in skeleton.ancestors(part) {
            self.effort += 1;
            let role = skeleton.role(ancestor);
            if !matches!(role, Role::Box | Role::Dia) {
                continue;
            }
            let known = self.matching[ancestor.0];
            let is_passed = |&node: &NodeId| {
                outline.role(node) == Role::Box
                    && known.map_or(role == Role::Dia, |known| known != node)
            };
            if !above.find(|node| !is_passed(node)).is_some_and(|node| self.bind(ancestor, node)) {
                return false;
            }
        }
        above.all(|node| outline.role(node) == Role::Box)
    }

    fn bind(&mut self, part: PartId, node: NodeId) -> bool {
        self.effort += 1;
        if let Some(known) = self.matching[part.0] {
            return known == node;
        }
        if self.is_taken[node] || self.skeleton.role(part) != self.outline.role(node) {
            return false;
        }
        self.matching[part.0] = Some(node);
        self.is_taken[node] = true;
        self.trail.push(part);
        true
    }

    fn undo(&mut self, mark: usize) {
        for part in self.trail.drain(mark..) {
            if let Some(node) = self.matching[part.0].take() {
                self.is_taken[node] = false;
            }
        }
    }
}

/// Of placements that are as good as each other, the first in the theorem is tried first.
fn best_last(mut scored: Vec<(usize, Placement)>) -> Vec<Placement> {
    scored.sort_by_key(|&(score, _)| Reverse(score));
    scored.into_iter().rev().map(|(_, placement)| placement).collect()
}

/// Adds the parts that were not searched for. Each is the smallest subformula that holds its
/// operands; one without any placed operand keeps its turn from its parent.
fn with_connectives(skeleton: &Skeleton, outline: &Outline, mut matching: Matching) -> Matching {
    // By part: a subformula that holds all of it that has been placed.
    let mut extents = matching.clone();
    for (id, part) in skeleton.parts.iter().enumerate().rev() {
        if !matches!(part.role, Role::Unknown | Role::And) {
            continue;
        }
        let placed: Vec<NodeId> =
            part.operands.iter().flatten().filter_map(|operand| extents[operand.0]).collect();
        let holder = match placed[..] {
            [] => continue,
            [only] => outline.ancestors(only).next().map(|(parent, _)| parent),
            [first, .., last] => Some(outline.common_ancestor(first, last)),
        };
        // Essential evidence has no steps, so it does not tell `&&` from `!!`.
        matching[id] = holder.filter(|&node| match outline.role(node) {
            Role::And => true,
            Role::Unknown | Role::Box => part.role == Role::Unknown,
            Role::Dia | Role::Literal => false,
        });
        extents[id] = matching[id].or(if placed.len() == 1 { Some(placed[0]) } else { holder });
    }
    for (id, part) in skeleton.parts.iter().enumerate() {
        if part.role == Role::Unknown && extents[id].is_none() {
            matching[id] = match part.parent {
                Some((parent, turn)) => {
                    matching[parent.0].and_then(|node| outline.operand(node, turn))
                }
                None => Some(outline.theorem.root()),
            };
        }
    }
    matching
}
