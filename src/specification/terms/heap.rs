//! The arena of terms, with the trail that undoes bindings.

use super::functor::{Functor, Functors};
use crate::base::{Budget, Stop, bytes_of};

/// A term, as its place in the heap. An older term has a lower place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::specification) struct Value(pub u32);

#[derive(Clone, Copy, Debug)]
pub(in crate::specification) enum HeapCell {
    /// A logic variable. It may stand for the eigenvariables up to its `level`. Until it
    /// `is_inside` some structure, it needs no occurs check.
    Unbound {
        level: u32,
        is_inside: bool,
    },
    /// A variable that has been bound.
    Link(Value),
    /// A name with `arity` arguments, which start at `first`. The arguments of
    /// [`Functor::APPLY`] are a function and what it is applied to.
    Structure {
        name: Functor,
        first: u32,
        arity: u16,
        marks: Marks,
        hash: u32,
    },
    Integer(i64),
    /// The constant that a ∀ rule made, as the `level`th on its branch. To be shown, it is the
    /// successor with this `number` of the world `parent`.
    Eigenvariable {
        level: u32,
        parent: Value,
        number: u32,
    },
    /// The variable of a λ, as the number of λs between the two.
    Bound(u32),
    /// A variable of a clause, by its number there.
    Slot(u32),
}

/// What a term may contain. A walk that looks for one of these skips the parts without it, which
/// keeps a step's cost independent of the size of the evidence.
pub(super) type Marks = u8;

pub(super) const VARIABLES: Marks = 1;
pub(super) const EIGENVARIABLES: Marks = 2;
/// The variable of a λ that is outside the term.
pub(super) const OPEN: Marks = 4;
pub(super) const SLOTS: Marks = 8;
/// Something that lets it equal a term with another hash.
pub(super) const UNHASHED: Marks = 16;

/// Why the interpreter stopped before it had an answer.
#[derive(Clone, Debug)]
pub(in crate::specification) enum Interruption {
    Stopped(Stop),
    /// This attempt has had its share of the time.
    OutOfFuel,
    /// The specification asks for this, which the language does not have.
    Refused(Box<str>),
}

impl From<Stop> for Interruption {
    fn from(stop: Stop) -> Interruption {
        Interruption::Stopped(stop)
    }
}

/// A state to go back to.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::specification) struct HeapMark {
    pub cells: u32,
    arguments: u32,
    trail: u32,
    oldest_bound: u32,
}

pub(in crate::specification) struct Heap {
    functors: Functors,
    cells: Vec<HeapCell>,
    arguments: Vec<Value>,
    /// Each cell that was overwritten, with what it held.
    trail: Vec<(Value, HeapCell)>,
    /// The cells below this outlive the next backtrack, so their changes go on the trail.
    pub protected: u32,
    /// The lowest place of a variable that has been bound since this was last set.
    pub oldest_bound: u32,
    /// How many eigenvariables the branch has.
    pub level: u32,
    pub budget: Budget,
    /// The bytes that the search holds outside the heap, and those in it that are only its input.
    pub bytes_elsewhere: usize,
    pub bytes_of_input: usize,
    pub(super) scratch: Scratch,
}

/// The stacks of the walks over terms, kept so that a walk allocates nothing.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub open: Vec<(Value, usize)>,
    pub built: Vec<Value>,
    pub unified: Vec<(Value, Value)>,
    pub matched: Vec<(Value, Value)>,
    pub searched: Vec<Value>,
}

impl Value {
    pub const NIL: Value = Value(0);
    pub const ZERO: Value = Value(1);
}

impl Heap {
    /// The most arguments of one application.
    pub const MOST_ARGUMENTS: usize = u16::MAX as usize;

    pub fn new() -> Heap {
        let mut heap = Heap::of(Functors::new(), Vec::new(), Vec::new(), Budget::default());
        heap.structure(Functor::NIL, &[]);
        heap.structure(Functor::ZERO, &[]);
        heap
    }

    /// The same terms, for a search of their own.
    pub fn copy(&self, budget: Budget) -> Heap {
        Heap::of(self.functors.clone(), self.cells.clone(), self.arguments.clone(), budget)
    }

    fn of(functors: Functors, cells: Vec<HeapCell>, arguments: Vec<Value>, budget: Budget) -> Heap {
        Heap {
            functors,
            cells,
            arguments,
            trail: Vec::new(),
            protected: 0,
            oldest_bound: u32::MAX,
            level: 0,
            budget,
            bytes_elsewhere: 0,
            bytes_of_input: 0,
            scratch: Scratch::default(),
        }
    }

    pub fn functor(&mut self, name: &str) -> Functor {
        self.functors.intern(name)
    }

    pub fn name(&self, functor: Functor) -> &str {
        self.functors.name(functor)
    }

    #[inline]
    pub fn add(&mut self, cell: HeapCell) -> Value {
        self.cells.push(cell);
        Value(self.cells.len() as u32 - 1)
    }

    #[inline]
    pub fn variable(&mut self) -> Value {
        self.add(HeapCell::Unbound { level: self.level, is_inside: false })
    }

    /// A new eigenvariable, which no variable that exists can stand for.
    pub fn eigenvariable(&mut self) -> Value {
        self.level += 1;
        self.add(HeapCell::Eigenvariable { level: self.level, parent: Value::NIL, number: 0 })
    }

