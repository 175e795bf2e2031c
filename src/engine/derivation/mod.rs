//! The kernel's own derivation of a certified theorem, in LKFᵃ, as a picture.

mod notation;
mod replay;
#[cfg(test)]
mod tests;

use std::any::Any;

use self::notation::{LkfNotation, rule_name};
use self::replay::replay;
use super::answer::GaveUp;
use crate::base::text::counted;
use crate::checkers;
use crate::evidence::Recording;
use crate::kernel::{FormulaId, Formulas};
use crate::language::CheckedFile;
use crate::modal;
use crate::modal::{Axioms, Theorem};
use crate::picture::{DrawnInference, InferenceTree};

pub(crate) struct KernelDerivation<'a> {
    formulas: Formulas,
    goal: FormulaId,
    recording: Recording,
    notation: LkfNotation<'a>,
    /// How many sequents there are at each distance from the root.
    levels: Vec<usize>,
}

/// Whether [`KernelDerivation::of_problem`] knows the language of `file`.
pub(crate) fn has_derivations(file: &dyn CheckedFile) -> bool {
    (file as &dyn Any).is::<checkers::check::CheckedText>()
}

impl<'a> KernelDerivation<'a> {
    /// The derivation of the certified problem with this place in the file.
    pub fn of_problem(file: &'a dyn CheckedFile, number: usize) -> Result<Self, GaveUp> {
        let outcome = (file as &dyn Any)
            .downcast_ref::<checkers::check::CheckedText>()
            .and_then(|checked| checked.analysis.outcomes.get(number))
            .ok_or(GaveUp::Bug("its proof is lost"))?;
        let recording =
            outcome.record().ok_or(GaveUp::Bug("the kernel refused its proof the second time"))?;
        KernelDerivation::new(outcome.indexes.theorem(), outcome.indexes.axioms(), recording)
            .ok_or(GaveUp::Bug("its derivation could not be repeated"))
    }

    /// `recording` is of a run in which [`modal::certify`] accepted this theorem and these axioms.
    pub fn new(theorem: &'a Theorem, axioms: &'a Axioms, recording: Recording) -> Option<Self> {
        let (formulas, goal) = modal::goal(theorem, axioms);
        let mut levels = Vec::new();
        replay((&formulas, goal), &recording, |_, sequent, _| {
            levels.resize(levels.len().max(sequent.depth + 1), 0);
            levels[sequent.depth] += 1;
        })?;
        let notation = LkfNotation::new(theorem, axioms, (&formulas, goal));
        Some(KernelDerivation { formulas, goal, recording, notation, levels })
    }

    /// At most `steps` steps from the root up, and a caption that says how to read them.
    pub fn draw(&self, steps: usize) -> (InferenceTree, String) {
        let (mut height, mut shown) = (0, 0);
        while let Some(level) = self.levels.get(height).filter(|&level| shown + level <= steps) {
            (height, shown) = (height + 1, shown + level);
        }
        let mut nodes: Vec<DrawnInference> = Vec::new();
        // The places of the nodes from the root to the latest, and of each fold with its size.
        let (mut branch, mut folds) = (Vec::new(), Vec::new());
        replay((&self.formulas, self.goal), &self.recording, |rerun, sequent, rule| {
            if sequent.depth <= height {
                branch.truncate(sequent.depth);
                let parent = branch.last().copied();
                branch.push(nodes.len());
                nodes.push(DrawnInference {
                    parent,
                    conclusion: self.notation.sequent(rerun, sequent),
                    rule: if sequent.depth < height { rule_name(rule) } else { String::new() },
                    is_shaded: sequent.is_focused,
                    is_remark: false,
                });
            }
            if sequent.depth == height {
                folds.push((nodes.len(), 0));
                nodes.push(DrawnInference::remark(branch.last().copied(), String::new()));
            }
            if let Some((_, size)) = folds.last_mut().filter(|_| sequent.depth >= height) {
                *size += 1;
            }
        });
        for (place, size) in folds {
            nodes[place].conclusion = format!("… {} folded", counted(size, "step", "steps"));
        }
        (InferenceTree { nodes }, self.caption(shown))
    }

    fn caption(&self, shown: usize) -> String {
        let all: usize = self.levels.iter().sum();
        let folded = if shown < all { format!(", {} folded", all - shown) } else { String::new() };
        format!(
            "LKFᵃ derivation, {}{folded}. Synchronous phases are shaded",
            counted(all, "step", "steps")
        )
    }
}
