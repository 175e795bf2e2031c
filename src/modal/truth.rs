//! Kripke models and truth in them (Libal and Volpe, section 2.3.1).
//!
//! Whatever takes a `watch` calls it for each small piece of work, with the bytes that it holds.
//! An error from it ends the work.

use super::forms::{Connective, Form, Forms, Modality};
use super::formula::Atom;
use super::hash::Table;
use super::logic::Condition;
use super::relation::Relation;
use super::statement::Statement;

/// A model as it is listed. Its worlds are numbered from 0, and each relation is the closure of
/// its edges under its logic's T, B, 4 and 5.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct KripkeModel {
    /// By world, the atoms that are true there.
    pub valuation: Vec<Vec<Atom>>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub from: u32,
    pub modality: Modality,
    pub to: u32,
}

/// A model that was verified to refute a statement in world 0.
#[derive(Clone, Debug)]
pub(crate) struct Refutation(Evaluator);

/// Why a model does not refute a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    /// It has no world, or an edge has an unknown world or modality.
    IllFormed,
    NotSerial {
        modality: Modality,
        world: u32,
    },
    /// The global premise with this number fails.
    Global {
        number: usize,
        world: u32,
    },
    /// This member of [`Statement::denial`] fails in world 0.
    Denial {
        number: usize,
    },
}

impl Refutation {
    pub fn verify<E>(
        model: KripkeModel,
        statement: &Statement,
        mut watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Result<Refutation, Flaw>, E> {
        let Some(mut evaluator) = Evaluator::new(model, statement, &mut watch)? else {
            return Ok(Err(Flaw::IllFormed));
        };
        let worlds = 0..evaluator.model.valuation.len() as u32;
        for modality in statement.modalities() {
            if statement.logic(modality).implies(Condition::Serial)
                && let Some(world) =
                    worlds.clone().find(|&w| evaluator.sees(modality, w).is_empty())
            {
                return Ok(Err(Flaw::NotSerial { modality, world }));
            }
        }
        for (number, form) in statement.denial().enumerate() {
            if !evaluator.holds(&statement.forms, form, 0, &mut watch)? {
                return Ok(Err(Flaw::Denial { number }));
            }
        }
        for world in worlds {
            for (number, &form) in statement.globals.iter().enumerate() {
                if !evaluator.holds(&statement.forms, form, world, &mut watch)? {
                    return Ok(Err(Flaw::Global { number, world }));
                }
            }
        }
        evaluator.known = Memory::default();
        Ok(Ok(Refutation(evaluator)))
    }

    /// The model as it was listed, with each world's atoms sorted.
    pub fn model(&self) -> &KripkeModel {
        &self.0.model
    }

    /// All that `world` sees, in order.
    pub fn sees(&self, modality: Modality, world: u32) -> &[u32] {
        self.0.sees(modality, world)
    }
}

/// Evaluates the formulas of one statement in one model.
#[derive(Clone, Debug)]
pub(crate) struct Evaluator {
    model: KripkeModel,
    relations: Vec<Relation>,
    /// By world: whether several lists of successors have it.
    is_seen_twice: Vec<bool>,
    /// The values of modal formulas, by list of successors, and of their operands, by world.
    known: Memory,
    /// By form: the world where it was evaluated last, and its value there.
    latest: Vec<Option<(u32, bool)>>,
}

/// Truth values, by a formula and a number. Worlds that are near each other mostly get the same
/// formulas, so an entry for a run of numbers keeps the table small enough for the cache.
#[derive(Clone, Debug, Default)]
struct Memory(Table<(Form, u32), [Option<bool>; Memory::RUN as usize]>);

impl Memory {
    const RUN: u32 = 16;

    fn get(&self, (form, number): (Form, u32)) -> Option<bool> {
        self.0.get(&(form, number / Memory::RUN))?[(number % Memory::RUN) as usize]
    }

    fn insert(&mut self, (form, number): (Form, u32), value: bool) {
        let run = self.0.entry((form, number / Memory::RUN)).or_default();
        run[(number % Memory::RUN) as usize] = Some(value);
    }

