//! Follows the evidence from the root, and elaborates it to a derivation for the kernel. A node
//! that fails ends its own subtree only, so one run reports every independent fault.

use super::entries::check_entries;
use super::explain::{Explainer, Fault};
use super::node::diagnose;
use super::open_branch::Gap;
use super::outcome::{Filled, Outcome};
use super::search::{Cursor, Mark, Plan, Unclosed};
use crate::base::text::counted;
use crate::base::{Budget, Code, Detail, Diagnostics, Severity, Span, Stop};
use crate::checkers::problem::{
    Branch, ByNode, Derivation, Move, NodeKind, Problem, StepId, TreeId,
};
use crate::language::{Reading, Verdict};
use crate::modal::Node;
use crate::prover::SearchEnd;

pub(crate) struct Walk<'a> {
    pub cursor: Cursor<'a>,
    pub diagnostics: Diagnostics,
    pub derivation: Derivation,
    reading: Reading,
    plan: Plan,
    /// The plan's moves are chosen for the nodes before this one.
    planned: TreeId,
    steps: ByNode<Option<StepId>>,
    filled: Vec<Filled>,
    failures: Vec<TreeId>,
    gaps: Vec<(Span, Gap)>,
    open_branch: Option<Branch>,
}

enum WalkTask {
    /// Goes to a child of the node at `parent`, from the branch at `mark`.
    Descend { parent: TreeId, number: usize, child: Option<TreeId>, step: Move, mark: Mark },
    /// Makes a step of a node whose children are done. If it adds nothing, it is replaced by the
    /// child that `repeats` names.
    Finish { id: TreeId, step: Move, arity: usize, repeats: Option<usize> },
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Problem, reading: Reading, budget: &'a Budget) -> Walk<'a> {
        Walk {
            cursor: Cursor::new(problem, budget),
            diagnostics: Diagnostics::default(),
            derivation: Derivation::default(),
            reading,
            plan: Plan::new(problem),
            planned: TreeId::ROOT,
            steps: ByNode::filled(problem.tree(), None),
            filled: Vec::new(),
            failures: Vec::new(),
            gaps: Vec::new(),
            open_branch: None,
        }
    }

    pub fn has_failed(&self) -> bool {
        !self.failures.is_empty() || self.diagnostics.has_errors()
    }

    pub fn finish(self, verdict: Verdict) -> Outcome {
        let Walk {
            cursor,
            diagnostics,
            derivation,
            plan,
            steps,
            filled,
            failures,
            gaps,
            open_branch,
            ..
        } = self;
        let size = if verdict == Verdict::Certified { derivation.preorder().count() } else { 0 };
        Outcome {
            verdict,
            ruling: None,
            size,
            diagnostics,
            indexes: cursor.indexes,
            derivation,
            moves: plan.moves,
            steps,
            filled,
            failures,
            gaps,
            open_branch,
            countermodel: None,
            searched: None,
            kernel_moves: None,
        }
    }

    /// Unless it fails or stops, this leaves a whole derivation.
    pub fn run(&mut self) -> Result<(), Stop> {
        let problem = self.cursor.problem;
        let root =
            if problem.tree().is_empty() { self.fill(problem.constructor)? } else { self.tree()? };
        if let Some(root) = root {
            self.derivation.finish_at(root);
        }
        let (has_failed, is_open) = (root.is_none(), self.open_branch.is_some());
        check_entries(&mut self.cursor, has_failed, is_open, self.reading, &mut self.diagnostics);
        Ok(())
    }

    fn tree(&mut self) -> Result<Option<StepId>, Stop> {
        let (mut tasks, mut results) = (Vec::new(), Vec::new());
        self.visit(TreeId::ROOT, &mut tasks, &mut results)?;
        while let Some(task) = tasks.pop() {
            // A written tree takes time in proportion to its text, so the clock does not stop it.
            if self.cursor.budget.is_cancelled() {
                return Err(Stop::Cancelled);
            }
            match task {
                WalkTask::Descend { parent, number, child, step, mark } => {
                    self.cursor.undo(mark);
                    self.cursor.enter(step, number);
                    match child {
                        Some(child) => self.visit(child, &mut tasks, &mut results)?,
                        None => results.push(self.hole(parent, Some(number))?),
                    }
                }
                WalkTask::Finish { id, step, arity, repeats } => {
                    let children: Option<smallvec::SmallVec<[StepId; 2]>> =
                        results.drain(results.len() - arity..).collect();
                    results.push(children.map(|children| match repeats {
                        Some(child) => children[child],
                        None => *self.steps[id].insert(self.derivation.push(step, &children)),
                    }));
                }
            }
        }
        Ok(results.pop().flatten())
    }

