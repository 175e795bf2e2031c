//! Mends a failing node, or entries that leave a branch open, with as small an edit as works.

use rustc_hash::FxHashSet;

use super::definitions::Prune;
use super::editor::Editor;
use super::follow::follow;
use crate::base::{Budget, Edit, Span, Stop};
use crate::checkers::check::Outcome;
use crate::checkers::check::search::{Cursor, Plan, Unclosed, closing_entries};
use crate::checkers::problem::{
    Derivation, Index, Move, NodeKind, Problem, StepId, TreeId, TreeNode, WrittenIndex,
};
use crate::checkers::write::Writer;
use crate::prover::SearchEnd;

/// The most steps that are put above a node to save its subtree.
const MOST_INSERTED: usize = 12;
/// After this many open branches, the prover supplies the entries for all the others at once.
const MOST_ROUNDS: usize = 16;

struct Repair<'a> {
    editor: Editor<'a>,
    cursor: Cursor<'a>,
    /// The entry that makes room for the new ones.
    faulty: Option<Span>,
}

impl<'a> Repair<'a> {
    /// On the branch of the node at `id`, whose ancestors are right.
    fn at(
        text: &'a str,
        problem: &'a Problem,
        outcome: &Outcome,
        id: TreeId,
        faulty: Option<Span>,
        budget: &'a Budget,
    ) -> Option<Repair<'a>> {
        let mut cursor = Cursor::with_indexes(problem, outcome.indexes.clone(), budget);
        for (ancestor, child) in problem.tree().way_to(id) {
            cursor.enter(outcome.moves[ancestor]?, child);
        }
        Some(Repair { editor: Editor::new(text, problem), cursor, faulty })
    }
}