    fn bytes(&self) -> usize {
        self.0.len() * size_of::<((Form, u32), [Option<bool>; Memory::RUN as usize])>()
    }
}

/// A formula in a world, whose first `done` operands did not settle its value.
struct Task {
    form: Form,
    world: u32,
    done: usize,
    /// Its key in [`Evaluator::known`], if its value is to be kept there.
    key: Option<(Form, u32)>,
}

impl Evaluator {
    /// `None` if the model is ill-formed.
    pub fn new<E>(
        mut model: KripkeModel,
        statement: &Statement,
        mut watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Option<Evaluator>, E> {
        let (worlds, modalities) = (model.valuation.len(), statement.forms.modalities.count());
        let is_known = |edge: &Edge| {
            (edge.from.max(edge.to) as usize) < worlds && edge.modality.0 < modalities
        };
        if worlds == 0 || !model.edges.iter().all(is_known) {
            return Ok(None);
        }
        for atoms in &mut model.valuation {
            atoms.sort_unstable();
            atoms.dedup();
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
        let mut sightings = vec![0u8; worlds];
        for &world in relations.iter().flat_map(|relation| relation.lists.iter().flatten()) {
            sightings[world as usize] = sightings[world as usize].saturating_add(1);
        }
        let is_seen_twice = sightings.into_iter().map(|count| count > 1).collect();
        let latest = vec![None; statement.forms.count()];
        Ok(Some(Evaluator { model, relations, is_seen_twice, known: Memory::default(), latest }))
    }

    pub fn sees(&self, modality: Modality, world: u32) -> &[u32] {
        self.relations[modality.0 as usize].sees(world)
    }

    /// M, world ⊨ form. `forms` are those of the statement.
    pub fn holds<E>(
        &mut self,
        forms: &Forms,
        form: Form,
        world: u32,
        mut watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        let mut tasks = Vec::new();
        // The value of the formula that was finished last, unless a task has been started since.
        let mut value = self.start(forms, form, world, false, &mut tasks);
        while let Some(task) = tasks.last_mut() {
            watch(self.known.bytes())?;
            let (here, done) = (task.world, task.done);
            let in_successor = |m, a| self.sees(m, here).get(done).map(|&there| (a, there, true));
            let of_two = |a, b| [a, b].get(done).map(|&operand| (operand, here, false));
            // One operand with the decisive value settles a formula; otherwise it has the other.
            let (decisive, operand) = match forms.get(task.form) {
                Connective::Or(a, b) => (true, of_two(a, b)),
                Connective::And(a, b) => (false, of_two(a, b)),
                Connective::Dia(modality, a) => (true, in_successor(modality, a)),
                Connective::Box(modality, a) => (false, in_successor(modality, a)),
                Connective::Constant(_) | Connective::Literal(..) => (false, None),
            };
            let is_settled = value == Some(decisive);
            if let (false, Some((operand, there, is_entry))) = (is_settled, operand) {
                task.done += 1;
                value = self.start(forms, operand, there, is_entry, &mut tasks);
                continue;
            }
            let result = if is_settled { decisive } else { !decisive };
            self.latest[task.form.number()] = Some((here, result));
            if let Some(key) = task.key {
                self.known.insert(key, result);
            }
            tasks.pop();
            value = Some(result);
        }
        Ok(value == Some(true))
    }

    /// The value of `form` if it takes no work; otherwise that work joins `tasks`. `is_entry` says
    /// that an edge led here. Where another can, the value is worth remembering.
    fn start(
        &self,
        forms: &Forms,
        form: Form,
        world: u32,
        is_entry: bool,
        tasks: &mut Vec<Task>,
    ) -> Option<bool> {
        let key = match forms.get(form) {
            Connective::Constant(value) => return Some(value),
            Connective::Literal(atom, value) => {
                let atoms = &self.model.valuation[world as usize];
                return Some(atoms.binary_search(&atom).is_ok() == value);
            }
            Connective::Box(modality, _) | Connective::Dia(modality, _) => {
                Some((form, self.relations[modality.0 as usize].list_of[world as usize]))
            }
            Connective::And(..) | Connective::Or(..) => {
                (is_entry && self.is_seen_twice[world as usize]).then_some((form, world))
            }
        };
        let known = match self.latest[form.number()] {
            Some((at, value)) if at == world => Some(value),
            _ => key.and_then(|key| self.known.get(key)),
        };
        if known.is_none() {
            tasks.push(Task { form, world, done: 0, key });
        }
        known
    }
}