    fn visit(
        &mut self,
        id: TreeId,
        tasks: &mut Vec<WalkTask>,
        results: &mut Vec<Option<StepId>>,
    ) -> Result<(), Stop> {
        let (problem, node) = (self.cursor.problem, &self.cursor.problem.tree()[id]);
        if node.kind == NodeKind::Hole {
            results.push(self.hole(id, None)?);
            return Ok(());
        }
        let written = Plan::written_move(&self.cursor, node);
        if written.is_none() && id >= self.planned {
            self.planned = self.plan.solve(&mut self.cursor, id)?.map_or(node.end, TreeId::next);
        }
        let step = written.or(self.plan.moves[id]).filter(|&step| self.cursor.allows(step));
        let arity = step.and_then(|step| Move::arity(&self.cursor.indexes, step.index));
        let has_children = |&arity: &usize| {
            node.more_children.is_some() || problem.tree().children(id).take(arity).count() == arity
        };
        let Some((step, arity)) = step.zip(arity.filter(has_children)) else {
            self.plan.moves[id..node.end].fill(None);
            self.failures.push(id);
            Fault::report(&mut self.diagnostics, Severity::Error, || {
                diagnose(&mut self.cursor, id, &self.plan.moves, self.reading)
            });
            results.push(None);
            return Ok(());
        };
        self.plan.moves[id] = Some(step);
        let repeats = self.cursor.branch.repeats(&mut self.cursor.indexes, step);
        self.remark(id, step, repeats.is_some());

        tasks.push(WalkTask::Finish { id, step, arity, repeats });
        let (first, mark, mut children) =
            (tasks.len(), self.cursor.mark(), problem.tree().children(id));
        tasks.extend((0..arity).map(|number| WalkTask::Descend {
            parent: id,
            number,
            child: children.next(),
            step,
            mark,
        }));
        tasks[first..].reverse();
        Ok(())
    }

    /// Notes the holes of a node that is right, and whether it repeats an ancestor.
    fn remark(&mut self, id: TreeId, step: Move, is_repeat: bool) {
        let (problem, indexes) = (self.cursor.problem, &self.cursor.indexes);
        let (node, printer) =
            (&problem.tree()[id], problem.printer(indexes).in_reading(self.reading));
        for (written, inferred) in [(node.index, step.index), (node.other, step.other)] {
            if problem.is_hole(written) {
                self.diagnostics.add(Code::Hole, written.span, || {
                    let formula = indexes
                        .formula(inferred)
                        .map(|_| format!(", which is {}", printer.quoted(inferred)));
                    format!(
                        "this hole stands for `{}`{}",
                        printer.index(inferred),
                        formula.unwrap_or_default()
                    )
                });
            }
        }
        let is_whole = Move::arity(indexes, step.index).is_some_and(|arity| {
            node.more_children.is_some() && problem.tree().children(id).count() >= arity
        });
        if let Some(hole) = node.more_children.filter(|_| is_whole) {
            self.diagnostics.add(Code::Hole, hole, || "this hole stands for `[]`");
        }
        if is_repeat && !matches!(indexes.node(step.index), Some(Node::Negative(_))) {
            self.diagnostics.add(Code::RepeatedStep, node.head, || {
                let first = problem
                    .tree()
                    .way_to(id)
                    .into_iter()
                    .find(|&(ancestor, _)| self.plan.moves[ancestor] == Some(step));
                Detail::new(format!(
                    "this step on {} adds nothing new to its branch",
                    printer.quoted(step.index)
                ))
                .related(
                    first.map(|(ancestor, _)| problem.tree()[ancestor].head),
                    "it was first made here",
                )
            });
        }
    }

    /// Fills the hole that is the node at `id`, or that stands for one of its children.
    fn hole(&mut self, id: TreeId, child: Option<usize>) -> Result<Option<StepId>, Stop> {
        let node = &self.cursor.problem.tree()[id];
        let span = child.and(node.more_children).unwrap_or(node.span);
        let held = self.derivation.held();
        let Some(root) = self.fill(span)? else {
            if self.failures.last() != Some(&id) {
                self.failures.push(id);
            }
            return Ok(None);
        };
        if self.filled.last().is_none_or(|last| last.node != id) {
            self.diagnostics.add(Code::Hole, span, || {
                let steps = self.derivation.preorder().take(self.derivation.held() - held).count();
                let first = self
                    .cursor
                    .problem
                    .printer(&self.cursor.indexes)
                    .node(self.derivation.step(root));
                format!(
                    "this hole can be filled, starting with `{first}` and {} below it",
                    counted(steps - 1, "step", "steps")
                )
            });
        }
        self.filled.push(Filled { node: id, child, root });
        Ok(Some(root))
    }

    /// Closes the branch without a written tree, or reports at `span` why it stays open.
    fn fill(&mut self, span: Span) -> Result<Option<StepId>, Stop> {
        match self.cursor.fill()? {
            SearchEnd::Closed(subtree) if self.derivation.held() == 0 => {
                self.derivation = subtree;
                Ok(Some(self.derivation.root()))
            }
            SearchEnd::Closed(subtree) => {
                self.cursor.budget.hold_bytes(self.derivation.bytes() + subtree.bytes())?;
                Ok(Some(self.derivation.append(&subtree)))
            }
            SearchEnd::Open(why) => {
                Fault::report(&mut self.diagnostics, Severity::Error, || {
                    let gap = Gap::of(&mut self.cursor, &why);
                    let fault = gap.fault(
                        Explainer::new(self.cursor.problem, &self.cursor.indexes, self.reading),
                        span,
                    );
                    self.gaps.push((span, gap));
                    Some(fault)
                });
                if let Unclosed::Open(branch) = why {
                    self.open_branch.get_or_insert(*branch);
                }
                Ok(None)
            }
        }
    }
}
