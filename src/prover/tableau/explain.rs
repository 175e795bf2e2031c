//! Tracing a conflict back to what caused it. The steps met on the way are its proof, so a
//! proof holds nothing that it does not use, and choices that played no part are jumped over.

use std::collections::BinaryHeap;

use super::TableauSearch;
use super::propagate::Conflict;
use crate::base::Stop;
use crate::prover::forms::{FormId, SearchForm};
use crate::prover::sketch::{Sketch, SketchId, Sketches};
use crate::prover::trail::{TrailPlace, Why};

pub(super) enum Cause {
    /// The decision at this place fails, given these earlier entries.
    Decision(TrailPlace, Vec<TrailPlace>),
    /// The whole world fails, given these boxes of its parent.
    World(Vec<FormId>),
}

impl TableauSearch<'_> {
    /// The cause of `conflict`, and the proof from there on.
    pub(super) fn explain(&mut self, conflict: Conflict) -> Result<(Cause, SketchId), Stop> {
        let mut proof = conflict.proof;
        let mut open = BinaryHeap::from(conflict.premises.into_vec());
        let (mut boxes, mut last, mut last_conjunction) = (Vec::new(), 0, 0);
        while let Some(at) = open.pop() {
            self.budget.tick()?;
            if std::mem::replace(&mut last, at) == at {
                continue;
            }
            let entry = self.trail.entry(at);
            match entry.why {
                Why::Decision => {
                    let mut premises = open.into_vec();
                    premises.retain(|&premise| premise != at);
                    premises.sort_unstable();
                    premises.dedup();
                    return Ok((Cause::Decision(at, premises), proof));
                }
                Why::Inherited(from) => {
                    boxes.push(from);
                    proof = self.sketches.add(Sketch::Inherit(from, proof));
                }
                Why::Global => proof = self.sketches.add(Sketch::Global(entry.form, proof)),
                Why::Carried => {
                    boxes.push(entry.form);
                    proof = self.sketches.add(Sketch::Carry(entry.form, proof));
                }
                Why::Conjunct(of) if of != last_conjunction => {
                    last_conjunction = of;
                    open.push(of);
                    proof = self.sketches.add(Sketch::Both(self.trail.entry(of).form, proof));
                }
                Why::Reflected(of) => {
                    open.push(of);
                    proof = self.sketches.add(Sketch::Reflect(self.trail.entry(of).form, proof));
                }
                Why::Forced { clause, refuted } => {
                    open.extend([clause, refuted]);
                    let (clause, other) =
                        (self.trail.entry(clause).form, self.refutation(refuted)?);
                    proof = self.sketches.add(match self.forms.get(clause) {
                        SearchForm::Or(left, _) if left == entry.form => {
                            Sketch::Split(clause, proof, other)
                        }
                        _ => Sketch::Split(clause, other, proof),
                    });
                }
                Why::Opposed(by) | Why::OperandRefuted(by) => open.push(by),
                Why::OperandsRefuted(left, right) => open.extend([left, right]),
                Why::Lemma(start, end) => open.extend(self.trail.premises(start, end)),
                _ => {}
            }
        }
        boxes.sort_unstable();
        boxes.dedup();
        Ok((Cause::World(boxes), proof))
    }

    /// The proof for a branch that gains the formula refuted at `goal`. Most refutations are
    /// never used, so their proofs are made only now.
    pub(super) fn refutation(&mut self, goal: TrailPlace) -> Result<SketchId, Stop> {
        let (mut at, mut waiting) = (goal, Vec::new());
        loop {
            self.budget.tick()?;
            match self.refutation_from_operands(at) {
                Ok(proof) => {
                    self.trail.set_proof(at, proof);
                    let Some(user) = waiting.pop() else { return Ok(proof) };
                    at = user;
                }
                Err(operand) => waiting.push(std::mem::replace(&mut at, operand)),
            }
        }
    }

    /// The proof of a refutation, or else an operand's refutation that has no proof yet.
    fn refutation_from_operands(&mut self, at: TrailPlace) -> Result<SketchId, TrailPlace> {
        let entry = self.trail.entry(at);
        let of = |operand: TrailPlace| self.trail.entry(operand).proof.ok_or(operand);
        let sketch = match (entry.proof, entry.why, self.forms.get(entry.form)) {
            (Some(proof), ..) => return Ok(proof),
            (_, Why::Absurd, SearchForm::And(a, _)) => Sketch::Both(entry.form, Sketches::clash(a)),
            (_, Why::OperandRefuted(a), SearchForm::And(..)) => Sketch::Both(entry.form, of(a)?),
            (_, Why::OperandRefuted(a), _) => Sketch::Reflect(entry.form, of(a)?),
            (_, Why::OperandsRefuted(a, b), _) => Sketch::Split(entry.form, of(a)?, of(b)?),
            _ => return Ok(Sketches::clash(entry.form)),
        };
        Ok(self.sketches.add(sketch))
    }
}
