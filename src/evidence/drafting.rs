//! Builds a [`Draft`] from the root down, and then drops the lines that no closure depends on.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::draft::{Draft, DraftStep, OpenBranch, Origin, subtree_ends};
use super::world::WorldId;
use crate::base::{Budget, Stop, bytes_of, bytes_of_table};
use crate::modal::{Condition, Connective, Form, Modality, Statement};

/// A step's number. Once the builder has left its branch, it cannot be cited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LineId(u32);

crate::base::indexes_tables!(LineId);

/// Where a split was made.
#[derive(Clone, Copy)]
pub(crate) struct SplitPoint(usize);

struct DraftNode {
    step: DraftStep,
    /// The lines without which this one would be wrong.
    needs: SmallVec<[LineId; 3]>,
    is_on_branch: bool,
}

pub(crate) struct Drafter<'a> {
    statement: &'a Statement,
    origins: Vec<Option<Origin>>,
    given_worlds: usize,
    nodes: IndexVec<LineId, DraftNode>,
    branch: Vec<LineId>,
    /// These three hold the latest line of their kind, which may have left the branch since.
    lines: FxHashMap<(WorldId, Form), LineId>,
    creators: FxHashMap<WorldId, LineId>,
    /// A line that created a child of the world.
    first_children: FxHashMap<(WorldId, Modality), LineId>,
}

/// `◇⊤`, which a draft may split on in a serial logic. The statement's forms must have it.
pub(crate) fn some_successor(modality: Modality) -> Connective {
    Connective::Dia(modality, Form::TRUE)
}

/// Adds the formulas that a draft may need besides the statement's own subformulas.
pub(crate) fn prepare_for_drafts(statement: &mut Statement) {
    for modality in statement.modalities() {
        statement.forms.add(some_successor(modality));
    }
}

