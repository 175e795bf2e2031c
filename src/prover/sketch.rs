//! Proofs as the search finds them. A sketch speaks of formulas in "this world", not of
//! indexes, so one sketch serves wherever its formulas meet again.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::forms::{FormId, SearchForm, SearchForms};
use crate::base::{Budget, Stop};
use crate::modal::Modality;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SketchId(u32);

crate::base::indexes_tables!(SketchId);

/// A step on a formula of this world, and how the proof goes on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sketch {
    /// A literal and its negation, or ⊥.
    Close(FormId),
    /// Adds both operands of a conjunction.
    Both(FormId, SketchId),
    Split(FormId, SketchId, SketchId),
    /// Adds a global premise.
    Global(FormId, SketchId),
    /// Adds the operand of a box, by reflexivity.
    Reflect(FormId, SketchId),
    /// Goes on in the world that meets `demand`. `returns` is a chain of [`Sketch::OnReturn`].
    Enter {
        demand: FormId,
        next: SketchId,
        returns: SketchId,
    },
    /// Adds the operand of a box of the parent.
    Inherit(FormId, SketchId),
    /// Adds a box of the parent itself, by transitivity.
    Carry(FormId, SketchId),
    /// Goes back to the parent, where `form` gives `need`.
    Return {
        form: FormId,
        need: FormId,
    },
    /// How the parent goes on when it is given `need`.
    OnReturn {
        need: FormId,
        next: SketchId,
        others: SketchId,
    },
    /// The end of a chain of [`Sketch::OnReturn`].
    Nothing,
}

/// A world that an unfolding has entered, and the way back.
#[derive(Clone, Copy)]
pub(crate) struct Visit<World> {
    pub world: World,
    /// The number of the visit that it was entered from.
    pub parent: usize,
    pub returns: SketchId,
}

/// Every sketch, with the number of steps that it unfolds to.
pub(crate) struct Sketches {
    sketches: IndexVec<SketchId, (Sketch, u32)>,
    nothing: SketchId,
}

impl Sketches {
    /// Starts with the proofs for [`Sketches::clash`]: two steps for each pair of formulas.
    pub fn new(forms: &SearchForms, budget: &Budget) -> Result<Sketches, Stop> {
        let nothing = Sketches::clash(forms.successor(Modality::default()));
        let mut all =
            Sketches { sketches: index_vec![(Sketch::Nothing, 0); forms.count()], nothing };
        for id in forms.ids().step_by(2) {
            budget.tick()?;
            let (clash, rest) = (Sketches::clash, SketchId(id.0 + 1));
            let (first, second) = match forms.get(id) {
                SearchForm::Constant(_) | SearchForm::Literal(..) => {
                    (Sketch::Close(id), Sketch::Nothing)
                }
                SearchForm::And(a, b) => {
                    (Sketch::Both(id, rest), Sketch::Split(id.negated(), clash(a), clash(b)))
                }
                SearchForm::Dia(_, a) => (
                    Sketch::Enter { demand: id, next: rest, returns: nothing },
                    Sketch::Inherit(id.negated(), clash(a)),
                ),
                _ => continue,
            };
            all.sketches[id.place() + 1] = all.measured(second);
            all.sketches[id.place()] = all.measured(first);
        }
        Ok(all)
    }

    /// The proof for a world that has both `form` and its negation.
    pub fn clash(form: FormId) -> SketchId {
        SketchId(form.0 & !1)
    }

    /// The formula, if `id` is the proof of a clash.
    pub fn clashing(&self, id: SketchId) -> Option<FormId> {
        (id.0 < self.nothing.0).then_some(FormId(id.0 & !1))
    }

    /// How the parent goes on when a child returns with `given`.
    pub fn on_return(&self, mut returns: SketchId, given: FormId) -> SketchId {
        while let Sketch::OnReturn { need, next, others } = self.get(returns) {
            if need == given {
                return next;
            }
            returns = others;
        }
        returns
    }

    pub fn nothing(&self) -> SketchId {
        self.nothing
    }

    pub fn add(&mut self, sketch: Sketch) -> SketchId {
        self.sketches.push(self.measured(sketch));
        SketchId(self.sketches.len() as u32 - 1)
    }

    pub fn get(&self, id: SketchId) -> Sketch {
        self.sketches[id].0
    }

    pub fn size(&self, id: SketchId) -> u32 {
        self.sketches[id].1
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.sketches[..])
    }

    /// Forgets what a search added.
    pub fn reset(&mut self) {
        self.sketches.truncate(self.nothing.0 as usize + 2);
    }

    /// The formulas with which `proof` returns to the parent of its world.
    pub fn needs(&self, proof: SketchId, budget: &Budget) -> Result<Vec<FormId>, Stop> {
        let (mut needs, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), vec![proof]);
        while let Some(id) = stack.pop() {
            budget.tick()?;
            match self.get(id) {
                _ if id.0 <= self.nothing.0 || !seen.insert(id) => {}
                Sketch::Return { need, .. } => needs.push(need),
                Sketch::Enter { returns, .. } => stack.push(returns),
                other => stack.extend(other.continuations()),
            }
        }
        needs.sort_unstable();
        needs.dedup();
        Ok(needs)
    }

    fn measured(&self, sketch: Sketch) -> (Sketch, u32) {
        (sketch, sketch.continuations().fold(1, |sum, next| self.size(next).saturating_add(sum)))
    }
}

impl Sketch {
    fn continuations(self) -> impl Iterator<Item = SketchId> {
        match self {
            Sketch::Close(_) | Sketch::Return { .. } | Sketch::Nothing => [None, None],
            Sketch::Both(_, next)
            | Sketch::Global(_, next)
            | Sketch::Reflect(_, next)
            | Sketch::Inherit(_, next)
            | Sketch::Carry(_, next) => [Some(next), None],
            Sketch::Split(_, a, b)
            | Sketch::Enter { next: a, returns: b, .. }
            | Sketch::OnReturn { next: a, others: b, .. } => [Some(a), Some(b)],
        }
        .into_iter()
        .flatten()
    }
}
