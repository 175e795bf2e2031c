//! First-order unification, with the occurs check and the scopes of eigenvariables.

use std::mem::take;

use super::functor::Functor;
use super::heap::{EIGENVARIABLES, Heap, HeapCell, Interruption, UNHASHED, VARIABLES, Value};
use crate::base::bytes_of;

impl Heap {
    /// After a failure some bindings may remain, for backtracking to undo.
    pub fn unify(&mut self, left: Value, right: Value) -> Result<bool, Interruption> {
        let (mut pairs, level) = (take(&mut self.scratch.unified), self.level);
        let mut are_equal = self.unify_outermost(left, right, &mut pairs)?;
        while are_equal && let Some((left, right)) = pairs.pop() {
            self.tick_holding(size_of_val(&*pairs))?;
            are_equal = self.unify_outermost(left, right, &mut pairs)?;
        }
        pairs.clear();
        (self.scratch.unified, self.level) = (pairs, level);
        Ok(are_equal)
    }

    /// Whether the two would unify. It binds nothing.
    pub fn can_unify(&mut self, left: Value, right: Value) -> bool {
        self.tentatively(|heap| heap.unify(left, right).unwrap_or(false))
    }

    /// Unifies a part of a clause with `value`, and builds only what `value` lacks. `looks_at` is
    /// told each structure that the clause takes apart, and whether it fits.
    #[inline]
    pub fn fits(
        &mut self,
        template: Value,
        value: Value,
        slots: &mut [Option<Value>],
        mut looks_at: impl FnMut(Value, bool),
    ) -> Result<bool, Interruption> {
        let mut pairs = take(&mut self.scratch.matched);
        let (mut next, mut fits) = (Some((template, value)), true);
        while fits && let Some((template, value)) = next {
            fits = match self.cell(template) {
                HeapCell::Slot(slot) => match slots[slot as usize] {
                    Some(earlier) => self.unify(earlier, value)?,
                    None => {
                        slots[slot as usize] = Some(self.follow(value));
                        true
                    }
                },
                HeapCell::Structure { name, arity, .. } if !name.is_reserved() => {
                    let value = self.resolve(value)?;
                    match self.parts(value) {
                        Some((own, parts)) if own != Functor::LAMBDA => {
                            let is_same = (own, parts.len()) == (name, usize::from(arity));
                            looks_at(value, is_same);
                            let wanted = self.arguments(template).iter().copied();
                            pairs.extend(wanted.zip(parts.iter().copied()).rev());
                            is_same
                        }
                        _ => self.unify_instance(template, value, slots)?,
                    }
                }
                _ => self.unify_instance(template, value, slots)?,
            };
            next = pairs.pop();
        }
        pairs.clear();
        self.scratch.matched = pairs;
        Ok(fits)
    }

    /// A quick test, down to `depth`: if it says no, [`Heap::fits`] would too.
    pub fn may_fit(&self, template: Value, value: Value, depth: u32) -> bool {
        let Some((name, wanted)) = self.parts(template) else { return true };
        let Some((own, parts)) = self.parts(self.follow(value)) else { return true };
        if name.is_reserved() || own.is_reserved() {
            return true;
        }
        let may_fit = |(&wanted, &part)| self.may_fit(wanted, part, depth - 1);
        (name, wanted.len()) == (own, parts.len())
            && (depth == 0 || wanted.iter().zip(parts).all(may_fit))
    }

    fn unify_instance(
        &mut self,
        template: Value,
        value: Value,
        slots: &mut [Option<Value>],
    ) -> Result<bool, Interruption> {
        let instance = self.instantiate(template, slots);
        self.unify(instance, value)
    }

