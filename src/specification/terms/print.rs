//! Terms as an author would write them. What does not fit is left out, so the cost of printing
//! does not depend on the size of the term.

use super::functor::Functor;
use super::heap::{Heap, HeapCell, Value};
use crate::base::text::abbreviated;

/// Printing recurses, to no more than the first of these depths.
const DEPTHS: [usize; 8] = [24, 9, 6, 5, 4, 3, 2, 1];
const LONGEST_LIST: usize = 8;
const INFIX: &str = "!-! !+! &-& &+& !! && , ; = < > =< >= is + - * div mod & =>";

impl Heap {
    /// `value` in about `width` characters: whole, or else down to the greatest depth that fits.
    pub fn print(&mut self, value: Value, width: usize) -> String {
        self.print_as(value, width, false)
    }

    /// The same, in parentheses if it needs them after a predicate.
    pub fn print_argument(&mut self, value: Value, width: usize) -> String {
        self.print_as(value, width, true)
    }

    fn print_as(&mut self, value: Value, width: usize, is_argument: bool) -> String {
        let attempt = |depth| {
            let room = if depth == 1 { 10 * width } else { width };
            self.tentatively(|heap| {
                let level = heap.level;
                let mut printer =
                    TermPrinter { heap, text: String::new(), room, bound: Vec::new() };
                let fits = printer.term(value, depth, is_argument);
                printer.heap.level = level;
                (fits.is_some() || depth == 1).then_some(printer.text)
            })
        };
        DEPTHS.into_iter().find_map(attempt).unwrap_or_default()
    }

    /// The name of a bound variable that has `place` others around it.
    pub fn bound_name(place: usize) -> String {
        "xyz".get(place..=place).map_or_else(|| format!("x{place}"), str::to_owned)
    }

    /// `1.2.1` for a world, and `1` for `zero`.
    pub fn prefix(&self, mut world: Value) -> Option<String> {
        const LONGEST: usize = 12;
        let mut numbers = Vec::new();
        loop {
            world = self.follow(world);
            match self.cell(world) {
                HeapCell::Structure { name: Functor::ZERO, arity: 0, .. } => numbers.push(1),
                HeapCell::Eigenvariable { parent, number, .. } => {
                    numbers.push(number);
                    if parent != Value::NIL && numbers.len() <= LONGEST {
                        world = parent;
                        continue;
                    }
                }
                _ => return None,
            }
            let parts: Vec<String> = numbers.iter().rev().map(u32::to_string).collect();
            let prefix = parts.join(".");
            // The level tells apart the worlds of a long branch.
            return Some(match self.cell(world) {
                HeapCell::Eigenvariable { level, .. } if numbers.len() > LONGEST => {
                    format!("…({level}).{}", parts[1..].join("."))
                }
                _ => prefix,
            });
        }
    }
}

struct TermPrinter<'a> {
    heap: &'a mut Heap,
    text: String,
    room: usize,
    /// The constants that stand for the variables of the λs around.
    bound: Vec<Value>,
}

impl TermPrinter<'_> {
    fn push(&mut self, text: &str) -> Option<()> {
        self.room = self.room.checked_sub(text.chars().count())?;
        self.text.push_str(text);
        Some(())
    }

    fn term(&mut self, value: Value, depth: usize, is_argument: bool) -> Option<()> {
        // What cannot be reduced is shown as it stands.
        let value = self.heap.resolve(value).unwrap_or(self.heap.follow(value));
        let Some((name, parts)) = self.heap.parts(value) else { return self.leaf(value) };
        let parts = parts.to_vec();
        let text = abbreviated(self.heap.name(name), 40);
        match (name, &parts[..]) {
            (Functor::NIL, []) => return self.push("[]"),
            (_, []) => return self.push(&text),
            _ if depth == 0 => return self.push("…"),
            (Functor::CONS, [_, _]) => return self.list(value, depth),
            _ => {}
        }
        self.push(if is_argument { "(" } else { "" })?;
        match (name, &parts[..]) {
            (Functor::LAMBDA, _) => self.lambda(value, depth)?,
            (_, &[left, right]) if self.is_infix(name) => {
                self.operand(left, depth - 1)?;
                self.push(&format!(" {text} "))?;
                self.operand(right, depth - 1)?;
            }
            _ => {
                self.push(if name == Functor::APPLY { "" } else { &text })?;
                for (place, &part) in parts.iter().enumerate() {
                    self.push(if name == Functor::APPLY && place == 0 { "" } else { " " })?;
                    self.term(part, depth - 1, true)?;
                }
            }
        }
        self.push(if is_argument { ")" } else { "" })
    }

    fn operand(&mut self, value: Value, depth: usize) -> Option<()> {
        let value = self.heap.resolve(value).unwrap_or(value);
        let needs_brackets = self
            .heap
            .parts(value)
            .is_some_and(|(name, _)| name.is_reserved() || self.is_infix(name));
        self.term(value, depth, needs_brackets)
    }

    fn is_infix(&self, name: Functor) -> bool {
        INFIX.split(' ').any(|operator| operator == self.heap.name(name))
    }

    fn leaf(&mut self, value: Value) -> Option<()> {
        let text = match (self.heap.cell(value), self.bound.iter().position(|&it| it == value)) {
            (_, Some(place)) => Heap::bound_name(place),
            (HeapCell::Integer(number), _) => number.to_string(),
            _ => self.heap.prefix(value).map_or("_".to_owned(), |prefix| format!("w{prefix}")),
        };
        self.push(&text)
    }

    fn lambda(&mut self, lambda: Value, depth: usize) -> Option<()> {
        self.push(&format!("{}\\ ", Heap::bound_name(self.bound.len())))?;
        let variable = self.heap.eigenvariable();
        self.bound.push(variable);
        let body = self.heap.structure(Functor::APPLY, &[lambda, variable]);
        self.term(body, depth - 1, false)?;
        self.bound.pop().map(drop)
    }

    fn list(&mut self, mut rest: Value, depth: usize) -> Option<()> {
        for place in 0.. {
            match self.heap.parts(rest) {
                Some((Functor::NIL, [])) => break,
                Some((Functor::CONS, _)) if place == LONGEST_LIST.min(depth + 1) => {
                    self.push(", …")?;
                    break;
                }
                Some((Functor::CONS, &[first, tail])) => {
                    self.push(if place == 0 { "[" } else { ", " })?;
                    self.term(first, depth - 1, false)?;
                    rest = self.heap.follow(tail);
                }
                _ => {
                    self.push(" | ")?;
                    self.term(rest, depth - 1, false)?;
                    break;
                }
            }
        }
        self.push("]")
    }
}