impl<'a> Drafter<'a> {
    /// `statement` has been through [`prepare_for_drafts`].
    pub fn new(statement: &'a Statement, branch: &OpenBranch) -> Drafter<'a> {
        let mut drafter = Drafter {
            statement,
            origins: branch.origins.clone(),
            given_worlds: branch.origins.len(),
            nodes: IndexVec::new(),
            branch: Vec::new(),
            lines: FxHashMap::default(),
            creators: FxHashMap::default(),
            first_children: FxHashMap::default(),
        };
        for &(world, form) in &branch.facts {
            let line = drafter.push(DraftStep::Given { world, form, is_used: false }, &[]);
            // Of equal facts the latest is best, since it is the one that a line states.
            drafter.lines.insert((world, form), line);
        }
        drafter
    }

    pub fn bytes(&self) -> usize {
        bytes_of::<DraftNode>(self.nodes.len()) + bytes_of_table::<(u64, LineId)>(self.lines.len())
    }

    pub fn is_on_branch(&self, line: LineId) -> bool {
        self.nodes[line].is_on_branch
    }

    pub fn find(&self, world: WorldId, form: Form) -> Option<LineId> {
        self.lines.get(&(world, form)).copied().filter(|&line| self.is_on_branch(line))
    }

    /// The world and the formula of a line.
    pub fn fact(&self, line: LineId) -> (WorldId, Form) {
        match self.nodes[line].step {
            DraftStep::Given { world, form, .. } | DraftStep::Line { world, form, .. } => {
                (world, form)
            }
            _ => (WorldId::ROOT, Form::TRUE),
        }
    }

    pub fn new_world(&mut self, parent: WorldId, modality: Modality) -> WorldId {
        self.origins.push(Some(Origin { parent, modality }));
        WorldId(self.origins.len() as u32 - 1)
    }

    /// A line that follows from `from` in its world, perhaps with the help of `other`.
    pub fn derive(&mut self, form: Form, from: LineId, other: Option<LineId>) -> LineId {
        let (world, _) = self.fact(from);
        self.find(world, form).unwrap_or_else(|| self.line(world, form, Some(from), other))
    }

    pub fn global(&mut self, world: WorldId, form: Form) -> LineId {
        self.find(world, form).unwrap_or_else(|| {
            let creator = self.make_used(world);
            self.line(world, form, None, creator)
        })
    }

    /// Creates `world`, a new child of the world of `diamond`, whose operand is `form`.
    pub fn demand(&mut self, world: WorldId, form: Form, diamond: LineId) -> LineId {
        self.create(world, form, diamond)
    }

    /// Gives `world` the operand of the box `from`, or the box itself.
    pub fn pass_on(&mut self, world: WorldId, form: Form, from: LineId) -> LineId {
        if let Some(line) = self.find(world, form) {
            return line;
        }
        let (source, boxed) = self.fact(from);
        let Connective::Box(modality, operand) = self.statement.forms.get(boxed) else {
            return from;
        };
        // The box reaches each of these worlds, so it can be carried to the parent and create it.
        for (child, Origin { parent, .. }) in self.unused_path_to(world) {
            let creator = self.creator(parent);
            let carried = self
                .find(parent, boxed)
                .unwrap_or_else(|| self.line(parent, boxed, Some(from), creator));
            let line = self.create(child, operand, carried);
            if (child, operand) == (world, form) {
                return line;
            }
        }
        let creator = self.creator(world);
        let line = self.line(world, form, Some(from), creator);
        // Without T, a root sees itself only by way of a child.
        if world == source && !self.statement.logic(modality).implies(Condition::Reflexive) {
            let child = self.first_children.get(&(world, modality)).copied();
            let child = child.filter(|&child| self.is_on_branch(child));
            self.nodes[line].needs.extend(child);
        }
        line
    }

    pub fn split(&mut self) -> SplitPoint {
        self.push(DraftStep::Split(2), &[]);
        SplitPoint(self.branch.len())
    }

    /// Starts a side of the split at `fork`. Without a premise, the split is on any formula.
    pub fn side(
        &mut self,
        fork: SplitPoint,
        world: WorldId,
        form: Form,
        from: Option<LineId>,
    ) -> LineId {
        for left in self.branch.drain(fork.0..) {
            self.nodes[left].is_on_branch = false;
        }
        let creator = self.creator(world);
        self.line(world, form, from, creator)
    }

    pub fn close(&mut self, first: LineId, second: LineId) {
        let pair = [first.0.min(second.0), first.0.max(second.0)];
        self.push(DraftStep::Close(pair), &[first, second]);
    }

    /// Puts on the branch a world that seriality gives, and its ancestors, if no line has yet.
    /// The result is the line that creates it.
    pub fn make_used(&mut self, world: WorldId) -> Option<LineId> {
        // The rules create a world from a box or a diamond only. A split on ◇⊤ gives both.
        for (child, Origin { parent, modality }) in self.unused_path_to(world) {
            let diamond = self.statement.forms.find(some_successor(modality))?;
            let fork = self.split();
            let no_successor = self.side(fork, parent, !diamond, None);
            let falsity = self.create(child, Form::FALSE, no_successor);
            self.close(falsity, falsity);
            let successor = self.side(fork, parent, diamond, None);
            self.create(child, Form::TRUE, successor);
        }
        self.creator(world)
    }

    /// `world` and its ancestors that no line has yet, from the top down.
    fn unused_path_to(&self, mut world: WorldId) -> Vec<(WorldId, Origin)> {
        let mut unused = Vec::new();
        while let Some(origin) = self.origins[world.place()].filter(|_| !self.is_used(world)) {
            unused.push((world, origin));
            world = origin.parent;
        }
        unused.reverse();
        unused
    }

    fn is_used(&self, world: WorldId) -> bool {
        world.place() < self.given_worlds || self.creator(world).is_some()
    }

    fn creator(&self, world: WorldId) -> Option<LineId> {
        self.creators.get(&world).copied().filter(|&line| self.is_on_branch(line))
    }

    fn create(&mut self, world: WorldId, form: Form, from: LineId) -> LineId {
        let line = self.line(world, form, Some(from), None);
        self.creators.insert(world, line);
        if let Some(Origin { parent, modality }) = self.origins[world.place()] {
            let first = self.first_children.entry((parent, modality)).or_insert(line);
            if !self.nodes[*first].is_on_branch {
                *first = line;
            }
        }
        line
    }

    fn line(
        &mut self,
        world: WorldId,
        form: Form,
        from: Option<LineId>,
        also: Option<LineId>,
    ) -> LineId {
        let needs: SmallVec<[LineId; 2]> = from.into_iter().chain(also).collect();
        let line =
            self.push(DraftStep::Line { world, form, from: from.map(|from| from.0) }, &needs);
        if self.find(world, form).is_none() {
            self.lines.insert((world, form), line);
        }
        line
    }

    fn push(&mut self, step: DraftStep, needs: &[LineId]) -> LineId {
        let line = LineId(self.nodes.len() as u32);
        self.nodes.push(DraftNode { step, needs: needs.into(), is_on_branch: true });
        self.branch.push(line);
        line
    }

    /// The draft without its unused lines. Every branch must be closed.
    pub fn finish(self, budget: &Budget) -> Result<Draft, Stop> {
        let is_used = used_steps(&self.nodes.raw, budget)?;
        let (mut steps, mut numbers) = (Vec::new(), Vec::with_capacity(self.nodes.len()));
        for (node, is_used) in self.nodes.iter().zip(is_used) {
            numbers.push(steps.len() as u32);
            let renumber = |old: u32| numbers[old as usize];
            steps.push(match node.step {
                DraftStep::Given { world, form, .. } => DraftStep::Given { world, form, is_used },
                _ if !is_used => continue,
                DraftStep::Line { world, form, from } => {
                    DraftStep::Line { world, form, from: from.map(renumber) }
                }
                DraftStep::Close(pair) => DraftStep::Close(pair.map(renumber)),
                other => other,
            });
        }
        Ok(Draft { origins: self.origins, steps, frame_steps: Vec::new() })
    }
}

/// Which steps stay. A split goes, with its other side, when one side does not use its first line.
/// That can leave more lines unused, so this repeats until no split goes.
fn used_steps(nodes: &[DraftNode], budget: &Budget) -> Result<Vec<bool>, Stop> {
    let count = nodes.len();
    let ends = subtree_ends(nodes.iter().map(|node| node.step));
    let mut is_dropped = vec![false; count];
    loop {
        budget.poll()?;
        let (mut is_used, mut has_changed) = (vec![false; count + 1], false);
        for (at, node) in nodes.iter().enumerate().rev().filter(|&(at, _)| !is_dropped[at]) {
            is_used[at] |= matches!(node.step, DraftStep::Split(_) | DraftStep::Close(_));
            if is_used[at] {
                node.needs.iter().for_each(|need| is_used[need.0 as usize] = true);
            }
        }
        for (at, node) in nodes.iter().enumerate() {
            if node.step != DraftStep::Split(2) || is_dropped[at] {
                continue;
            }
            let (first, second) = (at + 1, ends[at + 1]);
            let needless = match (is_used[first], is_used[second]) {
                (true, true) => continue,
                (false, _) => second..ends[at],
                (true, false) => first..second,
            };
            is_dropped[needless].fill(true);
            (is_dropped[at], has_changed) = (true, true);
        }
        if !has_changed {
            return Ok(is_used);
        }
    }
}