    /// Compares the outermost forms, and adds their parts to `pairs`.
    #[inline]
    fn unify_outermost(
        &mut self,
        left: Value,
        right: Value,
        pairs: &mut Vec<(Value, Value)>,
    ) -> Result<bool, Interruption> {
        let (mut left, mut right) = (self.follow(left), self.follow(right));
        let is_unbound = |value| matches!(self.cell(value), HeapCell::Unbound { .. });
        if left != right && !is_unbound(left) && !is_unbound(right) {
            (left, right) = (self.resolve(left)?, self.resolve(right)?);
        }
        Ok(match (self.cell(left), self.cell(right)) {
            _ if left == right => true,
            (HeapCell::Unbound { .. }, HeapCell::Unbound { .. }) => {
                self.bind(left.max(right), left.min(right))?
            }
            (HeapCell::Unbound { .. }, _) => self.bind(left, right)?,
            (_, HeapCell::Unbound { .. }) => self.bind(right, left)?,
            (HeapCell::Integer(a), HeapCell::Integer(b)) => a == b,
            (
                HeapCell::Structure { name, arity, marks, hash, .. },
                HeapCell::Structure {
                    name: other,
                    arity: count,
                    marks: more,
                    hash: other_hash,
                    ..
                },
            ) => {
                // Two functions are equal if they agree on a constant that nothing can capture.
                if name == Functor::LAMBDA || other == Functor::LAMBDA {
                    let fresh = self.eigenvariable();
                    pairs.push((self.apply(left, fresh)?, self.apply(right, fresh)?));
                    return Ok(true);
                }
                let parts = self.arguments(left).iter().zip(self.arguments(right));
                pairs.extend(parts.map(|(&a, &b)| (a, b)).rev());
                (name, arity) == (other, count)
                    && ((marks | more) & UNHASHED != 0 || hash == other_hash)
            }
            _ => false,
        })
    }

    #[inline]
    fn bind(&mut self, variable: Value, value: Value) -> Result<bool, Interruption> {
        let HeapCell::Unbound { level, is_inside } = self.cell(variable) else { return Ok(false) };
        // The answer of a clerk is a new variable, and so nearly always needs neither check.
        if (is_inside || level < self.level) && !self.admits(variable, level, is_inside, value)? {
            return Ok(false);
        }
        self.overwrite(variable, HeapCell::Link(value));
        self.oldest_bound = self.oldest_bound.min(variable.0);
        Ok(true)
    }

    /// Whether `value` is without `variable`, and without an eigenvariable beyond `level`. The
    /// variables in it take over both restrictions.
    fn admits(
        &mut self,
        variable: Value,
        level: u32,
        is_inside: bool,
        value: Value,
    ) -> Result<bool, Interruption> {
        let wanted = if level < self.level { VARIABLES | EIGENVARIABLES } else { VARIABLES };
        let mut found = take(&mut self.scratch.searched);
        let (mut next, mut is_admitted, mut has_variables) = (0, true, false);
        found.push(value);
        while is_admitted && let Some(&part) = found.get(next) {
            self.tick_holding(bytes_of::<Value>(found.len()))?;
            next += 1;
            match self.cell(part) {
                HeapCell::Link(bound) => found.push(bound),
                HeapCell::Unbound { level: own, is_inside: was_inside } => {
                    (is_admitted, has_variables) = (part != variable, true);
                    if own > level || (is_inside && !was_inside) {
                        let (level, is_inside) = (own.min(level), is_inside || was_inside);
                        self.overwrite(part, HeapCell::Unbound { level, is_inside });
                    }
                }
                HeapCell::Eigenvariable { level: own, .. } => is_admitted = own <= level,
                HeapCell::Structure { marks, .. } if marks & wanted != 0 => {
                    found.extend_from_slice(self.arguments(part));
                }
                _ => {}
            }
        }
        if is_admitted && !has_variables {
            found.iter().for_each(|&part| self.note_no_variables(part));
        }
        found.clear();
        self.scratch.searched = found;
        Ok(is_admitted)
    }

    /// Spares later checks a term whose variables have all been bound.
    fn note_no_variables(&mut self, value: Value) {
        let mut cell = self.cell(value);
        if let HeapCell::Structure { marks, .. } = &mut cell
            && *marks & VARIABLES != 0
        {
            *marks = *marks & !VARIABLES | EIGENVARIABLES;
            self.overwrite(value, cell);
        }
    }
}