    /// `parts` are at most [`Heap::MOST_ARGUMENTS`].
    #[inline]
    pub fn structure(&mut self, name: Functor, parts: &[Value]) -> Value {
        let first = self.arguments.len() as u32;
        let (mut marks, mut hash) = (if name.is_reserved() { UNHASHED } else { 0 }, name.0);
        for &part in parts {
            let part = self.follow(part);
            if let HeapCell::Unbound { is_inside, .. } = &mut self.cells[part.0 as usize] {
                *is_inside = true;
            }
            let (own_marks, own_hash) = self.summary(part);
            (marks, hash) = (marks | own_marks, mix(hash, own_hash));
            self.arguments.push(part);
        }
        self.add(HeapCell::Structure { name, first, arity: parts.len() as u16, marks, hash })
    }

    /// A λ that is inside no other.
    pub fn closed_lambda(&mut self, body: Value) -> Value {
        let lambda = self.structure(Functor::LAMBDA, &[body]);
        if let HeapCell::Structure { marks, .. } = &mut self.cells[lambda.0 as usize] {
            *marks &= !OPEN;
        }
        lambda
    }

    #[inline]
    pub fn cell(&self, value: Value) -> HeapCell {
        self.cells[value.0 as usize]
    }

    /// What `value` has been bound to, or else itself.
    #[inline]
    pub fn follow(&self, mut value: Value) -> Value {
        while let HeapCell::Link(next) = self.cell(value) {
            value = next;
        }
        value
    }

    /// The name and the arguments of `value`, if it is a structure.
    #[inline]
    pub fn parts(&self, value: Value) -> Option<(Functor, &[Value])> {
        match self.cell(value) {
            HeapCell::Structure { name, first, arity, .. } => {
                Some((name, &self.arguments[first as usize..][..usize::from(arity)]))
            }
            _ => None,
        }
    }

    #[inline]
    pub fn arguments(&self, value: Value) -> &[Value] {
        self.parts(value).map_or(&[], |(_, arguments)| arguments)
    }

    #[inline]
    pub(super) fn summary(&self, value: Value) -> (Marks, u32) {
        match self.cell(value) {
            HeapCell::Structure { marks, hash, .. } => (marks, hash),
            HeapCell::Integer(number) => (0, mix(!(number >> 32) as u32, number as u32)),
            HeapCell::Eigenvariable { .. } => (EIGENVARIABLES, mix(1, value.0)),
            HeapCell::Unbound { .. } | HeapCell::Link(_) => (VARIABLES | UNHASHED, 0),
            HeapCell::Bound(_) => (OPEN | UNHASHED, 0),
            HeapCell::Slot(_) => (SLOTS | UNHASHED, 0),
        }
    }

    /// A number that all terms equal to `value` share, if they have one. A term with a variable or
    /// a λ has none, and neither has one that would take long to read.
    pub fn hash(&self, value: Value) -> Option<u32> {
        self.hash_within(value, &mut 100)
    }

    fn hash_within(&self, value: Value, allowance: &mut u32) -> Option<u32> {
        let value = self.follow(value);
        let (marks, hash) = self.summary(value);
        if marks & UNHASHED == 0 {
            return Some(hash);
        }
        *allowance = allowance.checked_sub(1)?;
        let (name, parts) = self.parts(value).filter(|(name, _)| !name.is_reserved())?;
        let with = |hash, &part| Some(mix(hash, self.hash_within(part, allowance)?));
        parts.iter().try_fold(name.0, with)
    }

    /// Changes a cell until the search backtracks past this moment.
    #[inline]
    pub fn overwrite(&mut self, value: Value, cell: HeapCell) {
        let old = std::mem::replace(&mut self.cells[value.0 as usize], cell);
        if value.0 < self.protected {
            self.trail.push((value, old));
        }
    }

    /// The present state, which is from now on the one that the trail protects.
    #[inline]
    pub fn mark(&mut self) -> HeapMark {
        self.protected = self.size();
        HeapMark {
            cells: self.size(),
            arguments: self.arguments.len() as u32,
            trail: self.trail.len() as u32,
            oldest_bound: self.oldest_bound,
        }
    }

    #[inline]
    pub fn undo(&mut self, mark: HeapMark) {
        for (value, old) in self.trail.drain(mark.trail as usize..).rev() {
            self.cells[value.0 as usize] = old;
        }
        self.cells.truncate(mark.cells as usize);
        self.arguments.truncate(mark.arguments as usize);
        self.oldest_bound = mark.oldest_bound;
    }

    /// Runs `work`, and takes back all that it does to the heap.
    pub fn tentatively<T>(&mut self, work: impl FnOnce(&mut Heap) -> T) -> T {
        let protected = self.protected;
        let mark = self.mark();
        let result = work(self);
        self.undo(mark);
        self.protected = protected;
        result
    }

    pub fn size(&self) -> u32 {
        self.cells.len() as u32
    }

    pub fn bytes(&self) -> usize {
        bytes_of::<HeapCell>(self.cells.len())
            + bytes_of::<Value>(self.arguments.len())
            + bytes_of::<(Value, HeapCell)>(self.trail.len())
    }

    /// Call once for each small piece of work.
    #[inline]
    pub fn tick(&self) -> Result<(), Stop> {
        self.tick_holding(0)
    }

    #[inline]
    pub(super) fn tick_holding(&self, more: usize) -> Result<(), Stop> {
        // Places are 32 bits wide, whatever the limits allow.
        let bytes = self.bytes();
        if bytes as u64 >= u64::from(u32::MAX) {
            return Err(Stop::Memory);
        }
        self.budget.watch((bytes + more + self.bytes_elsewhere).saturating_sub(self.bytes_of_input))
    }
}

#[inline]
fn mix(hash: u32, next: u32) -> u32 {
    let product = (u64::from(hash) << 32 | u64::from(next)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}
