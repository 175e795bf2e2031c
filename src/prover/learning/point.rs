//! Meeting a demand with one world that sees only itself.
//!
//! There `□A` and `◇A` both mean `A`, so one call to a solver stands for a whole chain of worlds.

use super::sat::Solved;
use super::sat::Solver;
use super::theory::Theory;
use crate::base::{Budget, Stop, bytes_of};
use crate::modal::{Connective, Form};

/// The question is only a shortcut, and may be harder than the real one.
const MOST_CONFLICTS: u64 = 20;

pub(super) struct Points {
    solver: Solver,
    /// By form.
    erasures: Vec<Option<Erasure>>,
}

#[derive(Clone, Copy)]
struct Erasure {
    /// The formula without its boxes and diamonds.
    form: Form,
    /// Whether the formula is sure to ask for a successor.
    needs_successor: bool,
}

impl Points {
    pub fn new(theory: &mut Theory) -> Points {
        Points { solver: Solver::new(None, theory), erasures: Vec::new() }
    }

    /// The true atoms of such a world where the `assumptions` hold, if it is easy to find.
    pub fn find(
        &mut self,
        assumptions: &[Form],
        theory: &mut Theory,
        budget: &Budget,
    ) -> Result<Option<Vec<Form>>, Stop> {
        let (mut erased, mut needs_successor) = (Vec::with_capacity(assumptions.len()), false);
        for &form in assumptions {
            let erasure = self.erase(form, theory, budget)?;
            needs_successor |= erasure.needs_successor;
            match erasure.form {
                Form::TRUE => {}
                Form::FALSE => return Ok(None),
                form => erased.push(form),
            }
        }
        // A world that sees nothing would be better: it makes every box true.
        if !needs_successor
            || self.solver.solve(&erased, &[], MOST_CONFLICTS, theory, budget)? != Solved::Satisfied
        {
            return Ok(None);
        }
        let mut atoms = self.solver.relevant(std::iter::empty());
        atoms.retain(|&form| matches!(theory.forms().get(form), Connective::Literal(_, true)));
        Ok(Some(atoms))
    }

    pub fn bytes(&self) -> usize {
        self.solver.bytes() + bytes_of::<Option<Erasure>>(self.erasures.len())
    }

    fn known(&self, form: Form) -> Result<Erasure, Form> {
        self.erasures.get(form.number()).copied().flatten().ok_or(form)
    }

    fn erase(&mut self, form: Form, theory: &mut Theory, budget: &Budget) -> Result<Erasure, Stop> {
        let (mut next, mut waiting) = (form, Vec::new());
        loop {
            if let Ok(erasure) = self.known(next) {
                let Some(user) = waiting.pop() else { return Ok(erasure) };
                next = user;
            }
            budget.tick()?;
            match self.erase_by_operands(next, theory) {
                Ok(erasure) => {
                    self.erasures.resize(theory.forms().count(), None);
                    self.erasures[next.number()] = Some(erasure);
                }
                Err(operand) => waiting.push(std::mem::replace(&mut next, operand)),
            }
        }
    }

    /// The error is an operand that has to be erased first.
    fn erase_by_operands(&self, form: Form, theory: &mut Theory) -> Result<Erasure, Form> {
        let (form, needs_successor) = match theory.forms().get(form) {
            Connective::And(a, b) => {
                let (a, b) = (self.known(a)?, self.known(b)?);
                (conjoin(a.form, b.form, theory), a.needs_successor || b.needs_successor)
            }
            Connective::Or(a, b) => {
                let (a, b) = (self.known(a)?, self.known(b)?);
                (!conjoin(!a.form, !b.form, theory), a.needs_successor && b.needs_successor)
            }
            Connective::Box(modality, a) => (self.known(a)?.form, theory.rules(modality).serial),
            Connective::Dia(_, a) => (self.known(a)?.form, true),
            Connective::Constant(_) | Connective::Literal(..) => (form, false),
        };
        Ok(Erasure { form, needs_successor })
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
