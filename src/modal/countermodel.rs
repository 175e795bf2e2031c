//! When a model refutes a statement.

use super::forms::Modality;
use super::frame_test::FrameTest;
use super::logic::Condition;
use super::statement::Statement;
use super::truth::{Evaluator, KripkeModel};

/// A statement, and a model that was verified to refute it in world 0.
#[derive(Debug)]
pub(crate) struct Refuted<'a> {
    pub(super) statement: &'a Statement,
    pub(super) evaluator: Evaluator,
}

/// The model of a [`Refuted`], kept for showing.
#[derive(Clone, Debug)]
pub(crate) struct Refutation(Evaluator);

/// Why a model was not verified: it is wrong, or `watch` ended the work.
#[derive(Debug)]
pub(crate) enum Unrefuted<E> {
    Flawed(Flaw),
    Stopped(E),
}

/// Why a model does not refute a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    /// It has no world, or it or the statement speaks of something that does not exist.
    IllFormed,
    /// This world sees none.
    NotSerial { modality: Modality, world: u32 },
    /// The frame condition with this number fails, when its variables are these worlds.
    Frame { number: usize, worlds: Vec<u32> },
    /// The global premise with this number fails.
    Global { number: usize, world: u32 },
    /// This member of [`Statement::denial`] fails in world 0.
    Denial { number: usize },
}

impl<'a> Refuted<'a> {
    pub fn verify<E>(
        model: KripkeModel,
        statement: &'a Statement,
        mut watch: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Refuted<'a>, Unrefuted<E>> {
        let evaluator = Evaluator::new(model, statement, &mut watch).map_err(Unrefuted::Stopped)?;
        let mut evaluator = evaluator.ok_or(Unrefuted::Flawed(Flaw::IllFormed))?;
        let flaw = first_flaw(&mut evaluator, statement, watch).map_err(Unrefuted::Stopped)?;
        evaluator.forget();
        match flaw {
            Some(flaw) => Err(Unrefuted::Flawed(flaw)),
            None => Ok(Refuted { statement, evaluator }),
        }
    }

    pub fn into_model(self) -> Refutation {
        Refutation(self.evaluator)
    }
}

fn first_flaw<E>(
    evaluator: &mut Evaluator,
    statement: &Statement,
    mut watch: impl FnMut(usize) -> Result<(), E>,
) -> Result<Option<Flaw>, E> {
    // The relations are closed under the other four conditions.
    for modality in statement.modalities() {
        let sees_none = |&world: &u32| evaluator.sees(modality, world).is_empty();
        if statement.logic(modality).implies(Condition::Serial)
            && let Some(world) = (0..evaluator.worlds()).find(sees_none)
        {
            return Ok(Some(Flaw::NotSerial { modality, world }));
        }
    }
    if !statement.frames.is_empty() {
        let frame = FrameTest::new(evaluator.worlds(), &evaluator.relations);
        for (number, rule) in statement.frames.iter().enumerate() {
            if let Some(worlds) = frame.counterexample(rule, &mut || watch(0))? {
                return Ok(Some(Flaw::Frame { number, worlds }));
            }
        }
    }
    for (number, form) in statement.denial().enumerate() {
        if evaluator.true_in(&statement.forms, form, Some(0), &mut watch)?.is_empty() {
            return Ok(Some(Flaw::Denial { number }));
        }
    }
    for (number, &form) in statement.globals.iter().enumerate() {
        let false_in = evaluator.true_in(&statement.forms, !form, None, &mut watch)?;
        if let Some(&world) = false_in.first() {
            return Ok(Some(Flaw::Global { number, world }));
        }
    }
    Ok(None)
}

impl Refutation {
    /// The model as it was listed, with each world's atoms sorted.
    pub fn model(&self) -> &KripkeModel {
        &self.0.model
    }

    /// All that `world` sees, in order.
    pub fn sees(&self, modality: Modality, world: u32) -> &[u32] {
        self.0.sees(modality, world)
    }
}