/// Mends the failing node at `id`, or all the evidence if its theorem was edited. The entry at
/// `faulty` goes. `None` if no proof closes its branch.
pub(crate) fn repair(
    text: &str,
    problem: &Problem,
    outcome: &Outcome,
    mut id: TreeId,
    faulty: Option<Span>,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Stop> {
    // A `modal` step is one piece of text, so it is mended from its first axiom.
    while let Some(parent) = problem.tree().parent(id)
        && problem.tree()[parent].kind == NodeKind::Modal
    {
        id = parent;
    }
    let followed = match follow(text, problem, budget)? {
        Some(followed) if followed.is_exact => return Ok(Some(followed.edits)),
        inexact => inexact,
    };
    let Some(mut repair) = Repair::at(text, problem, outcome, id, faulty, budget) else {
        return Ok(None);
    };
    // With another index, a surplus child that is not readable would start to count.
    let node = &problem.tree()[id];
    let is_local = node.kind == NodeKind::Step && problem.is_flawless(node.span);
    let is_mended = is_local
        && (repair.add_entry(id)? || repair.change_node(id)? || repair.insert_steps(id)?);
    if !is_mended {
        // Following keeps at least some of the author's steps, where the prover would keep none.
        if let Some(followed) = followed {
            return Ok(Some(followed.edits));
        }
        if !repair.replace(id)? {
            return Ok(None);
        }
    }
    Ok(Some(repair.editor.finish_pruned(Prune::NewlyUnused)))
}

/// Adds the entries that essential evidence, or the hole at `id`, needs. The entry at
/// `faulty` makes room for them. `None` if the theorem is false.
pub(crate) fn complete(
    text: &str,
    problem: &Problem,
    outcome: &Outcome,
    id: TreeId,
    faulty: Option<Span>,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Stop> {
    // One wrong entry is a slip, and several that can be mended at once point to an edited theorem.
    if let Some(followed) = follow(text, problem, budget)?
        && (followed.mended_entries > 1 || (followed.is_exact && followed.mended_entries > 0))
    {
        return Ok(Some(followed.edits));
    }
    let Some(Repair { mut editor, mut cursor, .. }) =
        Repair::at(text, problem, outcome, id, faulty, budget)
    else {
        return Ok(None);
    };
    let (known, mut rounds) = (cursor.entries.listed.len(), 0);
    let (proof, most) = loop {
        let entries = match cursor.fill()? {
            SearchEnd::Closed(proof) => break (Some(proof), 0),
            SearchEnd::Open(Unclosed::Bound(_, count)) => break (None, count),
            SearchEnd::Open(Unclosed::Open(branch)) if rounds < MOST_ROUNDS => {
                closing_entries(&mut cursor, &branch, budget)
            }
            SearchEnd::Open(_) => cursor
                .close()?
                .iter()
                .flat_map(Derivation::pairs)
                .filter(|&step| !cursor.entries.is_listed(step))
                .collect(),
        };
        if entries.is_empty() {
            return Ok(None);
        }
        cursor.permit(&entries);
        rounds += 1;
    };
    let mut used: FxHashSet<Move> = proof.as_ref().map_or_else(
        || cursor.entries.listed.iter().copied().collect(),
        |proof| proof.pairs().collect(),
    );
    let new: Vec<Move> =
        cursor.entries.listed[known..].iter().copied().filter(|step| used.remove(step)).collect();
    let writer = Writer::new(
        &cursor.indexes,
        Some(problem),
        problem.format(),
        new.iter().copied(),
        &budget.limits,
    );
    editor.edit_entries(
        &writer,
        &new,
        |pairing, entry| {
            Some(entry.span) != faulty || used.contains(&problem.entry_move(pairing, entry))
        },
        |_| false,
    );
    editor.allow_decisions(most);
    editor.define_new_names(&writer.speller);
    Ok(Some(editor.finish_pruned(Prune::NewlyUnused)).filter(|edits| !edits.is_empty()))
}

/// The move that makes the subtree at `id` right, if its root is taken to be `node`.
fn solve(cursor: &mut Cursor, id: TreeId, node: TreeNode) -> Result<Option<Move>, Stop> {
    let mut plan = Plan::new(cursor.problem);
    plan.substitute = Some((id, node));
    Ok(plan.solve(cursor, id)?.map_or(plan.moves[id], |_| None))
}

impl Repair<'_> {
    /// In the labelled formats: keeps the tree, and adds the entry that this node lacks.
    fn add_entry(&mut self, id: TreeId) -> Result<bool, Stop> {
        let (problem, node) = (self.cursor.problem, self.cursor.problem.tree()[id]);
        let index = node.index.index;
        let is_subject = self.cursor.branch.has(index) || self.cursor.indexes.rule(index).is_some();
        if !problem.has_lists() || !is_subject {
            return Ok(false);
        }
        for step in crate::checkers::check::search::moves::on(
            &mut self.cursor.indexes,
            &self.cursor.branch,
            &[index],
        )
        .into_iter()
        .take(64)
        {
            let mut trial = self.cursor.fork();
            trial.permit(&[step]);
            if step.other != Index::NONE && solve(&mut trial, id, node)?.is_some() {
                self.write(&Derivation::default(), &[], &[step], |_, _| Ok(()))?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps the node's children, and changes its indexes or adds the children it lacks.
    fn change_node(&mut self, id: TreeId) -> Result<bool, Stop> {
        let node = self.cursor.problem.tree()[id];
        let hole = |written: WrittenIndex| WrittenIndex { index: Index::HOLE, ..written };
        let open_list = TreeNode { more_children: Some(node.list), ..node };
        let mut trials = vec![
            TreeNode { other: hole(node.other), ..node },
            TreeNode { index: hole(node.index), ..node },
            TreeNode { index: hole(node.index), other: hole(node.other), ..node },
        ];
        // With entries, a hole for children would be filled from them and not by the prover.
        if !self.cursor.problem.has_lists() {
            trials.push(open_list);
        }
        for trial in trials {
            let Some(step) = solve(&mut self.cursor, id, trial)? else { continue };
            let (mut derivation, mut roots) = (Derivation::default(), Vec::new());
            let written = self.cursor.problem.tree().children(id).count();
            let arity = Move::arity(&self.cursor.indexes, step.index).unwrap_or(0);
            // That would make the node right by never looking at its children.
            if arity < written {
                continue;
            }
            let wanted = if trial.more_children == node.more_children { written } else { arity };
            for child in written..wanted {
                let mark = self.cursor.mark();
                self.cursor.enter(step, child);
                roots.extend(self.cursor.close()?.map(|subtree| derivation.append(&subtree)));
                self.cursor.undo(mark);
            }
            self.write(&derivation, &roots, &[step], |editor, writer| {
                for (written, index) in [(node.index, step.index), (node.other, step.other)] {
                    if written.index != index && written.span.len() > 0 {
                        editor.replace(written.span, &writer.speller.argument(index));
                    }
                }
                if roots.is_empty() {
                    Ok(())
                } else {
                    editor.add_children(id, writer, &derivation, &roots)
                }
            })?;
            return Ok(true);
        }
        Ok(false)
    }

    /// Keeps the whole subtree, and puts above it the steps that it skips.
    fn insert_steps(&mut self, id: TreeId) -> Result<bool, Stop> {
        let (node, mark) = (self.cursor.problem.tree()[id], self.cursor.mark());
        let mut inserted = Vec::new();
        while let Some(step) =
            self.next_skipped_step(&node).filter(|_| inserted.len() < MOST_INSERTED)
        {
            self.cursor.enter(step, 0);
            inserted.push(step);
        }
        let is_mended = !inserted.is_empty() && solve(&mut self.cursor, id, node)?.is_some();
        self.cursor.undo(mark);
        if is_mended {
            self.write(&Derivation::default(), &[], &inserted, |editor, writer| {
                editor.wrap(node.span, writer, &inserted);
                Ok(())
            })?;
        }
        Ok(is_mended)
    }

    fn next_skipped_step(&self, node: &TreeNode) -> Option<Move> {
        let Cursor { indexes, branch, .. } = &self.cursor;
        let world = indexes
            .find(crate::checkers::problem::IndexShape::Bind(node.index.index, node.other.index));
        let mut goals = [node.index.index, world.unwrap_or(node.other.index)].into_iter();
        let (step, _) = goals.find_map(|goal| branch.next_towards(indexes, goal))?;
        (step.index != node.index.index
            && Move::arity(indexes, step.index) == Some(1)
            && self.cursor.allows(step))
        .then_some(step)
    }

    /// Replaces the subtree by the prover's.
    fn replace(&mut self, id: TreeId) -> Result<bool, Stop> {
        let Some(derivation) = self.cursor.close()? else { return Ok(false) };
        let (span, root) = (self.cursor.problem.tree()[id].span, derivation.root());
        self.editor.allow_decisions(self.cursor.most_decided(&derivation).1);
        self.write(&derivation, &[root], &[], |editor, writer| {
            editor.replace_subtree(span, writer, &derivation, root)
        })?;
        Ok(true)
    }

    /// Makes an edit that spells the subtrees at `roots` and `others`, with the entries and names
    /// that those need.
    fn write(
        &mut self,
        derivation: &Derivation,
        roots: &[StepId],
        others: &[Move],
        edit: impl FnOnce(&mut Editor, &Writer) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let Cursor { problem, indexes, budget, .. } = &self.cursor;
        let steps = roots
            .iter()
            .flat_map(|&root| derivation.preorder_from(root))
            .take(budget.limits.max_steps);
        let moves: Vec<Move> =
            others.iter().copied().chain(steps.map(|id| derivation.step(id))).collect();
        let writer = Writer::new(
            indexes,
            Some(problem),
            problem.format(),
            moves.iter().copied(),
            &budget.limits,
        );
        edit(&mut self.editor, &writer)?;
        if problem.has_lists() {
            let mut seen = FxHashSet::default();
            let new: Vec<Move> = moves
                .into_iter()
                .filter(|&step| !self.cursor.has_entry(step) && seen.insert(step))
                .collect();
            self.editor.edit_entries(
                &writer,
                &new,
                |_, entry| Some(entry.span) != self.faulty,
                |_| false,
            );
        }
        self.editor.define_new_names(&writer.speller);
        Ok(())
    }
}
