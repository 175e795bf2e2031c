//! Kripke models and truth in them (Libal and Volpe, section 2.3.1).
//!
//! Whatever takes a `watch` calls it for each small piece of work, with the bytes that it holds.
//! An error from it ends the work.

use super::forms::{Connective, Form, Forms, Modality};
use super::formula::Atom;
use super::frame::Edge;
use super::hash::Table;
use super::relation::Relation;
use super::statement::Statement;
use super::worlds::{Block, Worlds};

/// A model as it is listed. Its worlds are numbered from 0, and each relation is the closure of
/// its edges under its logic's T, B, 4 and 5.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct KripkeModel {
    /// By world, the atoms that are true there. One that the statement lacks makes no difference.
    pub valuation: Vec<Vec<Atom>>,
    pub edges: Vec<Edge>,
}

/// Evaluates the formulas of one statement in one model, in a whole set of worlds at a time.
#[derive(Clone, Debug)]
pub(crate) struct Evaluator {
    pub(super) model: KripkeModel,
    /// By modality.
    pub(super) relations: Vec<Relation>,
    /// By modality, its lists of successors as sets.
    successors: Vec<Vec<Worlds>>,
    /// By atom and block, the worlds where it is true.
    atoms: Table<(Atom, u32), u64>,
    /// By conjunction or box, and block. The other compound forms are their negations.
    values: Table<(Form, u32), Values>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Values {
    is_known: u64,
    is_true: u64,
}

/// A conjunction or a box, and worlds where its value is needed.
struct Needed {
    form: Form,
    worlds: Worlds,
    /// For a box, all that those worlds see.
    seen: Worlds,
}

impl Evaluator {
    /// `None` if the statement is ill-formed, or the model has no world, or an edge has an unknown
    /// world or modality.
    pub fn new<E>(
        mut model: KripkeModel,
        statement: &Statement,
        mut watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Option<Evaluator>, E> {
        let (worlds, modalities) = (model.valuation.len(), statement.forms.modalities.count());
        let is_known = |edge: &Edge| {
            (edge.from.max(edge.to) as usize) < worlds && edge.modality.0 < modalities
        };
        if !statement.is_well_formed() || worlds == 0 || !model.edges.iter().all(is_known) {
            return Ok(None);
        }
        let mut atoms = Table::default();
        for (world, true_there) in (0..).map(Block::of).zip(&mut model.valuation) {
            watch(0)?;
            true_there.sort_unstable();
            true_there.dedup();
            for &atom in &*true_there {
                *atoms.entry((atom, world.number)).or_default() |= world.bits;
            }
        }
        let (mut relations, mut bytes) = (Vec::new(), 0);
        for modality in statement.modalities() {
            bytes += worlds * size_of::<Vec<u32>>();
            watch(bytes)?;
            let mut sees = vec![Vec::new(); worlds];
            for edge in model.edges.iter().filter(|edge| edge.modality == modality) {
                sees[edge.from as usize].push(edge.to);
            }
            let watch_edges = |edges: usize| watch(bytes + edges * size_of::<u32>());
            relations.push(Relation::close(sees, statement.logic(modality), watch_edges)?);
        }
        let as_set = |list: &Vec<u32>| list.iter().copied().map(Block::of).collect();
        let successors = relations.iter().map(|r| r.lists.iter().map(as_set).collect()).collect();
        Ok(Some(Evaluator { model, relations, successors, atoms, values: Table::default() }))
    }

    pub(super) fn worlds(&self) -> u32 {
        self.model.valuation.len() as u32
    }

    /// Frees the values that it has found so far.
    pub(super) fn forget(&mut self) {
        self.values = Table::default();
    }

    pub fn sees(&self, modality: Modality, world: u32) -> &[u32] {
        self.relations[modality.0 as usize].sees(world)
    }

    /// The worlds where a `form` of the statement is true, in order: among all, or `only` this one.
    pub fn true_in<E>(
        &mut self,
        forms: &Forms,
        form: Form,
        only: Option<u32>,
        mut watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Vec<u32>, E> {
        let among = only.map_or(0..self.worlds(), |world| world..world + 1);
        let worlds: Worlds = among.map(Block::of).collect();
        let mut tasks: Vec<Needed> = Vec::new();
        let mut task_bytes = 0;
        // A task that lacks the value of an operand waits for a task that finds it.
        loop {
            let bytes = task_bytes + self.values.len() * size_of::<((Form, u32), Values)>();
            let outcome = match tasks.last() {
                Some(task) => self.attempt(forms, task),
                None => self.look_up(forms, form, &worlds),
            };
            match outcome {
                Err(task) => {
                    task_bytes += task.worlds.bytes() + task.seen.bytes();
                    tasks.push(task);
                }
                Ok(true_in) => {
                    let Some(task) = tasks.pop() else { return Ok(true_in.members().collect()) };
                    task_bytes -= task.worlds.bytes() + task.seen.bytes();
                    for block in task.worlds.blocks() {
                        watch(bytes)?;
                        let values = self.values.entry((task.form, block.number)).or_default();
                        values.is_known |= block.bits;
                        values.is_true |= true_in.bits(block.number);
                    }
                }
            }
            watch(bytes)?;
        }
    }

    /// The task's worlds where its formula is true, or else what must be done first.
    fn attempt(&self, forms: &Forms, task: &Needed) -> Result<Worlds, Needed> {
        match forms.get(task.form) {
            Connective::And(a, b) => self.look_up(forms, b, &self.look_up(forms, a, &task.worlds)?),
            Connective::Box(modality, a) => {
                let false_in = self.look_up(forms, !a, &task.seen)?;
                if false_in.is_empty() {
                    return Ok(task.worlds.clone());
                }
                let list_of = &self.relations[modality.0 as usize].list_of;
                let sets = &self.successors[modality.0 as usize];
                let is_true = |&w: &u32| !sets[list_of[w as usize] as usize].meets(&false_in);
                Ok(task.worlds.members().filter(is_true).map(Block::of).collect())
            }
            _ => self.look_up(forms, task.form, &task.worlds),
        }
    }

    /// Those of `worlds` where `form` is true, or else the task that would tell.
    fn look_up(&self, forms: &Forms, form: Form, worlds: &Worlds) -> Result<Worlds, Needed> {
        let (positive, flipped) = match forms.get(form) {
            Connective::Constant(true)
            | Connective::Literal(_, true)
            | Connective::And(..)
            | Connective::Box(..) => (form, 0),
            _ => (!form, u64::MAX),
        };
        let values = |block: u32| match forms.get(positive) {
            Connective::Constant(_) => Values { is_known: u64::MAX, is_true: u64::MAX },
            Connective::Literal(atom, _) => {
                let is_true = self.atoms.get(&(atom, block)).copied().unwrap_or(0);
                Values { is_known: u64::MAX, is_true }
            }
            _ => self.values.get(&(positive, block)).copied().unwrap_or_default(),
        };
        let unknown = worlds.select(|block| !values(block).is_known);
        if unknown.is_empty() {
            return Ok(worlds.select(|block| values(block).is_true ^ flipped));
        }
        let seen = match forms.get(positive) {
            Connective::Box(modality, _) => self.seen_from(modality, &unknown),
            _ => Worlds::default(),
        };
        Err(Needed { form: positive, worlds: unknown, seen })
    }

    fn seen_from(&self, modality: Modality, worlds: &Worlds) -> Worlds {
        let list_of = &self.relations[modality.0 as usize].list_of;
        // The members of a cluster share one list, which is read once.
        let lists: Worlds =
            worlds.members().map(|world| Block::of(list_of[world as usize])).collect();
        let sets = &self.successors[modality.0 as usize];
        lists.members().flat_map(|list| sets[list as usize].blocks()).collect()
    }
}
