//! Substitution: of values for a clause's variables, and for the variable of a λ.

use std::mem::take;

use smallvec::SmallVec;

use super::functor::Functor;
use super::heap::{Heap, HeapCell, Interruption, Marks, OPEN, SLOTS, Value};

/// What waits for a term to be reduced.
enum Elimination {
    Apply(Value),
    Negate,
}

impl Heap {
    /// A part of a clause, with the values of its variables. One without a value gets a new one.
    #[inline]
    pub fn instantiate(&mut self, template: Value, slots: &mut [Option<Value>]) -> Value {
        self.rewrite(template, SLOTS, |heap, leaf, _| match heap.cell(leaf) {
            HeapCell::Slot(slot) => *slots[slot as usize].get_or_insert_with(|| heap.variable()),
            _ => leaf,
        })
    }

    /// `value`, reduced until its outermost form is final. Its parts are left as they are, so a
    /// formula is translated only as far as a proof looks at it.
    #[inline]
    pub fn resolve(&mut self, value: Value) -> Result<Value, Interruption> {
        let value = self.follow(value);
        match self.cell(value) {
            HeapCell::Structure { name: Functor::APPLY | Functor::NEGATION, .. } => {
                self.reduce(value)
            }
            _ => Ok(value),
        }
    }

    pub fn apply(&mut self, function: Value, argument: Value) -> Result<Value, Interruption> {
        let application = self.structure(Functor::APPLY, &[function, argument]);
        self.reduce(application)
    }

    fn reduce(&mut self, mut value: Value) -> Result<Value, Interruption> {
        let mut waiting: SmallVec<[Elimination; 4]> = SmallVec::new();
        loop {
            self.tick_holding(size_of_val(&*waiting))?;
            value = self.follow(value);
            value = match self.parts(value) {
                Some((Functor::APPLY, &[function, ref arguments @ ..])) => {
                    waiting.extend(arguments.iter().rev().map(|&one| Elimination::Apply(one)));
                    function
                }
                Some((Functor::NEGATION, &[formula])) => {
                    waiting.push(Elimination::Negate);
                    formula
                }
                _ => match waiting.pop() {
                    Some(Elimination::Apply(argument)) => self.apply_resolved(value, argument)?,
                    Some(Elimination::Negate) => self.negate_resolved(value)?,
                    None => return Ok(value),
                },
            };
        }
    }

    fn apply_resolved(&mut self, function: Value, argument: Value) -> Result<Value, Interruption> {
        match self.parts(function) {
            // Only closed terms are ever reduced, so no variable needs a new number.
            Some((Functor::LAMBDA, &[body])) => {
                Ok(self.rewrite(body, OPEN, |heap, leaf, lambdas| match heap.cell(leaf) {
                    HeapCell::Bound(distance) if distance == lambdas => argument,
                    _ => leaf,
                }))
            }
            Some((name, earlier)) if earlier.len() < Heap::MOST_ARGUMENTS => {
                let arguments = [earlier, &[argument]].concat();
                Ok(self.structure(name, &arguments))
            }
            _ if matches!(self.cell(function), HeapCell::Unbound { .. }) => {
                Err(Interruption::Refused(
                    "a variable in head position, which needs higher-order unification".into(),
                ))
            }
            _ => Err(Interruption::Refused(
                "the application of something that is no function".into(),
            )),
        }
    }

    fn negate_resolved(&mut self, formula: Value) -> Result<Value, Interruption> {
        let mut operands: SmallVec<[Value; 2]> = self.arguments(formula).into();
        let Some(dual) = self.parts(formula).and_then(|(name, _)| name.dual(operands.len())) else {
            return Err(Interruption::Refused(
                "a cut on something that is not a known formula".into(),
            ));
        };
        for operand in &mut operands {
            *operand = match dual {
                Functor::POSITIVE | Functor::NEGATIVE => *operand,
                Functor::SOME | Functor::ALL => {
                    let variable = self.add(HeapCell::Bound(0));
                    let body = self.structure(Functor::APPLY, &[*operand, variable]);
                    let negated = self.structure(Functor::NEGATION, &[body]);
                    self.closed_lambda(negated)
                }
                _ => self.structure(Functor::NEGATION, &[*operand]),
            };
        }
        Ok(self.structure(dual, &operands))
    }

    /// Copies the parts of `root` that have the mark `wanted`, and shares the rest. `replace` gets
    /// each leaf on the way, and the number of λs around it.
    #[inline]
    fn rewrite(
        &mut self,
        root: Value,
        wanted: Marks,
        mut replace: impl FnMut(&mut Heap, Value, u32) -> Value,
    ) -> Value {
        match self.cell(root) {
            HeapCell::Structure { marks, .. } if marks & wanted == 0 => return root,
            HeapCell::Structure { .. } => {}
            _ => return replace(self, root, 0),
        }
        let (mut open, mut built) = (take(&mut self.scratch.open), take(&mut self.scratch.built));
        let is_lambda =
            |heap: &Heap, value| matches!(heap.parts(value), Some((Functor::LAMBDA, _)));
        let mut lambdas = u32::from(is_lambda(self, root));
        open.push((root, 0));
        while let Some(&(parent, start)) = open.last()
            && let Some((name, parts)) = self.parts(parent)
        {
            if let Some(&part) = parts.get(built.len() - start) {
                match self.cell(part) {
                    HeapCell::Structure { marks, .. } if marks & wanted == 0 => built.push(part),
                    HeapCell::Structure { .. } => {
                        lambdas += u32::from(is_lambda(self, part));
                        open.push((part, built.len()));
                    }
                    _ => built.push(replace(self, part, lambdas)),
                }
                continue;
            }
            lambdas -= u32::from(name == Functor::LAMBDA);
            let copy = match name {
                Functor::LAMBDA if lambdas == 0 => self.closed_lambda(built[start]),
                _ => self.structure(name, &built[start..]),
            };
            open.pop();
            built.truncate(start);
            built.push(copy);
        }
        let copy = built.pop().unwrap_or(root);
        (self.scratch.open, self.scratch.built) = (open, built);
        copy
    }
}
