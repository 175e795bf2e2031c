//! Meeting a demand with one world that sees only itself.
//!
//! There `□A` and `◇A` both mean `A`, so one call to a solver stands for a whole chain of worlds.

use super::sat::Solver;
use super::theory::Theory;
use crate::base::{Budget, Stop, bytes_of};
use crate::modal::{Connective, Form};

/// The question is only a shortcut, and may be harder than the real one.
const MOST_CONFLICTS: u64 = 20;

pub(super) struct Points {
    solver: Solver,
    /// By pair of forms: the first, without its boxes and diamonds.
    erased: Vec<Option<Form>>,
}

impl Points {
    pub fn new(theory: &mut Theory) -> Points {
        Points { solver: Solver::new(None, theory), erased: Vec::new() }
    }

    /// The true atoms of such a world where the `assumptions` hold, if it is easy to find.
    pub fn find(
        &mut self,
        assumptions: &[Form],
        theory: &mut Theory,
        budget: &Budget,
    ) -> Result<Option<Vec<Form>>, Stop> {
        let mut erased = Vec::with_capacity(assumptions.len());
        for &form in assumptions {
            match self.erase(form, theory, budget)? {
                Form::TRUE => {}
                Form::FALSE => return Ok(None),
                form => erased.push(form),
            }
        }
        if erased == assumptions
            || self.solver.solve(&erased, &[], MOST_CONFLICTS, theory, budget)? != Some(Ok(()))
        {
            return Ok(None);
        }
        let mut atoms = self.solver.relevant(std::iter::empty());
        atoms.retain(|&form| matches!(theory.forms().get(form), Connective::Literal(_, true)));
        Ok(Some(atoms))
    }

    pub fn bytes(&self) -> usize {
        self.solver.bytes() + bytes_of::<Option<Form>>(self.erased.len())
    }

    fn known(&self, form: Form) -> Option<Form> {
        let erased = (*self.erased.get(form.number() / 2)?)?;
        Some(if form < !form { erased } else { !erased })
    }

    fn erase(&mut self, form: Form, theory: &mut Theory, budget: &Budget) -> Result<Form, Stop> {
        let (mut next, mut waiting) = (form, Vec::new());
        loop {
            if let Some(erased) = self.known(next) {
                let Some(user) = waiting.pop() else { return Ok(erased) };
                next = user;
            }
            budget.tick()?;
            let even = next.min(!next);
            let known = |operand: Form| self.known(operand).ok_or(operand);
            let erased = match theory.forms().get(even) {
                Connective::And(a, b) => known(a).and_then(|a| Ok(conjoin(a, known(b)?, theory))),
                Connective::Box(_, a) => known(a),
                _ => Ok(even),
            };
            match erased {
                Ok(erased) => {
                    self.erased.resize(theory.forms().count() / 2, None);
                    self.erased[even.number() / 2] = Some(erased);
                }
                Err(operand) => waiting.push(std::mem::replace(&mut next, operand)),
            }
        }
    }
}

fn conjoin(a: Form, b: Form, theory: &mut Theory) -> Form {
    match (a.min(b), a.max(b)) {
        (Form::TRUE, other) => other,
        (Form::FALSE, _) => Form::FALSE,
        _ if a == b => a,
        _ if a == !b => Form::FALSE,
        _ => theory.form(Connective::And(a, b)),
    }
}
