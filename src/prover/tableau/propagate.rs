//! Drawing every consequence in one world that needs no choice.

use smallvec::{SmallVec, smallvec};

use super::TableauSearch;
use crate::base::Stop;
use crate::prover::forms::{FormId, SearchForm};
use crate::prover::sketch::{Sketch, SketchId, Sketches};
use crate::prover::trail::{TrailMark, TrailPlace, Why};

/// A proof that closes the branch, and the entries of the trail that it starts from.
pub(super) struct Conflict {
    pub proof: SketchId,
    pub premises: SmallVec<[TrailPlace; 4]>,
}

impl TableauSearch<'_> {
    pub(super) fn propagate(&mut self) -> Result<Option<Conflict>, Stop> {
        while self.trail.head < self.trail.end() {
            self.budget.tick()?;
            let at = self.trail.head;
            self.trail.head += 1;
            let entry = self.trail.entry(at);
            match entry.why.mark() {
                TrailMark::Asserted => {
                    if let Some(conflict) = self.conflict_on(entry.form, at)? {
                        return Ok(Some(conflict));
                    }
                    self.expand(entry.form, at);
                    self.review_users(entry.form);
                }
                TrailMark::Refuted => match self.trail.find(entry.form, TrailMark::Asserted) {
                    Some(asserted) => return self.conflict_on(entry.form, asserted),
                    None => self.review_users(entry.form),
                },
                TrailMark::Satisfied => self.review_users(entry.form),
                TrailMark::Watched => self.watch(entry.form),
                TrailMark::Operand => {}
            }
        }
        Ok(None)
    }

    /// Why `form`, asserted at `at`, closes the branch at once, if it does.
    fn conflict_on(&mut self, form: FormId, at: TrailPlace) -> Result<Option<Conflict>, Stop> {
        if self.forms.get(form) == SearchForm::Constant(false) {
            return Ok(Some(Conflict { proof: Sketches::clash(form), premises: smallvec![at] }));
        }
        if let Some(opposed) = self.trail.find(form.negated(), TrailMark::Asserted) {
            let proof = Sketches::clash(form);
            return Ok(Some(Conflict { proof, premises: smallvec![at, opposed] }));
        }
        if let Some(refuted) = self.trail.find(form, TrailMark::Refuted) {
            let proof = self.refutation(refuted)?;
            return Ok(Some(Conflict { proof, premises: smallvec![at, refuted] }));
        }
        let (Some(via), Some(parent_base)) = (self.world.looks_back, self.parent_base()) else {
            return Ok(None);
        };
        let mut needs = self.forms.needs(form, via).into_iter();
        Ok(needs.find(|&need| self.trail.is_refuted_above(need, parent_base)).map(|need| {
            let proof = self.sketches.add(Sketch::Return { form, need });
            Conflict { proof, premises: smallvec![at] }
        }))
    }

    fn expand(&mut self, form: FormId, at: TrailPlace) {
        if self.trail.has(form.negated(), TrailMark::Watched) {
            self.trail.mark(form.negated(), Why::Opposed(at));
        }
        match self.forms.get(form) {
            SearchForm::Constant(_) | SearchForm::Literal(..) => {}
            SearchForm::And(a, b) => {
                self.trail.mark(a, Why::Conjunct(at));
                self.trail.mark(b, Why::Conjunct(at));
            }
            SearchForm::Or(a, b) if self.trail.holds(a) || self.trail.holds(b) => {}
            SearchForm::Or(..) if self.trail.has(form, TrailMark::Watched) => self.review(form),
            SearchForm::Or(..) => self.trail.mark(form, Why::Watched),
            SearchForm::Box(_, a) if self.forms.is_reflexive(form) => {
                self.trail.note_modal(at);
                self.trail.mark(a, Why::Reflected(at));
            }
            _ => self.trail.note_modal(at),
        }
    }

    fn watch(&mut self, form: FormId) {
        if let Some(opposed) = self.trail.find(form.negated(), TrailMark::Asserted) {
            return self.trail.mark(form, Why::Opposed(opposed));
        }
        match self.forms.get(form) {
            SearchForm::And(a, b) if a == b.negated() => self.trail.mark(form, Why::Absurd),
            SearchForm::Or(a, b) if a == b.negated() => self.trail.mark(form, Why::Satisfied),
            SearchForm::Constant(true) => self.trail.mark(form, Why::Satisfied),
            SearchForm::Constant(false) => self.trail.mark(form, Why::Absurd),
            SearchForm::Box(..) | SearchForm::Dia(..) if !self.forms.is_reflexive(form) => {}
            shape => {
                for operand in shape.operands() {
                    self.trail.mark(operand, Why::OperandOf(form));
                    self.trail.mark(operand, Why::Watched);
                }
                self.review(form);
            }
        }
    }

    fn review_users(&mut self, form: FormId) {
        let mut link = self.trail.find(form, TrailMark::Operand);
        while let Some((user, next)) = link.and_then(|at| self.trail.user(at)) {
            self.review(user);
            link = next;
        }
    }

    /// Draws what the marks of its operands mean for a watched formula.
    fn review(&mut self, form: FormId) {
        let trail = &mut *self.trail;
        let refuted = |operand| trail.find(operand, TrailMark::Refuted);
        let (form, why) = match self.forms.get(form) {
            SearchForm::And(a, b) => match refuted(a).or(refuted(b)) {
                Some(operand) => (form, Why::OperandRefuted(operand)),
                None if trail.holds(a) && trail.holds(b) => (form, Why::Satisfied),
                None => return,
            },
            SearchForm::Or(a, b) => {
                match (refuted(a), refuted(b), trail.find(form, TrailMark::Asserted)) {
                    (Some(left), Some(right), _) => (form, Why::OperandsRefuted(left, right)),
                    _ if trail.holds(a) || trail.holds(b) => (form, Why::Satisfied),
                    (Some(refuted), None, Some(clause)) => (b, Why::Forced { clause, refuted }),
                    (None, Some(refuted), Some(clause)) => (a, Why::Forced { clause, refuted }),
                    _ => return,
                }
            }
            // Only with reflexivity are the operands of modal formulas watched.
            SearchForm::Box(_, a) => match refuted(a) {
                Some(operand) => (form, Why::OperandRefuted(operand)),
                None => return,
            },
            SearchForm::Dia(_, a) if trail.holds(a) => (form, Why::Satisfied),
            _ => return,
        };
        // The users of an asserted formula already know that it holds.
        if !(matches!(why, Why::Satisfied) && trail.has(form, TrailMark::Asserted)) {
            trail.mark(form, why);
        }
    }
}
