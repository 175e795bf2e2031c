//! A problem's proof as one tree of steps: the written nodes, and on request what the check
//! inferred in place of each hole. The goal, the picture and completion all walk it.
//!
//! It needs no check. Without one, holes stay open, and a node is judged by its branch alone.

mod tree;
mod way;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

pub(crate) use self::way::Way;
use crate::base::{Budget, Diagnostic, Span};
use crate::checkers::check::search::Cursor;
use crate::checkers::check::{Filled, Outcome};
use crate::checkers::problem::{
    Fact, Facts, Index, IndexPrinter, Indexes, Meaning, Move, NodeKind, Pairing, Problem, StepId,
    TreeId,
};
use crate::language::{Reading, Verdict};
use crate::modal::Node;
use crate::picture::Room;

/// However much a derivation shares, its counts stay exact in JSON, and their sums fit a word.
pub(super) const MOST_COUNTED: usize = usize::MAX >> if usize::BITS > 32 { 32 } else { 6 };

pub(crate) struct Proof<'a> {
    pub problem: &'a Problem,
    pub outcome: Option<&'a Outcome>,
    /// The branch that is being looked at. It judges a move as the check does.
    pub cursor: Cursor<'a>,
    /// The inferred subtrees that are shown, by node and child, each with the number of its root.
    filled: Vec<(Filled, usize)>,
    /// By step of the derivation: the size of its subtree, with shared steps counted each time.
    sizes: IndexVec<StepId, usize>,
    /// Where each entry is first written.
    entry_spans: FxHashMap<Move, Span>,
    shows_inferred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProofStep {
    /// A node of the decide tree.
    Written(TreeId),
    /// A step that the check found for `hole`. Such steps are numbered in preorder.
    Inferred { id: StepId, number: usize, hole: Span },
    /// A subtree that is not written, and not found or not shown: `node`, or a child of it.
    Hole { node: TreeId, span: Span },
}

