//! A problem's proof as one tree of steps: the written nodes, with what the check inferred in
//! place of each hole. The goal and the picture both walk it.
//!
//! It needs no check. Without one, holes stay open, and a node is judged by its branch alone.

mod way;

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::way::Focus;
pub(crate) use self::way::Way;
use crate::base::{Diagnostic, Severity, Span};
use crate::check::{Filled, Outcome, Verdict};
use crate::checkers::{NodeKind, Problem};
use crate::modal::Node;
use crate::proof::{Branch, Fact, Facts, Index, Indexes, Meaning, Move, Pairing, Reading, StepId};

pub(crate) struct Proof<'a> {
    pub problem: &'a Problem,
    pub outcome: Option<&'a Outcome>,
    pub indexes: Indexes,
    diagnostics: &'a [Diagnostic],
    /// The inferred subtrees by node and child, each with the number of its root.
    filled: Vec<(Filled, usize)>,
    /// By step of the derivation: the size of its subtree, with shared steps counted each time.
    sizes: Vec<usize>,
    /// The entries by their first index.
    entries: FxHashMap<Index, SmallVec<[(Move, Span); 1]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// The node at this place of the decide tree.
    Written(usize),
    /// A step that the check found for `hole`. Such steps are numbered in preorder.
    Inferred { id: StepId, number: usize, hole: Span },
    /// A subtree that is neither written nor found: `node`, or a child of it.
    Hole { node: usize, span: Span },
}

/// Keeps the numbers of steps exact in JSON, however much a derivation shares.
const LARGEST_SIZE: usize = u32::MAX as usize;

