//! `is` and the comparisons, on integers of 64 bits.

use smallvec::{SmallVec, smallvec};

use crate::specification::terms::{Functor, Heap, HeapCell, Interruption, Value};

enum Calculation {
    Evaluate(Value),
    /// An operator, and how many operands it has.
    Combine(Functor, usize),
}

/// Whether the goal `relation LEFT RIGHT` holds. Both sides are parts of a clause.
pub(super) fn holds(
    heap: &mut Heap,
    goal: Value,
    slots: &mut [Option<Value>],
) -> Result<bool, Interruption> {
    let Some((relation, &[left, right])) = heap.parts(goal) else { return Ok(false) };
    let right = evaluate(heap, right, slots)?;
    if heap.name(relation) == "is" {
        let result = heap.add(HeapCell::Integer(right));
        return heap.fits(left, result, slots, |_, _| {});
    }
    let left = evaluate(heap, left, slots)?;
    Ok(match heap.name(relation) {
        "<" => left < right,
        ">" => left > right,
        "=<" => left <= right,
        _ => left >= right,
    })
}

fn evaluate(
    heap: &mut Heap,
    whole: Value,
    slots: &mut [Option<Value>],
) -> Result<i64, Interruption> {
    let mut tasks: SmallVec<[Calculation; 4]> = smallvec![Calculation::Evaluate(whole)];
    let mut numbers: SmallVec<[i64; 4]> = SmallVec::new();
    while let Some(task) = tasks.pop() {
        heap.tick()?;
        let term = match task {
            Calculation::Evaluate(term) => term,
            Calculation::Combine(operator, operands) => {
                let start = numbers.len() - operands;
                let result = combine(heap.name(operator), &numbers[start..])?;
                numbers.truncate(start);
                numbers.push(result);
                continue;
            }
        };
        let is_slot = matches!(heap.cell(term), HeapCell::Slot(_));
        let needs_values = is_slot || heap.parts(term).is_some_and(|(name, _)| name.is_reserved());
        let term = if needs_values { heap.instantiate(term, slots) } else { term };
        let term = heap.resolve(term)?;
        match (heap.cell(term), heap.parts(term)) {
            (HeapCell::Integer(number), _) => numbers.push(number),
            (_, Some((operator, operands))) if operator != Functor::LAMBDA => {
                tasks.push(Calculation::Combine(operator, operands.len()));
                tasks.extend(operands.iter().rev().map(|&one| Calculation::Evaluate(one)));
            }
            (HeapCell::Unbound { .. }, _) => {
                return Err(refused("a variable that has no value yet"));
            }
            _ => return Err(refused("something that is no integer")),
        }
    }
    Ok(numbers[0])
}

fn combine(operator: &str, operands: &[i64]) -> Result<i64, Interruption> {
    let result = match (operator, operands) {
        ("div" | "mod", &[_, 0]) => return Err(refused("a division by zero")),
        ("+", &[a, b]) => a.checked_add(b),
        ("-", &[a, b]) => a.checked_sub(b),
        ("*", &[a, b]) => a.checked_mul(b),
        ("div", &[a, b]) => a.checked_div(b),
        ("mod", &[a, b]) => a.checked_rem(b),
        ("min", &[a, b]) => Some(a.min(b)),
        ("max", &[a, b]) => Some(a.max(b)),
        ("~", &[a]) => a.checked_neg(),
        ("abs", &[a]) => a.checked_abs(),
        _ => {
            let name = crate::base::text::abbreviated(operator, 40);
            return Err(refused(&format!("`{name}`, which is no integer and no operator")));
        }
    };
    result.ok_or_else(|| refused("a result beyond 64 bits"))
}

fn refused(what: &str) -> Interruption {
    Interruption::Refused(format!("arithmetic with {what}").into())
}