impl<'a> Proof<'a> {
    /// With the steps that were inferred. `outcome` must come from a check of this very `problem`.
    pub fn new(
        problem: &'a Problem,
        outcome: Option<&'a Outcome>,
        budget: &'a Budget,
    ) -> Proof<'a> {
        let outcome = outcome.filter(|outcome| outcome.verdict != Verdict::Malformed);
        let indexes = outcome.map_or(&problem.indexes, |outcome| &outcome.indexes).clone();
        let mut entry_spans = FxHashMap::default();
        for (pairing, entry) in problem.entries() {
            entry_spans.entry(problem.entry_move(pairing, entry)).or_insert(entry.span);
        }
        let mut proof = Proof {
            problem,
            outcome,
            cursor: Cursor::with_indexes(problem, indexes, budget),
            filled: Vec::new(),
            sizes: IndexVec::new(),
            entry_spans,
            shows_inferred: true,
        };
        if let Some(outcome) = outcome {
            proof.number_inferred_steps(outcome);
        }
        proof
    }

    /// Leaves each hole open, as its author did. Essential evidence is all hole, and is still
    /// shown as it was reconstructed.
    pub fn hide_inferred(&mut self) {
        if !self.problem.is_essential() {
            self.filled.clear();
            self.shows_inferred = false;
        }
    }

    pub fn indexes(&self) -> &Indexes {
        &self.cursor.indexes
    }

    pub fn printer(&self) -> IndexPrinter<'_> {
        self.problem.printer(self.indexes()).with_width(Room::FOLDED.width)
    }

    /// The move that the check found right for `step`.
    fn checked_move(&self, step: ProofStep) -> Option<Move> {
        match step {
            ProofStep::Written(node) => self.outcome?.moves[node],
            ProofStep::Inferred { id, .. } => Some(self.outcome?.derivation.step(id)),
            ProofStep::Hole { .. } => None,
        }
    }

    /// The move that `step` makes as far as its text says, whatever its branch.
    pub fn plain_move(&self, step: ProofStep) -> Option<Move> {
        let (None, ProofStep::Written(node)) = (self.checked_move(step), step) else {
            return self.checked_move(step);
        };
        let (index, other) =
            (self.problem.tree()[node].index.index, self.problem.tree()[node].other.index);
        Move::arity(self.indexes(), index)?;
        let has_other = Pairing::of(self.indexes(), index).is_some() || self.is_leaf(node);
        Some(if has_other { Move { index, other } } else { Move::on(index) })
    }

    /// The move that `step` makes on the cursor's branch, or tries to.
    pub fn move_of(&mut self, step: ProofStep) -> Option<Move> {
        let made = self.plain_move(step)?;
        if !self.is_unfinished(made) {
            return Some(made);
        }
        for other in self.cursor.entries.partners(made.index).to_vec() {
            let listed = Move { other, ..made };
            if self.cursor.allows(listed) && !self.cursor.repeats(listed) {
                return Some(listed);
            }
        }
        Some(made)
    }

    /// What `made` adds to the branch of its child number `child`, if it can add anything.
    pub fn adds(&mut self, made: Option<Move>, child: usize) -> Facts {
        let made = made.filter(|made| made.is_well_formed(self.indexes()));
        made.map(|made| made.adds(&mut self.cursor.indexes, child)).unwrap_or_default()
    }

    /// Takes the cursor to a child of `made`. A move that is wrong on its branch still adds what it
    /// would, so that the steps below it make sense.
    pub fn enter(&mut self, made: Option<Move>, child: usize) {
        if let Some(made) = made.filter(|made| made.is_well_formed(self.indexes())) {
            self.cursor.enter(made, child);
        }
    }

    /// Whether the cursor's branch allows `made`.
    pub fn works(&self, made: Move) -> bool {
        self.is_sensible(made) && self.cursor.allows(made)
    }

    fn is_sensible(&self, made: Move) -> bool {
        let takes_other = Pairing::of(self.indexes(), made.index).is_some();
        made.is_well_formed(self.indexes()) && (takes_other || made.other == Index::NONE)
    }

    /// Whether a part of `made` is still to be inferred.
    pub fn is_unfinished(&self, made: Move) -> bool {
        self.indexes().meaning(made.other) == Meaning::Open
    }

    /// Whether the check chose `step`, or an index of it, for a hole that the author left.
    pub fn is_inferred(&self, step: ProofStep) -> bool {
        match step {
            ProofStep::Written(node) => {
                let node = &self.problem.tree()[node];
                self.checked_move(step).is_some()
                    && (self.problem.is_hole(node.index) || self.problem.is_hole(node.other))
            }
            ProofStep::Inferred { .. } => !self.problem.is_essential(),
            ProofStep::Hole { .. } => false,
        }
    }

    /// What `made` draws on, right or wrong.
    pub fn uses(&self, made: Move) -> Facts {
        if self.is_sensible(made) {
            made.needs(self.indexes())
        } else {
            [made.index, made.other].into_iter().map(Fact::Formula).collect()
        }
    }

    /// Whether the check failed at `step` itself.
    pub fn has_failed(&self, step: ProofStep) -> bool {
        let Some(outcome) = self.outcome else { return false };
        match step {
            ProofStep::Written(node) => {
                outcome.moves[node].is_none() && outcome.failures.contains(&node)
            }
            ProofStep::Hole { .. } if self.problem.tree().is_empty() => {
                outcome.verdict == Verdict::Rejected
            }
            ProofStep::Hole { node, .. } => {
                let is_reached = self.problem.tree()[node].kind == NodeKind::Hole
                    || outcome.moves[node].is_some();
                is_reached && outcome.failures.contains(&node)
            }
            ProofStep::Inferred { .. } => false,
        }
    }

    /// Why the check failed at `step`, whose branch the cursor is on.
    pub fn error(&mut self, step: ProofStep, reading: Reading) -> Option<Diagnostic> {
        let outcome = self.outcome.filter(|_| self.has_failed(step))?;
        match step {
            ProofStep::Written(node) => outcome.restate_node(&mut self.cursor, node, reading),
            ProofStep::Hole { span, .. } => outcome.restate_hole(&self.cursor, span, reading),
            ProofStep::Inferred { .. } => None,
        }
    }

    /// The rest of the cursor's branch, if `step` is the hole at which the check left it open.
    pub fn left_open(&self, step: ProofStep) -> Vec<Fact> {
        let branch = &self.cursor.branch;
        let Some(open) = self.outcome.and_then(|outcome| outcome.open_branch.as_ref()) else {
            return Vec::new();
        };
        let is_here = self.shows_inferred
            && matches!(step, ProofStep::Hole { .. })
            && self.has_failed(step)
            && branch.facts().iter().all(|&fact| open.holds(fact));
        if !is_here {
            return Vec::new();
        }
        open.facts().iter().copied().filter(|&fact| !branch.holds(fact)).collect()
    }

    /// The text that stands for `step`: its node, else its entry, else its hole or its formula.
    pub fn source(&self, step: ProofStep) -> Span {
        match (step, self.checked_move(step)) {
            (ProofStep::Written(node), _) => {
                let node = &self.problem.tree()[node];
                if node.kind == NodeKind::Modal { node.index.span } else { node.head }
            }
            (ProofStep::Inferred { hole, .. }, Some(made)) => {
                let formula =
                    self.subformula(made.index).filter(|_| self.problem.tree().is_empty());
                self.entry_spans.get(&made).copied().or(formula).unwrap_or(hole)
            }
            (ProofStep::Inferred { hole: span, .. } | ProofStep::Hole { span, .. }, _) => span,
        }
    }

    /// Where the subformula that `index` names stands in the theorem.
    pub fn subformula(&self, index: Index) -> Option<Span> {
        self.indexes().formula(index).map(|(node, _)| self.problem.subformulas[node])
    }

    /// The name of the rule that decides on `index`.
    pub fn rule(&self, index: Index, reading: Reading) -> String {
        let (in_tableau, in_sequent) = match self.indexes().node(index) {
            Some(Node::Or(..)) => ("∧", "R∨"),
            Some(Node::And(..)) => ("∨", "R∧"),
            Some(Node::Box(_)) => ("◇", "R□"),
            Some(Node::Dia(_)) => ("□", "R◇"),
            Some(_) => ("", ""),
            None => return self.printer().index(index),
        };
        if reading == Reading::Tableau { in_tableau } else { in_sequent }.to_owned()
    }
}