impl<'a> Proof<'a> {
    /// `outcome` and `diagnostics` must come from a check of this very `problem`.
    pub fn new(
        problem: &'a Problem,
        outcome: Option<&'a Outcome>,
        diagnostics: &'a [Diagnostic],
    ) -> Proof<'a> {
        let outcome = outcome.filter(|outcome| outcome.verdict != Verdict::Malformed);
        let indexes = outcome.map_or(&problem.indexes, |outcome| &outcome.indexes).clone();
        let (filled, sizes, entries) = Default::default();
        let mut proof = Proof { problem, outcome, indexes, diagnostics, filled, sizes, entries };
        for (pairing, entry) in problem.entries() {
            let step = problem.entry_move(pairing, entry);
            proof.entries.entry(step.index).or_default().push((step, entry.span));
        }
        if let Some(outcome) = outcome {
            proof.number_inferred_steps(outcome);
        }
        proof
    }

    fn number_inferred_steps(&mut self, outcome: &Outcome) {
        let mut filled = outcome.filled.clone();
        if let Some(whole) = outcome.proof().filter(|_| self.problem.tree.is_empty()) {
            filled.push(Filled { node: 0, child: None, root: whole.root() });
        }
        filled.sort_by_key(|filled| (filled.node, filled.child));
        for id in 0..filled.iter().map(|filled| filled.root.0 + 1).max().unwrap_or(0) {
            let children = outcome.derivation.children(StepId(id));
            let below: usize = children.iter().map(|child| self.sizes[child.0 as usize]).sum();
            self.sizes.push(LARGEST_SIZE.min(below + 1));
        }
        let mut number = 0;
        for filled in filled {
            self.filled.push((filled, number));
            number += self.sizes[filled.root.0 as usize];
        }
    }

    pub(crate) fn root(&self) -> Step {
        match self.problem.tree.is_empty() {
            true => self.hole(0, None, self.problem.constructor),
            false => self.node(0),
        }
    }

    fn node(&self, place: usize) -> Step {
        match self.problem.tree[place].kind {
            NodeKind::Hole => self.hole(place, None, self.problem.tree[place].span),
            _ => Step::Written(place),
        }
    }

    fn hole(&self, node: usize, child: Option<usize>, span: Span) -> Step {
        let key = |(filled, _): &(Filled, usize)| (filled.node, filled.child);
        match self.filled.binary_search_by_key(&(node, child), key).map(|at| self.filled[at]) {
            Ok((filled, number)) => Step::Inferred { id: filled.root, number, hole: span },
            Err(_) => Step::Hole { node, span },
        }
    }

    pub(crate) fn children(&self, step: Step) -> SmallVec<[Step; 2]> {
        match (step, self.outcome) {
            (Step::Written(place), _) => {
                let node = &self.problem.tree[place];
                let index = self.checked_move(step).map_or(node.index.index, |made| made.index);
                let arity = Move::arity(&self.indexes, index);
                let written = self.problem.children(place).take(arity.unwrap_or(2));
                let mut children: SmallVec<_> = written.map(|child| self.node(child)).collect();
                let absent = children.len()..arity.filter(|_| !self.is_leaf(place)).unwrap_or(0);
                let span = node.more_children.unwrap_or(node.list);
                children.extend(absent.map(|child| self.hole(place, Some(child), span)));
                children
            }
            (Step::Inferred { id, number, hole }, Some(outcome)) => {
                let numbered = |next: &mut usize, &id: &StepId| {
                    let number = std::mem::replace(next, *next + self.sizes[id.0 as usize]);
                    Some(Step::Inferred { id, number, hole })
                };
                outcome.derivation.children(id).iter().scan(number + 1, numbered).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// How many steps the subtree has.
    pub(crate) fn size(&self, step: Step) -> usize {
        let inferred_before = |place: usize| {
            let before = self.filled.partition_point(|(filled, _)| filled.node < place);
            let last = self.filled[..before].last();
            last.map_or(0, |(filled, number)| number + self.sizes[filled.root.0 as usize])
        };
        match step {
            Step::Written(place) => {
                let end = self.problem.tree[place].end as usize;
                end - place + inferred_before(end) - inferred_before(place)
            }
            Step::Inferred { id, .. } => self.sizes[id.0 as usize],
            Step::Hole { .. } => 1,
        }
    }

    /// The move that the check found right for `step`.
    fn checked_move(&self, step: Step) -> Option<Move> {
        match step {
            Step::Written(place) => self.outcome?.moves[place],
            Step::Inferred { id, .. } => Some(self.outcome?.derivation.step(id)),
            Step::Hole { .. } => None,
        }
    }

    /// The move that `step` makes on `branch`, or tries to.
    pub(crate) fn move_of(&mut self, step: Step, branch: &Branch) -> Option<Move> {
        let (None, Step::Written(place)) = (self.checked_move(step), step) else {
            return self.checked_move(step);
        };
        let is_leaf = self.is_leaf(place);
        let Proof { problem, indexes, entries, .. } = self;
        let (index, other) = (problem.tree[place].index.index, problem.tree[place].other.index);
        Move::arity(indexes, index)?;
        if Pairing::of(indexes, index).is_none() && !is_leaf {
            return Some(Move::on(index));
        }
        let serves = |&entry: &Move| {
            branch.allows(indexes, entry) && branch.repeats(indexes, entry).is_none()
        };
        let listed =
            entries.get(&index).into_iter().flatten().map(|&(entry, _)| entry).find(serves);
        listed.or(Some(Move { index, other }))
    }

    /// What `made` adds to the branch of its child number `child`, if it can add anything.
    pub(crate) fn adds(&mut self, made: Option<Move>, child: usize) -> Facts {
        let made = made.filter(|made| made.is_well_formed(&self.indexes));
        made.map(|made| made.adds(&mut self.indexes, child)).unwrap_or_default()
    }

    /// Whether `made` is a step that `branch` allows.
    pub(crate) fn works(&self, made: Move, branch: &Branch) -> bool {
        self.is_sensible(made) && branch.allows(&self.indexes, made)
    }

    fn is_sensible(&self, made: Move) -> bool {
        let takes_other = Pairing::of(&self.indexes, made.index).is_some();
        made.is_well_formed(&self.indexes) && (takes_other || made.other == Index::NONE)
    }

    /// Whether the node is written as a leaf on a literal, whatever its first index needs.
    fn is_leaf(&self, place: usize) -> bool {
        let node = &self.problem.tree[place];
        let other = self.indexes.node(node.other.index);
        node.end as usize == place + 1
            && node.more_children.is_none()
            && matches!(other, Some(Node::Positive(_) | Node::Negative(_)))
    }

    /// What `made` draws on, right or wrong.
    pub(crate) fn uses(&self, made: Move) -> Facts {
        match self.is_sensible(made) {
            true => made.needs(&self.indexes),
            false => [made.index, made.other].into_iter().map(Fact::Formula).collect(),
        }
    }

    /// The places of the written nodes in the subtree of `step`.
    pub(crate) fn nodes_under(&self, step: Step) -> Range<usize> {
        match step {
            Step::Written(place) => place..self.problem.tree[place].end as usize,
            Step::Hole { node, .. } => node..node + 1,
            Step::Inferred { .. } => 0..0,
        }
    }

    /// Those of them that failed.
    pub(crate) fn failures_under(&self, step: Step) -> impl Iterator<Item = usize> {
        let nodes = self.nodes_under(step);
        let failures = self.outcome.into_iter().flat_map(|outcome| &outcome.failures);
        failures.copied().filter(move |node| nodes.contains(node))
    }

    /// Whether the check failed at `step` itself, with the error if that is at hand.
    pub(crate) fn fault(&self, step: Step) -> Option<Option<&'a Diagnostic>> {
        let outcome = self.outcome?;
        let (has_failed, span) = match step {
            Step::Written(place) => (
                outcome.moves[place].is_none() && outcome.failures.contains(&place),
                self.problem.tree[place].head,
            ),
            Step::Hole { node, span } => match self.problem.tree.get(node) {
                None => (outcome.verdict == Verdict::Rejected, span),
                Some(written) => {
                    let is_reached =
                        written.kind == NodeKind::Hole || outcome.moves[node].is_some();
                    (is_reached && outcome.failures.contains(&node), span)
                }
            },
            Step::Inferred { .. } => return None,
        };
        let mut errors = self.diagnostics.iter().filter(|found| found.severity == Severity::Error);
        has_failed.then(|| errors.find(|error| span.covers(error.span)))
    }

    /// The rest of `branch`, if `step` is the hole at which the check left it open.
    pub(crate) fn left_open(&self, step: Step, branch: &Branch) -> Option<Vec<Fact>> {
        let open = self.outcome?.open_branch.as_ref()?;
        let is_here = matches!(step, Step::Hole { .. })
            && self.fault(step).is_some()
            && branch.facts().iter().all(|&fact| open.holds(fact));
        is_here.then(|| open.facts().iter().copied().filter(|&fact| !branch.holds(fact)).collect())
    }

    /// Whether a part of `made` is still to be inferred.
    pub(crate) fn is_unfinished(&self, made: Move) -> bool {
        self.indexes.meaning(made.other) == Meaning::Open
    }

    /// The text that stands for `step`: its node, else its entry, else its hole or its formula.
    pub(crate) fn source(&self, step: Step) -> Span {
        match (step, self.checked_move(step)) {
            (Step::Written(place), _) => {
                let node = &self.problem.tree[place];
                if node.kind == NodeKind::Modal { node.index.span } else { node.head }
            }
            (Step::Inferred { hole, .. }, Some(made)) => {
                let mut entries = self.entries.get(&made.index).into_iter().flatten();
                let entry = entries.find(|(entry, _)| *entry == made).map(|&(_, span)| span);
                let formula = self.indexes.formula(made.index);
                let formula = formula.map(|(node, _)| self.problem.subformulas[node.0 as usize]);
                entry.or(formula.filter(|_| self.problem.tree.is_empty())).unwrap_or(hole)
            }
            (Step::Inferred { hole: span, .. } | Step::Hole { span, .. }, _) => span,
        }
    }

    /// The name of the rule that decides on `index`.
    pub(crate) fn rule(&self, index: Index, reading: Reading) -> String {
        let names = match self.indexes.node(index) {
            Some(Node::Or(..)) => ["∧", "R∨"],
            Some(Node::And(..)) => ["∨", "R∧"],
            Some(Node::Box(_)) => ["◇", "R□"],
            Some(Node::Dia(_)) => ["□", "R◇"],
            Some(_) => ["", ""],
            None => return self.problem.printer(&self.indexes).index(index),
        };
        names[usize::from(reading != Reading::Tableau)].to_owned()
    }
}
